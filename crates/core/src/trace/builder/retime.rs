//! Corrects times by what only the whole log can tell, such as their year.

use super::{Builder, NANOSECONDS_PER_SECOND, Scale};
use crate::diagnostic::{Diagnostic, Kind, Result};

impl Builder {
    /// Each record whose time is kept as it was written, with that text, in the order of the log.
    pub fn written_times(&self) -> impl Iterator<Item = (usize, &str)> {
        self.records.all_written()
    }

    pub fn line_of(&self, record: usize) -> u64 {
        self.records.line(record)
    }

    /// Each record's time without its decimals, or `None` if the times are dates.
    pub fn whole_numbers(&self) -> Option<impl Iterator<Item = u64>> {
        let Scale::Decimals(decimals) = self.scale else { return None };
        let per_unit = 10u64.pow(decimals.into());
        Some(self.times.iter().map(move |time| time.0 / per_unit))
    }

    /// Puts each of these records, which must be in order, in another second. Decimals stay.
    /// With `drags`, the records that follow one on its line or at its time move along with it.
    pub fn move_times(&mut self, seconds: &[(usize, i64)], drags: bool) -> Result<()> {
        let (per_second, zero) = match self.scale {
            Scale::Decimals(decimals) => (10i128.pow(decimals.into()), 0),
            Scale::Date => (NANOSECONDS_PER_SECOND.into(), -i128::from(i64::MIN)),
        };
        for (index, &(first, second)) in seconds.iter().enumerate() {
            let next = seconds.get(index + 1).map_or(self.len(), |next| next.0);
            let is_dragged = |&record: &usize| {
                let has_same_time = self.times[record] == self.times[first];
                drags && (has_same_time || self.line_of(record) == self.line_of(first))
            };
            let dragged = (first + 1..next).take_while(is_dragged).count();
            let old_second = (i128::from(self.times[first].0) - zero).div_euclid(per_second);
            let shift = (i128::from(second) - old_second) * per_second;
            for record in first..=first + dragged {
                let moved = u64::try_from(i128::from(self.times[record].0) + shift);
                self.times[record].0 = moved.map_err(|_| {
                    Diagnostic::new(Kind::Trace, "the time is out of range")
                        .on_line(self.line_of(record))
                        .hint("dates must lie between the years 1678 and 2261")
                })?;
            }
        }
        Ok(())
    }
}
