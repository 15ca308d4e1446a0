//! The values that the axioms give the counters. Only changes are stored, so any time can be read.

use std::sync::Arc;

use crate::cltl::{Counted, CounterId, Kind, Lookahead, PairCounters, System, Word};
use crate::diagnostic::{Diagnostic, Kind as Source, Result};
use crate::time::Time;

/// A pair's counters one tick after an instant that has its start or its end.
#[derive(Clone, Copy, Debug, Default)]
struct PairRow {
    time: Time,
    g: u32,
    h: u32,
    s: i128,
    a: i128,
    /// The first row from here on that has an end.
    next_end: Option<u32>,
    /// Whether this row has an end and no start.
    only_ends: bool,
}

enum Rows {
    /// Each time that adds to the count, and the count after it.
    Count(Vec<(Time, i128)>),
    Pair(PairCounters, Vec<PairRow>),
}

/// The counter table of a translation over its trace.
pub struct Table {
    system: System,
    word: Arc<Word>,
    last: Time,
    /// By family.
    rows: Vec<Rows>,
}

impl Table {
    /// `last` is the last time at which a formula is read.
    ///
    /// # Errors
    /// A translation without a trace, or one that counts a subformula over too long an ω-word.
    pub fn new(system: System, last: Time) -> Result<Self> {
        let word = system
            .word
            .clone()
            .ok_or_else(|| Diagnostic::new(Source::Setting, "counters need a trace"))?;
        let mut table = Self { system, word: Arc::clone(&word), last, rows: Vec::new() };
        let times = word.trace().times();
        for family in 0..table.system.families.len() {
            let rows = match table.system.families[family].kind {
                Kind::Pair(counters) => Rows::Pair(counters, pair_rows(&word, counters)),
                Kind::Count { counted: Counted::Occurrences(atom) } => running_count(
                    word.instants(atom)
                        .map(|(position, _)| (times[position], word.amount(atom, times[position]))),
                ),
                Kind::Count { counted: Counted::Instants(formula) } => {
                    let holds = table.evaluate(formula)?;
                    running_count(
                        times.iter().filter(|time| holds[time.0 as usize]).map(|&time| (time, 1)),
                    )
                }
            };
            table.rows.push(rows);
        }
        Ok(table)
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    pub fn word(&self) -> &Word {
        &self.word
    }

    pub fn last(&self) -> Time {
        self.last
    }

    /// A counter at a time. `None` where the axioms leave it free.
    pub fn value(&self, counter: CounterId, time: Time) -> Option<i128> {
        self.value_at(counter, time.0.into())
    }

    /// The time is wider than [`Time`], as `X` reads one past the last.
    pub(super) fn value_at(&self, counter: CounterId, time: i128) -> Option<i128> {
        match &self.rows[self.system.counters[counter.0].family] {
            Rows::Count(rows) => {
                let passed = rows.partition_point(|&(other, _)| i128::from(other.0) < time);
                Some(passed.checked_sub(1).map_or(0, |row| rows[row].1))
            }
            Rows::Pair(counters, rows) => pair_value(*counters, rows, counter, time),
        }
    }
}

fn running_count(additions: impl Iterator<Item = (Time, i128)>) -> Rows {
    let add = |count: &mut i128, (time, more): (Time, i128)| {
        *count += more;
        Some((time, *count))
    };
    Rows::Count(additions.scan(0, add).collect())
}

impl PairRow {
    /// `s` at a later time with no row in between: it grows by `g` each tick.
    fn s_at(&self, time: i128) -> i128 {
        self.s + i128::from(self.g) * (time - i128::from(self.time.0) - 1)
    }
}

/// D1 and D2, which are A6–A9 on a pair that alternates.
fn pair_rows(word: &Word, counters: PairCounters) -> Vec<PairRow> {
    let mut rows = Vec::new();
    let mut row = PairRow::default();
    for (position, k, m) in word.pair_instants(counters.start, counters.end) {
        let (time, k, m) = (word.trace().times()[position], k as u32, m as u32);
        let s = row.s_at(time.0.into());
        let (g, h, a) = if m > 0 {
            let z = k.min(m - u32::from(row.g > 0));
            (k - z, row.h + row.g + z, s)
        } else {
            (row.g + k, row.h, row.a)
        };
        let next_end = (m > 0).then_some(rows.len() as u32);
        row = PairRow { time, g, h, s: s + i128::from(g), a, next_end, only_ends: k == 0 };
        rows.push(row);
    }
    for index in (1..rows.len()).rev() {
        rows[index - 1].next_end = rows[index - 1].next_end.or(rows[index].next_end);
    }
    rows
}

fn pair_value(
    counters: PairCounters,
    rows: &[PairRow],
    counter: CounterId,
    time: i128,
) -> Option<i128> {
    let passed = rows.partition_point(|row| i128::from(row.time.0) < time);
    let before = passed.checked_sub(1).map_or_else(PairRow::default, |row| rows[row]);
    let next_end = || Some(rows[rows.get(passed)?.next_end? as usize]);
    match counters.lookahead {
        _ if counter == counters.g => Some(before.g.into()),
        _ if counter == counters.h => Some(before.h.into()),
        _ if counter == counters.s => Some(before.s_at(time)),
        _ if counter == counters.a => Some(before.a),
        // A7 gives b the value of s at the next end. A9 gives it none.
        Lookahead::Alternating { .. } => next_end().filter(|end| end.only_ends).map(|end| end.a),
        Lookahead::General { r, .. } if counter == r => Some(i128::from(next_end()?.time.0) - time),
        Lookahead::General { .. } => Some(before.s_at(next_end()?.time.0.into())),
    }
}
