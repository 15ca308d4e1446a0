//! Dates in ISO 8601 and in the other common spellings.

use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::strtime;
use jiff::tz::Offset;
use soloist_core::diagnostic::Result;
use soloist_core::time::iso_date;
use soloist_core::trace::{Stamp, excerpt};

use super::Assumed;
use super::parts::Parts;
use super::spelling::{Met, Spelling};
use crate::{DateOrder, about_log, about_setting};

/// `None` unless the text is `2024-05-17`, perhaps with a time and an offset.
#[inline]
pub(super) fn parse_iso(text: &str, met: &mut Met) -> Option<Result<Stamp>> {
    if !matches!(text.as_bytes(), [_, _, _, _, b'-', ..] | [_, _, _, _, _, _, _, _, b'T', ..]) {
        return None;
    }
    let (civil, offset) = iso_date(text)?;
    Some(stamp(civil, offset, None, met))
}

/// Reads a time by a `strptime` format.
pub(super) fn parse_as(text: &str, format: &str, year: i16, met: &mut Met) -> Result<Stamp> {
    let misfit = |error: jiff::Error| {
        about_log(format!("the time `{}` does not fit `{format}`: {error}", excerpt(text))).hint(
            "--time-format takes %Y, %m, %d, %b, %H, %M, %S, %.f, %z and the rest of strptime",
        )
    };
    let mut parts = strtime::parse(format, text).map_err(misfit)?;
    if let Some(instant) = parts.timestamp() {
        return stamp(Offset::UTC.to_datetime(instant), Some(Offset::UTC), None, met);
    }
    if parts.year().is_none() && parts.month().is_none() {
        if parts.day().is_some() || parts.day_of_year().is_some() {
            return Err(about_setting(format!("`{format}` has a day, but no month and no year"))
                .hint("add %m or %b, and join the columns that hold them with --time-column a+b"));
        }
        return Ok(time_of_day(parts.to_time().map_err(misfit)?, met));
    }
    if parts.year().is_none() {
        met.add(Spelling::NoYear);
        parts.set_year(Some(year)).map_err(misfit)?;
    }
    let zone = parts.iana_time_zone().map(|_| Spelling::ZoneName);
    let offset = parts.offset().or(format.ends_with('Z').then_some(Offset::UTC));
    stamp(parts.to_datetime().map_err(misfit)?, offset, zone, met)
}

/// Reads `17/May/2015:10:05:03 +0000`, `5/17/15 2:05 PM`, `Sun May 17 10:05:03 UTC 2015` and the
/// like. A time of day alone gives the seconds since midnight. `None` if the text is none of these.
pub(super) fn parse(text: &str, assumed: Assumed, met: &mut Met) -> Option<Result<Stamp>> {
    let parts = Parts::scan(text)?;
    let has_time = parts.time.is_some();
    let date = match (parts.month, parts.numbers()) {
        (None, []) if parts.offset.is_none() && parts.zone.is_none() => {
            return Some(Ok(time_of_day(parts.time?, met)));
        }
        (Some(month), [day]) if day.len() <= 2 => {
            met.add(Spelling::NoYear);
            Date::new(assumed.year, month, day.parse().ok()?).ok()?
        }
        (Some(month), [year, day]) if year.len() == 4 => named(year, month, day)?,
        (Some(month), [day, year]) => named(year, month, day)?,
        (None, [year, month, day]) if year.len() == 4 => date(full_year(year)?, month, day)?,
        (None, &[first, second, year]) => {
            year_last([first, second, year], parts.separator, assumed.order, met)?
        }
        (None, &[first, second]) if has_time && parts.separator.is_some_and(|c| c != ' ') => {
            met.add(Spelling::NoYear);
            either_order(assumed.year, [first, second], assumed.order, met)?
        }
        (None, [digits]) if has_time && digits.len() == 8 => {
            date(full_year(&digits[..4])?, &digits[4..6], &digits[6..])?
        }
        // As glog writes the month and the day.
        (None, [digits]) if has_time && digits.len() == 4 => {
            met.add(Spelling::NoYear);
            date(assumed.year, &digits[..2], &digits[2..])?
        }
        _ => return None,
    };
    Some(stamp(date.to_datetime(parts.time.unwrap_or_default()), parts.offset, parts.zone, met))
}

/// `17/05/2024`, or `24/06/09`, which may not have its year last after all.
fn year_last(
    numbers @ [first, second, last]: [&str; 3],
    separator: Option<char>,
    given: Option<DateOrder>,
    met: &mut Met,
) -> Option<Date> {
    let has_points = separator == Some('.');
    // No country writes the month first with points.
    let order = given.or(has_points.then_some(DateOrder::DayFirst));
    let read = either_order(full_year(last)?, [first, second], order, met)?;
    let may_start_with_year = numbers.iter().all(|number| number.len() == 2);
    let year_first = may_start_with_year.then(|| date(full_year(first)?, second, last)).flatten();
    match year_first {
        Some(_) if given.is_some() => {}
        Some(same) if same == read => {}
        Some(_) if has_points => met.add(Spelling::UnlikelyYearFirst),
        Some(_) => met.add(Spelling::MaybeYearFirst),
        None => met.add(Spelling::YearLast),
    }
    Some(read)
}

fn either_order(
    year: i16,
    [first, second]: [&str; 2],
    order: Option<DateOrder>,
    met: &mut Met,
) -> Option<Date> {
    let (spelling, date) = match (order, date(year, second, first), date(year, first, second)) {
        (Some(DateOrder::DayFirst), date, _) | (Some(DateOrder::MonthFirst), _, date) => {
            return date;
        }
        (None, Some(one), Some(other)) if one == other => return Some(one),
        (None, Some(date), Some(_)) => (Spelling::EitherFirst, date),
        (None, Some(date), None) => (Spelling::DayFirst, date),
        (None, None, date) => (Spelling::MonthFirst, date?),
    };
    met.add(spelling);
    Some(date)
}

fn stamp(
    civil: DateTime,
    offset: Option<Offset>,
    zone: Option<Spelling>,
    met: &mut Met,
) -> Result<Stamp> {
    met.add(offset.map(|_| Spelling::WithOffset).or(zone).unwrap_or(Spelling::WithoutOffset));
    if !met.has(Spelling::NoYear) {
        met.add(Spelling::WithYear);
    }
    Stamp::date(civil, offset.unwrap_or(Offset::UTC))
}

fn date(year: i16, month: &str, day: &str) -> Option<Date> {
    Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
}

/// A date whose month was written as a name.
fn named(year: &str, month: i8, day: &str) -> Option<Date> {
    Date::new(full_year(year)?, month, day.parse().ok()?).ok()
}

fn full_year(digits: &str) -> Option<i16> {
    match (digits.len(), digits.parse().ok()?) {
        (4, year) => Some(year),
        // As POSIX reads two digits.
        (2, year @ 69..) => Some(1900 + year),
        (2, year) => Some(2000 + year),
        _ => None,
    }
}

/// The seconds since midnight.
fn time_of_day(time: Time, met: &mut Met) -> Stamp {
    met.add(Spelling::NoDate);
    let (mut digits, mut decimals) = (time.duration_since(Time::midnight()).as_nanos() as u64, 9);
    while decimals > 0 && digits.is_multiple_of(10) {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    Stamp::Number { digits, decimals }
}
