//! What a log says of each record besides its time and event. Sorting and cases share it unmoved.

use super::interner::{Interner, Strings};
use super::{FieldId, ValueId};

/// A line is found by adding up at most this many steps.
const RECORDS_PER_CHECKPOINT: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Records {
    pub names: Interner,
    pub fields: Interner,
    pub values: Interner,
    pub span_field: Option<FieldId>,
    /// Where each record's data starts, up to the last record that has any.
    data_starts: Vec<u32>,
    data: Vec<(FieldId, ValueId)>,
    /// Lines since the record before: a byte per record keeps long logs small.
    line_steps: Vec<u8>,
    line_checkpoints: Vec<(usize, u64)>,
    last_line: u64,
    /// The records whose time the clock would spell differently, and their spellings.
    written_records: Vec<u32>,
    written_times: Strings,
}

impl Records {
    #[inline]
    pub fn push(&mut self, line: u64) {
        let (record, step) = (self.line_steps.len(), line.wrapping_sub(self.last_line));
        if step > u8::MAX.into() || record.is_multiple_of(RECORDS_PER_CHECKPOINT) {
            self.line_checkpoints.push((record, line));
        }
        self.line_steps.push(step as u8);
        self.last_line = line;
    }

    /// Adds `count` records, one to a line from `line` on.
    #[inline]
    pub fn push_lines(&mut self, line: u64, count: usize) {
        if count == 0 {
            return;
        }
        let first = self.line_steps.len();
        self.push(line);
        self.line_steps.resize(first + count, 1);
        let next = (first + 1).next_multiple_of(RECORDS_PER_CHECKPOINT);
        let checkpoints = (next..first + count).step_by(RECORDS_PER_CHECKPOINT);
        self.line_checkpoints
            .extend(checkpoints.map(|record| (record, line + (record - first) as u64)));
        self.last_line = line + count as u64 - 1;
    }

    pub fn clear(&mut self) {
        self.values.clear();
        self.data_starts.clear();
        self.data.clear();
        self.line_steps.clear();
        self.line_checkpoints.clear();
        self.last_line = 0;
        self.written_records.clear();
        self.written_times.clear();
    }

    pub fn repeat_data(&mut self) {
        let previous = self.line_steps.len().checked_sub(2);
        if let Some(&start) = previous.and_then(|previous| self.data_starts.get(previous)) {
            self.data_starts.push(self.data.len() as u32);
            self.data.extend_from_within(start as usize..);
        }
    }

    pub fn add_datum(&mut self, field: FieldId, text: &str) {
        self.data_starts.resize(self.line_steps.len(), self.data.len() as u32);
        self.data.push((field, ValueId(self.values.intern(text))));
    }

    pub fn set_written(&mut self, text: &str) {
        self.written_records.push(self.line_steps.len() as u32 - 1);
        self.written_times.push(text);
    }

    pub fn data_len(&self) -> usize {
        self.data.len()
    }

    #[inline]
    pub fn data(&self, record: usize) -> &[(FieldId, ValueId)] {
        let start =
            |record| self.data_starts.get(record).map_or(self.data.len(), |&at| at as usize);
        &self.data[start(record)..start(record + 1)]
    }

    pub fn line(&self, record: usize) -> u64 {
        let after = self.line_checkpoints.partition_point(|&(first, _)| first <= record);
        let (first, line) = self.line_checkpoints[after - 1];
        line + self.line_steps[first + 1..record + 1]
            .iter()
            .map(|&step| u64::from(step))
            .sum::<u64>()
    }

    pub fn written(&self, record: usize) -> Option<&str> {
        let index = self.written_records.binary_search(&(record as u32)).ok()?;
        Some(self.written_times.get(index))
    }

    pub fn all_written(&self) -> impl Iterator<Item = (usize, &str)> {
        self.written_records.iter().map(|&record| record as usize).zip(self.written_times.iter())
    }

    /// Adds the records of `other`, whose line 1 comes after `lines_before` lines.
    pub fn append(&mut self, other: &Self, lines_before: u64) {
        let first = self.line_steps.len();
        let fields: Vec<_> =
            other.fields.iter().map(|name| FieldId(self.fields.intern(name))).collect();
        self.span_field =
            self.span_field.or(other.span_field.map(|field| fields[field.0 as usize]));
        if !other.data.is_empty() {
            let values: Vec<_> =
                other.values.iter().map(|text| ValueId(self.values.intern(text))).collect();
            let offset = self.data.len() as u32;
            self.data_starts.resize(first, offset);
            self.data_starts.extend(other.data_starts.iter().map(|start| start + offset));
            let renumber = |&(field, value): &(FieldId, ValueId)| {
                (fields[field.0 as usize], values[value.index()])
            };
            self.data.extend(other.data.iter().map(renumber));
        }
        if !other.line_steps.is_empty() {
            self.line_steps.extend_from_slice(&other.line_steps);
            let moved = |&(record, line): &(usize, u64)| (first + record, lines_before + line);
            self.line_checkpoints.extend(other.line_checkpoints.iter().map(moved));
            self.last_line = lines_before + other.last_line;
        }
        self.written_records
            .extend(other.written_records.iter().map(|record| record + first as u32));
        self.written_times.append(&other.written_times);
    }
}
