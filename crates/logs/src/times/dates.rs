//! Dates in ISO 8601 and in the other common spellings.

use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::strtime;
use jiff::tz::Offset;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::time::iso_date;
use soloist_core::trace::{Stamp, excerpt};

use super::Spelling;
use crate::{DateOrder, Settings, about_log};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Hours east of UTC. Names with several meanings, such as CST, IST and BST, are left out.
const ZONES: [(&str, i8); 18] = [
    ("Z", 0),
    ("UT", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("WET", 0),
    ("WEST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("JST", 9),
    ("EST", -5),
    ("EDT", -4),
    ("CDT", -5),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
];

/// `None` unless the text is `2024-05-17`, perhaps with a time and an offset.
#[inline]
pub(super) fn parse_iso(text: &str, met: &mut dyn FnMut(Spelling)) -> Option<Result<Stamp>> {
    if !matches!(text.as_bytes(), [_, _, _, _, b'-', ..] | [_, _, _, _, _, _, _, _, b'T', ..]) {
        return None;
    }
    let (civil, offset) = iso_date(text)?;
    Some(stamp(civil, offset, met))
}

/// Reads a time by a `strptime` format.
pub(super) fn parse_as(text: &str, format: &str, settings: &Settings) -> Result<Stamp> {
    let misfit = |error: jiff::Error| {
        about_log(format!("the time `{}` does not fit `{format}`: {error}", excerpt(text))).hint(
            "--time-format takes %Y, %m, %d, %b, %H, %M, %S, %.f, %z and the rest of strptime",
        )
    };
    let mut parts = strtime::parse(format, text).map_err(misfit)?;
    if let Some(instant) = parts.timestamp() {
        return Stamp::date(Offset::UTC.to_datetime(instant), Offset::UTC);
    }
    if parts.year().is_none() && parts.month().is_none() {
        return Ok(seconds_since_midnight(parts.to_time().map_err(misfit)?));
    }
    if parts.year().is_none() {
        parts.set_year(Some(settings.year.ok_or_else(|| no_year(text))?)).map_err(misfit)?;
    }
    Stamp::date(parts.to_datetime().map_err(misfit)?, parts.offset().unwrap_or(Offset::UTC))
}

/// Reads `17/May/2015:10:05:03 +0000`, `5/17/15 2:05 PM`, `Sun May 17 10:05:03 UTC 2015` and the
/// like. A time of day alone gives the seconds since midnight. `None` if the text is none of these.
pub(super) fn parse(
    text: &str,
    settings: &Settings,
    met: &mut dyn FnMut(Spelling),
) -> Option<Result<Stamp>> {
    let parts = Parts::scan(text)?;
    let numbers = &parts.numbers[..parts.count];
    let time = parts.time.unwrap_or_default();
    let date = match (parts.month, numbers) {
        (None, []) if parts.offset.is_none() => {
            return Some(Ok(seconds_since_midnight(parts.time?)));
        }
        (Some(month), [day]) if day.len() <= 2 => match settings.year {
            Some(year) => Date::new(year, month, day.parse().ok()?).ok()?,
            None => return Some(Err(no_year(text))),
        },
        (Some(month), [year, day]) if year.len() == 4 => date(year, month, day)?,
        (Some(month), [day, year]) => date(year, month, day)?,
        (None, [year, month, day]) if year.len() == 4 => date(year, month.parse().ok()?, day)?,
        (None, [first, second, year]) => {
            let day_first = date(year, second.parse().ok()?, first);
            let month_first = date(year, first.parse().ok()?, second);
            // No country writes the month first with points.
            let order = settings.dates.or(parts.has_points.then_some(DateOrder::DayFirst));
            let (spelling, date) = match (order, day_first, month_first) {
                (Some(DateOrder::DayFirst), date, _) | (Some(DateOrder::MonthFirst), _, date) => {
                    (None, date?)
                }
                (None, Some(one), Some(other)) => {
                    ((one != other).then_some(Spelling::EitherFirst), one)
                }
                (None, Some(date), None) => (Some(Spelling::DayFirst), date),
                (None, None, date) => (Some(Spelling::MonthFirst), date?),
            };
            spelling.into_iter().for_each(&mut *met);
            date
        }
        _ => return None,
    };
    Some(stamp(date.to_datetime(time), parts.offset, met))
}

fn stamp(civil: DateTime, offset: Option<Offset>, met: &mut dyn FnMut(Spelling)) -> Result<Stamp> {
    met(if offset.is_some() { Spelling::WithOffset } else { Spelling::WithoutOffset });
    Stamp::date(civil, offset.unwrap_or(Offset::UTC))
}

fn date(year: &str, month: i8, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse().ok()?) {
        (4, year) => year,
        // As POSIX reads two digits.
        (2, year @ 69..) => 1900 + year,
        (2, year) => 2000 + year,
        _ => return None,
    };
    Date::new(year, month, day.parse().ok()?).ok()
}

fn no_year(text: &str) -> Diagnostic {
    crate::about_setting(format!("the date `{}` has no year", excerpt(text)))
        .hint("give it with --year")
}

fn seconds_since_midnight(time: Time) -> Stamp {
    let (mut digits, mut decimals) = (time.duration_since(Time::midnight()).as_nanos() as u64, 9);
    while decimals > 0 && digits.is_multiple_of(10) {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    Stamp::Number { digits, decimals }
}

/// The parts of a date, before it is known which number is which.
#[derive(Default)]
struct Parts<'a> {
    numbers: [&'a str; 3],
    count: usize,
    month: Option<i8>,
    has_points: bool,
    time: Option<Time>,
    offset: Option<Offset>,
    has_numeric_offset: bool,
}

impl<'a> Parts<'a> {
    fn scan(mut rest: &'a str) -> Option<Self> {
        let mut parts = Self::default();
        while let Some(next) = rest.chars().next() {
            let date_is_whole = parts.count + usize::from(parts.month.is_some()) == 3;
            rest = match next {
                '0'..='9' => {
                    let (number, after) = split_digits(rest);
                    if number.len() <= 2 && after.starts_with(':') && parts.time.is_none() {
                        parts.time_of_day(rest)?
                    } else {
                        *parts.numbers.get_mut(parts.count)? = number;
                        parts.count += 1;
                        let ordinal =
                            ["st", "nd", "rd", "th"].iter().find_map(|end| after.strip_prefix(end));
                        ordinal.unwrap_or(after)
                    }
                }
                '+' | '-'
                    if parts.time.is_some()
                        && (date_is_whole || parts.count < 2 && parts.month.is_some()) =>
                {
                    parts.numeric_offset(rest)?
                }
                '(' if parts.has_numeric_offset => rest.split_once(')')?.1,
                _ if next.is_ascii_alphabetic() => {
                    let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
                    parts.word(&rest[..length])?;
                    &rest[length..]
                }
                _ if next.is_whitespace() || "/-.,:_[]".contains(next) => {
                    parts.has_points |= next == '.' && parts.count == 1;
                    &rest[next.len_utf8()..]
                }
                _ => return None,
            };
        }
        Some(parts)
    }

    fn time_of_day(&mut self, text: &'a str) -> Option<&'a str> {
        let two_digits = |text: &'a str| {
            let (digits, rest) = split_digits(text.strip_prefix(':')?);
            Some((digits.parse::<i8>().ok().filter(|_| digits.len() == 2)?, rest))
        };
        let (hour, rest) = split_digits(text);
        let (minute, rest) = two_digits(rest)?;
        let (second, mut rest) = two_digits(rest).unwrap_or((0, rest));
        let mut nanoseconds = 0;
        if let Some((digits, after)) = rest.strip_prefix(['.', ',']).map(split_digits)
            && !digits.is_empty()
        {
            // `10:05.3` is minutes and seconds, as a spreadsheet shows a time whose hour it hides.
            if text.len() - rest.len() < "0:00:00".len() {
                return None;
            }
            let digits = digits.trim_end_matches('0');
            let scale = 10i32.pow(9u32.checked_sub(digits.len().try_into().ok()?)?);
            (nanoseconds, rest) = (digits.parse().unwrap_or(0) * scale, after);
        }
        // A leap second counts as the second before it.
        let second = if second == 60 { 59 } else { second };
        self.time = Some(Time::new(hour.parse().ok()?, minute, second, nanoseconds).ok()?);
        Some(rest)
    }

    fn numeric_offset(&mut self, text: &'a str) -> Option<&'a str> {
        let (digits, rest) = split_digits(&text[1..]);
        let ((minutes, rest), hours) = match rest.strip_prefix(':') {
            Some(rest) => (split_digits(rest), digits),
            None if digits.len() == 4 => ((&digits[2..], rest), &digits[..2]),
            None => (("0", rest), digits),
        };
        let minutes = minutes.parse::<u8>().ok().filter(|&minutes| minutes < 60)?;
        let seconds = 3600 * i32::from(hours.parse::<u8>().ok()?) + 60 * i32::from(minutes);
        let seconds = if text.starts_with('-') { -seconds } else { seconds };
        self.offset =
            Some(Offset::from_seconds(seconds).ok().filter(|_| !self.has_numeric_offset)?);
        self.has_numeric_offset = true;
        Some(rest)
    }

    fn word(&mut self, word: &str) -> Option<()> {
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        let abbreviates = |name: &&str| word.len() >= 3 && name.get(..word.len()).is_some_and(is);
        if let Some(index) = MONTHS.iter().position(abbreviates) {
            return self.month.replace(index as i8 + 1).is_none().then_some(());
        }
        if is("AM") || is("PM") {
            let time = self.time.filter(|time| time.hour() <= 12)?;
            let hour = time.hour() % 12 + if is("PM") { 12 } else { 0 };
            self.time = Some(time.with().hour(hour).build().ok()?);
        } else if !(self.has_numeric_offset
            || is("T")
            || is("at")
            || WEEKDAYS.iter().any(abbreviates))
        {
            self.offset = Some(Offset::constant(ZONES.iter().find(|zone| is(zone.0))?.1));
        }
        Some(())
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}
