//! Finds the value for the `?` in the properties.

use soloist_check::fit::{Fit, Fitted};
use soloist_check::{Outcome, Runs};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};

use crate::link::Snapshot;

/// The properties with the value in them, and a sentence about it.
pub fn fit(snapshot: &Snapshot, runs: &Runs) -> Result<(String, String)> {
    let fit = Fit::new(&snapshot.properties, snapshot.semantics().options.into())?;
    let refusal = |cause: String| Diagnostic::new(Kind::Formula, cause);
    match fit.run(runs, &snapshot.checked_at())? {
        Fitted::Found { value, text, is_rounded, reached } => {
            let rounding = if is_rounded { ", rounded," } else { "" };
            let mut note = format!("The tightest value{rounding} with no violation is {value}.");
            if let Some(reached) = reached {
                note += &format!(" A tighter one is violated{}.", place(&reached));
            }
            Ok((text, note))
        }
        Fitted::Violated(outcome) => {
            let cause = format!("whatever the value, the property is violated{}", place(&outcome));
            let reason = outcome.violations.first().map(|first| format!("there {}", first.summary));
            Err(reason.into_iter().fold(refusal(cause), Diagnostic::hint))
        }
        Fitted::Unconstrained => Err(refusal(
            "no value violates the property on this trace, so none is the tightest".into(),
        )),
    }
}

/// ` at 16 in case A`
fn place(outcome: &Outcome) -> String {
    let first = outcome.violations.first().map(|first| format!(" at {}", first.written_time));
    let case = outcome.case.as_ref().map(|case| format!(" in case `{case}`"));
    first.into_iter().chain(case).collect()
}
