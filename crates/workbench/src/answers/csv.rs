//! The whole counter table as CSV.

use soloist_core::cltl::CounterId;
use soloist_core::counters::Table;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::time::Time;
use soloist_core::translate::Translation;
use soloist_figure::CheckedProperty;
use soloist_figure::wording::grouped;

const MOST_CSV_CELLS: u64 = 5_000_000;

pub fn csv(checked: &CheckedProperty) -> Result<String> {
    let (problem, end) = (checked.problem(), checked.end());
    let table = Table::new(Translation::of(problem)?.system, problem.last_time())?;
    if end.0.saturating_mul(table.system().counters.len() as u64 + 2) > MOST_CSV_CELLS {
        let cause = format!("the table has more than {} cells", grouped(MOST_CSV_CELLS as usize));
        return Err(Diagnostic::limit(cause)
            .hint("`soloist counters` prints any part of it, with --from and --to"));
    }
    let counters = &table.system().counters;
    let header =
        counters.iter().fold("time,e".to_owned(), |header, it| header + "," + &heading(&it.name));
    let row = |time| {
        let cell = |counter| {
            table.value(CounterId(counter), time).map_or(",".to_owned(), |it| format!(",{it}"))
        };
        let cells: String = (0..counters.len()).map(cell).collect();
        format!("{},{}{cells}\n", checked.show(time), table.word().e(time))
    };
    Ok([header + "\n"].into_iter().chain((0..=end.0).map(Time).map(row)).collect())
}

/// A counter's name starts with its letter, so no spreadsheet takes it for a formula.
fn heading(name: &str) -> String {
    match name.contains([',', ';', '"', '\t', '\r', '\n']) {
        true => format!("\"{}\"", name.replace('"', "\"\"")),
        false => name.to_owned(),
    }
}
