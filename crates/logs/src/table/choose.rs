//! Decides which columns hold the time, the event and the case.

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{Stamp, excerpt, loose_name};

use super::{Naming, Plan, listed, truth};
use crate::column_names::{self as names, Groups, best, rank, time_rank};
use crate::job::AUTO;
use crate::part::Part;
use crate::{Format, Layout, Settings, about_log, about_setting, times};

/// The names of the columns, and the cells of the first rows.
pub(crate) struct Sample {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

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
    /// How many rows are enough to tell what the columns hold.
    pub const ROWS: usize = 100;

    /// Makes the plan, and tells `layout` each choice as it is made.
    pub fn plan(self, whole: &mut Part, layout: &mut Layout) -> Result<Plan> {
        let settings = whole.job.settings;
        layout.columns.clone_from(&self.columns);
        let time = match &settings.time_column {
            Some(given) => self.given_time(given, settings)?,
            None => self.usual_time(settings)?,
        };
        match time.first() {
            Some(&first) => {
                layout.time_column = Some(self.joined_name(&time));
                whole.unit = time_rank(&self.columns[first]).and_then(|(_, unit)| unit);
            }
            None if whole.job.needs_no_times => {
                let note = about_log("no column holds times, so the order is that of the file");
                whole.notes.push(note.hint("if one does, name it with --time-column"));
            }
            None => {
                let mut error = self.missing("times", "--time-column");
                error.hint = error
                    .hint
                    .map(|hint| hint + "; if none does, --by-position keeps the order of the file");
                return Err(error.setting("by_position", true));
            }
        }

        let case = match settings.case.as_deref() {
            Some(given) if given != AUTO => Some(self.find(given, "--case")?),
            given => match self.named(names::CASE, &time)[..] {
                [] => None,
                [only] => Some(only),
                ref several if given.is_some() => {
                    return Err(self.ambiguous(several, "case", "--case"));
                }
                [first, ..] => Some(first),
            },
        };
        layout.case_column = case.map(|column| self.columns[column].clone());
        let lifecycle = self.named(names::LIFECYCLE, &time).first().copied();

        let taken: Vec<_> = time.iter().copied().chain(case).chain(lifecycle).collect();
        let naming = match (&settings.event_column, &settings.flag_columns[..]) {
            (Some(given), _) => Naming::Columns(self.find_joined(given, "--event-column")?),
            (None, []) => self.usual_naming(&taken, layout, &mut whole.notes)?,
            (None, given) => Naming::Flags(
                given
                    .iter()
                    .map(|name| self.find(name, "--flag-columns"))
                    .collect::<Result<_>>()?,
            ),
        };
        let lifecycle = lifecycle.filter(
            |column| matches!(&naming, Naming::Columns(columns) if !columns.contains(column)),
        );
        layout.lifecycle_column = lifecycle.map(|column| self.columns[column].clone());
        match &naming {
            Naming::Columns(columns) => layout.event_column = Some(self.joined_name(columns)),
            Naming::Flags(columns) => {
                layout.flag_columns = self.names(columns).map(str::to_owned).collect()
            }
            Naming::EachLine => {}
        }
        let case = case.filter(|_| settings.case.is_some() && !settings.one_trace);
        Ok(Plan { columns: self.columns, time, naming, lifecycle, case })
    }

    fn given_time(&self, given: &str, settings: &Settings) -> Result<Vec<usize>> {
        let mut columns = self.find_joined(given, "--time-column")?;
        if let ([only], [days]) = (&columns[..], &self.holding(Content::Days, settings)[..])
            && self.holds(*only, Content::TimesOfDay, settings)
        {
            columns.insert(0, *days);
        }
        Ok(columns)
    }

