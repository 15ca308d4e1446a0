//! Another way to read a property, and what checking it that way gives.

use std::sync::Arc;

use soloist_core::diagnostic::Result;
use soloist_core::wording::counted;
use soloist_core::{
    At, Diagnostic, Evaluation, Formula, Open, Problem, Semantics, Trace, parallel,
};

use crate::report::{PropertyReport, Verdict};
use crate::runs::Runs;

/// A violation is first looked for in this share of a long log.
const SAMPLED_ONE_IN: usize = 32;
const LONG_LOG: usize = 10_000;

pub(super) struct Reading {
    pub formula: Formula,
    pub semantics: Semantics,
    /// What the formula says as it stands, with the fix that makes it say the other thing.
    pub warning: Diagnostic,
    /// "with `open = both`"
    pub how: String,
}

pub(crate) struct Tried {
    warning: Diagnostic,
    how: String,
    is_open: bool,
    /// By run.
    violated: Vec<bool>,
}

impl Reading {
    /// `None` if it cannot be checked.
    pub fn tried(&self, at: &At, runs: &Runs) -> Option<Tried> {
        let formula = Arc::new(self.formula.clone());
        let violated =
            parallel::try_map(runs.all(), |run| self.is_violated(&formula, &run.trace, at)).ok()?;
        Some(Tried {
            warning: self.warning.clone(),
            how: self.how.clone(),
            is_open: self.semantics.open != Open::None,
            violated,
        })
    }

    fn is_violated(&self, formula: &Arc<Formula>, trace: &Arc<Trace>, at: &At) -> Result<bool> {
        let fails = |trace: Arc<Trace>, semantics| {
            let problem = Problem::under(Arc::clone(formula), trace, semantics, at)?;
            Ok(!Evaluation::new(&problem)?.holds()?)
        };
        // No longer log undoes a violation on a start of it that is left open at its end.
        if *at == At::Start && trace.times().len() >= LONG_LOG {
            let mut open = self.semantics;
            open.open = if open.open.at_start() { Open::Both } else { Open::End };
            if fails(Arc::new(trace.start(trace.times().len() / SAMPLED_ONE_IN)), open)? {
                return Ok(true);
            }
        }
        fails(Arc::clone(trace), self.semantics)
    }
}

impl Tried {
    pub(super) fn is_violated(&self) -> bool {
        self.violated.contains(&true)
    }

    /// `None` if it gives the verdicts of the report.
    pub(super) fn warning(self, report: &PropertyReport) -> Option<Diagnostic> {
        let own = report.outcomes.iter().map(|outcome| outcome.verdict == Verdict::Violated);
        let changed = own.zip(&self.violated).filter(|(own, other)| own != *other).count();
        let verdict = match changed {
            0 => return None,
            _ if report.has_cases() => {
                let violated = self.violated.iter().filter(|&&violated| violated).count();
                let cases = counted(self.violated.len(), "case");
                format!(
                    "it is violated in {violated} of {cases}, and the verdict of {changed} changes"
                )
            }
            _ if self.is_violated() => "the property is violated".to_owned(),
            _ if self.is_open => "the property has no violation so far".to_owned(),
            _ => "the property holds".to_owned(),
        };
        let mut warning = self.warning;
        warning.cause = format!("{}; {}, {verdict}", warning.cause, self.how);
        Some(warning)
    }
}
