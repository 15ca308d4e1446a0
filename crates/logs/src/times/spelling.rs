//! What single times tell of how a log is written.

use soloist_core::diagnostic::Diagnostic;
use soloist_core::trace::excerpt;

use crate::about_log;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    DayFirst,
    MonthFirst,
    /// Read with the day first, for now.
    EitherFirst,
    /// `24/06/09`, read with the year last, for now.
    MaybeYearFirst,
    /// `24.06.09`, where the points speak for the day.
    UnlikelyYearFirst,
    YearLast,
    DecimalPoint,
    DecimalComma,
    /// Read as a decimal comma, for now.
    EitherComma,
    WithOffset,
    /// Read as UTC, for now. So are the next two.
    WithoutOffset,
    /// `Europe/Berlin`
    ZoneName,
    /// `IST`, which gives no offset.
    ZoneLetters,
    WithYear,
    /// Read in a leap year, for now.
    NoYear,
    /// A time of day, read as on the first day, for now.
    NoDate,
    /// A line that takes the time of a record above it.
    NoTime,
}

const SPELLINGS: usize = Spelling::NoTime as usize + 1;

/// The spellings of one time.
#[derive(Clone, Copy, Default)]
pub(super) struct Met(u32);

impl Met {
    pub fn of(spelling: Spelling) -> Self {
        Self(1 << spelling as u32)
    }

    #[inline]
    pub fn add(&mut self, spelling: Spelling) {
        self.0 |= 1 << spelling as u32;
    }

    #[inline]
    pub fn has(self, spelling: Spelling) -> bool {
        self.0 & 1 << spelling as u32 != 0
    }
}

/// The first line and text of each spelling met.
#[derive(Clone, Default)]
pub(super) struct Examples {
    firsts: [Option<(u64, String)>; SPELLINGS],
    met: Met,
}

impl Examples {
    #[inline]
    pub fn add(&mut self, met: Met, line: u64, text: &str) {
        let new = met.0 & !self.met.0;
        if new != 0 {
            for index in (0..SPELLINGS).filter(|index| new & 1 << index != 0) {
                self.firsts[index] = Some((line, excerpt(text)));
            }
            self.met.0 |= new;
        }
    }

    pub fn append(&mut self, next: &mut Self, lines_before: u64) {
        for (ours, theirs) in self.firsts.iter_mut().zip(&mut next.firsts) {
            *ours = ours.take().or(theirs.take().map(|(line, text)| (lines_before + line, text)));
        }
        self.met.0 |= next.met.0;
    }

    pub fn has(&self, spelling: Spelling) -> bool {
        self.met.has(spelling)
    }

    pub fn first(&self, spelling: Spelling) -> Option<&(u64, String)> {
        self.firsts[spelling as usize].as_ref()
    }

    /// Says `what` of the first time with this spelling.
    pub fn about(&self, spelling: Spelling, what: &str) -> Option<Diagnostic> {
        let (line, text) = self.first(spelling)?;
        Some(about_log(format!("`{text}` {what}")).on_line(*line))
    }

    /// Says `what` of the first times with each of two spellings.
    pub fn about_both(&self, [one, other]: [Spelling; 2], what: &str) -> Option<Diagnostic> {
        let [a, b] = [self.first(one)?, self.first(other)?];
        let (earlier, later) = (a.min(b), a.max(b));
        let cause = format!("`{}` and `{}` on line {} {what}", later.1, earlier.1, earlier.0);
        Some(about_log(cause).on_line(later.0))
    }
}
