//! The part of each run that is complete, as a trace to check.

use std::collections::BTreeMap;
use std::sync::Arc;

use soloist_core::Trace;
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::log_time::LogTime;
use soloist_core::trace::Case;

use super::tracker::Tracker;

/// What is remembered of a case, or of a log that is not split.
pub(super) struct Run {
    /// By property.
    pub trackers: Vec<Tracker>,
    /// By position: how many records came before those that are held.
    pub places_forgotten: u64,
}

/// By the name of the case, which is empty for a log that is not split.
pub(super) type Runs = BTreeMap<String, Run>;

pub(super) struct View {
    pub name: String,
    pub trace: Arc<Trace>,
    /// The run has no further record before this.
    pub next: LogTime,
    /// Of its last record, complete or not.
    pub last_record: LogTime,
}

/// Which records to look at.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// Only the cases with a record from then on, and with `has_pending` those that wait too.
    pub since: LogTime,
    pub has_pending: bool,
    /// The records before this are complete.
    pub before: LogTime,
    /// How far the clock has moved every run.
    pub clock: LogTime,
}

impl Run {
    pub fn is_pending(&self) -> bool {
        self.trackers.iter().any(|tracker| tracker.is_pending)
    }
}

pub(super) struct Viewer<'a> {
    pub runs: &'a Runs,
    pub case_field: Option<&'a str>,
    pub by_position: bool,
}

impl Viewer<'_> {
    pub fn views(&self, whole: Trace, scope: Scope) -> Result<Vec<View>> {
        let Some(name) = self.case_field else {
            return Ok(Vec::from_iter(
                self.view(Case { name: String::new(), trace: whole }, scope),
            ));
        };
        let field = whole.field(name).ok_or_else(|| {
            Diagnostic::new(Kind::Trace, format!("this event has no `{name}`"))
                .on_line(whole.line(0))
        })?;
        let pending = scope.has_pending.then(|| self.runs.iter().filter(|run| run.1.is_pending()));
        let pending = pending.into_iter().flatten().map(|run| run.0.as_str());
        let cases = whole.recent_cases(field, whole.instants_before(scope.since), pending)?;
        Ok(cases.into_iter().filter_map(|case| self.view(case, scope)).collect())
    }

    fn view(&self, Case { name, mut trace }: Case, scope: Scope) -> Option<View> {
        let (all, complete) = (trace.times().len(), trace.instants_before(scope.before));
        let last_record = trace.log_time(all - 1);
        trace.truncate(Some(complete).filter(|&count| count > 0)?);
        // A case ends with its own last record, however far the other cases are.
        let mut next = if complete < all { scope.before } else { scope.clock };
        if self.by_position {
            trace =
                trace.by_position_from(self.runs.get(&name).map_or(0, |run| run.places_forgotten));
            next = LogTime::default();
        }
        Some(View { name, trace: Arc::new(trace), next, last_record })
    }
}
