//! The records of a log one by one, whatever names a format gives to each.

use std::ops::Range;
use std::sync::Arc;

use super::{Clock, EventId, Time, Trace};

impl Trace {
    /// Whether some record has several names, as a line of an access log has.
    #[doc(hidden)]
    pub fn has_aliases(&self) -> bool {
        !self.records.aliases.is_empty()
    }

    /// Whether an occurrence is only another name for the one before it.
    #[doc(hidden)]
    #[inline]
    pub fn is_alias(&self, occurrence: usize) -> bool {
        self.records.aliases.contains(self.record(occurrence))
    }

    /// The occurrence that stands for all the names of this one's record.
    #[doc(hidden)]
    pub fn head(&self, occurrence: usize) -> usize {
        (0..=occurrence).rfind(|&other| !self.is_alias(other)).unwrap_or(0)
    }

    /// The first occurrence of each record among these occurrences.
    #[doc(hidden)]
    pub fn heads(&self, occurrences: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        occurrences.filter(|&own| !self.is_alias(own) && self.events[own] != EventId::NOTHING)
    }

    /// All the occurrences of the record that starts with this one.
    #[doc(hidden)]
    pub fn names_of_record(&self, head: usize) -> Range<usize> {
        head..head + 1 + (head + 1..self.events.len()).take_while(|&own| self.is_alias(own)).count()
    }

    /// Whether two records have one time, so that their order is lost.
    #[doc(hidden)]
    pub fn has_ties(&self) -> bool {
        let is_tied =
            |position| self.occurrences_at(position).skip(1).any(|other| !self.is_alias(other));
        !self.has_one_event_per_instant() && (0..self.times.len()).any(is_tied)
    }

    /// The same records, each with its place from 0 as its time.
    #[doc(hidden)]
    pub fn by_position(self: Arc<Self>) -> Arc<Self> {
        if self.is_by_position { self } else { Arc::new(self.by_position_from(0)) }
    }

    /// The same where `first` records came before these.
    #[doc(hidden)]
    pub fn by_position_from(&self, first: u64) -> Self {
        let places = (0..self.events.len()).scan(first, |heads, occurrence| {
            *heads += u64::from(!self.is_alias(occurrence));
            Some(Time(*heads - 1))
        });
        let placed = Self {
            clock: Clock::default(),
            times: places.collect(),
            firsts: Vec::new(),
            events: self.events.clone(),
            order: self.order.clone(),
            records: Arc::clone(&self.records),
            is_by_position: true,
            shows_utc: false,
        };
        placed.with_equal_times_joined()
    }

    /// The first instants, of which there must be more than `count`.
    #[doc(hidden)]
    pub fn start(&self, count: usize) -> Self {
        let occurrences = self.occurrences_at(count).start;
        Self {
            clock: self.clock,
            times: self.times[..count].to_vec(),
            firsts: self.firsts.iter().take(count).copied().collect(),
            events: self.events[..occurrences].to_vec(),
            order: self.order.iter().take(occurrences).copied().collect(),
            records: Arc::clone(&self.records),
            is_by_position: self.is_by_position,
            shows_utc: self.shows_utc,
        }
    }
}
