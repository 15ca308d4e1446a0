//! Reasons to doubt that a property says what its author meant.
//!
//! A *second reading* is what people usually mean by some way of writing. It is checked too, and
//! becomes a warning only if it gives another verdict on this log.

mod options;
mod records;
mod rewrites;
mod unfalsifiable;

use std::sync::Arc;

pub(crate) use records::fields;
use soloist_core::diagnostic::Result;
use soloist_core::syntax::ast::Node;
use soloist_core::syntax::{Settings, parse, with_fix};
use soloist_core::wording::counted;
use soloist_core::{
    At, Diagnostic, Evaluation, Fix, Formula, Open, Problem, Semantics, Span, Trace, parallel,
};

use crate::report::{Outcome, PropertyReport, Verdict};
use crate::runs::Runs;

/// A violation is first looked for in this share of a long log.
const SAMPLED_ONE_IN: usize = 32;
const LONG_LOG: usize = 10_000;

/// Another way to read a property.
struct Reading {
    formula: Arc<Formula>,
    semantics: Semantics,
    /// What the formula says as it stands, with the fix that makes it say the other thing.
    warning: Diagnostic,
    /// "with `--open`"
    how: String,
    /// Whether it is worth a word only if it leaves no case violated.
    must_clear_all: bool,
}

/// A part of a formula, and what to write in its place.
struct Rewrite {
    span: Span,
    replacement: String,
    /// What the part says as it stands.
    cause: String,
}

pub(crate) fn about(
    formula: &Formula,
    report: &PropertyReport,
    settings: Settings,
    at: &At,
    runs: &Runs,
) -> Vec<Diagnostic> {
    if report.with(Verdict::Unknown).next().is_some() {
        return Vec::new();
    }
    let trace = runs.whole();
    let finders: [&dyn Fn(&Formula) -> Vec<Rewrite>; 4] = [
        &rewrites::counted_alternatives,
        &|formula| records::one_record(formula, trace),
        &rewrites::short_reach,
        &|formula| rewrites::first_instant_only(formula, at),
    ];
    let rewritten =
        finders.into_iter().filter_map(|find| rewritten(formula, find, settings.semantics()));
    let readings = rewritten.chain(options::readings(formula, report, settings, runs));
    let mut warnings: Vec<_> =
        readings.filter_map(|reading| reading.warning(report, at, runs)).collect();
    warnings.extend(unfalsifiable::warning(formula, settings.semantics()));
    warnings.extend(report.is_vacuous().then(|| vacuity(formula)));
    warnings
}

fn rewritten(
    formula: &Formula,
    find: &dyn Fn(&Formula) -> Vec<Rewrite>,
    semantics: Semantics,
) -> Option<Reading> {
    let rewrites = find(formula);
    let first = rewrites.first()?;
    let fix = |rewrites: &[Rewrite]| {
        Fix::Rewrite(rewrites.iter().map(|own| (own.span, own.replacement.clone())).collect())
    };
    let other = with_rewrites(formula, &rewrites)?;
    let warning = Diagnostic::formula(first.span, &first.cause)
        .hint(format!("if you mean that, write {}", first.replacement))
        .with_fix(fix(&rewrites));
    Some(Reading {
        formula: Arc::new(other),
        semantics,
        warning,
        how: format!("as `{}`", first.replacement),
        must_clear_all: false,
    })
}

/// The formula's own text is not at hand, so the same parts are replaced in its printed form.
fn with_rewrites(formula: &Formula, rewrites: &[Rewrite]) -> Option<Formula> {
    let printed = formula.to_string();
    let reread = parse(&printed).ok()?;
    let edit = |rewrite: &Rewrite| {
        let (_, part) = formula
            .subformulas()
            .zip(reread.subformulas())
            .find(|(own, _)| own.span == rewrite.span)?;
        Some((part.span, rewrite.replacement.clone()))
    };
    parse(&with_fix(&printed, &Fix::Rewrite(rewrites.iter().map(edit).collect::<Option<_>>()?)))
        .ok()
}

impl Reading {
    /// `None` if it gives the same verdicts, or cannot be checked.
    fn warning(self, report: &PropertyReport, at: &At, runs: &Runs) -> Option<Diagnostic> {
        let is_violated = |outcome: &Outcome| outcome.verdict == Verdict::Violated;
        let tasks: Vec<_> =
            runs.all().iter().zip(report.outcomes.iter().map(is_violated)).collect();
        let others = parallel::try_map(&tasks, |&(run, expected)| {
            self.is_violated(&run.trace, at, expected)
        })
        .ok()?;
        let changed = tasks.iter().zip(&others).filter(|((_, own), other)| own != *other).count();
        let violated = others.iter().filter(|&&violated| violated).count();
        // Only an open log can be without violation and yet not hold.
        let is_open = self.semantics.open != Open::None;
        let verdict = match (changed, report.has_cases()) {
            (0, _) => return None,
            _ if self.must_clear_all && violated > 0 => return None,
            (_, true) => format!(
                "it is violated in {violated} of {}, and the verdict of {changed} changes",
                counted(others.len(), "case")
            ),
            (_, false) if violated > 0 => "the property is violated".to_owned(),
            (_, false) if is_open => "the property has no violation so far".to_owned(),
            (_, false) => "the property holds".to_owned(),
        };
        let mut warning = self.warning;
        warning.cause = format!("{}; {}, {verdict}", warning.cause, self.how);
        Some(warning)
    }

    fn is_violated(&self, trace: &Arc<Trace>, at: &At, is_expected: bool) -> Result<bool> {
        let fails = |trace: Arc<Trace>, semantics| {
            Ok(!Evaluation::new(&Problem::under(Arc::clone(&self.formula), trace, semantics, at)?)?
                .holds()?)
        };
        // No longer log undoes a violation on a start of it that is left open at its end.
        if is_expected && *at == At::Start && trace.times().len() >= LONG_LOG {
            let mut open = self.semantics;
            open.open = if open.open.at_start() { Open::Both } else { Open::End };
            if fails(Arc::new(trace.start(trace.times().len() / SAMPLED_ONE_IN)), open)? {
                return Ok(true);
            }
        }
        fails(Arc::clone(trace), self.semantics)
    }
}

fn vacuity(formula: &Formula) -> Diagnostic {
    let trigger = formula.subformulas().find_map(|part| match &part.item {
        Node::Implies(trigger, _) => Some(trigger),
        _ => None,
    });
    let hint = "this log does not test it; check the names, or use a log in which it applies";
    match trigger {
        Some(trigger) => Diagnostic::formula(
            trigger.span,
            format!("the property holds vacuously: `{trigger}` never holds where it is checked"),
        ),
        None => Diagnostic::formula(
            formula.span,
            "the property holds vacuously: the log has nothing that it applies to",
        ),
    }
    .hint(hint)
}

/// The outermost parts for which `rewrite` has an answer, in order.
fn outermost(formula: &Formula, rewrite: &impl Fn(&Formula) -> Option<Rewrite>) -> Vec<Rewrite> {
    match rewrite(formula) {
        Some(found) => vec![found],
        None => {
            formula.operands().into_iter().flat_map(|operand| outermost(operand, rewrite)).collect()
        }
    }
}
