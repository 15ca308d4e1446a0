//! Times and durations in ticks, and the clock that relates ticks to what people write.

use std::fmt;
use std::str::FromStr;

use jiff::civil::DateTime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Kind};
use crate::number::Ratio;

/// A point in time: ticks since time 0.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Time(pub u64);

/// A duration.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Ticks(pub u64);

impl Time {
    pub const MAX: Self = Self(u64::MAX);

    #[inline]
    pub fn distance(self, other: Self) -> Ticks {
        Ticks(self.0.abs_diff(other.0))
    }

    /// `None` before time 0.
    #[inline]
    pub fn earlier(self, by: Ticks) -> Option<Self> {
        self.0.checked_sub(by.0).map(Self)
    }

    /// `None` past the last time that 64 bits hold.
    #[inline]
    pub fn later(self, by: Ticks) -> Option<Self> {
        self.0.checked_add(by.0).map(Self)
    }
}

/// A non-empty range of distances, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub min: Ticks,
    /// `None` is unbounded.
    pub max: Option<Ticks>,
}

impl Interval {
    pub const ALL: Self = Self { min: Ticks(0), max: None };

    #[inline]
    pub fn contains(self, distance: Ticks) -> bool {
        self.min <= distance && self.max.is_none_or(|max| distance <= max)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Unit {
    #[serde(rename = "ns")]
    Nanosecond,
    #[serde(rename = "us")]
    Microsecond,
    #[serde(rename = "ms")]
    Millisecond,
    #[default]
    #[serde(rename = "s")]
    Second,
    #[serde(rename = "m")]
    Minute,
    #[serde(rename = "h")]
    Hour,
    #[serde(rename = "d")]
    Day,
}

impl Unit {
    pub const ALL: [Self; 7] = [
        Self::Nanosecond,
        Self::Microsecond,
        Self::Millisecond,
        Self::Second,
        Self::Minute,
        Self::Hour,
        Self::Day,
    ];

    pub fn symbol(self) -> &'static str {
        ["ns", "us", "ms", "s", "m", "h", "d"][self as usize]
    }

    pub fn word(self) -> &'static str {
        ["nanosecond", "microsecond", "millisecond", "second", "minute", "hour", "day"]
            [self as usize]
    }

    pub fn nanoseconds(self) -> u64 {
        const SECOND: u64 = 1_000_000_000;
        [1, 1_000, 1_000_000, SECOND, 60 * SECOND, 3_600 * SECOND, 86_400 * SECOND][self as usize]
    }

    /// The unit that a word in the name of a column stands for.
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "ns" | "nano" | "nanos" | "nanoseconds" => Self::Nanosecond,
            "us" | "µs" | "μs" | "usec" | "micro" | "micros" | "microseconds" => {
                Self::Microsecond
            }
            "ms" | "msec" | "milli" | "millis" | "milliseconds" => Self::Millisecond,
            "s" | "sec" | "secs" | "seconds" => Self::Second,
            "min" | "mins" | "minutes" => Self::Minute,
            "h" | "hours" => Self::Hour,
            "d" | "days" => Self::Day,
            _ => return None,
        })
    }

    /// The unit that a field's name ends in: `latency_ms`, `Wait (s)` or `elapsedMillis`.
    pub(crate) fn of_field(name: &str) -> Option<Self> {
        let words = name.trim_end_matches(|c: char| !c.is_alphanumeric());
        let last = words.rsplit(|c: char| !c.is_alphanumeric()).next()?;
        let capital =
            last.rfind(char::is_uppercase).filter(|&at| last[..at].ends_with(char::is_lowercase));
        let word = last[capital.unwrap_or(0)..].to_lowercase();
        // `temp_min` is a least value, and a lone letter may be anything.
        let is_doubtful = word == "min" || word.len() == 1 && (word != "s" || words.len() == 1);
        Self::named(&word).filter(|_| !is_doubtful)
    }
}

impl FromStr for Unit {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let text = text.replace(['µ', 'μ'], "u");
        Self::ALL.into_iter().find(|unit| unit.symbol() == text).ok_or_else(|| {
            Diagnostic::new(Kind::Setting, format!("`{text}` is not a unit"))
                .hint("the units are ns, us, ms, s, m, h and d")
        })
    }
}

/// A number as a formula writes it: `600`, `1.5` or `10m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Quantity {
    pub value: Ratio,
    pub unit: Option<Unit>,
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.value, self.unit.map_or("", Unit::symbol))
    }
}

impl FromStr for Quantity {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let value = Ratio::from_decimal(number).ok_or_else(|| {
            Diagnostic::new(Kind::Setting, format!("`{text}` is not a duration"))
                .hint("write one such as 5s, 500ms or 2m")
        })?;
        Ok(Self { value, unit: (!unit.is_empty()).then(|| unit.parse()).transpose()? })
    }
}

