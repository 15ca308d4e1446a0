//! A window that slides: things enter it, things leave it, and an accumulator keeps their value.
//!
//! Each thing is handled twice, whatever the window's length, and nothing is stored for it.

use std::ops::Range;

use super::judgement::Judgement;
use super::pairs::Pairs;
use crate::direct::column::gallop;
use crate::problem::Numbers;
use crate::time::{Ticks, Time};

pub(super) trait Accumulator {
    /// `count` more things of a lane have this value. It is below 0 for those that leave.
    fn change(&mut self, lane: usize, value: i128, count: isize);
}

/// What passes through one window, in order.
#[derive(Clone, Copy)]
pub(super) enum Things<'a> {
    /// Positions, each with the value 1.
    Counted(&'a [u32]),
    Numbers(&'a Numbers),
    /// A pair enters at its end, and leaves with its start.
    Distances(&'a Pairs),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Door {
    Entry,
    Exit,
}

struct Lane<'a> {
    things: Things<'a>,
    window: Ticks,
    /// From how many have left to how many have entered.
    inside: Range<usize>,
}

pub(super) struct Slider<'a, A> {
    lanes: Vec<Lane<'a>>,
    times: &'a [Time],
    pub accumulator: A,
}

impl Things<'_> {
    /// Of the thing that is next at a door after so many. It leaves a window's length later.
    #[inline(always)]
    fn position(self, door: Door, passed: usize) -> Option<usize> {
        let position = match (self, door) {
            (Self::Counted(positions), _) => *positions.get(passed)?,
            (Self::Numbers(numbers), _) => *numbers.positions.get(passed)?,
            (Self::Distances(pairs), Door::Entry) => pairs.by_end().get(passed)?.end,
            (Self::Distances(pairs), Door::Exit) => pairs.by_start().get(passed)?.start,
        };
        Some(position as usize)
    }

    #[inline(always)]
    fn value(self, door: Door, index: usize, times: &[Time]) -> i128 {
        match (self, door) {
            (Self::Counted(_), _) => 1,
            (Self::Numbers(numbers), _) => numbers.numerators.get(index),
            (Self::Distances(pairs), Door::Entry) => pairs.by_end()[index].distance(times).into(),
            (Self::Distances(pairs), Door::Exit) => pairs.by_start()[index].distance(times).into(),
        }
    }

    /// How many have their place at a door by `time`. The search starts at `near`.
    fn passed(self, door: Door, time: Option<Time>, near: usize, times: &[Time]) -> usize {
        let is_due = |position: u32| Some(times[position as usize]) <= time;
        match (self, door) {
            (Self::Counted(positions), _) => gallop(positions, near, |&own| is_due(own)),
            (Self::Numbers(numbers), _) => gallop(&numbers.positions, near, |&own| is_due(own)),
            (Self::Distances(pairs), Door::Entry) => {
                gallop(pairs.by_end(), near, |own| is_due(own.end))
            }
            (Self::Distances(pairs), Door::Exit) => {
                gallop(pairs.by_start(), near, |own| is_due(own.start))
            }
        }
    }
}

impl Lane<'_> {
    /// When the next thing passes a door.
    #[inline(always)]
    fn next(&self, door: Door, times: &[Time]) -> Option<Time> {
        match door {
            Door::Entry => Some(times[self.things.position(door, self.inside.end)?]),
            Door::Exit => times[self.things.position(door, self.inside.start)?].later(self.window),
        }
    }
}

impl<A> Slider<'_, A> {
    pub fn insides(&mut self) -> impl Iterator<Item = &mut Range<usize>> {
        self.lanes.iter_mut().map(|lane| &mut lane.inside)
    }
}

impl<'a, A: Accumulator> Slider<'a, A> {
    pub fn new(
        lanes: impl IntoIterator<Item = (Things<'a>, Ticks)>,
        times: &'a [Time],
        accumulator: A,
    ) -> Self {
        let lanes = lanes.into_iter().map(|(things, window)| Lane { things, window, inside: 0..0 });
        Self { lanes: lanes.collect(), times, accumulator }
    }

    /// It slides either way, so a time near the last one costs little.
    pub fn slide_to(&mut self, time: Time) -> &mut A {
        let (times, accumulator) = (self.times, &mut self.accumulator);
        for (number, Lane { things, window, inside }) in self.lanes.iter_mut().enumerate() {
            let start = things.passed(Door::Exit, time.earlier(*window), inside.start, times);
            let end = things.passed(Door::Entry, Some(time), inside.end, times);
            let mut apply = |door, range: Range<usize>, sign: isize| match things {
                Things::Counted(_) => accumulator.change(number, 1, sign * range.len() as isize),
                Things::Numbers(_) | Things::Distances(_) => range.for_each(|index| {
                    accumulator.change(number, things.value(door, index, times), sign)
                }),
            };
            // Where things leave in the order in which they enter, a leap need not visit all between.
            if !matches!(things, Things::Distances(_))
                && (start >= inside.end || end <= inside.start)
            {
                apply(Door::Entry, inside.clone(), -1);
                apply(Door::Entry, start..end, 1);
            } else {
                // All additions come first, so that no count falls below 0.
                apply(Door::Entry, inside.end..end, 1);
                apply(Door::Exit, start..inside.start, 1);
                apply(Door::Entry, end..inside.end, -1);
                apply(Door::Exit, inside.start..start, -1);
            }
            *inside = start..end;
        }
        accumulator
    }

    pub fn judgement(mut self, holds: impl Fn(&A) -> bool) -> Judgement {
        let times = self.times;
        Judgement::of_changes(holds(&self.accumulator), |note| {
            let mut upcoming = Some(Time(0));
            while let Some(now) = upcoming.take() {
                for (number, lane) in self.lanes.iter_mut().enumerate() {
                    for door in [Door::Entry, Door::Exit] {
                        while let Some(time) = lane.next(door, times) {
                            if time > now {
                                upcoming = Some(upcoming.map_or(time, |other| time.min(other)));
                                break;
                            }
                            let (index, count) = match door {
                                Door::Entry => (&mut lane.inside.end, 1),
                                Door::Exit => (&mut lane.inside.start, -1),
                            };
                            self.accumulator.change(
                                number,
                                lane.things.value(door, *index, times),
                                count,
                            );
                            *index += 1;
                        }
                    }
                }
                note.from(now, holds(&self.accumulator));
            }
        })
    }
}
