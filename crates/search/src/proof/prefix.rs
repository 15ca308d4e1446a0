//! What a proof knows of the trace to continue: its first instant, and its last few.

use soloist_core::smt::term::Term;

use super::Proof;
use super::lemmas::Stretch;
use super::points::PointId;
use crate::goal::Weight;

const KNOWN_INSTANTS: usize = 12;

impl Proof<'_> {
    pub(super) fn add_prefix(&mut self) {
        let Some(prefix) = &self.space.prefix else { return };
        let count = prefix.times().len();
        self.pin(PointId::FIRST, 0);
        for position in count.saturating_sub(KNOWN_INSTANTS)..count {
            let point = if position == 0 { PointId::FIRST } else { self.add_point(Term::TRUE) };
            self.pin(point, position);
            self.given.push(point);
        }
        // Nothing occurs between two of them.
        for pair in self.given.clone().windows(2) {
            let between = Stretch { after: (pair[0], 0), up_to: (pair[1], 1) };
            for window in self.goal.windows() {
                let is_touched = self.is_touched(window.weight, between);
                let is_quiet = self.facts.not(is_touched);
                self.facts.assert(is_quiet);
            }
        }
    }

    fn pin(&mut self, point: PointId, position: usize) {
        let (goal, prefix) = (self.goal, self.space.prefix.as_ref().expect("there is one"));
        let time = i128::from(prefix.times()[position].0);
        let mut facts = vec![self.facts.equal(&self.time(point), &time.into())];
        for (index, tally) in goal.alphabet.tallies.iter().enumerate() {
            let weight = Weight::Tally(index);
            if goal.windows().any(|window| window.weight == weight) {
                let amount = self.weigh(weight, Stretch::back_from(point, 1));
                facts.push(self.facts.equal(&amount, &tally.given[position].into()));
            } else if !tally.is_sum {
                let has = self.has(index, point);
                facts.push(self.facts.iff(has, Term::truth(tally.given[position] > 0)));
            }
        }
        facts.into_iter().for_each(|fact| self.facts.assert(fact));
    }

    pub(super) fn state_not_in_prefix(&mut self, point: PointId) {
        let time = self.time(point);
        for pair in self.given.clone().windows(2) {
            let is_between = [
                self.facts.above(&time, &self.time(pair[0])),
                self.facts.above(&self.time(pair[1]), &time),
            ];
            let is_no_instant = self.facts.not(self.is_instant(point));
            self.facts.assert_if(&is_between, is_no_instant);
        }
    }
}
