//! Logs with columns (CSV, JSON and lines read by a pattern): from a row to its events.

mod choose;
mod choose_time;
mod loggers;
mod periods;
mod sample;

use std::borrow::Cow;

use loggers::Renamed;
use periods::{End, Period};
pub(crate) use sample::Sample;
use soloist_core::diagnostic::Result;
use soloist_core::time::Unit;
use soloist_core::trace::{EventId, FieldId, excerpt};

use crate::about_log;
use crate::part::Part;
use crate::times::When;

pub(crate) const MAX_COLUMNS: usize = 10_000;
/// The event of a row that names none.
const RECORD: &str = "record";
/// The field that ties the start of a row to its end.
pub(crate) const PERIOD_FIELD: &str = "period";

/// Each column whose values are kept, with its field.
pub(crate) type DataColumns = [(usize, FieldId)];

/// What each column is for.
pub(crate) struct Plan {
    pub columns: Vec<String>,
    /// The cells of several columns are joined by spaces. Empty in a log without times.
    pub time: Vec<usize>,
    pub naming: Naming,
    lifecycle: Option<usize>,
    /// Only when the log is to be split by it.
    case: Option<usize>,
    /// If each row has a start and an end. `time` then has the start.
    period: Option<Period>,
    /// The column that ties a start to its end, where the two are rows of their own.
    span: Option<usize>,
    renamed: Option<(Renamed, Option<usize>)>,
    /// Whether the column that names the events is data too, as a logger's message is.
    keeps_names: bool,
    pub has_byte_lists: bool,
    pub units: Vec<(usize, Unit)>,
    /// That of numeric times, if it is named.
    unit: Option<Unit>,
    may_group_by_points: bool,
}

pub(crate) enum Naming {
    /// The cells of several columns are joined by spaces.
    Columns(Vec<usize>),
    /// Each of these columns is an event, which happens where the cell is true.
    Flags(Vec<usize>),
    /// Every row is this event.
    Each(&'static str),
}

impl Plan {
    /// The last column that a row must reach to count.
    pub fn last_needed(&self) -> usize {
        self.deciding().max().unwrap_or(0)
    }

    /// The columns that [`Rows::add`] reads.
    pub fn deciding(&self) -> impl Iterator<Item = usize> {
        let end = self.period.as_ref().map(|period| period.end.column());
        let renamed = self.renamed.and_then(|renamed| renamed.1);
        let others = [self.lifecycle, self.case, end, renamed].into_iter().flatten();
        self.time.iter().chain(self.naming.columns()).copied().chain(others)
    }
}

impl Naming {
    fn columns(&self) -> &[usize] {
        match self {
            Self::Columns(columns) | Self::Flags(columns) => columns,
            Self::Each(_) => &[],
        }
    }
}

/// Adds rows to one part.
pub(crate) struct Rows<'p> {
    plan: &'p Plan,
    data: Vec<(usize, FieldId)>,
    flags: Vec<EventId>,
    renamed: Option<FieldId>,
    /// Whether a row comes to no more than a time that the parser found and an event.
    is_plain: bool,
    /// The events of the row in hand. A format may put some here before [`Rows::add`].
    pub events: Vec<EventId>,
}

