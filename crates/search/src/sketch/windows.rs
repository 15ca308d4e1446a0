//! Counts and sums over windows on a sketch.

use std::rc::Rc;

use soloist_core::smt::Built;
use soloist_core::smt::term::Term;

use super::Sketch;
use crate::goal::{Inequality, Peak, Weight};
use crate::linear::Linear;

impl Sketch<'_> {
    pub(super) fn exceeds(&mut self, inequality: &Inequality, slot: usize) -> Built {
        let mut parts = vec![Linear::from(-inequality.limit)];
        for &(factor, window) in &inequality.terms {
            let running = self.running_weight(window.weight)?;
            parts.push(&self.window(&running, slot, 0, window.length)? * factor);
        }
        Ok(self.constraints.is_positive(&Linear::sum(parts), inequality.or_equal))
    }

    pub(super) fn peak(&mut self, peak: Peak, slot: usize) -> Built {
        let Peak { window, step, limit } = peak;
        let running = self.running_weight(window.weight)?;
        let first = self.first_within(slot, window.length);
        let steps = (window.length + step - 1) / step;
        let is_fixed = first >= self.slots[slot].run.start;
        let amounts = match is_fixed || steps <= (slot + 1 - first) as i128 {
            true => self.by_step(peak, &running, slot)?,
            false => self.by_slot(peak, &running, slot)?,
        };
        let limit = limit.into();
        let passing: Vec<_> =
            amounts.iter().map(|own| self.constraints.above(own, &limit)).collect();
        Ok(self.constraints.or(passing))
    }

    /// What each step holds. Steps that no slot can reach are left out.
    fn by_step(&mut self, peak: Peak, running: &[Linear], slot: usize) -> Built<Vec<Linear>> {
        let (length, run_start) = (peak.window.length, self.slots[slot].run.start);
        let is_fixed = self.first_within(slot, length) >= run_start;
        let (mut amounts, mut ago) = (Vec::new(), 0);
        while ago < length {
            let end = (ago + peak.step).min(length);
            amounts.push(self.window(running, slot, ago, end)?);
            ago = match self.first_within(slot, end).checked_sub(1) {
                _ if !is_fixed => end,
                Some(older) => self.least_distance(older, slot) / peak.step * peak.step,
                None => length,
            }
            .max(end);
        }
        Ok(amounts)
    }

    /// For each slot, what its step holds from there on. That is less work where slots are few.
    fn by_slot(&mut self, peak: Peak, running: &[Linear], slot: usize) -> Built<Vec<Linear>> {
        let (mut amounts, mut so_far, mut later_step) = (Vec::new(), Linear::from(0), 0.into());
        for other in (self.first_within(slot, peak.window.length)..=slot).rev() {
            self.constraints.step()?;
            let distance = self.distance(other, slot);
            let step = self.constraints.quotient(&distance, peak.step);
            let is_same_step = self.constraints.at_least(&later_step, &step);
            let own = &running[other + 1] - &running[other];
            so_far = &self.constraints.only_if(is_same_step, &so_far) + &own;
            let is_inside = self.constraints.above(&peak.window.length.into(), &distance);
            amounts.push(self.constraints.only_if(is_inside, &so_far));
            later_step = step;
        }
        Ok(amounts)
    }

    /// What a running sum gains at the slots that are at least `from` and less than `to` ticks ago.
    pub(super) fn window(
        &mut self,
        running: &[Linear],
        slot: usize,
        from: i128,
        to: i128,
    ) -> Built<Linear> {
        self.constraints.step()?;
        let (first, run_start) = (self.first_within(slot, to), self.slots[slot].run.start);
        let [oldest, end] = [first, self.first_within(slot, from)].map(|own| own.max(run_start));
        let mut parts = vec![&running[end] - &running[oldest]];
        for other in first..run_start {
            self.constraints.step()?;
            let amount = &running[other + 1] - &running[other];
            if amount.as_constant() == Some(0) {
                continue;
            }
            let distance = self.distance(other, slot);
            let is_old_enough = match self.least_distance(other, slot) >= from {
                true => Term::TRUE,
                false => self.constraints.at_least(&distance, &from.into()),
            };
            let is_recent = self.constraints.above(&to.into(), &distance);
            let is_inside = self.constraints.and([is_old_enough, is_recent]);
            parts.push(self.constraints.only_if(is_inside, &amount));
        }
        Ok(Linear::sum(parts))
    }

    /// The first slot that can be less than `ticks` before this one.
    fn first_within(&self, slot: usize, ticks: i128) -> usize {
        let edge = self.slots[slot].earliest - ticks;
        self.slots[..=slot].partition_point(|other| other.earliest <= edge)
    }

    fn running_weight(&mut self, weight: Weight) -> Built<Rc<[Linear]>> {
        if let Some(known) = self.running.get(&weight) {
            return Ok(Rc::clone(known));
        }
        let mut amounts = Vec::new();
        for slot in 0..self.slots.len() {
            amounts.push(match weight {
                Weight::Tally(tally) => self.amount(tally, slot),
                Weight::Instants(node) => {
                    let counts = [self.slots[slot].is_instant, self.holds(node, slot)?];
                    let counts = self.constraints.and(counts);
                    self.constraints.only_if(counts, &1.into())
                }
            });
        }
        let running: Rc<[Linear]> = self.running_sums(&amounts)?.into();
        self.running.insert(weight, Rc::clone(&running));
        Ok(running)
    }

    /// It starts with 0, so it is one longer than the amounts.
    pub(super) fn running_sums(&mut self, amounts: &[Linear]) -> Built<Vec<Linear>> {
        let mut sums = vec![Linear::default()];
        for amount in amounts {
            self.constraints.step()?;
            sums.push(self.constraints.running(&sums[sums.len() - 1], amount));
        }
        Ok(sums)
    }
}
