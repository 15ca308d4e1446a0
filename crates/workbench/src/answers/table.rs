//! The counter table around the selected instant.

use soloist_core::cltl::{Counter, CounterId};
use soloist_core::diagnostic::Result;
use soloist_core::time::Time;
use soloist_figure::CheckedProperty;

use crate::protocol::{CounterRow, Table};

const TABLE_TICKS: u64 = 24;
const TABLE_COUNTERS: usize = 60;

pub fn table(checked: &CheckedProperty, selected: Time) -> Result<Table> {
    let table = checked.table().map_err(Clone::clone)?;
    let last = selected.0.saturating_add(TABLE_TICKS / 4).max(TABLE_TICKS - 1).min(checked.end().0);
    let from = last.saturating_sub(TABLE_TICKS - 1);
    let times = (from..=last).map(Time);
    let row = |(index, counter): (usize, &Counter)| CounterRow {
        name: counter.name.clone(),
        label: counter.math.clone(),
        values: times.clone().map(|time| table.value(CounterId(index), time)).collect(),
    };
    Ok(Table {
        from: Time(from),
        is_open: checked.problem().is_open(),
        untranslated: checked.untranslated().cloned(),
        times: times.clone().map(|time| (checked.show(time), table.word().e(time))).collect(),
        selected: (selected.0 - from) as usize,
        counters: table
            .system()
            .counters
            .iter()
            .enumerate()
            .take(TABLE_COUNTERS)
            .map(row)
            .collect(),
    })
}
