//! Sets of times, as runs. An aggregate's verdict changes only where an event enters or leaves a window.

use std::borrow::Cow;

use crate::direct::column::{Column, gallop};
use crate::time::{Ticks, Time};

/// Copies are merged into one list while that adds no more than a run per this many instants.
const INSTANTS_PER_RUN: usize = 4;

/// The times `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::direct) struct Period {
    pub first: u64,
    pub last: u64,
}

impl Period {
    pub const ALL: Self = Self { first: 0, last: u64::MAX };

    fn shifted(self, by: u64) -> Option<Self> {
        Some(Self { first: self.first.checked_add(by)?, last: self.last.saturating_add(by) })
    }

    pub fn contains(self, time: Time) -> bool {
        (self.first..=self.last).contains(&time.0)
    }

    pub fn meet(self, other: Self) -> Self {
        Self { first: self.first.max(other.first), last: self.last.min(other.last) }
    }
}

/// Adds a period that starts no earlier than the last run.
#[inline]
fn append(runs: &mut Vec<Period>, period: Period) {
    match runs.last_mut() {
        Some(run) if period.first <= run.last.saturating_add(1) => {
            run.last = run.last.max(period.last)
        }
        _ => runs.push(period),
    }
}

/// The union of `copies` copies of some periods, shifted by `offset`, `offset + stride`, ….
#[derive(Debug)]
pub(super) struct Periods {
    /// Ascending, with a gap between any two.
    runs: Vec<Period>,
    offset: u64,
    stride: u64,
    copies: u64,
}

impl Default for Periods {
    fn default() -> Self {
        Self { runs: Vec::new(), offset: 0, stride: 1, copies: 1 }
    }
}

/// The periods come in the order of their first times.
impl Extend<Period> for Periods {
    #[inline]
    fn extend<I: IntoIterator<Item = Period>>(&mut self, periods: I) {
        periods.into_iter().for_each(|period| append(&mut self.runs, period));
    }
}

impl FromIterator<Period> for Periods {
    fn from_iter<I: IntoIterator<Item = Period>>(periods: I) -> Self {
        let mut set = Self::default();
        set.extend(periods);
        set
    }
}

impl Periods {
    pub fn repeated(self, offset: Ticks, stride: Ticks, copies: u64) -> Self {
        Self { offset: offset.0, stride: stride.0, copies, ..self }
    }

    /// Whether `time` is in the set, and a period around it where the answer is the same.
    /// Each gap between runs is looked at once, so this costs the smaller of runs and copies.
    pub fn around(&self, time: u64) -> (bool, Period) {
        let mut outside = Period::ALL;
        let mut copy = 0;
        while copy < self.copies {
            let shift = self.offset + copy * self.stride;
            let Some(unshifted) = time.checked_sub(shift) else {
                return (false, outside.meet(Period { first: 0, last: shift - 1 }));
            };
            let next = self.runs.partition_point(|run| run.last < unshifted);
            match self.runs.get(next) {
                Some(run) if run.first <= unshifted => {
                    return (
                        true,
                        Period { first: run.first + shift, last: run.last.saturating_add(shift) },
                    );
                }
                Some(run) => outside.last = outside.last.min((run.first - 1).saturating_add(shift)),
                None => {}
            }
            let Some(before) = next.checked_sub(1).map(|previous| self.runs[previous].last) else {
                break;
            };
            let in_gap = ((unshifted - before - 1) / self.stride).min(self.copies - 1 - copy);
            outside.first = outside.first.max(before + 1 + shift + in_gap * self.stride);
            copy += in_gap + 1;
        }
        (false, outside)
    }

    /// Sets the positions whose time is in the set.
    pub fn paint(&self, times: &[Time], column: &mut Column) {
        let Some(runs) = self.merged(self.runs.len() + times.len() / INSTANTS_PER_RUN) else {
            return self.paint_by_instant(times, column);
        };
        let mut end = 0;
        for run in runs.iter().map_while(|run| run.shifted(self.offset)) {
            let start = gallop(times, end, |time| time.0 < run.first);
            end = gallop(times, start, |time| time.0 <= run.last);
            column.fill(start..end, true);
        }
    }

    /// All copies as one list, by doubling; `None` once that has more than `most` runs.
    fn merged(&self, most: usize) -> Option<Cow<'_, [Period]>> {
        let (mut runs, mut covered) = (Cow::from(&self.runs), 1);
        while covered < self.copies {
            let more = covered.min(self.copies - covered);
            let mut later = runs.iter().map_while(|run| run.shifted(more * self.stride)).peekable();
            let mut union = Vec::new();
            for &run in runs.iter() {
                while let Some(other) = later.next_if(|other| other.first < run.first) {
                    append(&mut union, other);
                }
                append(&mut union, run);
            }
            later.for_each(|other| append(&mut union, other));
            (runs, covered) =
                (Some(union).filter(|union| union.len() <= most)?.into(), covered + more);
        }
        Some(runs)
    }

    fn paint_by_instant(&self, times: &[Time], column: &mut Column) {
        let mut start = 0;
        while start < times.len() {
            let (inside, period) = self.around(times[start].0);
            let end = gallop(times, start, |time| time.0 <= period.last);
            if inside {
                column.fill(start..end, true);
            }
            start = end;
        }
    }
}
