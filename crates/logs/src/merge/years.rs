//! Places the files whose dates have no year, as syslog's have none.
//!
//! By itself each was read as starting in the same year. Laid round the calendar, the files leave
//! gaps, and the whole log starts after the longest:
//!
//! ```text
//! Jan ██ app.log ·················· longest gap ·················· app.log.1 ███ Dec
//! ```

use jiff::civil::DateTime;
use jiff::tz::Offset;
use jiff::{Timestamp, ToSpan};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::Stamp;

use super::Named;
use super::clocks::Scale;
use crate::{Settings, about_log};

const DAY: i64 = 24 * 3600;
/// Every month is given 31 days, so that a date has one place in all years.
const YEAR: i64 = 12 * 31 * DAY;

/// A file's place in time, in seconds of that calendar.
struct Stretch {
    file: usize,
    start: i64,
    length: i64,
    has_year: bool,
    is_in_leap_year: bool,
}

/// By how many years to move each file.
pub(super) fn shifts(
    files: &[Named],
    scale: &Scale,
    settings: &Settings,
    notes: &mut Vec<Diagnostic>,
) -> Vec<i64> {
    let mut shifts = vec![0; files.len()];
    let stretches = (0..files.len()).filter_map(|index| Stretch::of(files, index, scale));
    let (dated, mut open): (Vec<_>, Vec<_>) = stretches.partition(|stretch| stretch.has_year);
    if open.is_empty() {
        return shifts;
    }
    open.sort_by_key(|stretch| stretch.start % YEAR);
    let first = after_longest_gap(&open);
    let lap = |place: usize| i64::from(place < first);
    let near_dated = dated.iter().map(|stretch| stretch.start).min();
    let near_dated = near_dated.map(|start| (start - open[first].start % YEAR + YEAR / 2) / YEAR);
    // A file with a 29 February was given a leap year, and keeps it.
    let anchor = open.iter().position(|stretch| stretch.is_in_leap_year).unwrap_or(first);
    let as_read = open[anchor].start / YEAR - lap(anchor);
    let year = settings.year.map(i64::from).or(near_dated).unwrap_or(as_read);
    for (place, stretch) in open.iter().enumerate() {
        shifts[stretch.file] = year + lap(place) - stretch.start / YEAR;
    }

    let oldest = &files[open[first].file].name;
    if first > 0 {
        let cause = format!(
            "the files have no years, and `{}` is taken to start in the year after `{oldest}`",
            files[open[0].file].name
        );
        notes.push(about_log(cause).hint("the log starts after the longest gap between its files"));
    }
    if settings.year.is_none() && near_dated.is_some() {
        let cause = format!("`{oldest}` has no year, and is taken to start in {year}");
        notes.push(about_log(cause).hint("that is nearest to the other files; --year corrects it"));
    }
    shifts
}

/// `stretches` are in the order of the calendar. Of equal gaps, the one over New Year counts.
fn after_longest_gap(stretches: &[Stretch]) -> usize {
    let end = |stretch: &Stretch| stretch.start % YEAR + stretch.length;
    let mut reached = stretches.iter().map(end).max().unwrap_or(0) - YEAR;
    let mut longest = (i64::MIN, 0);
    for (place, stretch) in stretches.iter().enumerate() {
        let gap = stretch.start % YEAR - reached;
        if gap > longest.0 {
            longest = (gap, place);
        }
        reached = reached.max(end(stretch));
    }
    longest.1
}

/// The same date and time of day, so many years on.
pub(super) fn moved(stamp: Stamp, years: i64) -> Result<Stamp> {
    let Some(date) = (years != 0).then(|| civil(stamp)).flatten() else { return Ok(stamp) };
    let moved = date.checked_add(years.years()).ok().filter(|moved| moved.day() == date.day());
    let moved = moved.ok_or_else(|| {
        about_log(format!("the year {} has no such date", i64::from(date.year()) + years))
            .hint("--year gives the year in which the log starts")
    })?;
    Stamp::date(moved, Offset::UTC)
}

impl Stretch {
    /// `None` for numeric times.
    fn of(files: &[Named], file: usize, scale: &Scale) -> Option<Self> {
        let trace = &files[file].log.trace;
        let date = |time| civil(scale.stamp(trace.clock(), time).ok()?);
        let (first, last) = (date(trace.first_time())?, date(trace.last_time())?);
        Some(Self {
            file,
            start: place(first),
            length: place(last) - place(first),
            has_year: scale.converts(trace.clock()) || has_year(&trace.show_position(0)),
            is_in_leap_year: first.in_leap_year(),
        })
    }
}

fn civil(stamp: Stamp) -> Option<DateTime> {
    let Stamp::Date(nanoseconds) = stamp else { return None };
    Some(Offset::UTC.to_datetime(Timestamp::from_nanosecond(nanoseconds.into()).ok()?))
}

fn place(date: DateTime) -> i64 {
    let day = 31 * i64::from(date.month() - 1) + i64::from(date.day() - 1);
    let second = date.time().duration_since(jiff::civil::Time::midnight()).as_secs();
    i64::from(date.year()) * YEAR + day * DAY + second
}

/// Whether a date says more than its month and day, as `Jan 1`, `01-01` and `0101` do not.
fn has_year(written: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let (before, after) = written.split_once(':').unwrap_or((written, ""));
    // In `17/May/24:10:05:03` the first colon comes before the hour, and elsewhere after it.
    let ends_with_hour = !after.is_empty() && after.matches(':').count() < 2;
    let date = if ends_with_hour { before.trim_end_matches(is_digit) } else { before };
    let numbers = date.split(|c| !is_digit(c)).filter(|number| !number.is_empty()).count();
    let has_month_name = date.matches(char::is_alphabetic).count() >= 3;
    let ends_with_year =
        after.split(' ').skip(1).any(|it| it.len() == 4 && it.chars().all(is_digit));
    numbers + usize::from(has_month_name) > 2
        || date.matches(is_digit).count() > 4
        || ends_with_year
}

#[cfg(test)]
mod tests {
    use super::has_year;

    #[test]
    fn a_year_is_seen_wherever_it_stands() {
        for date in ["Jan  1 00:01:01", "0517 10:05:03.123456", "03-17 16:13:38", "Sun May 17 9:05"]
        {
            assert!(!has_year(date), "{date}");
        }
        for date in [
            "2024-05-17T10:05:03+02:00",
            "17/May/24:10:05:03 +0000",
            "5/7/24 2:05 PM",
            "Sun May 17 10:05:03 UTC 2015",
            "081109 203615",
            "1-May-24 10:05",
            "1-May-24",
        ] {
            assert!(has_year(date), "{date}");
        }
    }
}
