//! Logs with columns (CSV, JSON and lines read by a pattern): from a row to its events.

mod choose;

use std::borrow::Cow;

pub(crate) use choose::Sample;
use soloist_core::diagnostic::Result;
use soloist_core::trace::{EventId, FieldId, excerpt};

use crate::about_log;
use crate::part::Part;
use crate::times::When;

pub(crate) const MAX_COLUMNS: usize = 10_000;

/// What each column is for.
pub(crate) struct Plan {
    pub columns: Vec<String>,
    /// The cells of several columns are joined by spaces. Empty in a log without times.
    pub time: Vec<usize>,
    pub naming: Naming,
    lifecycle: Option<usize>,
    /// Only when the log is to be split by it.
    case: Option<usize>,
}

pub(crate) enum Naming {
    /// The cells of several columns are joined by spaces.
    Columns(Vec<usize>),
    /// Each of these columns is an event, which happens where the cell is true.
    Flags(Vec<usize>),
    /// Every row is the event `line`.
    EachLine,
}

impl Plan {
    /// The last column that a row must reach to count.
    pub fn last_needed(&self) -> usize {
        self.not_data().chain(self.lifecycle).chain(self.case).max().unwrap_or(0)
    }

    fn not_data(&self) -> impl Iterator<Item = usize> {
        let naming = match &self.naming {
            Naming::Columns(columns) | Naming::Flags(columns) => &columns[..],
            Naming::EachLine => &[],
        };
        self.time.iter().chain(naming).copied()
    }
}

/// Adds rows to one part.
pub(crate) struct Rows<'p> {
    plan: &'p Plan,
    data: Vec<(usize, FieldId)>,
    flags: Vec<EventId>,
    /// The events of the row in hand. A format may put some here before [`Rows::add`].
    pub events: Vec<EventId>,
}

impl<'p> Rows<'p> {
    pub fn new(plan: &'p Plan, part: &mut Part) -> Result<Self> {
        let mut is_data: Vec<_> = plan.columns.iter().map(|name| !name.is_empty()).collect();
        plan.not_data().for_each(|column| is_data[column] = false);
        let mut data = Vec::new();
        for (column, name) in plan.columns.iter().enumerate() {
            if plan.case == Some(column) {
                data.push((column, part.builder.field(name)));
            } else if is_data[column] {
                data.extend(part.field(name).map(|field| (column, field)));
            }
        }
        let flags = match &plan.naming {
            Naming::Flags(columns) => columns
                .iter()
                .map(|&column| part.event(&plan.columns[column]))
                .collect::<Result<_>>()?,
            _ => Vec::new(),
        };
        Ok(Self { plan, data, flags, events: Vec::new() })
    }

    /// Each column whose values are kept, with its field.
    pub fn data_columns(&self) -> &[(usize, FieldId)] {
        &self.data
    }

    /// Adds the row whose trimmed cells `cell` gives. Its data is for the caller to add.
    /// Returns its event, if it came to just one and no column of a row like it has data to keep.
    #[inline]
    pub fn add<'c>(
        &mut self,
        cell: impl Fn(usize) -> &'c str,
        line: u64,
        part: &mut Part,
    ) -> Result<Option<EventId>> {
        let added = self.find_events(&cell, part).and_then(|()| {
            if let Some(case) = self.plan.case.filter(|&case| cell(case).is_empty()) {
                return Err(about_log(format!(
                    "the record has no `{}`",
                    excerpt(&self.plan.columns[case])
                )));
            }
            let time = joined(&self.plan.time, &cell);
            let when =
                if self.plan.time.is_empty() { When::UNTIMED } else { part.time(&time, line)? };
            part.record(when, &self.events, line)
        });
        let is_plain = self.data.is_empty()
            && self.events.len() <= 1
            && self.plan.time.len() == 1
            && part.job.settings.time_format.is_none()
            && !matches!(&self.plan.naming, Naming::Columns(columns) | Naming::Flags(columns) if columns.contains(&self.plan.time[0]));
        let event = self.events.first().copied().unwrap_or(EventId::NOTHING);
        self.events.clear();
        added.map(|()| is_plain.then_some(event))
    }

    #[inline]
    fn find_events<'c>(&mut self, cell: &impl Fn(usize) -> &'c str, part: &mut Part) -> Result<()> {
        match &self.plan.naming {
            Naming::Columns(_) if !self.events.is_empty() => {}
            Naming::Columns(columns) => {
                let name = joined(columns, cell);
                if name.is_empty() {
                    return Err(about_log("the record has no event name"));
                }
                part.lifecycle(&name, self.plan.lifecycle.map_or("", cell), &mut self.events)?;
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
            Naming::EachLine => self.events.push(part.event("line")?),
        }
        Ok(())
    }
}

#[inline]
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
