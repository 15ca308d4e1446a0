//! Puts the times of several files on one scale, or says why that cannot be done.

use std::ops::Range;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::time::{Clock, Time, Unit};
use soloist_core::trace::Stamp;

use super::Named;
use crate::about_log;

const NANOSECONDS_PER_SECOND: u128 = 1_000_000_000;
/// From 1995 to 2099, in seconds since 1970.
const LIKELY_DATES: Range<u128> = 788_918_400..4_102_444_800;

pub(super) enum Scale {
    Numbers(Unit),
    /// Any numbers count from 1970.
    Dates,
}

impl Scale {
    pub fn of(files: &[Named], notes: &mut Vec<Diagnostic>) -> Result<Self> {
        let first = &files[0];
        let Some(other) = files.iter().find(|file| unit_of(file) != unit_of(first)) else {
            notes.extend(without_dates(files));
            return Ok(unit_of(first).map_or(Self::Dates, Self::Numbers));
        };
        for file in files.iter().filter(|file| unit_of(file).is_some()) {
            let trace = &file.log.trace;
            let seconds = nanoseconds(trace.clock(), trace.last_time()) / NANOSECONDS_PER_SECOND;
            if !LIKELY_DATES.contains(&seconds) {
                let unlike = if unit_of(file) == unit_of(first) { other } else { first };
                return Err(about_log(format!("{}, and {}", times_of(file), times_of(unlike))).hint(
                    "files are merged if all have dates or times since 1970, or all have numbers \
                     in one unit; --unit names that of numbers",
                ));
            }
            let cause = format!("{}, which are read as dates since 1970", times_of(file));
            notes.push(about_log(cause).hint("a number without a unit in a formula is seconds"));
        }
        Ok(Self::Dates)
    }

    pub fn unit(&self) -> Unit {
        match self {
            Self::Numbers(unit) => *unit,
            Self::Dates => Unit::Second,
        }
    }

    /// Whether this clock's numbers become dates.
    pub fn converts(&self, clock: Clock) -> bool {
        matches!(self, Self::Dates) && clock.origin.is_none()
    }

    pub fn stamp(&self, clock: Clock, time: Time) -> Result<Stamp> {
        if let Self::Numbers(_) = self {
            return Ok(Stamp::Number {
                digits: time.0,
                decimals: clock.ticks_per_unit.ilog10() as u8,
            });
        }
        let date = i128::from(clock.origin.unwrap_or(0)) + nanoseconds(clock, time) as i128;
        date.try_into().map(Stamp::Date).map_err(|_| about_log("the time is after the year 2261"))
    }
}

/// Orders stamps of one scale.
pub(super) fn rank(stamp: Stamp) -> u128 {
    const MOST_DECIMALS: u8 = 19;
    match stamp {
        Stamp::Number { digits, decimals } => {
            u128::from(digits) * 10u128.pow(MOST_DECIMALS.saturating_sub(decimals).into())
        }
        Stamp::Date(nanoseconds) => nanoseconds.abs_diff(i64::MIN).into(),
    }
}

/// Since the clock's time 0.
fn nanoseconds(clock: Clock, time: Time) -> u128 {
    u128::from(time.0) * u128::from(clock.unit.nanoseconds()) / u128::from(clock.ticks_per_unit)
}

/// `None` for dates.
fn unit_of(file: &Named) -> Option<Unit> {
    let clock = file.log.trace.clock();
    clock.origin.is_none().then_some(clock.unit)
}

fn times_of(file: &Named) -> String {
    let kind = unit_of(file).map_or_else(|| "dates".into(), |unit| format!("{}s", unit.word()));
    format!("`{}` has {kind} such as {}", file.name, file.log.trace.show_position(0))
}

fn without_dates(files: &[Named]) -> Option<Diagnostic> {
    let has_times_of_day =
        |file: &&Named| unit_of(file).is_some() && file.log.trace.show_position(0).contains(':');
    let file = files.iter().find(has_times_of_day).filter(|_| files.len() > 1)?;
    let cause = format!("`{}` has no dates, so all files are taken to start on one day", file.name);
    Some(about_log(cause).hint("if they follow each other, join them, oldest first, into one file"))
}
