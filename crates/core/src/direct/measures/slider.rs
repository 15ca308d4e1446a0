//! A window that slides: things enter it, things leave it, and an accumulator keeps their value.
//!
//! Each thing is handled twice, whatever the window's length.

use super::distinct::Distinct;
use super::fraction::Fraction;
use super::judgement::Judgement;
use super::quotient::Quotient;
use super::rank::Ranked;
use crate::time::{Ticks, Time};

#[derive(Debug)]
pub(super) enum Accumulator {
    Quotient(Quotient),
    Distinct(Distinct),
    Ranked(Ranked),
}

#[derive(Clone, Copy, Debug)]
struct Change {
    time: Time,
    /// Things are numbered in the order in which they were added.
    thing: u32,
    enters: bool,
}

#[derive(Debug, Default)]
pub(super) struct Schedule {
    entries: Vec<Change>,
    exits: Vec<Change>,
}

impl Schedule {
    /// Adds a thing that counts from `end` on, while `start` is in the window.
    pub fn add(&mut self, start: Time, end: Time, window: Ticks) {
        let thing = self.entries.len() as u32;
        self.entries.push(Change { time: end, thing, enters: true });
        self.exits.extend(start.later(window).map(|time| Change { time, thing, enters: false }));
    }

    pub fn add_all(&mut self, positions: &[u32], window: Ticks, times: &[Time]) {
        positions
            .iter()
            .map(|&position| times[position as usize])
            .for_each(|time| self.add(time, time, window));
    }
}

#[derive(Debug)]
pub(super) struct Slider {
    /// By time.
    changes: Vec<Change>,
    /// How many of them the accumulator has seen.
    applied: usize,
    accumulator: Accumulator,
}

impl Slider {
    pub fn new(schedule: Schedule, accumulator: Accumulator) -> Self {
        let mut changes = schedule.entries;
        changes.extend(schedule.exits);
        // This sort merges the runs that it finds.
        changes.sort_by_key(|change| change.time);
        Self { changes, applied: 0, accumulator }
    }

    /// It slides either way, so a time near the last one costs little.
    pub fn value_at(&mut self, time: Time) -> Option<Fraction> {
        while let Some(&change) =
            self.changes.get(self.applied).filter(|change| change.time <= time)
        {
            self.apply(change.thing, change.enters);
            self.applied += 1;
        }
        while let Some(&change) =
            self.changes[..self.applied].last().filter(|change| change.time > time)
        {
            self.apply(change.thing, !change.enters);
            self.applied -= 1;
        }
        match &self.accumulator {
            Accumulator::Quotient(quotient) => quotient.value(),
            Accumulator::Distinct(distinct) => Some(distinct.value()),
            Accumulator::Ranked(ranked) => ranked.value(),
        }
    }

    #[inline]
    fn apply(&mut self, thing: u32, enters: bool) {
        match &mut self.accumulator {
            Accumulator::Quotient(quotient) => quotient.apply(thing as usize, enters),
            Accumulator::Distinct(distinct) => distinct.apply(thing as usize, enters),
            Accumulator::Ranked(ranked) => ranked.apply(thing as usize, enters),
        }
    }

    pub fn judgement(&mut self, holds: impl Fn(Option<Fraction>) -> bool) -> Judgement {
        Judgement::of_changes(holds(self.value_at(Time(0))), |note| {
            while let Some(&Change { time, .. }) = self.changes.get(self.applied) {
                note(time, holds(self.value_at(time)));
            }
        })
    }
}
