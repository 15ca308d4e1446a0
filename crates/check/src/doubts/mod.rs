//! Reasons to doubt that a property says what its author meant.
//!
//! A *second reading* is what people usually mean by some way of writing. It is checked too, and
//! becomes a warning only if it gives another verdict on this log.

mod options;
mod reading;
mod records;
mod rewrite;
mod slips;
mod unfalsifiable;

use std::convert::Infallible;

use reading::Reading;
pub(crate) use reading::Tried;
pub(crate) use records::fields;
use rewrite::Rewrite;
use soloist_core::syntax::Settings;
use soloist_core::syntax::ast::Node;
use soloist_core::{At, Diagnostic, Formula, parallel};

use crate::report::{PropertyReport, Verdict};
use crate::runs::Runs;

/// How properties are checked, and on what.
#[derive(Clone, Copy)]
pub(crate) struct Doubter<'a> {
    /// An option that was set on purpose gets no second reading.
    pub settings: Settings,
    pub at: &'a At,
    pub runs: &'a Runs,
}

impl Doubter<'_> {
    /// The second readings that need no verdict first, so that they can run beside the check.
    pub fn try_readings(self, formula: &Formula) -> Vec<Tried> {
        // These differ from the formula only where two records share an instant.
        let with_ties = [
            self.rewritten(formula, &slips::counted_alternatives(formula)),
            self.rewritten(formula, &records::one_record(formula, self.runs.whole())),
            options::by_position(formula, self.settings),
        ];
        let mut readings: Vec<_> = with_ties.into_iter().flatten().collect();
        if !readings.is_empty() && !self.runs.all().iter().any(|run| run.trace.has_ties()) {
            readings.clear();
        }
        readings.extend(self.rewritten(formula, &slips::short_reach(formula)));
        readings.extend(self.rewritten(formula, &slips::first_instant_only(formula, self.at)));
        readings.extend(options::inclusive(formula, self.settings));

        let Ok(tried) = parallel::try_map(&readings, |reading| {
            Ok::<_, Infallible>(reading.tried(self.at, self.runs))
        });
        tried.into_iter().flatten().collect()
    }

    pub fn warnings(
        self,
        formula: &Formula,
        mut tried: Vec<Tried>,
        report: &PropertyReport,
    ) -> Vec<Diagnostic> {
        if report.with(Verdict::Unknown).next().is_some() {
            return Vec::new();
        }
        // A case that is violated for good shows that the edges are not all that is wrong.
        let open = options::open(formula, self.settings, report)
            .and_then(|reading| reading.tried(self.at, self.runs));
        tried.extend(open.filter(|open| !open.is_violated()));

        let mut warnings: Vec<_> =
            tried.into_iter().filter_map(|tried| tried.warning(report)).collect();
        warnings.extend(unfalsifiable::warning(formula, self.settings.semantics()));
        warnings.extend(report.is_vacuous().then(|| vacuity(formula)));
        warnings
    }

    fn rewritten(self, formula: &Formula, rewrites: &[Rewrite]) -> Option<Reading> {
        rewrite::reading(formula, rewrites, self.settings.semantics())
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
