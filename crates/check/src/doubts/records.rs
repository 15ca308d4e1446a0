//! `POST & status_404` can be met by two records of one instant, where people mean one.

use soloist_core::syntax::ast::{Node, Pattern};
use soloist_core::{Formula, Trace};
use soloist_logs::alias_condition;

use super::rewrite::{Rewrite, outermost};

/// The fields that such a reading needs, besides those that the formula names.
pub(crate) fn fields(formula: &Formula) -> impl Iterator<Item = &str> {
    let joined =
        formula.subformulas().filter_map(events_of).filter(|events| events.len() > 1).flatten();
    joined
        .filter_map(|(pattern, occurs)| Some(alias_condition(pattern.name.as_deref()?, occurs)?.0))
}

pub(super) fn one_record(formula: &Formula, trace: &Trace) -> Vec<Rewrite> {
    outermost(formula, &|part| {
        let events = events_of(part)?;
        let merged = merged(&events, trace)?;
        let replacement = match &part.item {
            Node::And(operands) => {
                let others = operands.iter().filter(|operand| event_of(operand).is_none());
                others.fold(merged, |all, other| format!("{all} & ({other})"))
            }
            _ => format!("!{merged}"),
        };
        let cause = format!("`{part}` may be met by different records of one instant");
        Some(Rewrite { span: part.span, replacement, cause })
    })
}

/// An event, and whether it is to occur.
type Signed<'a> = (&'a Pattern, bool);

fn event_of(formula: &Formula) -> Option<Signed<'_>> {
    match &formula.item {
        Node::Event(selector) => Some((selector.only()?, true)),
        Node::Not(operand) => event_of(operand).map(|(pattern, occurs)| (pattern, !occurs)),
        _ => None,
    }
}

/// The events that a conjunction asks for together, or that an implication forbids together.
fn events_of(formula: &Formula) -> Option<Vec<Signed<'_>>> {
    match &formula.item {
        Node::And(operands) => Some(operands.iter().filter_map(event_of).collect()),
        Node::Implies(condition, conclusion) => {
            let (pattern, occurs) = event_of(conclusion)?;
            Some(vec![event_of(condition)?, (pattern, !occurs)])
        }
        _ => None,
    }
}

/// One selector for a record that is all of these, if a record can be.
fn merged(events: &[Signed], trace: &Trace) -> Option<String> {
    let condition = |&(pattern, occurs): &Signed| {
        let (field, condition) = alias_condition(pattern.name.as_deref()?, occurs)?;
        (trace.has_aliases() && trace.field(field).is_some()).then_some(condition)
    };
    // The name stays that of an event which no condition can stand for, or else of the first.
    let occurring = || events.iter().filter(|(_, occurs)| *occurs);
    let named = occurring()
        .find(|event| event.0.name.is_some() && condition(event).is_none())
        .or(occurring().next())?
        .0;

    let mut conditions = Vec::new();
    for event @ &(pattern, occurs) in events {
        let is_same_event = occurs && (pattern.name == named.name || pattern.name.is_none());
        if !is_same_event {
            conditions.push(condition(event).filter(|_| occurs || pattern.arguments.is_empty())?);
        }
        conditions.extend(pattern.conditions());
    }
    let name = Pattern { name: named.name.clone(), arguments: Vec::new() };
    (events.len() > 1 && !conditions.is_empty())
        .then(|| format!("{name}({})", conditions.join(", ")))
}
