//! Decides which columns hold the time, the event and the case.

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::excerpt;

use super::loggers::{self, Logger};
use super::periods::{End, Period};
use super::{Naming, Plan, RECORD, Sample, listed, truth};
use crate::column_names::{self as names, rank, time_rank, unit_after};
use crate::job::AUTO;
use crate::part::Part;
use crate::{Format, Layout, about_log};

impl Sample {
    /// Makes the plan, and tells `layout` each choice as it is made.
    pub fn plan(self, whole: &mut Part, layout: &mut Layout) -> Result<Plan> {
        let settings = whole.job.settings;
        layout.columns.clone_from(&self.columns);
        let logger =
            loggers::recognise(&self.columns).filter(|_| layout.format == Some(Format::Json));
        let has_steps = !self.named(names::LIFECYCLE, &[]).is_empty() || logger.is_some();
        let is_free = settings.time_column.is_none() && settings.flag_columns.is_empty();
        let period = (is_free && !has_steps).then(|| self.period(settings)).flatten();
        let time = match (
            &settings.time_column,
            &period,
            logger.and_then(|own| self.first_of(own.time)),
        ) {
            (Some(given), ..) => self.given_time(given, settings)?,
            (None, Some(period), _) => vec![period.start],
            (None, None, Some(column)) => vec![column],
            (None, None, None) => self.usual_time(settings)?,
        };
        match time.first() {
            Some(&first) => {
                layout.time_column = Some(self.joined_name(&time));
                let name = &self.columns[first];
                let of_logger =
                    logger.filter(|own| own.time.contains(&name.as_str())).and_then(|own| own.unit);
                let of_start = || unit_after(name, names::START)?;
                whole.unit =
                    time_rank(name).and_then(|(_, unit)| unit).or(of_logger).or_else(of_start);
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
        let column = |name: Option<&'static str>| self.first_of(name.as_slice());
        let lifecycle = self.named(names::LIFECYCLE, &time).first().copied();
        let lifecycle = lifecycle.or(column(logger.and_then(|own| own.lifecycle)));
        whole.notes.extend(period.as_ref().map(|period| self.note_on(period)));

        let end = period.as_ref().map(|period| period.end.column());
        let taken: Vec<_> = time.iter().copied().chain(case).chain(lifecycle).chain(end).collect();
        let naming = match (&settings.event_column, &settings.flag_columns[..]) {
            (Some(given), _) => Naming::Columns(self.find_joined(given, "--event-column")?),
            (None, []) => match logger {
                Some(logger) => self.naming_by(logger),
                None => self.usual_naming(&taken, period.is_none(), layout, &mut whole.notes)?,
            },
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
            Naming::Each(_) => {}
        }
        let case = case.filter(|_| settings.case.is_some() && !settings.one_trace);
        let renamed = logger.and_then(|own| own.renamed).map(|own| (own, column(Some(own.column))));
        let units = period.iter().filter_map(|period| match period.end {
            End::Duration(column, unit) => Some((column, unit?)),
            End::Time(_) => None,
        });
        Ok(Plan {
            span: column(logger.and_then(|own| own.span)),
            renamed: renamed.filter(|(own, _)| column(Some(own.field)).is_none()),
            keeps_names: logger.is_some(),
            has_byte_lists: logger.is_some_and(|own| own.has_byte_lists),
            units: units.collect(),
            unit: settings.unit.or(whole.unit),
            may_group_by_points: settings
                .decimal_mark
                .map_or(layout.delimiter == Some(';'), |mark| mark == crate::DecimalMark::Comma),
            columns: self.columns,
            time,
            naming,
            lifecycle,
            case,
            period,
        })
    }

    fn first_of(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.columns.iter().position(|own| own == name))
    }

    fn naming_by(&self, logger: &Logger) -> Naming {
        self.first_of(logger.event)
            .map_or(Naming::Each(RECORD), |column| Naming::Columns(vec![column]))
    }

    fn note_on(&self, period: &Period) -> Diagnostic {
        let [start, end] =
            [period.start, period.end.column()].map(|own| excerpt(&self.columns[own]));
        let end = match period.end {
            End::Time(_) => format!("at `{end}`"),
            End::Duration(_, Some(_)) => format!("`{end}` later"),
            End::Duration(_, None) => format!(
                "`{end}` later, where a plain number is in the unit of the times, or seconds"
            ),
        };
        about_log(format!("each row gives NAME_start at `{start}`, and NAME_end {end}"))
            .hint("--time-column makes each row one event")
    }

    /// W3C's and Zeek's logs have columns of 0 and 1, and none of those is an event.
    fn is_of_a_server(&self) -> bool {
        self.first_of(&["sc-status", "cs-method", "cs-uri-stem", "id.orig_h"]).is_some()
    }

    fn usual_naming(
        &self,
        taken: &[usize],
        may_have_flags: bool,
        layout: &Layout,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Naming> {
        let free = (0..self.columns.len()).filter(|column| !taken.contains(column));
        let (mut flags, others): (Vec<_>, Vec<_>) = free.partition(|&column| {
            // A few other values are bad records; they do not make the column data.
            2 * self.cells(column).filter(|cell| truth(cell).is_none()).count()
                < self.cells(column).count().max(1)
        });
        let has_flags =
            may_have_flags && flags.iter().any(|&column| self.cells(column).next().is_some());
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
            ([], _) if self.is_of_a_server() => return Ok(Naming::Each(RECORD)),
            ([only], _) => {
                let rank = rank(&self.columns[*only], names::EVENT);
                (*only, rank < Some(names::FIRST_DOUBTFUL_EVENT_GROUP) || others.len() == 1)
            }
            ([], _) if layout.format == Some(Format::Pattern) => return Ok(Naming::Each("line")),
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
                note(format!("no column names the events, so each row is the event `{RECORD}`"));
                return Ok(Naming::Each(RECORD));
            }
            (several, _) => return Err(self.ambiguous(several, "event", "--event-column")),
        };
        if !is_sure {
            note(format!("events are named by the column `{}`", excerpt(&self.columns[column])));
        }
        Ok(Naming::Columns(vec![column]))
    }
}
