//! Moving along a trace in either direction, so that past and future operators share their code.

use super::column::gallop;
use crate::time::{Ticks, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Later,
    Earlier,
}

/// A direction on one trace. "Before", "after", "first" and "last" are meant in that direction.
#[derive(Clone, Copy)]
pub(super) struct Heading<'a> {
    pub direction: Direction,
    pub times: &'a [Time],
}

impl Direction {
    pub fn reversed(self) -> Self {
        match self {
            Self::Later => Self::Earlier,
            Self::Earlier => Self::Later,
        }
    }
}

impl Heading<'_> {
    pub fn reversed(self) -> Self {
        Self { direction: self.direction.reversed(), ..self }
    }

    /// The last position of the trace.
    pub fn end(self) -> usize {
        match self.direction {
            Direction::Later => self.times.len() - 1,
            Direction::Earlier => 0,
        }
    }

    pub fn after(self, position: usize) -> Option<usize> {
        match self.direction {
            Direction::Later => Some(position + 1).filter(|&next| next < self.times.len()),
            Direction::Earlier => position.checked_sub(1),
        }
    }

    /// The position before `stop`, or the end of the trace if there is no stop.
    pub fn up_to(self, stop: Option<usize>) -> usize {
        match (stop, self.direction) {
            (None, _) => self.end(),
            (Some(stop), Direction::Later) => stop - 1,
            (Some(stop), Direction::Earlier) => stop + 1,
        }
    }

    pub fn is_before(self, a: usize, b: usize) -> bool {
        match self.direction {
            Direction::Later => a < b,
            Direction::Earlier => a > b,
        }
    }

    pub fn first_of(self, a: usize, b: usize) -> usize {
        if self.is_before(a, b) { a } else { b }
    }

    /// The first position at least `distance` after `time`. The search for it starts at `near`.
    pub fn first_at_least(self, distance: Ticks, time: Time, near: usize) -> Option<usize> {
        match self.direction {
            Direction::Later => {
                let edge = time.later(distance)?;
                let position = gallop(self.times, near, |&other| other < edge);
                (position < self.times.len()).then_some(position)
            }
            Direction::Earlier => {
                let edge = time.earlier(distance)?;
                gallop(self.times, near, |&other| other <= edge).checked_sub(1)
            }
        }
    }

    /// The first position more than `distance` after `time`. None is beyond an unbounded distance.
    pub fn first_beyond(self, distance: Option<Ticks>, time: Time, near: usize) -> Option<usize> {
        let one_more = Ticks(distance?.0.checked_add(1)?);
        self.first_at_least(one_more, time, near)
    }

    /// The last position at most `distance` after the position `from`.
    pub fn last_within(self, distance: Option<Ticks>, from: usize) -> usize {
        self.up_to(self.first_beyond(distance, self.times[from], from))
    }
}
