//! What a log says of each record besides its time and event. Sorting and cases share it unmoved.

use std::sync::OnceLock;

use super::aliases::Aliases;
use super::by_row::ByRow;
use super::field::Field;
use super::ids::FieldId;
use super::interner::Interner;
use super::spellings::Spellings;
use crate::time::Unit;

/// A line is found by adding up at most this many steps.
const RECORDS_PER_CHECKPOINT: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Records {
    pub names: Interner,
    pub field_names: Interner,
    /// In the order of their names.
    pub fields: Vec<Field>,
    pub span_field: Option<FieldId>,
    /// The units that the format gives to fields whose names have none.
    pub units: Vec<(FieldId, Unit)>,
    pub aliases: Aliases,
    /// The first record and the name of each file, if there are several.
    pub files: Vec<(usize, String)>,
    by_row: OnceLock<ByRow>,
    /// Lines since the record before: a byte per record keeps long logs small.
    line_steps: Vec<u8>,
    line_checkpoints: Vec<(usize, u64)>,
    last_line: u64,
    pub spellings: Spellings,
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
        self.fields.iter_mut().for_each(Field::clear);
        self.aliases.clear();
        self.line_steps.clear();
        self.line_checkpoints.clear();
        self.last_line = 0;
        self.spellings.clear();
    }

    pub fn field(&mut self, name: &str) -> FieldId {
        let id = self.field_names.intern(name);
        self.fields.resize_with(self.field_names.len(), Field::default);
        FieldId(id)
    }

    pub fn set_unit(&mut self, field: FieldId, unit: Unit) {
        self.units.retain(|&(other, _)| other != field);
        self.units.push((field, unit));
    }

    /// Makes the last record share the row of the one before it.
    #[inline]
    pub fn mark_alias(&mut self) {
        self.aliases.mark(self.line_steps.len() - 1);
    }

    #[inline]
    pub fn row_of(&self, record: usize) -> usize {
        self.aliases.row_of(record)
    }

    #[inline]
    pub fn row_count(&self) -> usize {
        self.line_steps.len() - self.aliases.count()
    }

    pub fn by_row(&self) -> &ByRow {
        self.by_row.get_or_init(|| ByRow::new(&self.fields, self.row_count()))
    }

    pub fn cell_count(&self) -> usize {
        self.fields.iter().map(Field::cell_count).sum()
    }

    pub fn line(&self, record: usize) -> u64 {
        let after = self.line_checkpoints.partition_point(|&(first, _)| first <= record);
        let (first, line) = self.line_checkpoints[after - 1];
        line + self.line_steps[first + 1..record + 1]
            .iter()
            .map(|&step| u64::from(step))
            .sum::<u64>()
    }

    /// [`Self::line`], but quick for records that follow each other.
    pub fn lines(&self) -> impl FnMut(usize) -> u64 {
        let (mut last, mut checkpoints) = (None, self.line_checkpoints.iter().peekable());
        move |record| {
            while checkpoints.next_if(|checkpoint| checkpoint.0 < record).is_some() {}
            let is_checkpoint = checkpoints.peek().is_some_and(|checkpoint| checkpoint.0 == record);
            let line = match last {
                Some((before, line)) if before + 1 == record && !is_checkpoint => {
                    line + u64::from(self.line_steps[record])
                }
                _ => self.line(record),
            };
            last = Some((record, line));
            line
        }
    }

    /// Each record whose time is kept as it was written, with that text.
    pub fn all_written(&self) -> impl Iterator<Item = (usize, &str)> {
        let mut entries = self.spellings.literal().peekable();
        (0..self.line_steps.len())
            .map_while(move |record| {
                let row = self.row_of(record) as u32;
                while entries.next_if(|(rows, _)| rows.end <= row).is_some() {}
                entries.peek().map(|(rows, text)| rows.contains(&row).then_some((record, *text)))
            })
            .flatten()
    }

    /// Adds the records of `other`, whose line 1 comes after `lines_before` lines.
    pub fn append(&mut self, other: &Self, lines_before: u64) {
        let first = self.line_steps.len();
        let rows_before = self.row_count();
        let own_ids: Vec<_> = other.field_names.iter().map(|name| self.field(name)).collect();
        for (id, field) in own_ids.iter().zip(&other.fields) {
            self.fields[id.0 as usize].append(field, rows_before);
        }
        self.span_field = self.span_field.or(other.span_field.map(|id| own_ids[id.0 as usize]));
        other.units.iter().for_each(|&(id, unit)| self.set_unit(own_ids[id.0 as usize], unit));
        self.aliases.append(&other.aliases, first);
        if !other.line_steps.is_empty() {
            self.line_steps.extend_from_slice(&other.line_steps);
            let moved = |&(record, line): &(usize, u64)| (first + record, lines_before + line);
            self.line_checkpoints.extend(other.line_checkpoints.iter().map(moved));
            self.last_line = lines_before + other.last_line;
        }
        self.spellings.append(&other.spellings, rows_before as u32);
    }
}
