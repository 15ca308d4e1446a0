//! Points in time, and the events there.

use soloist_core::smt::term::Term;

use super::Proof;
use crate::linear::Linear;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct PointId(pub usize);

impl PointId {
    pub const FIRST: Self = Self(0);
    pub const LAST: Self = Self(1);
}

pub(super) struct Point {
    pub time: Term,
    /// Whether the instant that it stands for exists. If not, its time is any.
    pub is_instant: Term,
    /// By letter: whether it occurs at that time. Empty for a point that is only a time.
    pub letters: Vec<Term>,
}

impl Proof<'_> {
    pub(super) fn add_first_and_last(&mut self) {
        let first = self.add_point(Term::TRUE);
        self.add_point(Term::TRUE);
        let is_not_negative = self.facts.is_positive(&self.time(first), true);
        self.facts.assert(is_not_negative);
        self.start_counters();
    }

    pub(super) fn time(&self, point: PointId) -> Linear {
        self.points[point.0].time.into()
    }

    pub(super) fn is_instant(&self, point: PointId) -> Term {
        self.points[point.0].is_instant
    }

    /// A time at which nothing is said to occur.
    pub(super) fn add_time(&mut self) -> PointId {
        // A window may start before time 0.
        let time = self.integer(-self.goal.longest_window(), self.space.bound.0.into());
        let time = self.facts.term(&time);
        self.points.push(Point { time, is_instant: Term::FALSE, letters: Vec::new() });
        PointId(self.points.len() - 1)
    }

    /// An event instant, if the condition holds.
    pub(super) fn add_point(&mut self, is_instant: Term) -> PointId {
        let point = self.add_time();
        let count = self.goal.alphabet.letter_count();
        let letters: Vec<_> = (0..count).map(|letter| self.occurs(letter, point)).collect();
        let mut facts = vec![self.facts.or(letters.iter().copied())];
        let time = self.time(point);
        facts.push(self.facts.at_least(&time, &self.time(PointId::FIRST)));
        if point > PointId::FIRST {
            facts.push(self.facts.at_least(&self.time(PointId::LAST), &time));
        }
        facts.into_iter().for_each(|fact| self.facts.assert_if(&[is_instant], fact));
        self.points[point.0].is_instant = is_instant;
        self.points[point.0].letters = letters;
        point
    }

    pub(super) fn has(&mut self, tally: usize, point: PointId) -> Term {
        let letters = &self.goal.alphabet.tallies[tally].letters;
        self.facts.or(letters.iter().map(|&letter| self.points[point.0].letters[letter]))
    }

    /// Two points at one time have the same events.
    pub(super) fn state_same_events(&mut self, one: PointId, other: PointId) {
        let is_same_time = self.facts.equal(&self.time(one), &self.time(other));
        for letter in 0..self.goal.alphabet.letter_count() {
            let [own, others] = [one, other].map(|point| self.points[point.0].letters[letter]);
            let agree = self.facts.iff(own, others);
            self.facts.assert_if(&[is_same_time], agree);
        }
    }
}
