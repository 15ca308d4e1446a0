//! Makes a field out of pieces of what the records have already.

use std::ops::Range;

use super::field::Field;
use super::{Builder, FieldId};

impl Builder {
    /// Gives each record that lacks `field` the piece that `find` sees in the first of its values,
    /// or else of its names, that has one. `find` is asked once for each different text.
    pub fn derive(&mut self, field: FieldId, find: impl Fn(&str) -> Option<Range<usize>>) {
        let (records, own) = (&self.records, &self.records.fields[field.0 as usize]);
        let mut found: Vec<Option<&str>> = vec![None; records.row_count()];
        for source in &records.fields {
            let pieces: Vec<_> =
                source.texts().map(|text| find(text).map(|range| &text[range])).collect();
            source.cells().for_each(|(row, code)| found[row] = found[row].or(pieces[code.index()]));
        }
        let pieces: Vec<_> =
            records.names.iter().map(|text| find(text).map(|range| &text[range])).collect();
        for (record, event) in self.events.iter().enumerate() {
            let row = records.row_of(record);
            found[row] = found[row].or(pieces[event.index()]);
        }

        let (mut derived, mut given) = (Field::default(), own.cells().peekable());
        for (row, piece) in found.into_iter().enumerate() {
            while let Some((_, code)) = given.next_if(|cell| cell.0 == row) {
                derived.push(row, own.text(code));
            }
            if let Some(piece) = piece.filter(|_| !derived.has_row(row)) {
                derived.push(row, piece);
            }
        }
        drop(given);
        self.records.fields[field.0 as usize] = derived;
    }

    pub fn has_values(&self, field: FieldId) -> bool {
        self.records.fields[field.0 as usize].cell_count() > 0
    }
}
