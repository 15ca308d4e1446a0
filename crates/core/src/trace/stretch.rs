//! A trace as a stretch of a log that is still growing.

use super::Trace;
use crate::log_time::LogTime;

#[doc(hidden)]
impl Trace {
    pub fn log_time(&self, position: usize) -> LogTime {
        self.clock.log_time(self.times[position])
    }

    pub fn instants_before(&self, time: LogTime) -> usize {
        let last = self.clock.last_tick_before(time);
        self.times.partition_point(|&own| Some(own) <= last)
    }

    /// Keeps the first instants, of which there must be at least one.
    pub fn truncate(&mut self, count: usize) {
        if count < self.times.len() {
            let occurrences = self.occurrences_at(count).start;
            self.times.truncate(count);
            self.firsts.truncate(count);
            self.events.truncate(occurrences);
            self.order.truncate(occurrences);
        }
    }

    /// The builder's numbers of the records at the first instants.
    pub fn records_of_first(&self, instants: usize) -> impl Iterator<Item = usize> {
        (0..self.first_occurrence(instants)).map(|occurrence| self.record(occurrence))
    }
}
