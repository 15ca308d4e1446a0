//! Times that mean the same in every stretch of one log, whatever its tick and its time 0.

use crate::number::Ratio;
use crate::time::{Clock, Quantity, Time};

/// A numeric time has at most 19 decimals.
const PARTS_PER_NUMBER: u128 = 10u128.pow(19);
const NANOSECONDS_PER_SECOND: u128 = 1_000_000_000;

/// A point in a log's time, in the finest parts that a log can write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LogTime(u128);

/// A length of time, in the same parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LogLength(u128);

impl LogTime {
    pub const MAX: Self = Self(u128::MAX);

    pub fn earlier(self, by: LogLength) -> Self {
        Self(self.0.saturating_sub(by.0))
    }

    pub fn later(self, by: LogLength) -> Self {
        Self(self.0.saturating_add(by.0))
    }

    pub fn since(self, earlier: Self) -> LogLength {
        LogLength(self.0.saturating_sub(earlier.0))
    }

    /// The least time after this one.
    pub fn next(self) -> Self {
        self.later(LogLength(1))
    }
}

#[doc(hidden)]
impl Clock {
    /// Time 0, and the parts in a unit.
    fn parts(self) -> (u128, u128) {
        match self.origin {
            Some(origin) => (origin.abs_diff(i64::MIN).into(), NANOSECONDS_PER_SECOND),
            None => (0, PARTS_PER_NUMBER),
        }
    }

    pub fn log_time(self, time: Time) -> LogTime {
        let (zero, per_unit) = self.parts();
        LogTime(zero + u128::from(time.0) * per_unit / u128::from(self.ticks_per_unit))
    }

    /// `None` if not even time 0 is before it.
    pub fn last_tick_before(self, time: LogTime) -> Option<Time> {
        let ((zero, per_unit), ticks) = (self.parts(), u128::from(self.ticks_per_unit));
        let parts = time.0.checked_sub(zero).filter(|&parts| parts > 0)?;
        let in_whole_units = (parts / per_unit).saturating_mul(ticks);
        let first_not_before =
            in_whole_units.saturating_add((parts % per_unit * ticks).div_ceil(per_unit));
        Some(Time((first_not_before - 1).try_into().unwrap_or(u64::MAX)))
    }

    /// Rounded down to whole parts.
    pub fn log_length(self, length: Quantity) -> LogLength {
        let in_parts = Self { ticks_per_unit: self.parts().1 as u64, ..self }.ticks_in(length);
        LogLength(in_parts.map_or(u128::MAX, Ratio::floor))
    }

    /// As a formula or a flag would write it.
    pub fn quantity(self, length: LogLength) -> Quantity {
        Quantity { value: Ratio::new(length.0, self.parts().1), unit: Some(self.unit) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clocks_with_different_ticks_agree() {
        let [tenths, thirds] =
            [10, 3].map(|ticks_per_unit| Clock { ticks_per_unit, ..Clock::default() });
        let (two, two_and_a_half) = (tenths.log_time(Time(20)), tenths.log_time(Time(25)));
        assert_eq!(thirds.log_time(Time(6)), two);
        assert_eq!(thirds.last_tick_before(two), Some(Time(5)));
        assert_eq!(thirds.last_tick_before(two.next()), Some(Time(6)));
        assert_eq!(thirds.last_tick_before(two_and_a_half), Some(Time(7)));
        assert_eq!(thirds.last_tick_before(LogTime::default()), None);
        assert_eq!(tenths.quantity(two_and_a_half.since(two)).to_string(), "0.5s");
    }
}
