//! Reads times as people and programs spell them.
//!
//! One time may not tell how it is meant: `01/02/2024`, or `1,234`. It is read one way for now, and
//! the spellings met in the whole log then confirm that, correct it, or leave it to the user.

mod dates;
mod numbers;
mod recent;

use recent::RecentHour;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{Builder, Stamp, excerpt};

use crate::{DateOrder, Settings, about_log};

/// A time and its text.
#[derive(Clone, Copy)]
pub(crate) struct When<'a> {
    pub stamp: Stamp,
    pub text: &'a str,
    /// Its day and month may yet change places.
    pub may_be_reread: bool,
}

impl When<'_> {
    /// The time of every record in a log that has none.
    pub const UNTIMED: Self = Self { stamp: Stamp::whole(0), text: "0", may_be_reread: false };
}

/// What a time tells of how the log is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    DayFirst,
    MonthFirst,
    /// Read with the day first, for now.
    EitherFirst,
    DecimalPoint,
    DecimalComma,
    /// Read as a decimal comma, for now.
    EitherComma,
    WithOffset,
    WithoutOffset,
}

/// How the times so far were written.
#[derive(Default)]
pub(crate) struct Spellings {
    /// The first line and text of each spelling met.
    firsts: [Option<(u64, String)>; Spelling::WithoutOffset as usize + 1],
    /// With whether its dates may be read again.
    recent: RecentHour<bool>,
}

impl Spellings {
    #[inline(always)]
    pub fn read<'t>(&mut self, text: &'t str, line: u64, settings: &Settings) -> Result<When<'t>> {
        match self.recent.recall(text) {
            Some((nanoseconds, may_be_reread)) => {
                Ok(When { stamp: Stamp::Date(nanoseconds), text, may_be_reread })
            }
            None => self.read_anew(text, line, settings),
        }
    }

    fn read_anew<'t>(&mut self, text: &'t str, line: u64, settings: &Settings) -> Result<When<'t>> {
        let mut may_be_reread = false;
        let stamp = parse(text, settings, &mut |spelling| {
            may_be_reread |= spelling == Spelling::EitherFirst;
            self.firsts[spelling as usize].get_or_insert_with(|| (line, excerpt(text)));
        })?;
        if let (Stamp::Date(nanoseconds), None) = (stamp, &settings.time_format) {
            self.recent.remember(text, nanoseconds, may_be_reread);
        }
        Ok(When { stamp, text, may_be_reread })
    }

    pub fn append(&mut self, next: &mut Self, lines_before: u64) {
        for (ours, theirs) in self.firsts.iter_mut().zip(&mut next.firsts) {
            *ours = ours.take().or(theirs.take().map(|(line, text)| (lines_before + line, text)));
        }
    }

    /// Decides the times that were open, and returns a note if there is one to give.
    pub fn settle(
        &self,
        builder: &mut Builder,
        settings: &Settings,
        delimiter: Option<char>,
    ) -> Result<Option<Diagnostic>> {
        use Spelling::*;
        let first = |spelling: Spelling| self.firsts[spelling as usize].as_ref();
        let both = |one, other, what: &str| {
            let [a, b] = [first(one)?, first(other)?];
            let (earlier, later) = (a.min(b), a.max(b));
            let cause = format!("`{}` and `{}` on line {} {what}", later.1, earlier.1, earlier.0);
            Some(about_log(cause).on_line(later.0))
        };
        let open = |spelling, what: &str| {
            first(spelling).map(|(line, text)| about_log(format!("`{text}` {what}")).on_line(*line))
        };
        let order_error = match (first(DayFirst), first(MonthFirst)) {
            (None, None) => open(EitherFirst, "may have the day or the month first"),
            _ => both(DayFirst, MonthFirst, "disagree on whether the day or the month is first"),
        };
        if let Some(error) = order_error {
            return Err(error.hint("say which with --dates day-first or --dates month-first"));
        }
        // Semicolons part the columns where the comma is taken for decimals.
        let comma_is_sure = first(DecimalComma).is_some()
            || delimiter == Some(';') && first(DecimalPoint).is_none();
        let mark_error =
            both(DecimalPoint, DecimalComma, "disagree on the decimal mark").or_else(|| {
                open(EitherComma, "may have a decimal comma or a comma between thousands")
                    .filter(|_| !comma_is_sure)
            });
        if let Some(error) = mark_error {
            return Err(error.hint("say which with --decimal-mark point or --decimal-mark comma"));
        }
        if first(MonthFirst).and(first(EitherFirst)).is_some() {
            let settings = Settings { dates: Some(DateOrder::MonthFirst), ..settings.clone() };
            builder.reread_dates(|text| parse(text, &settings, &mut |_| {}).ok());
        }
        let note = both(WithOffset, WithoutOffset, "mix times with and without an offset");
        Ok(note.map(|note| note.hint("a time without an offset is read as UTC")))
    }
}

/// The time that a cell would give, for telling what a column holds.
pub(crate) fn peek(text: &str, settings: &Settings) -> Option<Stamp> {
    let lenient = || Settings { year: Some(2000), dates: None, ..settings.clone() };
    let parse = |settings: &Settings| parse(text, settings, &mut |_| {}).ok();
    text.contains(|c: char| c.is_ascii_digit())
        .then(|| parse(settings).or_else(|| parse(&lenient())))?
}

/// Whether the text is a time of day without a date.
pub(crate) fn is_time_of_day(text: &str) -> bool {
    matches!(dates::parse(text, &Settings::default(), &mut |_| {}), Some(Ok(Stamp::Number { .. })))
}

#[inline]
fn parse(text: &str, settings: &Settings, met: &mut dyn FnMut(Spelling)) -> Result<Stamp> {
    if text.is_empty() {
        return Err(about_log("the record has no time"));
    }
    if let Some(format) = &settings.time_format {
        return dates::parse_as(text, format, settings);
    }
    dates::parse_iso(text, met)
        .or_else(|| numbers::parse(text, settings.decimal_mark, met))
        .or_else(|| dates::parse(text, settings, met))
        .unwrap_or_else(|| {
            Err(about_log(format!("the time `{}` is neither a number nor a date", excerpt(text)))
                .hint("name another column with --time-column, or the spelling with --time-format"))
        })
}
