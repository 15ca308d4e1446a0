//! The positions of an encoding, and their times.
//!
//! `dense` has one for every tick and `sparse` one for every event instant.

use crate::time::Time;

/// A time at which a formula or a counter is read.
/// It has 128 bits, as the ω-word runs one tick past the last time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Point(pub i128);

impl From<Time> for Point {
    fn from(time: Time) -> Self {
        Self(time.0.into())
    }
}

impl Point {
    /// A time before 0 is 0.
    pub fn shifted(self, by: i128) -> Self {
        Self((self.0 + by).max(0))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Positions {
    /// Increasing.
    pub times: Vec<Time>,
    /// The time of the counters' last cell, which follows the last position.
    pub end: Point,
}

impl Positions {
    pub fn count(&self) -> usize {
        self.times.len()
    }

    /// Also of the counters' last cell.
    pub fn point(&self, position: usize) -> Point {
        self.times.get(position).map_or(self.end, |&time| time.into())
    }

    /// The position at a point, if there is one.
    pub fn at(&self, point: Point) -> Option<usize> {
        let position = self.first_from(point.0);
        (position < self.count() && self.point(position) == point).then_some(position)
    }

    /// The first position that is not before `time`.
    pub fn first_from(&self, time: i128) -> usize {
        let guess = usize::try_from(time).ok();
        let is_dense = |&guess: &usize| self.times.get(guess) == Some(&Time(guess as u64));
        guess
            .filter(is_dense)
            .unwrap_or_else(|| self.times.partition_point(|own| i128::from(own.0) < time))
    }
}