/// How the ticks of a trace relate to the times in its log and the numbers in a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clock {
    /// The unit of a bare number. Seconds for dates.
    pub unit: Unit,
    pub ticks_per_unit: u64,
    /// For a log with dates: time 0, in nanoseconds since 1970.
    pub origin: Option<i64>,
}

impl Default for Clock {
    fn default() -> Self {
        Self { unit: Unit::Second, ticks_per_unit: 1, origin: None }
    }
}

impl Clock {
    /// How many ticks a quantity lasts, or `None` if that passes 128 bits.
    pub fn ticks_in(self, quantity: Quantity) -> Option<Ratio> {
        let written = quantity.unit.unwrap_or(self.unit).nanoseconds();
        let units = Ratio::new(written.into(), self.unit.nanoseconds().into());
        quantity.value.checked_mul(units.checked_mul(Ratio::whole(self.ticks_per_unit.into()))?)
    }

    /// A number of ticks in the unit of a bare number.
    pub fn in_units(self, ticks: u128) -> Ratio {
        Ratio::new(ticks, self.ticks_per_unit.into())
    }

    /// A duration in days, hours, minutes and seconds: `2d 3h 4.5s`.
    pub fn show_duration(self, duration: Ticks) -> String {
        let (mut rest, mut parts) = (u128::from(duration.0), Vec::new());
        for unit in [Unit::Day, Unit::Hour, Unit::Minute, Unit::Second]
            .into_iter()
            .filter(|unit| unit.nanoseconds() > self.unit.nanoseconds())
        {
            let length = u128::from(unit.nanoseconds() / self.unit.nanoseconds())
                * u128::from(self.ticks_per_unit);
            parts.extend((rest >= length).then(|| format!("{}{}", rest / length, unit.symbol())));
            rest %= length;
        }
        if rest > 0 || parts.is_empty() {
            parts.push(format!("{}{}", self.in_units(rest), self.unit.symbol()));
        }
        parts.join(" ")
    }

    /// A time as a number, or as a date in UTC.
    pub fn show(self, time: Time) -> String {
        let date = self.instant(time);
        date.map_or_else(|| self.in_units(time.0.into()).to_string(), |date| date.to_string())
    }

    /// `None` for a log without dates.
    pub(crate) fn instant(self, time: Time) -> Option<jiff::Timestamp> {
        let elapsed = i128::from(time.0) * 1_000_000_000 / i128::from(self.ticks_per_unit);
        jiff::Timestamp::from_nanosecond(i128::from(self.origin?) + elapsed).ok()
    }

    /// Reads a time that a user names: a number, a duration since time 0, or an ISO 8601 date.
    /// The result is in ticks and may fall between two of them.
    pub fn read(self, text: &str) -> Result<Ratio, Diagnostic> {
        let text = text.trim();
        let error =
            |cause: &str| Diagnostic::new(Kind::Setting, format!("the time `{text}` {cause}"));
        let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        if let Some(value) = Ratio::from_decimal(number) {
            let unit = (!unit.is_empty()).then(|| unit.parse()).transpose()?;
            return self.ticks_in(Quantity { value, unit }).ok_or_else(|| error("is too large"));
        }
        let Some(origin) = self.origin else {
            return Err(error("is not a number from 0 up")
                .hint("this trace has numeric times: write one such as 16 or 10m, or `end`"));
        };
        let instant = |(civil, offset): (DateTime, Option<Offset>)| {
            offset.unwrap_or(Offset::UTC).to_timestamp(civil).ok()
        };
        let date = iso_date(text).and_then(instant).ok_or_else(|| {
            error("is neither a date nor a duration")
                .hint("write a date such as 2024-05-17T10:05:03Z, a duration such as 10m, or `end`")
        })?;
        let elapsed = u128::try_from(date.as_nanosecond() - i128::from(origin)).map_err(|_| {
            error("is before the first event")
                .hint(format!("the trace starts at {}", self.show(Time(0))))
        })?;
        self.ticks_in(Quantity { value: Ratio::whole(elapsed), unit: Some(Unit::Nanosecond) })
            .ok_or_else(|| error("is too large"))
    }
}

/// What an ISO 8601 date says. A zone's name without an offset is not enough to go by.
#[inline]
pub fn iso_date(text: &str) -> Option<(DateTime, Option<Offset>)> {
    let pieces = Pieces::parse(text).ok()?;
    let offset = pieces.to_numeric_offset();
    if offset.is_none() && pieces.time_zone_annotation().is_some() {
        return None;
    }
    Some((pieces.date().to_datetime(pieces.time().unwrap_or_default()), offset))
}
