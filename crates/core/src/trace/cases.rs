//! Splits a log into the runs of a process.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{Code, FieldId, Time, Trace};
use crate::diagnostic::{Diagnostic, Kind, Result};

/// One run of a process, as a trace of its own.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub trace: Trace,
}

impl Trace {
    /// One trace per value of `field`, by first event. With dates, each has its own time 0.
    /// An event with a list there belongs to each case of the list.
    pub fn cases(&self, field: FieldId) -> Result<Vec<Case>> {
        self.cases_among(field, |_| true)
    }

    /// The cases that have an event from this position on, and the named ones.
    /// No event may be in several cases, as one could not forget it while another needs it.
    #[doc(hidden)]
    pub fn recent_cases<'n>(
        &self,
        field: FieldId,
        position: usize,
        named: impl Iterator<Item = &'n str>,
    ) -> Result<Vec<Case>> {
        let column = self.column(field);
        let mut is_wanted = vec![false; column.dictionary_size()];
        named.filter_map(|name| column.find(name)).for_each(|case| is_wanted[case.index()] = true);
        for occurrence in self.first_occurrence(position)..self.events.len() {
            let cases = self.codes(occurrence, field);
            if cases.iter().any(|&case| case != cases[0]) {
                return Err(Diagnostic::new(Kind::Trace, "this event is in several cases")
                    .on_line(self.line(occurrence))
                    .hint("such a log can be checked once it is complete, but not watched"));
            }
            cases.iter().for_each(|case| is_wanted[case.index()] = true);
        }
        self.cases_among(field, |case| is_wanted[case.index()])
    }

    fn cases_among(&self, field: FieldId, is_wanted: impl Fn(Code) -> bool) -> Result<Vec<Case>> {
        let mut members: IndexMap<Code, Vec<(Time, usize)>, foldhash::fast::RandomState> =
            IndexMap::default();
        for (position, occurrence) in self.occurrences() {
            let cases = self.codes(occurrence, field);
            if cases.is_empty() {
                return Err(self.in_no_case(occurrence, field));
            }
            let member = (self.times[position], occurrence);
            for &case in cases.iter().filter(|&&case| is_wanted(case)) {
                let own = members.entry(case).or_default();
                // A list may name a case twice.
                if own.last() != Some(&member) {
                    own.push(member);
                }
            }
        }
        let case = |(name, members): (Code, Vec<_>)| Case {
            name: self.column(field).text(name).to_owned(),
            trace: self.part(&members),
        };
        Ok(members.into_iter().map(case).collect())
    }

    fn in_no_case(&self, occurrence: usize, field: FieldId) -> Diagnostic {
        Diagnostic::new(Kind::Trace, format!("this event has no `{}`", self.field_name(field)))
            .on_line(self.line(occurrence))
            .hint("every event must name its case; or check the log as one trace")
    }

    pub(super) fn part(&self, members: &[(Time, usize)]) -> Self {
        let mut clock = self.clock;
        let mut zero = 0;
        if let Some(origin) = &mut clock.origin {
            zero = members[0].0.0;
            let elapsed = u128::from(zero) * 1_000_000_000 / u128::from(clock.ticks_per_unit);
            *origin = origin.wrapping_add_unsigned(elapsed as u64);
        }
        let times = members.iter().map(|&(time, _)| Time(time.0 - zero)).collect();
        let events = members.iter().map(|&(_, occurrence)| self.events[occurrence]).collect();
        let order = members.iter().map(|&(_, occurrence)| self.record(occurrence) as u32).collect();
        let records = Arc::clone(&self.records);
        Self {
            clock,
            times,
            firsts: Vec::new(),
            events,
            order,
            records,
            is_by_position: false,
            shows_utc: self.shows_utc,
        }
        .with_equal_times_joined()
    }
}
