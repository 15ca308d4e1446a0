//! The data row by row, with one numbering of texts for all fields.
//!
//! This is for printing a whole trace and for programs that walk one. No engine reads it, so it is
//! made on first use.

use super::field::Field;
use super::ids::{FieldId, ValueId};
use super::interner::Interner;

#[derive(Clone, Debug)]
pub(super) struct ByRow {
    pub texts: Interner,
    /// Where each row starts in `data`, and where the last ends.
    starts: Vec<u32>,
    data: Vec<(FieldId, ValueId)>,
}

impl ByRow {
    pub fn new(fields: &[Field], row_count: usize) -> Self {
        // A counting sort of the cells by row.
        let mut starts = vec![0; row_count + 1];
        for (row, _) in fields.iter().flat_map(Field::cells) {
            starts[row + 1] += 1;
        }
        for row in 0..row_count {
            starts[row + 1] += starts[row];
        }
        let mut texts = Interner::default();
        let mut data = vec![(FieldId(0), ValueId(0)); starts[row_count] as usize];
        let mut next_free = starts.clone();
        for (id, field) in (0..).map(FieldId).zip(fields) {
            let values: Vec<_> = field.texts().map(|text| ValueId(texts.intern(text))).collect();
            for (row, code) in field.cells() {
                data[next_free[row] as usize] = (id, values[code.index()]);
                next_free[row] += 1;
            }
        }
        Self { texts, starts, data }
    }

    pub fn data(&self, row: usize) -> &[(FieldId, ValueId)] {
        &self.data[self.starts[row] as usize..self.starts[row + 1] as usize]
    }
}
