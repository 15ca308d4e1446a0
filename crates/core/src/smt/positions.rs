//! The positions of an encoding, and their times.
//!
//! `dense` has one for every tick and `sparse` one for every event instant. A search may add
//! *floating* positions, whose times the solver picks.

use super::term::{Term, Terms};
use crate::time::Time;

/// A time at which a formula or a counter is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Point {
    /// 128 bits, as the ω-word runs one tick past the last time.
    Tick(i128),
    /// The time of a floating position, plus an offset of at most 1.
    Near { position: usize, offset: i128 },
}

impl From<Time> for Point {
    fn from(time: Time) -> Self {
        Self::Tick(time.0.into())
    }
}

impl Point {
    /// A time before 0 is 0. A floating point may pass 0 instead: there every window is empty.
    pub fn shifted(self, by: i128) -> Self {
        match self {
            Self::Tick(time) => Self::Tick((time + by).max(0)),
            Self::Near { position, offset } => Self::Near { position, offset: offset + by },
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Positions {
    /// The times of the first positions, increasing.
    pub fixed: Vec<Time>,
    /// The times of the positions after those.
    pub floating: Vec<Term>,
    /// The time of the counters' last cell, which follows the last position.
    pub end: Term,
}

impl Positions {
    pub fn count(&self) -> usize {
        self.fixed.len() + self.floating.len()
    }

    pub fn point(&self, position: usize) -> Point {
        self.fixed.get(position).map_or(Point::Near { position, offset: 0 }, |&time| time.into())
    }

    /// The position at a point, if there is one.
    pub fn at(&self, point: Point) -> Option<usize> {
        let position = match point {
            Point::Tick(time) => self.first_from(time),
            Point::Near { position, .. } => position,
        };
        (self.point(position) == point).then_some(position)
    }

    /// The first position that is not a fixed one before `time`.
    pub fn first_from(&self, time: i128) -> usize {
        let guess = usize::try_from(time).ok();
        let is_dense = |&guess: &usize| self.fixed.get(guess) == Some(&Time(guess as u64));
        guess
            .filter(is_dense)
            .unwrap_or_else(|| self.fixed.partition_point(|fixed| i128::from(fixed.0) < time))
    }

    /// The earliest time that a point can have.
    pub fn earliest(&self, point: Point) -> i128 {
        match point {
            Point::Tick(time) => time,
            Point::Near { offset, .. } => {
                self.fixed.last().map_or(0, |last| i128::from(last.0) + 1) + offset
            }
        }
    }

    pub fn time(&self, terms: &mut Terms, point: Point) -> Term {
        match point {
            Point::Tick(time) => terms.int(time),
            Point::Near { position, offset } => {
                let time = self.floating.get(position - self.fixed.len()).unwrap_or(&self.end);
                let offset = terms.int(offset);
                terms.sum([*time, offset])
            }
        }
    }

    /// Also of the counters' last cell.
    pub fn time_of(&self, terms: &mut Terms, position: usize) -> Term {
        self.time(terms, self.point(position))
    }
}
