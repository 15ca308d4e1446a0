//! The second readings that are another option.

use std::sync::Arc;

use soloist_core::syntax::Settings;
use soloist_core::syntax::ast::{Node, Prefix};
use soloist_core::syntax::vocabulary::Keyword;
use soloist_core::{Diagnostic, Formula, Open, Semantics, Until};

use super::Reading;
use crate::report::{PropertyReport, Verdict};
use crate::runs::Runs;

pub(super) fn readings(
    formula: &Formula,
    report: &PropertyReport,
    settings: Settings,
    runs: &Runs,
) -> Vec<Reading> {
    let semantics = settings.semantics();
    let mut readings = Vec::new();
    let mut add = |warning: Diagnostic,
                   (name, value): (&str, &str),
                   flag: &str,
                   change: &dyn Fn(&mut Semantics)| {
        let mut other = semantics;
        change(&mut other);
        let hint = format!("if you mean that, give {flag} or write `option {name} = {value}`");
        let warning = warning.hint(hint).setting(name, value);
        readings.push(Reading {
            formula: Arc::new(formula.clone()),
            semantics: other,
            warning,
            how: format!("with {flag}"),
            must_clear_all: name == "open",
        });
    };

    if let Some((part, operator)) =
        formula.subformulas().find_map(until).filter(|_| settings.until.is_none())
    {
        let warning = Diagnostic::formula(
            part.span,
            format!("`{operator}` does not look at the instant at which it is read"),
        );
        add(warning, ("until", "inclusive"), "--until inclusive", &|other| {
            other.until = Until::Inclusive
        });
    }
    if settings.by_position.is_none()
        && is_about_order(formula)
        && runs.all().iter().any(|run| run.trace.has_ties())
    {
        let warning = Diagnostic::formula(
            formula.span,
            "events that share a timestamp count as simultaneous",
        );
        add(warning, ("by_position", "true"), "--by-position", &|other| other.by_position = true);
    }
    if let Some((open, causes)) = edge_causes(report).filter(|_| settings.open.is_none()) {
        let warning =
            Diagnostic::formula(formula.span, format!("the violations come from {causes}"));
        let flag = if open == Open::Both { "--open".to_owned() } else { format!("--open={open}") };
        add(warning, ("open", &open.to_string()), &flag, &|other| other.open = open);
    }
    readings
}

fn until(formula: &Formula) -> Option<(&Formula, &'static str)> {
    let Node::Infix(operator, ..) = formula.item else { return None };
    Some((formula, Keyword::Infix(operator).spelling()))
}

/// Whether it speaks of before and after, and not of how long or of what comes together.
fn is_about_order(formula: &Formula) -> bool {
    let is_event = |part: &&Formula| matches!(part.item, Node::Event(_));
    let needs_times = |part: &Formula| match &part.item {
        Node::Prefix(_, bounds, _) | Node::Infix(_, bounds, ..) => bounds.is_some(),
        Node::Aggregate(_) => true,
        Node::And(operands) => operands.iter().filter(is_event).count() > 1,
        Node::Implies(..) | Node::Iff(..) => part.operands().iter().all(is_event),
        _ => false,
    };
    let is_temporal = |part: &Formula| matches!(part.item, Node::Prefix(..) | Node::Infix(..));
    let orders = |part: &Formula| match part.item {
        Node::Infix(..) | Node::Prefix(Prefix::Next | Prefix::Previous, ..) => true,
        Node::Prefix(..) => part.subformulas().skip(1).any(is_temporal),
        _ => false,
    };
    formula.subformulas().any(orders) && !formula.subformulas().any(needs_times)
}

/// The sides to open, and the causes in words, if each violation that was explained has such a cause.
fn edge_causes(report: &PropertyReport) -> Option<(Open, String)> {
    let violations = || report.with(Verdict::Violated).flat_map(|outcome| &outcome.violations);
    if violations().next().is_none() || violations().any(|violation| violation.causes.is_empty()) {
        return None;
    }
    let all = [
        ("short_window", "short windows"),
        ("empty_average", "windows with nothing to measure"),
        ("end_of_trace", "the end of the log"),
    ];
    let found = all
        .into_iter()
        .filter(|(code, _)| violations().any(|violation| violation.causes.contains(code)));
    let (codes, words): (Vec<_>, Vec<_>) = found.unzip();
    Some((if codes == ["end_of_trace"] { Open::End } else { Open::Both }, words.join(" and ")))
}
