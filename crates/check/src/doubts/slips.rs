//! The second readings that are another way to write the formula.

use soloist_core::measure::Operand;
use soloist_core::sorting::sort_by_key;
use soloist_core::syntax::ast::{Node, Prefix, Selector};
use soloist_core::{At, Formula};

use super::rewrite::{Rewrite, outermost};

/// `C[1m](GET | POST)` counts instants.
pub(super) fn counted_alternatives(formula: &Formula) -> Vec<Rewrite> {
    let mut rewrites = Vec::new();
    for part in formula.subformulas() {
        let Node::Aggregate(aggregate) = &part.item else { continue };
        for operand in aggregate.measure.operands() {
            if let Operand::Counted(counted @ Formula { item: Node::Or(_), span }) = operand
                && let Some(selector) = as_selector(counted)
            {
                let cause =
                    format!("a count of `{counted}` counts instants, however many events each has");
                rewrites.push(Rewrite { span: *span, replacement: selector.to_string(), cause });
            }
        }
    }
    sort_by_key(&mut rewrites, |rewrite| rewrite.span.start);
    rewrites
}

fn as_selector(formula: &Formula) -> Option<Selector> {
    match &formula.item {
        Node::Event(selector) => Some(selector.clone()),
        Node::Or(operands) => {
            let selectors = operands.iter().map(as_selector).collect::<Option<Vec<_>>>()?;
            Some(Selector {
                alternatives: selectors.into_iter().flat_map(|own| own.alternatives).collect(),
            })
        }
        _ => None,
    }
}

/// In `G a -> F b` the `G` reaches over `a` only.
pub(super) fn short_reach(formula: &Formula) -> Vec<Rewrite> {
    outermost(formula, &|part| {
        let mut body = part.clone();
        let prefix = take_leading_invariant(&mut body, false)?;
        let Node::Prefix(operator, bounds, operand) = &prefix.item else { return None };
        let cause = format!("`{prefix}` is read first, as `G` and `H` reach only over `{operand}`");
        let whole = Formula {
            item: Node::Prefix(*operator, bounds.clone(), Box::new(body)),
            span: part.span,
        };
        Some(Rewrite { span: part.span, replacement: whole.to_string(), cause })
    })
}

/// Replaces the `G φ` that a longer formula starts with by `φ`, and returns it.
fn take_leading_invariant(formula: &mut Formula, is_condition: bool) -> Option<Formula> {
    let (start, is_condition) =
        (formula.span.start, is_condition || matches!(formula.item, Node::Implies(..)));
    let is_conjunction = matches!(formula.item, Node::And(_));
    let first = match &mut formula.item {
        Node::And(operands) | Node::Or(operands) => &mut operands[0],
        Node::Implies(left, _) | Node::Iff(left, _) | Node::Infix(_, _, left, _) => left,
        _ => return None,
    };
    // Brackets around it say that it is meant so.
    if first.span.start != start {
        return None;
    }
    match &first.item {
        Node::Prefix(Prefix::Always | Prefix::Historically, _, operand) => {
            // `G(a) | G(b)` is deliberate, and so is `G a & F b`.
            let has_brackets = operand.span.end < first.span.end;
            let operand =
                (is_condition || !has_brackets && !is_conjunction).then(|| (**operand).clone())?;
            Some(std::mem::replace(first, operand))
        }
        _ => take_leading_invariant(first, is_condition),
    }
}

/// `C[1m](request) <= 10` is checked at the first instant only.
pub(super) fn first_instant_only(formula: &Formula, at: &At) -> Vec<Rewrite> {
    match &formula.item {
        _ if *at != At::Start => Vec::new(),
        _ if seems_a_rule(formula) => {
            let cause = "without `G` this is checked at the first instant only".to_owned();
            vec![Rewrite { span: formula.span, replacement: format!("G({formula})"), cause }]
        }
        Node::And(parts) => parts.iter().flat_map(|part| first_instant_only(part, at)).collect(),
        _ => Vec::new(),
    }
}

/// Whether it speaks of one instant in a way that people use for all of them.
fn seems_a_rule(formula: &Formula) -> bool {
    match &formula.item {
        Node::Aggregate(_) => true,
        Node::Not(operand) => is_about_now(operand),
        Node::Implies(condition, _) => is_about_now(condition),
        Node::Iff(..) => is_about_now(formula),
        Node::And(operands) => operands.iter().all(seems_a_rule),
        Node::Or(operands) => operands.iter().any(seems_a_rule),
        Node::Quantified(quantified) => seems_a_rule(&quantified.body),
        _ => false,
    }
}

fn is_about_now(formula: &Formula) -> bool {
    match &formula.item {
        Node::Prefix(..) | Node::Infix(..) | Node::Constant(_) => false,
        Node::Aggregate(_) => true,
        _ => formula.operands().into_iter().all(is_about_now),
    }
}
