//! The time axis as a row of slots: one per tick, but only two for a long idle gap.
//!
//! The two slots of a folded gap show its first and last tick, unless a *pinned* time in the gap
//! needs one. So selecting an instant never moves the events.

use std::ops::Range;

use soloist_core::time::Time;

const FOLDED_SLOTS: usize = 2;
/// Where most gaps are this short, these are not folded.
const SHORT_GAP: u64 = 9;
/// A gap stands out if it is this many times the median.
const UNUSUAL_FACTOR: u64 = 20;
const SAMPLED_GAPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub time: Time,
    /// Of the event instant, if this is one.
    pub position: Option<usize>,
}

pub struct Axis {
    times: Vec<Time>,
    /// By position.
    slots: Vec<usize>,
    end: Time,
    longest_unfolded: u64,
    /// A longer gap stands out among the trace's own.
    longest_usual: u64,
}

/// The idle ticks before an event instant, or after the last.
struct Gap {
    first: u64,
    ticks: u64,
    first_slot: usize,
}

impl Axis {
    /// An axis from time 0 to `end`, which is not before the last of `times`.
    pub fn new(times: &[Time], end: Time) -> Self {
        let short = times.windows(2).filter(|pair| pair[1].0 - pair[0].0 <= SHORT_GAP + 1).count();
        let is_dense = 2 * short + 1 >= times.len();
        let longest_unfolded = if is_dense { SHORT_GAP } else { FOLDED_SLOTS as u64 };
        let slots = Vec::with_capacity(times.len());
        let sample = times.windows(2).step_by(times.len().div_ceil(SAMPLED_GAPS));
        let mut gaps: Vec<_> = sample.map(|pair| pair[1].0 - pair[0].0).collect();
        gaps.sort_unstable();
        let median = gaps.get(gaps.len().saturating_sub(1) / 2).copied().unwrap_or(1);
        let longest_usual = median.saturating_mul(UNUSUAL_FACTOR);
        let mut axis = Self { times: times.to_vec(), slots, end, longest_unfolded, longest_usual };
        for position in 0..times.len() {
            let gap = axis.gap_before(position);
            axis.slots.push(gap.first_slot + axis.width(&gap));
        }
        axis
    }

    pub fn len(&self) -> usize {
        let gap = self.gap_before(self.times.len());
        gap.first_slot + self.width(&gap)
    }

    pub fn end(&self) -> Time {
        self.end
    }

    /// Whether a gap between two events takes less room than its ticks.
    pub fn has_folds(&self) -> bool {
        let last = self.times.len() - 1;
        ((self.slots[last] - self.slots[0]) as u64) < self.times[last].0 - self.times[0].0
    }

    /// The middle of each gap before one of these positions that is far longer than most.
    pub fn long_gaps_before(&self, positions: Range<usize>) -> impl Iterator<Item = f64> {
        let is_long = |&position: &usize| {
            position > 0 && self.times[position].0 - self.times[position - 1].0 > self.longest_usual
        };
        positions.filter(is_long).map(|position| self.slots[position] as f64 - 1.5)
    }

    pub fn slot_of_position(&self, position: usize) -> usize {
        self.slots[position]
    }

    /// The positions of the event instants within a range of slots.
    pub fn positions_in(&self, slots: Range<usize>) -> Range<usize> {
        let first_from = |slot| self.slots.partition_point(|&other| other < slot);
        first_from(slots.start)..first_from(slots.end)
    }

    /// `pins` are in order of importance.
    pub fn slot(&self, slot: usize, pins: &[Time]) -> Slot {
        let position = self.slots.partition_point(|&other| other < slot);
        if self.slots.get(position) == Some(&slot) {
            return Slot { time: self.times[position], position: Some(position) };
        }
        let gap = self.gap_before(position);
        Slot { time: self.shown_in(&gap, pins)[slot - gap.first_slot], position: None }
    }

    /// The slot that shows a time, or else the half-way point between the two that it falls between.
    pub fn place(&self, time: Time, pins: &[Time]) -> f64 {
        let position = match self.times.binary_search(&time) {
            Ok(position) => return self.slots[position] as f64,
            Err(position) => position,
        };
        let gap = self.gap_before(position);
        match self.shown_in(&gap, pins).binary_search(&time) {
            Ok(index) => (gap.first_slot + index) as f64,
            Err(index) => (gap.first_slot + index) as f64 - 0.5,
        }
    }

    fn gap_before(&self, position: usize) -> Gap {
        let Some(previous) = position.checked_sub(1) else {
            return Gap { first: 0, ticks: self.times[0].0, first_slot: 0 };
        };
        let after = self.times[previous].0;
        let last = self.times.get(position).map_or(self.end.0, |next| next.0 - 1);
        Gap {
            first: after.saturating_add(1),
            ticks: last - after,
            first_slot: self.slots[previous] + 1,
        }
    }

    fn width(&self, gap: &Gap) -> usize {
        if gap.ticks <= self.longest_unfolded { gap.ticks as usize } else { FOLDED_SLOTS }
    }

    fn shown_in(&self, gap: &Gap, pins: &[Time]) -> Vec<Time> {
        if gap.ticks <= self.longest_unfolded {
            return (0..gap.ticks).map(|tick| Time(gap.first + tick)).collect();
        }
        let ends = [Time(gap.first), Time(gap.first + (gap.ticks - 1))];
        let mut shown = Vec::new();
        for &time in pins.iter().chain(&ends) {
            if (ends[0]..=ends[1]).contains(&time)
                && !shown.contains(&time)
                && shown.len() < FOLDED_SLOTS
            {
                shown.insert(shown.partition_point(|&other| other < time), time);
            }
        }
        shown
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(axis: &Axis, pins: &[Time]) -> Vec<u64> {
        (0..axis.len()).map(|slot| axis.slot(slot, pins).time.0).collect()
    }

    #[test]
    fn short_gaps_show_every_tick_and_long_ones_fold() {
        let axis = Axis::new(&[2, 6, 7, 1000].map(Time), Time(1001));
        assert_eq!(shown(&axis, &[]), [0, 1, 2, 3, 4, 5, 6, 7, 8, 999, 1000, 1001]);
        assert_eq!(axis.place(Time(500), &[]), 8.5);
        assert_eq!(axis.positions_in(3..10), 1..3);
    }

    #[test]
    fn a_pin_takes_a_slot_of_its_gap_and_moves_no_event() {
        let axis = Axis::new(&[0, 1000].map(Time), Time(1001));
        assert_eq!(shown(&axis, &[Time(500)]), [0, 1, 500, 1000, 1001]);
        assert_eq!(shown(&axis, &[700, 500, 20].map(Time)), [0, 500, 700, 1000, 1001]);
        assert_eq!(axis.place(Time(500), &[Time(500)]), 2.0);
    }

    #[test]
    fn the_last_time_of_64_bits_is_exact() {
        let axis = Axis::new(&[Time::MAX], Time::MAX);
        assert_eq!(shown(&axis, &[]), [0, u64::MAX - 1, u64::MAX]);
    }
}
