//! Traces: event instants, their events and the data those carry.
//!
//! A *position* counts event instants from 0. An *occurrence* counts single events in time order.
//! A *record* counts the same events in the order of the log. A *row* counts what those carry:
//! the names that a format gives to one line are several records and one row.

mod aliases;
mod builder;
mod by_row;
mod cases;
mod data;
mod derive;
mod field;
#[doc(hidden)]
pub mod files;
mod ids;
mod interner;
mod marks;
mod places;
mod recent;
mod records;
mod shapes;
mod spellings;
mod stamp;
mod stretch;
pub mod text;

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

pub use builder::Builder;
pub use cases::Case;
pub use data::loose_name;
pub(crate) use field::{Code, Number};
pub use ids::{EventId, FieldId, ValueId};
pub(crate) use marks::Marks;
use records::Records;
pub use shapes::Shapes;
pub use stamp::Stamp;

use crate::diagnostic::{Diagnostic, Result};
use crate::time::{Clock, Time};

/// A non-empty sequence of event instants with increasing times, each a multiset of events.
#[derive(Clone, Debug)]
pub struct Trace {
    clock: Clock,
    /// By position.
    times: Vec<Time>,
    /// The first occurrence of each position. Empty when every instant has one event.
    firsts: Vec<u32>,
    /// By occurrence.
    events: Vec<EventId>,
    /// The record of each occurrence. Empty when the two are the same.
    order: Vec<u32>,
    records: Arc<Records>,
    /// Whether its times are places, and so not those that the log wrote.
    is_by_position: bool,
    /// Whether its dates are shown in UTC, however the log wrote them.
    shows_utc: bool,
}

impl Trace {
    pub fn clock(&self) -> Clock {
        self.clock
    }

    /// The time of each event instant.
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    pub fn first_time(&self) -> Time {
        self.times[0]
    }

    pub fn last_time(&self) -> Time {
        self.times[self.times.len() - 1]
    }

    /// The position of `time`, if it is an event instant.
    pub fn position_of(&self, time: Time) -> Option<usize> {
        self.times.binary_search(&time).ok()
    }

    /// The event of each occurrence.
    pub fn events(&self) -> &[EventId] {
        &self.events
    }

    pub fn has_one_event_per_instant(&self) -> bool {
        self.firsts.is_empty()
    }

    #[inline]
    pub fn occurrences_at(&self, position: usize) -> Range<usize> {
        match self.firsts.get(position) {
            None => position..position + 1,
            Some(&first) => {
                first as usize
                    ..self.firsts.get(position + 1).map_or(self.events.len(), |&next| next as usize)
            }
        }
    }

    #[doc(hidden)]
    pub fn occurrences_within(&self, times: RangeInclusive<Time>) -> Range<usize> {
        let from = self.times.partition_point(|time| time < times.start());
        let until = self.times.partition_point(|time| time <= times.end()).max(from);
        self.first_occurrence(from)..self.first_occurrence(until)
    }

    /// Of a position, or of the one that would follow the last.
    pub(crate) fn first_occurrence(&self, position: usize) -> usize {
        match position == self.times.len() {
            true => self.events.len(),
            false => self.occurrences_at(position).start,
        }
    }

    #[doc(hidden)]
    pub fn position_of_occurrence(&self, occurrence: usize) -> usize {
        match self.firsts.is_empty() {
            true => occurrence,
            false => self.firsts.partition_point(|&first| first as usize <= occurrence) - 1,
        }
    }

    /// The position and number of each occurrence, in order.
    pub(crate) fn occurrences(&self) -> impl Iterator<Item = (usize, usize)> {
        // One flat loop, as a loop for each instant would end after one turn, or now and then two.
        let mut position = 0;
        (0..self.events.len()).map(move |occurrence| {
            if self.firsts.is_empty() {
                return (occurrence, occurrence);
            }
            position += usize::from(self.firsts.get(position + 1) == Some(&(occurrence as u32)));
            (position, occurrence)
        })
    }

    /// The names of the events at a position, with repeats.
    pub fn names_at(&self, position: usize) -> impl Iterator<Item = &str> {
        let events = self.events[self.occurrences_at(position)].iter();
        events.filter(|&&event| event != EventId::NOTHING).map(|&event| self.name(event))
    }

