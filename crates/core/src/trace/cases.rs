//! Splits a log into the runs of a process.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{FieldId, Time, Trace, ValueId};
use crate::diagnostic::{Diagnostic, Kind, Result};

/// One run of a process, as a trace of its own.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub trace: Trace,
}

impl Trace {
    /// One trace per value of `field`, by first event. With dates, each has its own time 0.
    pub fn cases(&self, field: FieldId) -> Result<Vec<Case>> {
        let mut members: IndexMap<ValueId, Vec<(Time, usize)>, foldhash::fast::RandomState> =
            IndexMap::default();
        for (position, &time) in self.times.iter().enumerate() {
            for occurrence in self.occurrences_at(position) {
                let case = self.datum(occurrence, field).ok_or_else(|| {
                    Diagnostic::new(
                        Kind::Trace,
                        format!("this event has no `{}`", self.field_name(field)),
                    )
                    .on_line(self.line(occurrence))
                    .hint("every event must name its case; or check the log as one trace")
                })?;
                members.entry(case).or_default().push((time, occurrence));
            }
        }
        let case = |(name, members): (ValueId, Vec<_>)| Case {
            name: self.value_text(name).to_owned(),
            trace: self.part(&members),
        };
        Ok(members.into_iter().map(case).collect())
    }

    fn part(&self, members: &[(Time, usize)]) -> Self {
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
        Self { clock, times, firsts: Vec::new(), events, order, records }.with_equal_times_joined()
    }
}
