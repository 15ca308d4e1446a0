//! Tells the unit of numbers that count from 1970 by their size.

use std::ops::Range;

use soloist_core::time::Unit;
use soloist_core::trace::Builder;

/// From 1995 to 2099.
const LIKELY_SECONDS: Range<u64> = 788_918_400..4_102_444_800;
const FINE_UNITS: [Unit; 3] = [Unit::Millisecond, Unit::Microsecond, Unit::Nanosecond];
/// How many times, spread over the log, are looked at.
const SAMPLE: usize = 1000;

/// The unit finer than seconds in which most of the times are such dates. A stray 0 does no harm.
pub(crate) fn epoch_unit(builder: &Builder) -> Option<Unit> {
    let sample = builder.whole_numbers()?.step_by(builder.len() / SAMPLE + 1);
    let units: Vec<_> = sample.map(epoch_unit_of).collect();
    let is_most =
        |unit: &Unit| 2 * units.iter().filter(|other| **other == Some(*unit)).count() > units.len();
    FINE_UNITS.into_iter().find(is_most)
}

/// The unit finer than seconds in which this number is a likely date.
pub(crate) fn epoch_unit_of(time: u64) -> Option<Unit> {
    FINE_UNITS.into_iter().find(|unit| {
        let per_second = Unit::Second.nanoseconds() / unit.nanoseconds();
        (LIKELY_SECONDS.start * per_second..LIKELY_SECONDS.end * per_second).contains(&time)
    })
}
