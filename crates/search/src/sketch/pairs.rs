//! The average distance on a sketch.
//!
//! An end closes every start that waits, so the closed starts are always the earliest ones. The
//! pairs of a window are then those closed by now, less those that started before the window.

use std::rc::Rc;

use soloist_core::smt::Built;
use soloist_core::smt::term::Term;

use super::Sketch;
use crate::goal::{Mean, Pair};
use crate::linear::Linear;

/// Each part is by slot. The running sums start before the first.
pub(super) struct Pairing {
    starts: Vec<Linear>,
    /// The distance that the starts so far have, or will have.
    distances: Vec<Linear>,
    closed: Vec<Linear>,
    closed_distances: Vec<Linear>,
}

impl Sketch<'_> {
    pub(super) fn mean(&mut self, mean: &Mean, slot: usize) -> Built {
        let (mut has_pairs, mut excess) = (Vec::new(), Vec::new());
        for &pair in &mean.pairs {
            let pairing = self.pairing(pair)?;
            let mut inside = |running: &[Linear], closed: &[Linear]| {
                let window = self.window(running, slot, 0, mean.length)?;
                Ok(&closed[slot] - &(&running[slot + 1] - &window))
            };
            let count = inside(&pairing.starts, &pairing.closed)?;
            let total = inside(&pairing.distances, &pairing.closed_distances)?;
            let has_pair = self.constraints.is_positive(&count, false);
            let own = &(&total * mean.limit.1) - &(&count * mean.limit.0);
            excess.push(self.constraints.only_if(has_pair, &own));
            has_pairs.push(has_pair);
        }
        let has_pair = self.constraints.or(has_pairs);
        if mean.limit.0 == 0 && mean.or_equal {
            return Ok(has_pair);
        }
        let passes = self.constraints.is_positive(&Linear::sum(excess), mean.or_equal);
        Ok(self.constraints.and([has_pair, passes]))
    }

    fn pairing(&mut self, pair: Pair) -> Built<Rc<Pairing>> {
        if let Some(known) = self.pairings.get(&pair) {
            return Ok(Rc::clone(known));
        }
        let slots = 0..self.slots.len();
        let starts: Vec<_> = slots.clone().map(|slot| self.amount(pair.start, slot)).collect();
        let waiting = self.left_waiting(pair, &starts)?;
        let distances = self.distances(pair, &waiting)?;
        let (starts, distances) = (self.running_sums(&starts)?, self.running_sums(&distances)?);

        let (mut closed, mut closed_distances) = (Vec::new(), Vec::new());
        let (mut count, mut total) = (Linear::default(), Linear::default());
        for slot in slots {
            self.constraints.step()?;
            let ends = self.has(pair.end, slot);
            count = self.constraints.choose(ends, &(&starts[slot + 1] - &waiting[slot]), &count);
            total = self.constraints.choose(ends, &distances[slot], &total);
            closed.push(count.clone());
            closed_distances.push(total.clone());
        }
        let pairing = Rc::new(Pairing { starts, distances, closed, closed_distances });
        self.pairings.insert(pair, Rc::clone(&pairing));
        Ok(pairing)
    }

    /// By slot: its starts that no end of the same instant takes.
    fn left_waiting(&mut self, pair: Pair, starts: &[Linear]) -> Built<Vec<Linear>> {
        let (mut waiting, mut some_wait) = (Vec::new(), Term::FALSE);
        for (slot, starts) in starts.iter().enumerate() {
            self.constraints.step()?;
            let (ends, has_end) = (self.amount(pair.end, slot), self.has(pair.end, slot));
            let constraints = &mut self.constraints;
            // The first end goes to those that wait already.
            let closes = constraints.and([has_end, some_wait]);
            let untaken = &(starts - &ends) + &constraints.only_if(closes, &1.into());
            let stays = constraints.is_positive(&untaken, false);
            waiting.push(constraints.only_if(stays, &untaken));

            let no_end = constraints.not(has_end);
            let still_wait = constraints.and([no_end, some_wait]);
            let now_wait = constraints.or([stays, still_wait]);
            some_wait = constraints.query.define(now_wait);
        }
        Ok(waiting)
    }

    /// By slot: its waiting starts times the ticks to the next end.
    fn distances(&mut self, pair: Pair, waiting: &[Linear]) -> Built<Vec<Linear>> {
        let longest = self.goal.longest_mean().min(self.space.bound.0.into());
        let (mut distances, mut next_end) = (Vec::new(), None);
        for (slot, waiting) in waiting.iter().enumerate().rev() {
            self.constraints.step()?;
            let time = self.slots[slot].time.clone();
            // With no end to come the distance is never read.
            let until = next_end.unwrap_or_else(|| time.clone());
            let distance = &until - &time;
            distances.push(match self.train.contains(&slot) && self.train.contains(&(slot + 1)) {
                true => self.prompt_product(pair, slot, waiting, &distance),
                false => self.product(waiting, &distance, longest),
            });
            let ends = self.has(pair.end, slot);
            next_end = Some(self.constraints.choose(ends, &time, &until));
        }
        distances.reverse();
        Ok(distances)
    }

    /// The same product far more cheaply, by ruling out that several starts wait beyond the next slot.
    fn prompt_product(
        &mut self,
        pair: Pair,
        slot: usize,
        count: &Linear,
        distance: &Linear,
    ) -> Linear {
        let (ends_next, gap) = (self.has(pair.end, slot + 1), self.least_distance(slot, slot + 1));
        let [some, several] = [0, 1].map(|least| self.constraints.above(count, &least.into()));
        self.constraints.assert_if(&[several], ends_next);
        let single = self.constraints.only_if(some, distance);
        self.constraints.choose(ends_next, &(count * gap), &single)
    }

    /// `count · distance`, or anything if the distance is above `longest`: no window has such a pair.
    /// It stays linear by writing the distance in binary, which only a count above 1 needs.
    fn product(&mut self, count: &Linear, distance: &Linear, longest: i128) -> Linear {
        match (count.as_constant(), distance.as_constant()) {
            (Some(count), _) => return distance * count,
            (_, Some(distance)) => return count * distance,
            _ => {}
        }
        let constraints = &mut self.constraints;
        let [some, several] = [0, 1].map(|least| constraints.above(count, &least.into()));
        let single = constraints.only_if(some, distance);
        if several == Term::FALSE {
            return single;
        }
        let (mut spelled, mut product) = (Vec::new(), Vec::new());
        for value in (0..=longest.max(1).ilog2()).map(|place| 1 << place) {
            let digit = constraints.flag();
            spelled.push(constraints.only_if(digit, &Linear::from(value)));
            product.push(constraints.only_if(digit, &(count * value)));
            constraints.assert_if(&[digit], several);
        }
        let matters = constraints.at_least(&longest.into(), distance);
        let is_spelled = constraints.equal(&Linear::sum(spelled), distance);
        constraints.assert_if(&[several, matters], is_spelled);
        constraints.choose(several, &Linear::sum(product), &single)
    }
}