    pub fn name(&self, event: EventId) -> &str {
        self.records.names.text(event.0.into())
    }

    pub fn event(&self, name: &str) -> Option<EventId> {
        self.records.names.find(name).filter(|&id| id > 0).map(|id| EventId(id as u16))
    }

    /// The event names of the log, in order of first appearance. A case may lack some.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.records.names.iter().skip(1)
    }

    /// Each event name that occurs and how often, in order of first appearance in the log.
    pub fn name_counts(&self) -> Vec<(&str, usize)> {
        let mut counts = vec![0; self.records.names.len()];
        for event in &self.events {
            counts[event.index()] += 1;
        }
        self.records.names.iter().zip(counts).skip(1).filter(|&(_, count)| count > 0).collect()
    }

    /// The line of the log, from 1, that an occurrence came from.
    pub fn line(&self, occurrence: usize) -> u64 {
        self.records.line(self.record(occurrence))
    }

    /// A time as the log wrote it, or as the clock shows it where the log has no such instant.
    pub fn show_time(&self, time: Time) -> String {
        self.position_of(time)
            .map_or_else(|| self.clock.show(time), |position| self.show_position(position))
    }

    pub fn show_position(&self, position: usize) -> String {
        let written = self.written_time(position).filter(|_| !self.shows_utc);
        written.map_or_else(|| self.clock.show(self.times[position]), Cow::into_owned)
    }

    /// For reasons that stand beside a figure, whose axis is in UTC.
    #[doc(hidden)]
    pub fn show_dates_in_utc(&mut self) {
        self.shows_utc = self.clock.origin.is_some();
    }

    /// The line of the first record that came too late, if the log had to be sorted.
    pub fn first_line_out_of_order(&self) -> Option<u64> {
        // A record came too late if sorting put it before one that the log had earlier.
        let mut least_after = u32::MAX;
        let late = self.order.iter().rev().filter(|&&record| {
            least_after = least_after.min(record);
            record > least_after
        });
        late.min().map(|&record| self.records.line(record as usize))
    }

    /// The same trace with each tick cut into `factor` ticks.
    pub fn refined(&self, factor: u128) -> Result<Self> {
        let scale = |ticks: u64| u64::try_from(factor.checked_mul(ticks.into())?).ok();
        let (Some(ticks_per_unit), Some(_)) =
            (scale(self.clock.ticks_per_unit), scale(self.last_time().0))
        else {
            return Err(Diagnostic::limit(
                "the trace's times do not fit in 64 bits at so fine a tick",
            )
            .hint("write durations that are whole numbers of the trace's own tick"));
        };
        let mut refined = self.clone();
        refined.clock.ticks_per_unit = ticks_per_unit;
        for time in &mut refined.times {
            time.0 *= factor as u64;
        }
        Ok(refined)
    }

    fn written_time(&self, position: usize) -> Option<Cow<'_, str>> {
        let row = self.records.row_of(self.record(self.occurrences_at(position).start));
        let written =
            self.records.spellings.of(row as u32, || self.clock.instant(self.times[position]));
        written.filter(|_| !self.is_by_position)
    }

    #[inline]
    fn record(&self, occurrence: usize) -> usize {
        self.order.get(occurrence).map_or(occurrence, |&record| record as usize)
    }

    /// Makes instants of a trace whose sorted `times` are still by occurrence.
    fn with_equal_times_joined(mut self) -> Self {
        let times = &mut self.times;
        if !times.is_sorted_by(|a, b| a < b) {
            let (mut firsts, mut instants) = (vec![0; times.len()], 1);
            // Each time is written and then kept or not, as a branch would be taken at random.
            for index in 1..times.len() {
                let (time, before) = (times[index], times[index - 1]);
                (times[instants], firsts[instants]) = (time, index as u32);
                instants += usize::from(time != before);
            }
            times.truncate(instants);
            times.shrink_to_fit();
            firsts.truncate(instants);
            firsts.shrink_to_fit();
            self.firsts = firsts;
        }
        self
    }
}

/// The start of a piece of a log, short and plain enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c });
    let start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
