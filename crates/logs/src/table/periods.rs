//! Rows that last a while: two columns of times, or a start and a duration.

use soloist_core::Signed;
use soloist_core::diagnostic::Result;
use soloist_core::number::Ratio;
use soloist_core::time::Unit;
use soloist_core::trace::{Stamp, excerpt};

use crate::about_log;
use crate::times::epoch_unit_of;

const NANOSECONDS_PER_SECOND: u128 = 1_000_000_000;

pub(crate) struct Period {
    pub start: usize,
    pub end: End,
    /// Where the row's plain name occurs: at the time that is the table's only one, or else at the end.
    pub is_named_at_start: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum End {
    Time(usize),
    /// Without a unit it is in that of the times, which for dates is seconds.
    Duration(usize, Option<Unit>),
}

impl End {
    pub fn column(self) -> usize {
        match self {
            Self::Time(column) | Self::Duration(column, _) => column,
        }
    }
}

/// `duration` after `start`, given the units of the duration and of numeric times, if named.
pub(super) fn after(
    start: Stamp,
    duration: &str,
    (duration_unit, time_unit): (Option<Unit>, Option<Unit>),
) -> Result<Stamp> {
    let bad = || {
        about_log(format!("the duration `{}` cannot be added to its start", excerpt(duration)))
            .hint("write a number from 0 up, perhaps with a unit, or hours:minutes:seconds")
    };
    let own_unit = match start {
        Stamp::Date(_) => Unit::Second,
        Stamp::Number { digits, decimals } => {
            let by_size = || epoch_unit_of(digits / 10u64.checked_pow(decimals.into())?);
            time_unit.or_else(by_size).unwrap_or_default()
        }
    };
    let length = nanoseconds(duration, duration_unit.unwrap_or(own_unit)).ok_or_else(bad)?;
    let end = match start {
        Stamp::Date(since_1970) => {
            let length = i64::try_from(length.floor()).ok();
            length.and_then(|length| since_1970.checked_add(length)).map(Stamp::Date)
        }
        Stamp::Number { digits, decimals } => {
            let length = length.checked_mul(Ratio::new(1, own_unit.nanoseconds().into()));
            let start = Ratio::new(digits.into(), 10u128.pow(decimals.into()));
            let end = length.and_then(|length| Signed::from(start).checked_add(length.into()));
            end.and_then(|end| Stamp::number(&end.to_string())?.ok())
        }
    };
    end.ok_or_else(bad)
}

/// Where decimals follow a comma, `1.500` may be a thousand and more.
pub(super) fn check_point(duration: &str) -> Result<()> {
    let is_group = |(whole, rest): (&str, &str)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    };
    if duration.split_once('.').is_some_and(is_group) {
        let cause = format!("the point in the duration `{duration}` may separate thousands");
        return Err(about_log(cause).hint("if it starts the decimals, give --decimal-mark point"));
    }
    Ok(())
}

/// Of `1.5`, `1,5`, `300ms` or `1:02:03.5`.
fn nanoseconds(duration: &str, unit: Unit) -> Option<Ratio> {
    if let [hours, minutes, seconds] = duration.split(':').collect::<Vec<_>>()[..] {
        let minutes =
            60 * u128::from(hours.parse::<u32>().ok()?) + u128::from(minutes.parse::<u8>().ok()?);
        let seconds =
            Ratio::from_decimal(seconds)?.checked_mul(Ratio::whole(NANOSECONDS_PER_SECOND))?;
        return Some(Ratio::whole(60 * minutes * NANOSECONDS_PER_SECOND + seconds.floor()));
    }
    let (number, written) = duration.split_at(duration.trim_end_matches(char::is_alphabetic).len());
    let unit =
        if written.is_empty() { unit } else { written.parse().ok().or(Unit::named(written))? };
    // `1,234` may be a thousand and more.
    let is_decimal_comma = number.split_once(',').is_some_and(|(_, decimals)| decimals.len() != 3);
    let number = if is_decimal_comma { number.replace(',', ".") } else { number.to_owned() };
    Ratio::from_decimal(number.trim_end())?.checked_mul(Ratio::whole(unit.nanoseconds().into()))
}

/// Whether both are dates or both numbers, and the end comes before the start.
pub(super) fn is_backwards(start: Stamp, end: Stamp) -> bool {
    let value = |digits: u64, decimals: u8| Ratio::new(digits.into(), 10u128.pow(decimals.into()));
    match (start, end) {
        (Stamp::Date(start), Stamp::Date(end)) => end < start,
        (Stamp::Number { digits, decimals }, Stamp::Number { digits: last, decimals: own }) => {
            value(last, own) < value(digits, decimals)
        }
        _ => false,
    }
}
