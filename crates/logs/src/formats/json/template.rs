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

/// A piece of the text between two values, and the value after it if the text ends there.
struct Step {
    bytes: Chunk,
    /// Which places of `bytes` do not count.
    ignored: u32,
    length: usize,
    value: Option<Use>,
}

/// The last step has the line end.
pub(super) struct Template(Vec<Step>);

impl Template {
    /// `values` are slices of `line`, in order. `None` if the line is no fit model.
    pub fn of<'t>(line: &str, values: impl Iterator<Item = (&'t str, Use)>) -> Option<Self> {
        let (mut template, mut end) = (Self(Vec::new()), 0);
        for (value, own_use) in values {
            let start = offset_in(line, value).filter(|_| !value.starts_with('['))?;
            template.add_text(line.get(end..start)?);
            template.0.last_mut()?.value = Some(own_use);
            end = start + value.len();
        }
        template.add_text(&line[end..]);
        line.ends_with('\n').then_some(template)
    }

    fn add_text(&mut self, text: &str) {
        self.0.extend(text.as_bytes().chunks(WIDTH).map(|piece| Step {
            bytes: Chunk::at(&[piece, &[0; WIDTH]].concat(), 0).expect("it is padded"),
            ignored: u32::MAX << piece.len(),
            length: piece.len(),
            value: None,
        }));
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
        for step in &self.0 {
            if Chunk::at(bytes, at)?.places_like(step.bytes) | step.ignored != u32::MAX {
                return None;
            }
            at += step.length;
            let Some(own_use) = &step.value else { continue };
            let (start, is_quoted) = (at, *bytes.get(at)? == b'"');
            at = if is_quoted { string_end(bytes, start + 1)? } else { scalar_end(bytes, start)? };
            if own_use.column.is_some() || own_use.field.is_some() {
                let quote = usize::from(is_quoted);
                take(*own_use, text.get(start + quote..at - quote)?, is_quoted);
            }
        }
        Some(at)
    }
}

/// After the closing quote.
#[inline(always)]
fn string_end(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let chunk = Chunk::at(text, at)?;
        let stops = chunk.places_of(b'"') | chunk.places_of(b'\\') | chunk.places_up_to(0x1f);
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
