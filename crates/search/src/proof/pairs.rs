//! An average distance is some number between the distances of its shortest and its longest pair.

use num_integer::Integer;
use soloist_core::smt::Built;
use soloist_core::smt::term::Term;

use super::lemmas::Stretch;
use super::nearest::{Quality, Quest};
use super::points::PointId;
use super::{Flaw, Proof};
use crate::goal::{Mean, Pair, Reach};
use crate::linear::Linear;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub pairs: Vec<Pair>,
    length: i128,
    point: PointId,
}

pub(super) struct Average {
    has_pair: Term,
    /// In parts of a tick.
    value: Linear,
    /// The start and the end of the shortest pair, and of the longest, once they are spoken of.
    pub extremes: [Option<[PointId; 2]>; 2],
}

impl Key {
    pub fn of(mean: &Mean, point: PointId) -> Self {
        Self { pairs: mean.pairs.clone(), length: mean.length, point }
    }

    /// Whether it is the same average, if perhaps at another time.
    pub fn is_like(&self, other: &Self) -> bool {
        self.pairs == other.pairs && self.length == other.length
    }
}

/// The end that closes a start which waits.
pub(super) fn next_end(pair: Pair, start: PointId) -> Quest {
    Quest { from: start, reach: Reach::all(true), quality: Quality::Tally(pair.end) }
}

impl Proof<'_> {
    pub(super) fn mean(&mut self, mean: &Mean, point: PointId) -> Term {
        let (key, parts) = (Key::of(mean, point), self.parts_of_a_tick());
        if !self.averages.contains_key(&key) {
            let value = self.integer(0, mean.length.saturating_mul(parts));
            let average = Average { has_pair: self.facts.flag(), value, extremes: [None; 2] };
            self.averages.insert(key.clone(), average);
        }
        let average = &self.averages[&key];
        let excess = &(&average.value * mean.limit.1) - &(&Linear::from(mean.limit.0) * parts);
        let passes = self.facts.is_positive(&excess, mean.or_equal);
        self.facts.and([average.has_pair, passes])
    }

    /// An average is only compared with limits and distances, which are all an even number of these.
    /// So the odd number between two such can stand for any average between them.
    fn parts_of_a_tick(&self) -> i128 {
        2 * self.goal.means().fold(1, |parts, mean| mean.limit.1.lcm(&parts))
    }

    pub(super) fn state_same_average(&mut self, one: usize, other: usize) {
        let [(own_key, own), (other_key, other)] =
            [one, other].map(|index| self.averages.get_index(index).expect("it was read"));
        let is_same_time = self.facts.equal(&self.time(own_key.point), &self.time(other_key.point));
        let agree = [
            self.facts.iff(own.has_pair, other.has_pair),
            self.facts.equal(&own.value, &other.value),
        ];
        agree.into_iter().for_each(|fact| self.facts.assert_if(&[is_same_time], fact));
    }

    /// A pair ends in the instant of its start, or else at the next end after that.
    pub(super) fn state_extreme_pair(&mut self, index: usize, is_longest: bool) -> Built<()> {
        let (key, average) = self.averages.get_index(index).expect("it was read");
        let (key, has_pair, value) = (key.clone(), average.has_pair, average.value.clone());
        let (start, end) = (self.add_point(has_pair), self.add_point(has_pair));
        let distance = &self.time(end) - &self.time(start);
        let is_at_once = self.facts.equal(&distance, &0.into());
        let mut ways = Vec::new();
        for &pair in &key.pairs {
            let next = self.find(next_end(pair, start))?;
            let mut waits =
                vec![self.is_instant(next), self.facts.equal(&self.time(next), &self.time(end))];
            let ends_there = self.has(pair.end, start);
            if self.manner.flaw == Some(Flaw::EndTakesEveryStart) {
                waits.push(self.facts.not(ends_there));
            }
            let ends = [self.facts.and([is_at_once, ends_there]), self.facts.and(waits)];
            let parts = [self.has(pair.start, start), self.facts.or(ends)];
            ways.push(self.facts.and(parts));
        }
        let span = Stretch { after: (start, 1), up_to: (end, 0) };
        let margin =
            &(&(&distance * self.parts_of_a_tick()) - &value) * if is_longest { 1 } else { -1 };
        let facts = [
            self.facts.or(ways),
            self.is_within(span, Stretch::back_from(key.point, key.length)),
            self.facts.is_positive(&margin, true),
        ];
        facts.into_iter().for_each(|fact| self.facts.assert_if(&[has_pair], fact));
        self.averages[index].extremes[usize::from(is_longest)] = Some([start, end]);
        Ok(())
    }
}
