//! Reads a line by remembering an earlier one that differed only in its values.
//!
//! A program writes each kind of record with the same keys in the same order. Once the parser has
//! read one, the text between the values only has to be compared. Any other line, and any value
//! with an escape or a list in it, goes to the parser.

use soloist_core::trace::FieldId;

use crate::offset_in;
use crate::scan::{Chunk, WIDTH};

/// What is done with a value.
#[derive(Clone, Copy, Default)]
pub(super) struct Use {
    /// Its column, if that decides the row's time or its events.
    pub column: Option<usize>,
    pub field: Option<FieldId>,
}

/// Text between two values, in pieces: the bytes, and which places of them count.
struct Gap {
    pieces: Vec<(Chunk, u32)>,
    length: usize,
}

pub(super) struct Template {
    values: Vec<(Gap, Use)>,
    /// Up to and including the line end.
    tail: Gap,
}

impl Gap {
    fn new(text: &str) -> Self {
        let piece = |bytes: &[u8]| {
            let padded = [bytes, &[0; WIDTH]].concat();
            (Chunk::at(&padded, 0).expect("it is padded"), (1 << bytes.len()) - 1)
        };
        Self { pieces: text.as_bytes().chunks(WIDTH).map(piece).collect(), length: text.len() }
    }

    /// Where it ends, if the text has it at `start`.
    #[inline(always)]
    fn passed(&self, text: &[u8], start: usize) -> Option<usize> {
        let mut at = start;
        for &(piece, places) in &self.pieces {
            if Chunk::at(text, at)?.places_like(piece) & places != places {
                return None;
            }
            at += WIDTH;
        }
        Some(start + self.length)
    }
}

impl Template {
    /// `values` are slices of `line`, in order. `None` if the line is no fit model.
    pub fn of<'t>(line: &str, values: impl Iterator<Item = (&'t str, Use)>) -> Option<Self> {
        let (mut gaps, mut end) = (Vec::new(), 0);
        for (value, own_use) in values {
            let start = offset_in(line, value).filter(|_| !value.starts_with('['))?;
            gaps.push((Gap::new(line.get(end..start)?), own_use));
            end = start + value.len();
        }
        line.ends_with('\n').then(|| Self { values: gaps, tail: Gap::new(&line[end..]) })
    }

    /// Calls `take` with each value that has a use, without its quotes, and with whether it had any.
    /// Returns the line's length, or `None` as soon as the line turns out to be another kind.
    #[inline(always)]
    pub fn read<'t>(
        &self,
        text: &'t str,
        mut take: impl FnMut(Use, &'t str, bool),
    ) -> Option<usize> {
        let (bytes, mut at) = (text.as_bytes(), 0);
        for (gap, own_use) in &self.values {
            let start = gap.passed(bytes, at)?;
            let is_quoted = *bytes.get(start)? == b'"';
            at = if is_quoted { string_end(bytes, start + 1)? } else { scalar_end(bytes, start)? };
            if own_use.column.is_some() || own_use.field.is_some() {
                let quote = usize::from(is_quoted);
                take(*own_use, text.get(start + quote..at - quote)?, is_quoted);
            }
        }
        self.tail.passed(bytes, at)
    }
}

/// After the closing quote.
#[inline(always)]
fn string_end(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let chunk = Chunk::at(text, at)?;
        let stops = chunk.places_of(b'"') | chunk.places_of(b'\\') | chunk.places_within(0, 0x1f);
        if stops != 0 {
            at += stops.trailing_zeros() as usize;
            return (text[at] == b'"').then_some(at + 1);
        }
        at += WIDTH;
    }
}

/// Of a number without an exponent, or a word.
#[inline(always)]
fn scalar_end(text: &[u8], start: usize) -> Option<usize> {
    let first = start + usize::from(text[start] == b'-');
    let whole_end = digits_end(text, first)?;
    match whole_end - first {
        0 => {
            let word = ["null", "true", "false"]
                .into_iter()
                .find(|own| text[start..].starts_with(own.as_bytes()));
            Some(start + word?.len())
        }
        2.. if text[first] == b'0' => None,
        _ if text[whole_end] == b'.' => {
            digits_end(text, whole_end + 1).filter(|&end| end > whole_end + 1)
        }
        _ => Some(whole_end),
    }
}

#[inline(always)]
fn digits_end(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let digits = Chunk::at(text, at)?.places_within(b'0', b'9').trailing_ones() as usize;
        at += digits;
        if digits < WIDTH {
            return Some(at);
        }
    }
}
