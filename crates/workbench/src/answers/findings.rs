//! The tables of cases, offending values and episodes, made when they are first asked for.

use soloist_check::findings::{Finding, Table};
use soloist_check::{PropertyReport, Verdict};
use soloist_core::diagnostic::Result;
use soloist_figure::CheckedProperty;

use crate::protocol::{Listing, Sorting, Standing, TableKind};
use crate::work::Snapshot;

const MOST_LISTED: usize = 200;

pub fn standing(verdict: Verdict, is_vacuous: bool) -> Standing {
    match verdict {
        Verdict::Violated => Standing::Violated,
        Verdict::Holds if is_vacuous => Standing::Vacuous,
        Verdict::Holds => Standing::Holds,
        // The direct engine never gives up, and a verdict that is unknown here is no success.
        _ => Standing::Undecided,
    }
}

/// Of the property on show.
pub struct Findings {
    report: PropertyReport,
    tables: Vec<Table>,
}

impl Findings {
    pub fn new(report: PropertyReport) -> Self {
        Self { report, tables: Vec::new() }
    }

    pub fn table(&mut self, kind: TableKind, checked: &mut CheckedProperty) -> Result<&Table> {
        if !self.tables.iter().any(|table| table.kind == kind) {
            match kind {
                TableKind::Cases => self.tables.push(Table::of_cases(&self.report)),
                _ => self.tables.extend(Table::of_run(checked.evaluation())?),
            }
        }
        Ok(self.tables.iter().find(|table| table.kind == kind).expect("it has just been made"))
    }
}

pub fn listing(table: &Table, sorting: Sorting, snapshot: &Snapshot) -> Listing {
    let chosen = match table.kind {
        TableKind::Cases => snapshot.case.as_ref(),
        TableKind::Values => snapshot.values.first(),
        TableKind::Episodes => None,
    };
    let standing_of = |row: &Finding| standing(row.verdict, row.is_vacuous);
    let rows = table.sorted(sorting.column, sorting.is_reversed).enumerate();
    let rows = rows.filter(|(place, row)| *place < MOST_LISTED || Some(&row.name) == chosen);
    Listing {
        rows: rows.map(|(_, row)| (standing_of(row), row.clone())).collect(),
        tally: table.rows.iter().map(standing_of).collect(),
        total: table.total,
    }
}

pub fn csv(table: &Table, sorting: Sorting) -> String {
    let mut bytes = Vec::new();
    table
        .write_csv(&mut bytes, sorting.column, sorting.is_reversed)
        .expect("memory takes any text");
    String::from_utf8(bytes).expect("every cell is text")
}
