//! Warns of names in a formula that the trace never has, as they make it hold or fail vacuously.

mod data;
mod measured;

use std::collections::HashSet;

use data::{lacking_field, unknown_data};
pub use measured::left_out;
use measured::{needs_numbers, unmeasurable};

use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::measure::Measure;
use crate::syntax::ast::{Formula, Node, Pattern};
use crate::syntax::{written_field, written_name};
use crate::trace::Trace;

/// More would bury the result, and each costs a search among the trace's names.
const MAX_WARNINGS: usize = 20;

/// A warning for each event, field and value of the formula that the trace lacks.
pub fn unknown_names(formula: &Formula, trace: &Trace) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let patterns = formula.patterns().filter(|(pattern, _)| seen.insert(pattern.to_string()));
    let unmatched = patterns.filter_map(|(pattern, span)| match &pattern.name {
        Some(name) if !trace.event(name).is_some_and(|event| trace.events().contains(&event)) => {
            Some(unknown_event(name, span, formula, trace))
        }
        _ => unknown_data(pattern, span, trace),
    });
    let ids = formula.subformulas().flat_map(Formula::pairs).flat_map(|pair| {
        let patterns = pair.start.item.patterns().chain(pair.end.item.patterns());
        patterns.filter_map(|pattern| {
            pair.by.as_ref().and_then(|by| lacking_field(pattern, &by.item, by.span, trace))
        })
    });
    let measured = formula.subformulas().flat_map(|formula| {
        formula
            .measured_fields()
            .filter_map(|valued| unmeasurable(valued, needs_numbers(formula), trace))
    });
    unmatched.chain(ids).chain(measured).take(MAX_WARNINGS).collect()
}

/// `span` is the first place in `formula` that has the name.
fn unknown_event(name: &str, span: Span, formula: &Formula, trace: &Trace) -> Diagnostic {
    let warning = Diagnostic::formula(
        span,
        format!("the trace never has the event `{}`", written_name(name)),
    );
    if trace.field(name).is_some() {
        return field_as_event(name, warning, formula);
    }
    let names = trace.name_counts().into_iter().map(|(name, _)| name);
    let Some(nearest) = nearest(name, names) else { return warning };
    let renamed = |(pattern, span): (&Pattern, Span)| {
        let renamed = Pattern { name: Some(nearest.to_owned()), ..pattern.clone() };
        (pattern.name.as_deref() == Some(name)).then(|| (span, renamed.to_string()))
    };
    warning
        .hint(format!("the nearest name is `{}`", written_name(nearest)))
        .rewriting_all(formula.patterns().filter_map(renamed))
}

fn field_as_event(name: &str, warning: Diagnostic, formula: &Formula) -> Diagnostic {
    let field = written_field(name);
    let is_it = |part: &Formula| matches!(&part.item, Node::Event(selector) if selector.name() == Some(name));
    let measure = |part: &Formula| {
        let Node::Aggregate(aggregate) = &part.item else { return None };
        let word = match &aggregate.measure {
            Measure::Count(counted) if is_it(counted) => "sum",
            Measure::Average(_, counted) if is_it(counted) => "avg",
            Measure::Maximum(_, counted) if is_it(counted) => "max",
            _ => return None,
        };
        let (window, relation, bound) =
            (aggregate.window.item, aggregate.relation.ascii(), aggregate.bound.item);
        Some((part.span, format!("{word}[{window}]({field} of *) {relation} {bound}")))
    };
    if let Some((span, measure)) = formula.subformulas().find_map(measure) {
        return warning
            .hint(format!("it is a field: to measure its values, write {measure}"))
            .rewriting(span, measure);
    }
    let (present, span) = (format!("*({field} = _)"), warning.span.unwrap_or_default());
    warning.hint(format!("it is a field: write {present} for an event that has it, or a condition in place of `= _`")).rewriting(span, present)
}
