//! Reads times as people and programs spell them.
//!
//! One time may not tell how it is meant: `01/02/2024`, `1,234` or `Jan 1 00:00:03`. It is read one
//! way for now, and the whole log then confirms that, corrects it, or leaves it to the user.

mod complete;
mod dates;
mod doubts;
mod epoch;
mod laps;
pub(crate) mod leading;
mod numbers;
mod parts;
mod recent;
mod spelling;
mod words;
mod zones;

pub(crate) use epoch::{epoch_unit, epoch_unit_of};
use recent::RecentHour;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{Builder, Stamp, excerpt};
use spelling::{Examples, Met, Spelling};

use crate::complaints::moved_down;
use crate::{DateOrder, Settings, about_log};

/// A date without a year is first read in this one, which has every day.
const LEAP_YEAR: i16 = 2000;

/// A time and its text.
#[derive(Clone, Copy)]
pub(crate) struct When<'a> {
    pub stamp: Stamp,
    pub text: &'a str,
    /// The rest of the log may yet move it.
    pub may_be_reread: bool,
}

impl When<'_> {
    /// The time of every record in a log that has none.
    pub const UNTIMED: Self = Self { stamp: Stamp::whole(0), text: "0", may_be_reread: false };

    /// A time that was worked out, and that the log does not spell.
    pub fn at(stamp: Stamp) -> Self {
        Self { stamp, text: "", ..Self::UNTIMED }
    }
}

/// What is taken for granted where a date does not say.
#[derive(Clone, Copy)]
struct Assumed {
    order: Option<DateOrder>,
    year: i16,
}

impl Assumed {
    const fn at_first(order: Option<DateOrder>) -> Self {
        Self { order, year: LEAP_YEAR }
    }
}

/// How the times so far were written.
#[derive(Default)]
pub(crate) struct Spellings {
    examples: Examples,
    recent: RecentHour<Met>,
}

impl Spellings {
    #[inline(always)]
    pub fn read<'t>(&mut self, text: &'t str, line: u64, settings: &Settings) -> Result<When<'t>> {
        let (stamp, met) = match self.recent.recall(text) {
            Some((nanoseconds, met)) => (Stamp::Date(nanoseconds), met),
            None => self.read_anew(text, line, settings)?,
        };
        let may_be_reread = met.has(Spelling::EitherFirst)
            | met.has(Spelling::NoYear)
            | met.has(Spelling::NoDate)
            | met.has(Spelling::ZoneName)
            | (settings.zone.is_some() & !met.has(Spelling::WithOffset));
        Ok(When { stamp, text, may_be_reread })
    }

    fn read_anew(&mut self, text: &str, line: u64, settings: &Settings) -> Result<(Stamp, Met)> {
        let assumed = Assumed::at_first(settings.dates);
        let (stamp, met) = parse_and_remember(text, settings, assumed, &mut self.recent)?;
        self.examples.add(met, line, text);
        Ok((stamp, met))
    }

    /// Says that the layout of the log puts the month first, as it does in this date.
    pub fn has_month_first(&mut self, text: &str, line: u64) {
        self.examples.add(Met::of(Spelling::MonthFirst), line, text);
    }

    /// Says that this line has no time, and might have been a record.
    pub fn has_no_time(&mut self, text: &str, line: u64) {
        self.examples.add(Met::of(Spelling::NoTime), line, text);
    }

    pub fn append(&mut self, next: &mut Self, lines_before: u64) {
        self.examples.append(&mut next.examples, lines_before);
    }

    /// Decides the times that were open, and returns the notes that there are to give.
    pub fn settle(
        &self,
        builder: &mut Builder,
        settings: &Settings,
        delimiter: Option<char>,
    ) -> Result<Vec<Diagnostic>> {
        if let Some(question) = doubts::question(&self.examples, settings, delimiter) {
            return Err(question);
        }
        let mut notes = doubts::notes(&self.examples, settings);
        notes.extend(complete::complete(builder, &self.examples, settings, None)?);
        Ok(notes)
    }
}

/// How the times of a live log were written so far, and where they stand.
#[derive(Clone, Default)]
pub(crate) struct Running {
    examples: Examples,
    before: complete::Before,
}

impl Running {
    /// As [`Spellings::settle`], for the next block alone.
    pub fn settle(
        &mut self,
        (block, builder): (&mut Spellings, &mut Builder),
        lines_before: u64,
        settings: &Settings,
        delimiter: Option<char>,
    ) -> Result<Vec<Diagnostic>> {
        self.examples.append(&mut block.examples, lines_before);
        if let Some(question) = doubts::question(&self.examples, settings, delimiter) {
            return Err(question);
        }
        let moved = |diagnostic| moved_down(diagnostic, lines_before);
        let own = complete::complete(builder, &self.examples, settings, Some(&mut self.before));
        let mut notes = doubts::notes(&self.examples, settings);
        notes.extend(own.map_err(moved)?.into_iter().map(moved));
        Ok(notes)
    }
}

/// The time that a cell would give, for telling what a column holds.
pub(crate) fn peek(text: &str, settings: &Settings) -> Option<Stamp> {
    let parse = |order| parse(text, settings, Assumed::at_first(order), &mut Met::default()).ok();
    text.contains(|c: char| c.is_ascii_digit())
        .then(|| parse(settings.dates).or_else(|| parse(None)))?
}

/// Whether the text is a time of day without a date.
pub(crate) fn is_time_of_day(text: &str) -> bool {
    let read = dates::parse(text, Assumed::at_first(None), &mut Met::default());
    matches!(read, Some(Ok(Stamp::Number { .. })))
}

#[inline]
fn parse_and_remember(
    text: &str,
    settings: &Settings,
    assumed: Assumed,
    recent: &mut RecentHour<Met>,
) -> Result<(Stamp, Met)> {
    let mut met = Met::default();
    let stamp = parse(text, settings, assumed, &mut met)?;
    if let (Stamp::Date(nanoseconds), None) = (stamp, &settings.time_format) {
        recent.remember(text, nanoseconds, met);
    }
    Ok((stamp, met))
}

#[inline]
fn parse(text: &str, settings: &Settings, assumed: Assumed, met: &mut Met) -> Result<Stamp> {
    if text.is_empty() {
        return Err(about_log("the record has no time"));
    }
    if let Some(format) = &settings.time_format {
        return dates::parse_as(text, format, assumed.year, met);
    }
    dates::parse_iso(text, met)
        .or_else(|| numbers::parse(text, settings.decimal_mark, met))
        .or_else(|| dates::parse(text, assumed, met))
        .unwrap_or_else(|| {
            Err(about_log(format!("the time `{}` is neither a number nor a date", excerpt(text)))
                .hint("name another column with --time-column, or the spelling with --time-format"))
        })
}
