//! Sets of times, as runs. An aggregate's verdict changes only where an event enters or leaves a window.

use super::column::{Column, gallop};
use crate::time::{Ticks, Time};

/// Painting every shifted copy is quickest until it costs more than this per instant.
const PAINTS_PER_INSTANT: u128 = 16;

/// The times `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Period {
    pub first: u64,
    pub last: u64,
}

impl Period {
    pub const ALL: Self = Self { first: 0, last: u64::MAX };

    pub fn meet(self, other: Self) -> Self {
        Self { first: self.first.max(other.first), last: self.last.min(other.last) }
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

impl Periods {
    pub fn new(runs: Vec<Period>) -> Self {
        Self { runs, offset: 0, stride: 1, copies: 1 }
    }

    pub fn repeated(self, offset: Ticks, stride: Ticks, copies: u64) -> Self {
        Self { offset: offset.0, stride: stride.0, copies, ..self }
    }

    /// The times at which the last `length` ticks hold at least `least` of these occurrences.
    pub fn with_at_least(least: usize, occurrences: &[u32], times: &[Time], length: Ticks) -> Self {
        if least == 0 {
            return Self::new(vec![Period::ALL]);
        }
        let mut runs: Vec<Period> = Vec::new();
        let newest = occurrences.get(least - 1..).unwrap_or_default();
        for (&oldest, &newest) in occurrences.iter().zip(newest) {
            let period = Period {
                first: times[newest as usize].0,
                last: times[oldest as usize].0.saturating_add(length.0 - 1),
            };
            match runs.last_mut() {
                _ if period.first > period.last => {}
                Some(run) if period.first <= run.last.saturating_add(1) => run.last = period.last,
                _ => runs.push(period),
            }
        }
        Self::new(runs)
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
        if self.runs.is_empty() {
            return;
        }
        if self.runs.len() as u128 * u128::from(self.copies)
            > PAINTS_PER_INSTANT * times.len() as u128
        {
            return self.paint_by_instant(times, column);
        }
        for shift in (0..self.copies).map(|copy| self.offset + copy * self.stride) {
            let mut end = 0;
            for run in &self.runs {
                let Some(first) = run.first.checked_add(shift) else { break };
                let start = gallop(times, end, |time| time.0 < first);
                end = gallop(times, start, |time| time.0 <= run.last.saturating_add(shift));
                column.fill(start..end, true);
            }
        }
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
