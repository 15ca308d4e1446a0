//! What a builder needs to hold a stretch of a log that is still growing.

use super::{Builder, NANOSECONDS_PER_SECOND, Scale};
use crate::time::{Clock, Time, Unit};
use crate::trace::field::Field;
use crate::trace::{EventId, FieldId};

/// Names that no record has any more still give hints, but a log may never stop making new ones.
const MOST_UNUSED_NAMES: usize = 4096;

#[doc(hidden)]
impl Builder {
    /// By record, in the ticks of [`Self::clock`].
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    /// `unit` is that of numeric times.
    pub fn clock(&self, unit: Unit) -> Clock {
        match self.scale {
            Scale::Decimals(decimals) => {
                Clock { unit, ticks_per_unit: 10u64.pow(decimals.into()), origin: None }
            }
            Scale::Date => Clock {
                unit: Unit::Second,
                ticks_per_unit: NANOSECONDS_PER_SECOND,
                origin: Some(i64::MIN),
            },
        }
    }

    /// How many records it has, with all the names of one line as one.
    pub fn row_count(&self) -> usize {
        self.records.row_count()
    }

    /// Whether a record is only another name for the one before it.
    pub fn is_alias(&self, record: usize) -> bool {
        self.records.aliases.contains(record)
    }

    /// Just the records that are kept, with dictionaries of just their texts.
    /// All the names of one line must be kept, or none.
    pub fn only(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let (old, clock) = (&self.records, self.clock(Unit::default()));
        let mut new = Self { scale: self.scale, ..Self::default() };
        let mut events = vec![None; old.names.len()];
        let mut event_of = |new: &mut Self, event: EventId| {
            let renamed = || EventId(new.records.names.intern(self.name(event)) as u16);
            *events[event.index()].get_or_insert_with(renamed)
        };
        for event in 0..old.names.len().min(MOST_UNUSED_NAMES) {
            event_of(&mut new, EventId(event as u16));
        }

        let (mut rows, mut lines) = (Vec::new(), old.lines());
        for record in (0..self.len()).filter(|&record| is_kept(record)) {
            let event = event_of(&mut new, self.events[record]);
            new.times.push(self.times[record]);
            new.events.push(event);
            new.records.push(lines(record));
            if self.is_alias(record) {
                new.records.mark_alias();
            } else {
                rows.push((old.row_of(record) as u32, self.times[record]));
            }
        }
        new.records.spellings = old.spellings.only(&rows, |time| clock.instant(time));

        let rows: Vec<u32> = rows.into_iter().map(|(row, _)| row).collect();
        for (id, (name, field)) in (0..).zip(old.field_names.iter().zip(&old.fields)) {
            let kept: Field = field.only(&rows);
            if kept.cell_count() == 0 && id as usize >= MOST_UNUSED_NAMES {
                continue;
            }
            let own = new.field(name);
            new.records.fields[own.0 as usize] = kept;
            if old.span_field == Some(FieldId(id)) {
                new.pair_spans_by(own);
            }
            if let Some(&(_, unit)) = old.units.iter().find(|unit| unit.0 == FieldId(id)) {
                new.set_unit(own, unit);
            }
        }
        new
    }
}
