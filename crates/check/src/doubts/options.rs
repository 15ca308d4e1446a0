//! The second readings that are another option.

use soloist_core::syntax::Settings;
use soloist_core::syntax::ast::{Node, Prefix};
use soloist_core::syntax::vocabulary::Keyword;
use soloist_core::{Diagnostic, Formula, Open, Until};

use super::reading::Reading;
use crate::report::{PropertyReport, Verdict};

pub(super) fn inclusive(formula: &Formula, settings: Settings) -> Option<Reading> {
    let (part, operator) = formula.subformulas().find_map(|part| match part.item {
        Node::Infix(operator, ..) if settings.until.is_none() => {
            Some((part, Keyword::Infix(operator).spelling()))
        }
        _ => None,
    })?;
    let warning = Diagnostic::formula(
        part.span,
        format!("`{operator}` does not look at the instant at which it is read"),
    );
    let change = Settings { until: Some(Until::Inclusive), ..Settings::default() };
    Some(reading(formula, settings, change, "--until inclusive", warning))
}

pub(super) fn by_position(formula: &Formula, settings: Settings) -> Option<Reading> {
    let warning =
        Diagnostic::formula(formula.span, "events that share a timestamp count as simultaneous");
    let change = Settings { by_position: Some(true), ..Settings::default() };
    (settings.by_position.is_none() && is_about_order(formula))
        .then(|| reading(formula, settings, change, "--by-position", warning))
}

pub(super) fn open(
    formula: &Formula,
    settings: Settings,
    report: &PropertyReport,
) -> Option<Reading> {
    let (open, causes) = edge_causes(report).filter(|_| settings.open.is_none())?;
    let warning = Diagnostic::formula(formula.span, format!("the violations come from {causes}"));
    let flag = if open == Open::Both { "--open".to_owned() } else { format!("--open={open}") };
    Some(reading(
        formula,
        settings,
        Settings { open: Some(open), ..Settings::default() },
        &flag,
        warning,
    ))
}

/// `change` sets one option, as `flag` does.
fn reading(
    formula: &Formula,
    settings: Settings,
    change: Settings,
    flag: &str,
    warning: Diagnostic,
) -> Reading {
    let (name, value) = change.lines().remove(0);
    let hint = format!("if you mean that, write `option {name} = {value}` or give {flag}");
    Reading {
        formula: formula.clone(),
        semantics: change.or(settings).semantics(),
        warning: warning.hint(hint).setting(name, &value),
        how: format!("with `{name} = {value}`"),
    }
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