impl<'p> Rows<'p> {
    pub fn new(plan: &'p Plan, part: &mut Part) -> Result<Self> {
        let mut is_data: Vec<_> = plan.columns.iter().map(|name| !name.is_empty()).collect();
        let names = plan.naming.columns().iter().filter(|_| !plan.keeps_names);
        // A table that would have a time of its own keeps its other one as data.
        let times = plan
            .time
            .iter()
            .filter(|_| plan.period.as_ref().is_none_or(|own| own.is_named_at_start));
        times.chain(names).for_each(|&column| is_data[column] = false);
        if let Some(Period { end: End::Time(end), is_named_at_start: false, .. }) = plan.period {
            is_data[end] = false;
        }
        let mut data = Vec::new();
        for (column, name) in plan.columns.iter().enumerate() {
            if plan.case == Some(column) || plan.span == Some(column) {
                data.push((column, part.builder.field(name)));
            } else if is_data[column] {
                data.extend(part.field(name).map(|field| (column, field)));
            }
        }
        for &(column, unit) in &plan.units {
            let field = part.builder.field(&plan.columns[column]);
            part.builder.set_unit(field, unit);
        }
        if let Some(span) = plan.span {
            let field = part.builder.field(&plan.columns[span]);
            part.builder.pair_spans_by(field);
        }
        let flags = match &plan.naming {
            Naming::Flags(columns) => columns
                .iter()
                .map(|&column| part.event(&plan.columns[column]))
                .collect::<Result<_>>()?,
            _ => Vec::new(),
        };
        let renamed = plan.renamed.and_then(|(renamed, _)| part.field(renamed.field));
        let is_plain = data.is_empty()
            && renamed.is_none()
            && plan.period.is_none()
            && matches!(plan.time[..], [only] if !plan.naming.columns().contains(&only))
            && part.job.settings.time_format.is_none();
        Ok(Self { plan, data, flags, renamed, is_plain, events: Vec::new() })
    }

    pub fn data_columns(&self) -> &DataColumns {
        &self.data
    }

