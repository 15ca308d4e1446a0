//! What keeps a monitor from forgetting the start of a log.

use std::collections::BTreeSet;

use super::verdicts::Given;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::{Formula, Literal, Node, Pair, Pattern, Quantifier};

/// The first quantifier that a value can decide from far away, by having no event nearby.
pub(super) fn first_unguarded(formula: &Formula, given: Given) -> Option<Span> {
    let is_unguarded = |formula: &&Formula| {
        let Node::Quantified(own) = &formula.item else { return false };
        let given = Given { absent: Some(&own.variable.item), ..given };
        own.domain.is_none() && given.may_be(&own.body, own.quantifier == Quantifier::Exists)
    };
    formula.subformulas().find(is_unguarded).map(|formula| formula.span)
}

/// The first pair whose waiting starts cannot be told from the texts of its own records.
pub(super) fn first_tangled_pair(formula: &Formula) -> Option<Span> {
    // A listed number matches several texts.
    let numeric: BTreeSet<&str> = formula.subformulas().filter_map(lists_numbers).collect();
    let is_tangled = |pair: &&Pair| {
        let mut each = pair.start.item.patterns().chain(pair.end.item.patterns()).map(variables);
        let first = each.next().unwrap_or_default();
        each.any(|own| own != first)
            || !first.is_sorted_by(|a, b| a < b)
            || first.iter().any(|variable| numeric.contains(variable))
    };
    let pair = formula.subformulas().flat_map(Formula::pairs).find(is_tangled)?;
    Some(pair.start.span.to(pair.end.span))
}

fn lists_numbers(formula: &Formula) -> Option<&str> {
    let Node::Quantified(own) = &formula.item else { return None };
    own.domain.iter().flatten().any(Literal::is_number).then_some(&own.variable.item)
}

/// Sorted, with repeats.
fn variables(pattern: &Pattern) -> Vec<&str> {
    let mut names: Vec<_> = pattern.variables().map(|(_, variable)| variable).collect();
    names.sort_unstable();
    names
}

pub(super) fn unbounded(span: Span, why: &str, hint: &str) -> Diagnostic {
    Diagnostic::formula(span, format!("this needs unbounded memory: {why}")).hint(hint)
}