    fn usual_time(&self, settings: &Settings) -> Result<Vec<usize>> {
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
            [] | [_] => Ok(found),
            [a, b] if holds(a, Content::Days) && holds(b, Content::TimesOfDay) => Ok(vec![a, b]),
            [a, b] if holds(b, Content::Days) && holds(a, Content::TimesOfDay) => Ok(vec![b, a]),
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

    fn usual_naming(
        &self,
        taken: &[usize],
        layout: &Layout,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Naming> {
        let free = (0..self.columns.len()).filter(|column| !taken.contains(column));
        let (mut flags, others): (Vec<_>, Vec<_>) = free.partition(|&column| {
            // A few other values are bad records; they do not make the column data.
            2 * self.cells(column).filter(|cell| truth(cell).is_none()).count()
                < self.cells(column).count().max(1)
        });
        let has_flags = flags.iter().any(|&column| self.cells(column).next().is_some());
        // A column that is blank so far is a rare event only where no column is data.
        flags.retain(|&column| {
            !self.columns[column].is_empty()
                && (others.is_empty() || self.cells(column).next().is_some())
        });
        let not_names: Vec<_> = taken
            .iter()
            .chain(flags.iter().filter(|_| has_flags && flags.len() > 1))
            .copied()
            .collect();
        let mut note = |cause: String| {
            notes.push(about_log(cause).hint("--event-column or --flag-columns names others"));
        };
        let (column, is_sure) = match (&self.named(names::EVENT, &not_names)[..], &others[..]) {
            ([only], _) => {
                let rank = rank(&self.columns[*only], names::EVENT);
                (*only, rank < Some(names::FIRST_DOUBTFUL_EVENT_GROUP) || others.len() == 1)
            }
            ([], _) if layout.format == Some(Format::Pattern) => return Ok(Naming::EachLine),
            // One such column among others is more likely a result, such as `success`.
            ([], _) if has_flags && (flags.len() > 1 || others.is_empty()) => {
                if !others.is_empty() {
                    note(format!(
                        "the events are the columns of 0 and 1: {}",
                        listed(self.names(&flags))
                    ));
                }
                return Ok(Naming::Flags(flags));
            }
            ([], [only]) if !has_flags => (*only, self.has_no_header()),
            ([], _) => {
                let flag =
                    if has_flags { "--event-column or --flag-columns" } else { "--event-column" };
                return Err(self.missing("event names", flag));
            }
            (several, _) => return Err(self.ambiguous(several, "event", "--event-column")),
        };
        if !is_sure {
            note(format!("events are named by the column `{}`", excerpt(&self.columns[column])));
        }
        Ok(Naming::Columns(vec![column]))
    }

    fn has_no_header(&self) -> bool {
        self.columns.first().is_some_and(|name| name == "1")
    }

    /// The cells of a column that are not blank.
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .filter_map(move |row| row.get(column))
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    fn names<'s>(&'s self, columns: &'s [usize]) -> impl Iterator<Item = &'s str> {
        columns.iter().map(|&column| self.columns[column].as_str())
    }

    fn joined_name(&self, columns: &[usize]) -> String {
        self.names(columns).collect::<Vec<_>>().join("+")
    }

    fn named(&self, groups: Groups, taken: &[usize]) -> Vec<usize> {
        let free = self.columns.iter().enumerate().filter(|(column, _)| !taken.contains(column));
        best(free.map(|(column, name)| (column, rank(name, groups))))
    }

    fn find_joined(&self, given: &str, flag: &str) -> Result<Vec<usize>> {
        match self.find(given, flag) {
            Ok(column) => Ok(vec![column]),
            Err(_) => given.split('+').map(|part| self.find(part, flag)).collect(),
        }
    }

    /// A column by its name, its loose name or its number from 1.
    fn find(&self, given: &str, flag: &str) -> Result<usize> {
        let closeness = |name: &String| match name {
            _ if name == given => Some(0),
            _ => (loose_name(name) == loose_name(given)).then_some(1),
        };
        let number =
            given.parse::<usize>().ok().filter(|number| (1..=self.columns.len()).contains(number));
        match (&best(self.columns.iter().map(closeness).enumerate())[..], number) {
            ([only], _) => Ok(*only),
            ([], Some(number)) => Ok(number - 1),
            ([], None) => Err(about_setting(format!("the log has no column `{}`", excerpt(given)))
                .hint(format!(
                    "give {flag} one of {}",
                    listed(self.columns.iter().map(String::as_str))
                ))),
            ([first, ..], _) => {
                Err(about_setting(format!("several columns are named `{}`", excerpt(given)))
                    .hint(format!("give the number of one, such as {flag} {}", first + 1)))
            }
        }
    }

    fn missing(&self, what: &str, flag: &str) -> Diagnostic {
        let columns = listed(self.columns.iter().map(String::as_str));
        about_setting(format!("it is not clear which column holds the {what}"))
            .hint(format!("give {flag} one of {columns}"))
    }

    fn ambiguous(&self, columns: &[usize], what: &str, flag: &str) -> Diagnostic {
        about_setting(format!(
            "more than one column may be the {what}: {}",
            listed(self.names(columns))
        ))
        .hint(format!("choose one with {flag}"))
    }
}