    /// Adds the row whose trimmed cells `cell` gives. `add_data` gives each of its records the data.
    /// Returns its event, if it came to just one and no column of a row like it has data to keep.
    #[inline(always)]
    pub fn add<'c>(
        &mut self,
        cell: impl Fn(usize) -> &'c str,
        (line, part): (u64, &mut Part),
        add_data: impl Fn(&DataColumns, &mut Part),
    ) -> Result<Option<EventId>> {
        if let Some(case) = self.plan.case.filter(|&case| cell(case).is_empty()) {
            self.events.clear();
            return Err(about_log(format!(
                "the record has no `{}`",
                excerpt(&self.plan.columns[case])
            )));
        }
        let added = match &self.plan.period {
            Some(period) => self.add_period(period, &cell, (line, part), &add_data).map(|()| None),
            None => self.add_instant(&cell, line, part).inspect(|_| add_data(&self.data, part)),
        };
        self.events.clear();
        if let (Some(field), Some((renamed, column)), Ok(_)) =
            (self.renamed, self.plan.renamed, &added)
        {
            let value = column.map(&cell).filter(|value| !value.is_empty());
            part.value(field, value.unwrap_or(renamed.default));
        }
        added
    }

    #[inline(always)]
    fn add_instant<'c>(
        &mut self,
        cell: &impl Fn(usize) -> &'c str,
        line: u64,
        part: &mut Part,
    ) -> Result<Option<EventId>> {
        let is_named = self.find_events(cell, part)?;
        let time = joined(&self.plan.time, cell);
        let when = if self.plan.time.is_empty() { When::UNTIMED } else { part.time(&time, line)? };
        part.record(when, &self.events, line)?;
        if !is_named {
            part.unnamed.add(line);
        }
        let is_plain = self.is_plain && is_named && self.events.len() <= 1;
        Ok(is_plain.then(|| self.events.first().copied().unwrap_or(EventId::NOTHING)))
    }

    /// `NAME_start`, and `NAME_end` unless the row has no end yet.
    #[inline(never)]
    fn add_period<'c>(
        &self,
        period: &Period,
        cell: &dyn Fn(usize) -> &'c str,
        (line, part): (u64, &mut Part),
        add_data: &dyn Fn(&DataColumns, &mut Part),
    ) -> Result<()> {
        let (start, end) = (cell(period.start), cell(period.end.column()));
        if self.plan.may_group_by_points && matches!(period.end, End::Duration(..)) {
            periods::check_point(end)?;
        }
        let id = format!("{start}/{end}");
        let mut time =
            |text: &'c str| (!text.is_empty()).then(|| part.time(text, line)).transpose();
        let (start, end) = match (time(start)?, period.end) {
            (start, End::Time(_)) => (start, time(end)?),
            (Some(start), End::Duration(_, unit)) if !end.is_empty() => (
                Some(start),
                Some(When::at(periods::after(start.stamp, end, (unit, self.plan.unit))?)),
            ),
            (start, End::Duration(..)) => (start, None),
        };
        match (start, end) {
            (None, None) => return Err(about_log("the record has no time")),
            (Some(start), Some(end))
                if !start.may_be_reread
                    && !end.may_be_reread
                    && periods::is_backwards(start.stamp, end.stamp) =>
            {
                return Err(about_log("the record ends before it starts"));
            }
            _ => {}
        }
        let name = joined(self.plan.naming.columns(), &cell);
        let name = if name.is_empty() { RECORD } else { &name };
        let field = part.builder.field(PERIOD_FIELD);
        part.builder.pair_spans_by(field);
        for (when, step, is_named) in
            [(start, "start", period.is_named_at_start), (end, "end", !period.is_named_at_start)]
        {
            let Some(when) = when else { continue };
            let events = [part.event(name)?, part.event_with(name, step)?];
            part.record(when, &events[usize::from(!is_named)..], line)?;
            add_data(&self.data, part);
            part.value(field, &id);
        }
        Ok(())
    }

    /// Returns whether the row has the name that its table gives to rows.
    #[inline(always)]
    fn find_events<'c>(
        &mut self,
        cell: &impl Fn(usize) -> &'c str,
        part: &mut Part,
    ) -> Result<bool> {
        match &self.plan.naming {
            Naming::Columns(_) if !self.events.is_empty() => {}
            Naming::Columns(columns) => {
                let name = joined(columns, cell);
                let own = if name.is_empty() { RECORD } else { &name };
                match self.plan.lifecycle {
                    None => self.events.push(part.event(own)?),
                    Some(step) => {
                        part.lifecycle(own, loggers::step(cell(step)), &mut self.events)?
                    }
                }
                return Ok(!name.is_empty());
            }
            Naming::Flags(columns) => {
                for (&column, &event) in columns.iter().zip(&self.flags) {
                    let is_set = truth(cell(column)).ok_or_else(|| {
                        let (name, value) =
                            (excerpt(&self.plan.columns[column]), excerpt(cell(column)));
                        about_log(format!("`{name}` is `{value}`, not 0 or 1"))
                            .hint("--flag-columns names the columns that are events")
                    })?;
                    self.events.extend(is_set.then_some(event));
                }
            }
            Naming::Each(name) => self.events.push(part.event(name)?),
        }
        Ok(true)
    }
}

#[inline(always)]
fn joined<'c>(columns: &[usize], cell: &impl Fn(usize) -> &'c str) -> Cow<'c, str> {
    match columns {
        [only] => cell(*only).into(),
        _ => {
            let cells: Vec<_> = columns.iter().map(|&column| cell(column)).collect();
            // With a part missing the rest would say something else, such as midnight.
            if cells.contains(&"") { "".into() } else { cells.join(" ").into() }
        }
    }
}

/// What a cell of a 0/1 column says. A blank one says no.
fn truth(cell: &str) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    match cell {
        "1" | "1.0" | "1,0" => Some(true),
        "" | "0" | "0.0" | "0,0" => Some(false),
        _ if is_any(&["true", "yes"]) => Some(true),
        _ => is_any(&["false", "no"]).then_some(false),
    }
}

/// Names for a message: `` `a`, `b`, … ``.
pub(crate) fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names =
        names.filter(|name| !name.is_empty()).map(|name| format!("`{}`", excerpt(name)));
    let mut shown: Vec<_> = names.by_ref().take(30).collect();
    shown.extend(names.next().map(|_| "…".into()));
    shown.join(", ")
}
