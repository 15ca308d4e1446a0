//! Finds the records that no verdict needs any more.

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::log_time::{LogLength, LogTime};
use soloist_core::time::{Clock, Time};

use super::alerts::Alert;
use super::monitor::Monitor;
use super::views::View;

/// Silent cases, and starts without an end, outlast every window. So there is a limit to them.
pub(super) struct Memory {
    pub room: usize,
    pub forgotten_cases: u64,
    has_forgotten_starts: bool,
}

impl Memory {
    pub const USUAL_ROOM: usize = 50_000;

    pub fn new() -> Self {
        Self { room: Self::USUAL_ROOM, forgotten_cases: 0, has_forgotten_starts: false }
    }

    /// Marks the records to forget. `views` are those of all runs, which are complete `before`.
    pub fn mark(
        &mut self,
        monitor: &mut Monitor,
        (views, before): (&[View], LogTime),
        is_forgotten: &mut [bool],
    ) -> Result<()> {
        let crowded_out = self.crowded_out(monitor, views, before);
        for (view, is_crowded_out) in views.iter().zip(crowded_out) {
            let instants = match is_crowded_out {
                true => self.forget_case(monitor, view),
                false => self.forget_start(monitor, view, before)?,
            };
            view.trace.records_of_first(instants).for_each(|record| is_forgotten[record] = true);
        }
        Ok(())
    }

    /// By view: whether it is among the longest silent ones, for which there is no room.
    fn crowded_out(&self, monitor: &Monitor, views: &[View], before: LogTime) -> Vec<bool> {
        let mut crowded_out = vec![false; views.len()];
        if let Some(first) = views.first().filter(|_| monitor.has_cases) {
            let silent_before = before.earlier(longest(monitor, first.trace.clock()));
            let mut silent: Vec<_> =
                (0..views.len()).filter(|&own| views[own].last_record < silent_before).collect();
            silent.sort_by_key(|&own| views[own].last_record);
            silent.truncate(silent.len().saturating_sub(self.room));
            silent.into_iter().for_each(|own| crowded_out[own] = true);
        }
        crowded_out
    }

    fn forget_case(&mut self, monitor: &mut Monitor, view: &View) -> usize {
        if self.forgotten_cases == 0 {
            let cause = format!(
                "more than {} cases are silent, so the longest silent are forgotten",
                self.room
            );
            monitor.alerts.push(note(cause, "one that comes back is checked as a new case"));
        }
        self.forgotten_cases += 1;
        let run = monitor.runs.remove_entry(&view.name);
        monitor.close(run);
        view.trace.times().len()
    }

    /// Returns how many instants of the run can go.
    fn forget_start(
        &mut self,
        monitor: &mut Monitor,
        view: &View,
        before: LogTime,
    ) -> Result<usize> {
        let Some(run) = monitor.runs.get_mut(&view.name) else { return Ok(0) };
        let (trace, watched) = (&view.trace, || monitor.properties.iter().map(|own| &own.watched));
        let by_position = watched().any(|own| own.semantics.by_position);
        let end = trace.clock().last_tick_before(before).filter(|_| !by_position);
        let end = end.unwrap_or_default().max(trace.last_time());
        let each = run.trackers.iter().zip(watched());
        let instants =
            each.map(|(tracker, own)| tracker.forgettable(own, trace, end)).min().unwrap_or(0);
        if instants == 0 {
            return Ok(0);
        }
        run.places_forgotten += instants as u64;
        for (tracker, watched) in run.trackers.iter_mut().zip(watched()) {
            let lost = tracker.pass_over(watched, (trace, instants), self.room)?;
            if lost > 0 && !std::mem::replace(&mut self.has_forgotten_starts, true) {
                let cause = format!(
                    "more than {} starts have had no end, so the oldest are forgotten",
                    self.room
                );
                let effect =
                    "that matters only if such an id starts and ends again within one instant";
                monitor.alerts.push(note(cause, effect));
            }
        }
        Ok(instants)
    }
}

/// After this long, a case has nothing in any window.
fn longest(monitor: &Monitor, clock: Clock) -> LogLength {
    let in_time = monitor.properties.iter().filter(|own| !own.watched.semantics.by_position);
    let ticks = in_time.map(|own| own.watched.outlook.longest(clock)).max().unwrap_or_default();
    clock.log_time(Time(ticks.0)).since(clock.log_time(Time(0)))
}

fn note(cause: String, effect: &str) -> Alert {
    let hint = format!("{effect}; --remember raises the limit");
    Alert::Note(Diagnostic::new(Kind::Limit, cause).hint(hint))
}
