//! A stretch of the axis on which equal times take equal room, as it is drawn zoomed out.

use std::ops::Range;

use soloist_core::time::{Clock, Time};

use crate::checked::Axis;

/// Keeps the first and the last event off the edges.
const MARGIN: f64 = 6.0;
const SECOND: u64 = 1_000_000_000;
const DAY: u64 = 86_400;
/// The steps between labels on an axis of dates, in seconds.
const ROUND_SECONDS: [u64; 18] = [
    1,
    2,
    5,
    15,
    30,
    60,
    120,
    300,
    900,
    1_800,
    3_600,
    7_200,
    21_600,
    43_200,
    DAY,
    2 * DAY,
    7 * DAY,
    28 * DAY,
];

#[derive(Clone, Copy)]
pub struct TrueTime {
    first: Time,
    last: Time,
    ticks_per_pixel: f64,
}

impl TrueTime {
    /// The times of these slots, across so many pixels. The idle time before the first event is left out.
    pub fn over(axis: &Axis, slots: Range<f64>, width: f64) -> Self {
        let time = |slot: f64| axis.slot((slot as usize).min(axis.len() - 1), &[]).time;
        let first = time(slots.start.max(axis.slot_of_position(0) as f64));
        let last = time(slots.end).max(first);
        let ticks = first.distance(last).0.max(1) as f64;
        Self { first, last, ticks_per_pixel: ticks / (width - 2.0 * MARGIN).max(1.0) }
    }

    pub fn x(self, time: Time) -> f64 {
        MARGIN + (i128::from(time.0) - i128::from(self.first.0)) as f64 / self.ticks_per_pixel
    }

    /// The times from one `x` up to another. `None` if there is no tick between them.
    pub fn between(self, from: f64, to: f64) -> Option<(Time, Time)> {
        let tick = |x: f64| {
            u128::from(self.first.0) + ((x - MARGIN).max(0.0) * self.ticks_per_pixel).ceil() as u128
        };
        let (first, end) = (tick(from), tick(to).min(u128::from(self.last.0) + 1));
        (first < end).then(|| (Time(first as u64), Time((end - 1) as u64)))
    }

    /// Round times that are at least so many pixels apart, and whether they are whole days.
    pub fn round_times(self, clock: Clock, room: f64) -> (Vec<Time>, bool) {
        let least = (room * self.ticks_per_pixel).ceil().max(1.0) as u128;
        let per_second = u128::from(clock.ticks_per_unit);
        let decimal = (0..20).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u128.pow(power)));
        let seconds = ROUND_SECONDS
            .map(u128::from)
            .into_iter()
            .chain(decimal.clone().map(|n| n * 100 * u128::from(DAY)));
        let fractions = decimal
            .clone()
            .take_while(|&step| step < per_second)
            .filter(|step| per_second % step == 0);
        let is_enough = |step: &u128| *step >= least;
        let step = match clock.origin {
            Some(_) => fractions.chain(seconds.map(|step| step * per_second)).find(is_enough),
            None => decimal.into_iter().find(is_enough),
        };
        let step = step.unwrap_or(least) as i128;
        let zero = i128::from(clock.origin.unwrap_or(0)) * per_second as i128 / i128::from(SECOND);
        let first = i128::from(self.first.0);
        let times = (0..).map(|index| first + (-(zero + first)).rem_euclid(step) + index * step);
        let times =
            times.take_while(|&time| time <= self.last.0.into()).map(|time| Time(time as u64));
        (times.collect(), clock.origin.is_some() && step as u128 >= u128::from(DAY) * per_second)
    }
}
