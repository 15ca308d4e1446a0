//! The trace as text, for a link or in a request to Z3.

use soloist_api::{CheckRequest, TableRange};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::smt::Encoding;
use soloist_core::time::Time;
use soloist_core::trace::Trace;
use soloist_figure::CheckedProperty;
use soloist_figure::wording::grouped;

use crate::link::Snapshot;

/// Past this, neither a link nor the companion would take the text.
const MOST_EVENTS_AS_TEXT: usize = 1_000_000;
/// Z3 is asked for its counters this far to each side of the selected instant.
const MODEL_TICKS: u64 = 500;

pub fn trace_text(trace: &Trace) -> Result<String> {
    if trace.events().len() > MOST_EVENTS_AS_TEXT {
        let cause = format!(
            "a trace of more than {} events is too large for a link or for Z3",
            grouped(MOST_EVENTS_AS_TEXT)
        );
        return Err(Diagnostic::limit(cause));
    }
    Ok(trace.to_full_text())
}

pub fn check_request(
    checked: &CheckedProperty,
    around: Time,
    snapshot: Snapshot,
    encoding: Encoding,
) -> Result<String> {
    let options = checked.problem().options();
    let (from, to) = (around.0.saturating_sub(MODEL_TICKS), around.0.saturating_add(MODEL_TICKS));
    let request = CheckRequest {
        properties: snapshot.properties,
        trace: trace_text(checked.trace())?,
        warmup: Some(options.warmup),
        empty: Some(options.empty),
        at: snapshot.at.filter(|at| !at.trim().is_empty()),
        encoding,
        table: Some(TableRange { from: Time(from), to: Time(to) }),
        ..CheckRequest::default()
    };
    Ok(serde_json::to_string(&request).expect("a request is plain data"))
}
