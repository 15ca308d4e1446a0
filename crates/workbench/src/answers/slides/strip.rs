//! The user's trace under a rule: the verdicts of its two sides, or the cells that an axiom fills.

use std::ops::Range;

use soloist_core::cltl::CounterId;
use soloist_core::counters::Table;
use soloist_core::math::Math;
use soloist_core::time::Time;
use soloist_core::translate::{Rule, Stage};
use soloist_figure::wording::{counted, sentence, shortened};

use super::Show;
use crate::protocol::{Strip, StripCell};

const MOST_COLUMNS: usize = 24;
const MOST_INSTANTS_SHOWN: usize = 12;
const MOST_NAMES: usize = 3;
const MOST_COUNTERS: usize = 12;
/// Each slide checks its two sides anew, and the counters engine visits every tick.
const MOST_INSTANTS_CHECKED: usize = 20_000;
const MOST_TICKS_CHECKED: u64 = 500_000;

impl Show {
    pub(super) fn verdict_strip(&self, step: usize) -> Strip {
        let times = self.problem.trace().times();
        if times.len() > MOST_INSTANTS_CHECKED {
            return remark("The trace is too long to check under each rule.");
        }
        let table = self.table.as_ref().ok().filter(|table| table.last().0 <= MOST_TICKS_CHECKED);
        let sides = self.derivation().verdicts(step, &self.problem, |id| table?.evaluate(id).ok());
        let note = match &sides {
            [None, None] => return Strip::default(),
            [Some(source), Some(result)] if source == result => {
                format!(
                    "The two agree at each of the trace’s {}.",
                    counted(times.len(), "event instant")
                )
            }
            [Some(_), Some(_)] => "The two differ, which is a bug in soloist.".to_owned(),
            _ if self.problem.is_open() => {
                "On an open log, only this side has verdicts.".to_owned()
            }
            _ => "Only this side could be checked on this trace.".to_owned(),
        };
        let subject = self.derivation().subject(step, &self.translation.system);
        let result = match self.steps()[step].stage() {
            Stage::Rho | Stage::Repairs => "its translation, with all repairs",
            _ => "what it becomes",
        };
        let shown = self.positions();
        let row = |(label, verdicts): (Math, Option<Vec<bool>>)| {
            Some((
                label,
                verdicts?[shown.clone()].iter().map(|&it| StripCell::Verdict(it)).collect(),
            ))
        };
        Strip {
            columns: times[shown.clone()].iter().map(|&time| self.column(time)).collect(),
            rows: [subject, Math::word(result)].into_iter().zip(sides).filter_map(row).collect(),
            note,
        }
    }

    /// The counters of a step, as far as the axioms up to it fix them. Without a step, all of them.
    pub(super) fn counter_strip(&self, step: Option<usize>) -> Strip {
        let table = match &self.table {
            Ok(table) => table,
            Err(error) => return remark(&sentence(&error.cause)),
        };
        let counters: Vec<_> = match step {
            Some(step) => self.derivation().counters(step, table.system()).collect(),
            None => (0..table.system().counters.len()).take(MOST_COUNTERS).map(CounterId).collect(),
        };
        let times = self.ticks();
        let row = |&counter: &CounterId| {
            let cells = times.iter().map(|&time| self.cell(table, step, counter, time));
            (table.system().counters[counter.0].math.clone(), cells.collect::<Vec<_>>())
        };
        let rows: Vec<_> = counters.iter().map(row).collect();
        let cells = || rows.iter().flat_map(|row| &row.1);
        let new = cells().filter(|cell| matches!(cell, StripCell::New(_))).count();
        let note = match step.map(|step| self.steps()[step].stage()) {
            _ if rows.is_empty() => return Strip::default(),
            Some(Stage::Axioms) if new == 0 => "This axiom applies at none of these times.".to_owned(),
            Some(Stage::Axioms) => format!("This axiom fills in {}, shown shaded.", counted(new, "cell")),
            _ if cells().any(|cell| *cell == StripCell::Blank) => {
                "The table is complete. The axioms leave the blank cells free, and no verdict depends on them.".to_owned()
            }
            _ => "The table is complete.".to_owned(),
        };
        Strip { columns: times.into_iter().map(|time| self.column(time)).collect(), rows, note }
    }

    fn cell(
        &self,
        table: &Table,
        step: Option<usize>,
        counter: CounterId,
        time: Time,
    ) -> StripCell {
        let Some(value) = table.value(counter, time) else { return StripCell::Blank };
        let Some(rule) = step.map(|step| self.steps()[step].rule) else {
            return StripCell::Earlier(value);
        };
        let place = |rule: Rule| Rule::ALL.iter().position(|&own| own == rule);
        match table.axiom_for(counter, time).map(|(_, equation)| equation.rule) {
            _ if rule.stage() != Stage::Axioms => StripCell::Earlier(value),
            Some(own) if own == rule => StripCell::New(value),
            // A family's axioms come in the order of the rules.
            Some(own) if place(own) < place(rule) => StripCell::Earlier(value),
            _ => StripCell::Blank,
        }
    }

    /// The event instants to show, most of them before the focus.
    fn positions(&self) -> Range<usize> {
        let times = self.problem.trace().times();
        let end = times.partition_point(|&time| time <= self.focus) + MOST_INSTANTS_SHOWN / 4;
        let end = end.max(MOST_INSTANTS_SHOWN).min(times.len());
        end.saturating_sub(MOST_INSTANTS_SHOWN)..end
    }

    /// Every tick of a short trace. Of a long one: time 0, some event instants, and the tick after each.
    fn ticks(&self) -> Vec<Time> {
        let end = self.problem.last_time().0.saturating_add(1);
        if end < MOST_COLUMNS as u64 {
            return (0..=end).map(Time).collect();
        }
        let instants = self.problem.trace().times()[self.positions()].iter().rev().take(8).rev();
        let pairs = instants.flat_map(|&time| [time, Time(time.0.saturating_add(1))]);
        let mut ticks: Vec<_> = [Time(0)].into_iter().chain(pairs).collect();
        ticks.dedup();
        ticks
    }

    fn column(&self, time: Time) -> (String, Vec<String>) {
        let trace = self.problem.trace();
        let occurrences = trace.position_of(time).map_or(0..0, |own| trace.occurrences_at(own));
        let more = (occurrences.len() > MOST_NAMES).then(|| "…".to_owned());
        let events = occurrences.take(MOST_NAMES).map(|own| shortened(&trace.show_event(own), 24));
        (trace.clock().show(time), events.chain(more).collect())
    }
}

fn remark(note: &str) -> Strip {
    Strip { note: note.to_owned(), ..Strip::default() }
}
