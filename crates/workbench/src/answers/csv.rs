//! The whole counter table as CSV.

use soloist_check::csv::write_counters;
use soloist_core::cltl::CounterId;
use soloist_core::counters::Table;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::smt::TableRange;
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
            .hint("on the command line, `soloist counters` prints any part of it"));
    }
    let names: Vec<_> =
        table.system().counters.iter().map(|counter| counter.name.as_str()).collect();
    let (range, mut bytes) = (TableRange { from: Time(0), to: end }, Vec::new());
    let value = |counter, time| table.value(CounterId(counter), time);
    write_counters(&mut bytes, problem.trace(), range, &names, value)
        .expect("memory takes every byte");
    Ok(String::from_utf8(bytes).expect("every cell is text"))
}
