//! `U` and `S` on a sketch.
//!
//! Within a run the interval is a known range of slots. That is put together from aligned
//! stretches of 1, 2, 4, … slots, which all instants share. Other slots are taken one by one.

use std::ops::Range;

use soloist_core::smt::Built;
use soloist_core::smt::term::Term;

use super::Sketch;
use crate::goal::{Reach, Until};

/// What an until makes of some slots in a row.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// One is a witness, and none before it is in the way.
    finds: Term,
    /// None is in the way.
    passes: Term,
}

impl Sketch<'_> {
    pub(super) fn until(&mut self, until: Until, slot: usize) -> Built {
        let Reach { looks_ahead, nearest, farthest } = until.reach;
        // From here on, slots are numbered in the order in which the until meets them.
        let (count, run) = (self.slots.len(), &self.slots[slot].run);
        let (own, run_end) =
            if looks_ahead { (slot, run.end) } else { (count - 1 - slot, count - run.start) };
        let near = self.first_beyond(until, slot, nearest - 1, own + 1..run_end);
        let far =
            farthest.map_or(run_end, |most| self.first_beyond(until, slot, most, near..run_end));

        let before = self.stretch(until, own + 1..near)?;
        let within = self.stretch(until, near..far)?;
        let mut ways = vec![self.constraints.and([before.passes, within.finds])];
        if far < run_end {
            return Ok(ways[0]);
        }
        let mut passes = self.constraints.and([before.passes, within.passes]);
        for place in run_end..count {
            self.constraints.step()?;
            let other = self.slot_at(until, place);
            let least = self.least_distance(slot, other);
            if passes == Term::FALSE || farthest.is_some_and(|most| least > most) {
                break;
            }
            let is_all_in_reach = farthest.is_none() && least >= nearest;
            let stretch =
                self.stretch(until, place..if is_all_in_reach { count } else { place + 1 })?;
            let is_in_reach = self.is_in_reach(until.reach, slot, other);
            ways.push(self.constraints.and([passes, is_in_reach, stretch.finds]));
            if is_all_in_reach {
                break;
            }
            let longer = self.constraints.and([passes, stretch.passes]);
            passes = self.constraints.query.define(longer);
        }
        Ok(self.constraints.or(ways))
    }

    fn slot_at(&self, until: Until, place: usize) -> usize {
        if until.reach.looks_ahead { place } else { self.slots.len() - 1 - place }
    }

    /// The first of these places of the slot's own run that is more than `ticks` away.
    fn first_beyond(
        &self,
        until: Until,
        slot: usize,
        ticks: i128,
        mut places: Range<usize>,
    ) -> usize {
        while !places.is_empty() {
            let middle = places.start.midpoint(places.end);
            if self.least_distance(slot, self.slot_at(until, middle)) > ticks {
                places.end = middle;
            } else {
                places.start = middle + 1;
            }
        }
        places.start
    }

    fn is_in_reach(&mut self, reach: Reach, slot: usize, other: usize) -> Term {
        let distance = self.distance(slot.min(other), slot.max(other));
        let is_far_enough = match self.least_distance(slot, other) >= reach.nearest {
            true => Term::TRUE,
            false => self.constraints.at_least(&distance, &reach.nearest.into()),
        };
        let is_near_enough =
            reach.farthest.map(|most| self.constraints.at_least(&most.into(), &distance));
        self.constraints.and([is_far_enough].into_iter().chain(is_near_enough))
    }

    fn stretch(&mut self, until: Until, places: Range<usize>) -> Built<Stretch> {
        if places.is_empty() {
            return Ok(Stretch { finds: Term::FALSE, passes: Term::TRUE });
        }
        if let Some(&known) = self.stretches.get(&(until, places.clone())) {
            return Ok(known);
        }
        self.constraints.step()?;
        let stretch = if places.len() == 1 {
            self.one_slot(until, self.slot_at(until, places.start))?
        } else {
            // The cut with the most zeros in binary, which other stretches will make too.
            let last = places.end - 1;
            let zeros = (places.start ^ last).ilog2();
            let cut = last >> zeros << zeros;
            let first = self.stretch(until, places.start..cut)?;
            self.followed(first, until, cut..places.end)?
        };
        self.stretches.insert((until, places), stretch);
        Ok(stretch)
    }

    fn followed(&mut self, first: Stretch, until: Until, places: Range<usize>) -> Built<Stretch> {
        if first.passes == Term::FALSE {
            return Ok(first);
        }
        let second = self.stretch(until, places)?;
        let finds_later = self.constraints.and([first.passes, second.finds]);
        Ok(Stretch {
            finds: self.constraints.or([first.finds, finds_later]),
            passes: self.constraints.and([first.passes, second.passes]),
        })
    }

    fn one_slot(&mut self, until: Until, slot: usize) -> Built<Stretch> {
        let (left, right) = (self.holds(until.left, slot)?, self.holds(until.right, slot)?);
        let is_instant = self.slots[slot].is_instant;
        Ok(Stretch {
            finds: self.constraints.and([is_instant, right]),
            passes: self.constraints.query.terms.implies(is_instant, left),
        })
    }
}
