//! Collects the records of a log, in any order, and makes a trace of them.

mod retime;
mod stretch;

use std::sync::Arc;

use super::field::Field;
use super::records::Records;
use super::{EventId, FieldId, Stamp, Trace};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::time::{Clock, Time, Unit};

pub const MAX_EVENT_NAMES: usize = u16::MAX as usize;
/// Occurrences and data are numbered in 32 bits.
const MAX_EVENTS: usize = 4_000_000_000;
const NANOSECONDS_PER_SECOND: u64 = 1_000_000_000;
const MILLISECOND: u64 = 1_000_000;

impl Stamp {
    #[inline]
    fn split(self) -> (u64, Scale) {
        match self {
            Self::Number { digits, decimals } => (digits, Scale::Decimals(decimals)),
            Self::Date(nanoseconds) => (nanoseconds.abs_diff(i64::MIN), Scale::Date),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    Decimals(u8),
    /// Nanoseconds since the earliest date that 64 bits hold.
    Date,
}

#[derive(Clone, Debug)]
pub struct Builder {
    scale: Scale,
    times: Vec<Time>,
    pub(super) events: Vec<EventId>,
    pub(super) records: Records,
}

impl Default for Builder {
    fn default() -> Self {
        let mut records = Records::default();
        records.names.intern("");
        Self { scale: Scale::Decimals(0), times: Vec::new(), events: Vec::new(), records }
    }
}

impl Builder {
    pub fn len(&self) -> usize {
        self.events.len()
    }

    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    #[inline]
    pub fn event(&mut self, name: &str) -> Result<EventId> {
        u16::try_from(self.records.names.intern(name)).map(EventId).map_err(|_| {
            Diagnostic::limit(format!(
                "the log has more than {MAX_EVENT_NAMES} different event names"
            ))
            .hint("name events by their kind, and keep ids, paths and messages as data; in a table, --event-column names another column")
        })
    }

    /// The event, if the name is quickly seen to have been given before.
    #[inline(always)]
    pub fn known_event(&self, name: &str) -> Option<EventId> {
        self.records.names.recall(name).and_then(|id| id.try_into().ok()).map(EventId)
    }

    pub fn name(&self, event: EventId) -> &str {
        self.records.names.text(event.0.into())
    }

    pub fn field(&mut self, name: &str) -> FieldId {
        self.records.field(name)
    }

    /// Adds one occurrence. After an error the builder is as it was.
    #[inline(always)]
    pub fn push(&mut self, stamp: Stamp, event: EventId, line: u64) -> Result<()> {
        let (mut ticks, scale) = stamp.split();
        if scale != self.scale {
            ticks *= self.admit(scale, ticks).map_err(|error| error.on_line(line))?;
        }
        self.times.push(Time(ticks));
        self.events.push(event);
        self.records.push(line);
        Ok(())
    }

    /// Lets `fill` add whole times and their events, one to a line from `line` on, and returns how
    /// many it added. It is not called while times are kept in another scale.
    #[inline]
    pub(super) fn push_lines(
        &mut self,
        line: u64,
        fill: impl FnOnce(&mut Vec<Time>, &mut Vec<EventId>),
    ) -> u64 {
        let before = self.len();
        if self.scale == Scale::Decimals(0) {
            fill(&mut self.times, &mut self.events);
        }
        let count = self.len() - before;
        self.records.push_lines(line, count);
        count as u64
    }

    /// Adds another name for the last occurrence, which shares its time, line and data.
    #[inline]
    pub fn push_alias(&mut self, event: EventId, line: u64) {
        self.times.extend_from_within(self.times.len() - 1..);
        self.events.push(event);
        self.records.push(line);
        self.records.mark_alias();
    }

    /// Gives the last occurrence a value. Several values of one field are a list.
    #[inline]
    pub fn datum(&mut self, field: FieldId, text: &str) {
        let row = self.records.row_count() - 1;
        self.records.fields[field.0 as usize].push(row, text);
    }

    /// The same, if the field is quickly seen to have had this text before. Returns whether it was.
    #[inline(always)]
    pub fn known_datum(&mut self, field: FieldId, text: &str) -> bool {
        let row = self.records.row_count() - 1;
        self.records.fields[field.0 as usize].push_recalled(row, text)
    }

    /// Whether the last occurrence has a value of this field.
    #[inline]
    pub fn has_datum(&self, field: FieldId) -> bool {
        self.records.fields[field.0 as usize].has_row(self.records.row_count() - 1)
    }

    /// Keeps the log's spelling of the last record's time, for reports.
    pub fn written_time(&mut self, text: &str) {
        let row = self.records.row_count() as u32 - 1;
        if !self.records.spellings.extend(row, text) {
            self.records.spellings.push(row, text);
        }
    }

    /// The same, unless a clock would write the time just so. An empty text is no spelling.
    #[inline(always)]
    pub fn spelled(&mut self, stamp: Stamp, text: &str) {
        let row = self.records.row_count() as u32 - 1;
        if !self.records.spellings.extend(row, text) && !text.is_empty() && !stamp.is_shown_as(text)
        {
            self.records.spellings.push(row, text);
        }
    }

    /// Names the field that ties each `NAME_start` to its own `NAME_end`.
    pub fn pair_spans_by(&mut self, field: FieldId) {
        self.records.span_field = Some(field);
    }

    /// Says that a field's numbers are durations in this unit.
    pub fn set_unit(&mut self, field: FieldId, unit: Unit) {
        self.records.set_unit(field, unit);
    }

    /// Forgets the records, and keeps the memory and the ids of events and fields.
    pub fn clear(&mut self) {
        self.scale = Scale::Decimals(0);
        self.times.clear();
        self.events.clear();
        self.records.clear();
    }

    /// Makes appending `part` cheap, also after it has been cleared and filled again.
    /// From then on it may be appended to this builder only.
    pub fn share_texts(&mut self, part: &mut Self) {
        for (name, field) in part.records.field_names.iter().zip(&mut part.records.fields) {
            let own = self.records.field(name);
            self.records.fields[own.0 as usize].share_texts(field);
        }
    }

    /// Adds a later part of the same log, whose line 1 comes after `lines_before` lines.
    pub fn append(&mut self, other: &Self, lines_before: u64) -> Result<()> {
        let events =
            other.records.names.iter().map(|name| self.event(name)).collect::<Result<Vec<_>>>()?;
        let mut factor = 1;
        if other.scale != self.scale
            && let Some(largest) = other.times.iter().max()
        {
            let first_line = lines_before + other.records.line(0);
            factor =
                self.admit(other.scale, largest.0).map_err(|error| error.on_line(first_line))?;
        }
        match factor {
            1 => self.times.extend_from_slice(&other.times),
            _ => self.times.extend(other.times.iter().map(|time| Time(time.0 * factor))),
        }
        if events.iter().map(|event| event.index()).eq(0..events.len()) {
            self.events.extend_from_slice(&other.events);
        } else {
            self.events.extend(other.events.iter().map(|event| events[event.index()]));
        }
        self.records.append(&other.records, lines_before);
        Ok(())
    }

    /// Sorts the records and joins equal times. `unit` is that of numeric times.
    pub fn finish(mut self, unit: Unit) -> Result<Trace> {
        if self.is_empty() {
            return Err(Diagnostic::new(Kind::Trace, "the trace has no events")
                .hint("a trace needs at least one line such as `@0 start`"));
        }
        if self.len().max(self.records.cell_count()) > MAX_EVENTS {
            return Err(Diagnostic::limit(format!(
                "the log has more than {MAX_EVENTS} events or values"
            )));
        }
        let mut order = Vec::new();
        // One pass tells of most logs that there is nothing to sort and nothing to join.
        let rising = rising_length(&self.times);
        if !self.times[rising - 1..].is_sorted() {
            order = (0..self.len() as u32).collect();
            order.sort_by_key(|&record| self.times[record as usize]);
            self.times = order.iter().map(|&record| self.times[record as usize]).collect();
            self.events = order.iter().map(|&record| self.events[record as usize]).collect();
        }
        let clock = match self.scale {
            Scale::Decimals(_) => self.clock(unit),
            Scale::Date => start_dates_at_zero(&mut self.times),
        };
        self.records.fields.iter_mut().for_each(Field::finish);
        let (times, events, records) = (self.times, self.events, Arc::new(self.records));
        let trace = Trace {
            clock,
            times,
            firsts: Vec::new(),
            events,
            order,
            records,
            is_by_position: false,
            shows_utc: false,
        };
        Ok(if rising == trace.times.len() { trace } else { trace.with_equal_times_joined() })
    }

    /// Makes room for times in another scale, up to `largest`, and returns what to multiply them by.
    #[cold]
    fn admit(&mut self, scale: Scale, largest: u64) -> Result<u64> {
        let too_wide = || {
            Diagnostic::new(Kind::Trace, "the times do not fit in 64 bits with this many decimals")
                .hint("write fewer decimals, or start the times nearer to 0")
        };
        let factor = |decimals: u8, largest: u64| {
            let factor = 10u64.checked_pow(decimals.into());
            factor.filter(|factor| factor.checked_mul(largest).is_some()).ok_or_else(too_wide)
        };
        match (self.scale, scale) {
            (Scale::Decimals(ours), Scale::Decimals(theirs)) if theirs < ours => {
                return factor(ours - theirs, largest);
            }
            (Scale::Decimals(ours), Scale::Decimals(theirs)) => {
                factor(theirs, 1)?;
                let factor =
                    factor(theirs - ours, self.times.iter().max().map_or(0, |time| time.0))?;
                self.times.iter_mut().for_each(|time| time.0 *= factor);
            }
            _ if self.is_empty() => {}
            _ => {
                return Err(Diagnostic::new(Kind::Trace, "the log mixes dates and numeric times")
                    .hint("write every time as a date, or every time as a number"));
            }
        }
        self.scale = scale;
        Ok(1)
    }
}

/// How many times at the start are each later than the one before.
fn rising_length(times: &[Time]) -> usize {
    1 + times.windows(2).take_while(|pair| pair[0] < pair[1]).count()
}

/// Counts from the first date, in the coarsest power of ten of a second that loses nothing.
fn start_dates_at_zero(times: &mut [Time]) -> Clock {
    let first = times[0].0;
    let (mut tick, mut checked) = (NANOSECONDS_PER_SECOND, first);
    for time in times.iter() {
        // Dividing is slow, and a constant divisor settles the usual case without.
        let step = time.0 - checked;
        if tick <= MILLISECOND && step.is_multiple_of(MILLISECOND) || step == 0 {
            continue;
        }
        while !step.is_multiple_of(tick) {
            tick /= 10;
        }
        checked = time.0;
    }
    match tick {
        MILLISECOND => times.iter_mut().for_each(|time| time.0 = (time.0 - first) / MILLISECOND),
        NANOSECONDS_PER_SECOND => {
            times.iter_mut().for_each(|time| time.0 = (time.0 - first) / NANOSECONDS_PER_SECOND)
        }
        _ => times.iter_mut().for_each(|time| time.0 = (time.0 - first) / tick),
    }
    let origin = Some(i64::MIN.wrapping_add_unsigned(first));
    Clock { unit: Unit::Second, ticks_per_unit: NANOSECONDS_PER_SECOND / tick, origin }
}
