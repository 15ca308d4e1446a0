//! Decides which columns hold the times.

use soloist_core::diagnostic::Result;
use soloist_core::trace::Stamp;

use super::Sample;
use super::periods::{End, Period};
use crate::column_names::{self as names, best, duration_unit, time_rank, unit_after};
use crate::{Settings, times};

#[derive(Clone, Copy)]
enum Content {
    /// Numbers or dates.
    Times,
    Dates,
    /// Dates without a time of day.
    Days,
    TimesOfDay,
}

impl Sample {
    pub(super) fn given_time(&self, given: &str, settings: &Settings) -> Result<Vec<usize>> {
        let mut columns = self.find_joined(given, "--time-column")?;
        if let ([only], [days]) = (&columns[..], &self.holding(Content::Days, settings)[..])
            && self.holds(*only, Content::TimesOfDay, settings)
        {
            columns.insert(0, *days);
        }
        Ok(match columns[..] {
            [only] if self.holds(only, Content::TimesOfDay, settings) => self.with_date_parts(only),
            _ => columns,
        })
    }

    pub(super) fn usual_time(&self, settings: &Settings) -> Result<Vec<usize>> {
        let holds = |column, content| self.holds(column, content, settings);
        let ranked =
            |column: usize| (column, time_rank(&self.columns[column]).map(|found| found.0));
        let named = || (0..self.columns.len()).map(ranked).filter(|entry| entry.1.is_some());

        let mut found = best(named().filter(|entry| holds(entry.0, Content::Times)));
        if found.is_empty() {
            found = self.holding(Content::Dates, settings);
        }
        if found.is_empty() {
            // The rows will say what is wrong with its times.
            found = best(named());
        }
        if found.is_empty() && self.has_no_header() {
            found = self.holding(Content::Times, settings);
        }
        // A day and a time of day in two columns are one time.
        match found[..] {
            [only] if holds(only, Content::Days) => {
                found.extend(self.holding(Content::TimesOfDay, settings))
            }
            [only] if holds(only, Content::TimesOfDay) => {
                found.extend(self.holding(Content::Days, settings))
            }
            _ => {}
        }
        match found[..] {
            [only] if holds(only, Content::TimesOfDay) => Ok(self.with_date_parts(only)),
            [] | [_] => Ok(found),
            [a, b] if holds(a, Content::Days) && holds(b, Content::TimesOfDay) => Ok(vec![a, b]),
            [a, b] if holds(b, Content::Days) && holds(a, Content::TimesOfDay) => Ok(vec![b, a]),
            [date, time] | [time, date]
                if holds(time, Content::TimesOfDay)
                    && self.with_date_parts(time) == [date, time] =>
            {
                Ok(vec![date, time])
            }
            _ => Err(self.ambiguous(&found, "time", "--time-column")),
        }
    }

    /// Whether at least half of a column's cells are of this kind.
    fn holds(&self, column: usize, content: Content, settings: &Settings) -> bool {
        let is_date = |cell: &str| matches!(times::peek(cell, settings), Some(Stamp::Date(_)));
        let fits = |cell: &&str| match content {
            Content::Times => times::peek(cell, settings).is_some(),
            Content::Dates => is_date(cell),
            Content::Days => !cell.contains(':') && is_date(cell),
            Content::TimesOfDay => times::is_time_of_day(cell),
        };
        let fitting = self.cells(column).filter(fits).count();
        fitting > 0 && 2 * fitting >= self.cells(column).count()
    }

    fn holding(&self, content: Content, settings: &Settings) -> Vec<usize> {
        (0..self.columns.len()).filter(|&column| self.holds(column, content, settings)).collect()
    }

    /// A time of day is nothing without its date, so a column that is named for one is joined to it.
    /// If that is no date either, each row will say so.
    fn with_date_parts(&self, time_of_day: usize) -> Vec<usize> {
        let mut columns = self.named(names::DATE_PART, &[time_of_day]);
        columns.retain(|&column| self.cells(column).next().is_some());
        columns.push(time_of_day);
        columns
    }

    /// The columns of a row's start and end, if their names say that it has both.
    pub(super) fn period(&self, settings: &Settings) -> Option<Period> {
        let all = || 0..self.columns.len();
        let is_whole_time = |column| {
            let has_dates_elsewhere = || !self.named(names::DATE_PART, &[column]).is_empty();
            self.holds(column, Content::Times, settings)
                && !(self.holds(column, Content::TimesOfDay, settings) && has_dates_elsewhere())
        };
        let only = |groups| {
            let is_named = |&column: &usize| unit_after(&self.columns[column], groups).is_some();
            let found: Vec<_> = all().filter(is_named).filter(|&own| is_whole_time(own)).collect();
            (found.len() == 1).then(|| found[0])
        };
        let start = only(names::START)?;
        let usual = self.usual_time(settings).ok().filter(|usual| !usual.is_empty());
        let is_like_start = |column| {
            [Content::Dates, Content::Days]
                .into_iter()
                .all(|own| self.holds(column, own, settings) == self.holds(start, own, settings))
        };
        // In process mining, `time:timestamp` beside a start is when the activity completes.
        let completion =
            all().find(|&column| names::rank(&self.columns[column], names::TIME) == Some(0));
        let duration = all()
            .find_map(|column| Some(End::Duration(column, duration_unit(&self.columns[column])?)));
        let end = only(names::END)
            .or(completion)
            .filter(|&end| is_like_start(end))
            .map(End::Time)
            .or(duration)?;
        // With a third column for the time, a row is an event that merely mentions a period.
        let is_own = |usual: &Vec<usize>| *usual == [start] || *usual == [end.column()];
        let is_named_at_start = usual == Some(vec![start]);
        usual.as_ref().is_none_or(is_own).then_some(Period { start, end, is_named_at_start })
    }
}
