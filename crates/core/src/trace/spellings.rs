//! How a log wrote its times, where a clock would write them otherwise.
//!
//! Rows in a row share an entry if their times have one text. Dates with an offset also share one
//! if they are in one style, as those can be written again from the time alone.

use std::borrow::Cow;
use std::ops::Range;

use jiff::Timestamp;

use super::interner::Strings;
use crate::time::{Time, iso_date};

/// Where the seconds end in `2024-05-17T10:05:03`.
const SECONDS_END: usize = 19;

#[derive(Clone, Debug, Default)]
pub(super) struct Spellings {
    rows: Vec<Range<u32>>,
    /// The text of each entry's first row.
    texts: Strings,
    /// Where the offset starts in the last text, if that stands for its style.
    last_offset: Option<usize>,
}

/// Where the offset starts, in a date that its time and its style can give back.
fn offset_start(text: &str) -> Option<usize> {
    let [
        _,
        _,
        _,
        _,
        b'-',
        _,
        _,
        b'-',
        _,
        _,
        b'T' | b' ',
        _,
        _,
        b':',
        _,
        _,
        b':',
        b'0'..=b'5',
        _,
        rest @ ..,
    ] = text.as_bytes()
    else {
        return None;
    };
    let (decimals, offset) = match rest {
        [decimals @ .., b'Z'] => (decimals, 1),
        [decimals @ .., b'+' | b'-', _, _, b':', _, _] => (decimals, 6),
        [decimals @ .., b'+' | b'-', b'0'..=b'2', _, b'0'..=b'5', _] => (decimals, 5),
        _ => return None,
    };
    let is_plain = match decimals {
        [] => true,
        [b'.', digits @ ..] => {
            (1..=9).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    };
    is_plain.then_some(text.len() - offset)
}

impl Spellings {
    /// Adds the row to the last entry, if it follows that and fits it.
    #[inline(always)]
    pub fn extend(&mut self, row: u32, text: &str) -> bool {
        let Some(last) = self.rows.last_mut().filter(|last| last.end >= row) else { return false };
        let (model, own) = (self.texts.last_bytes(), text.as_bytes());
        let fits = match self.last_offset {
            None => own == model,
            // The text is known to be a date, so its signs are enough to tell its style.
            Some(start) => {
                own.len() == model.len()
                    && [4, 7, 10, 13, 16, SECONDS_END].iter().all(|&sign| own[sign] == model[sign])
                    && own[17] < b'6'
                    && own[start - 1].is_ascii_digit()
                    && (start..own.len()).all(|at| own[at] == model[at])
            }
        };
        if fits {
            last.end = row + 1;
        }
        fits
    }

    pub fn push(&mut self, row: u32, text: &str) {
        self.rows.push(row..row + 1);
        self.texts.push(text);
        self.last_offset = offset_start(text).filter(|_| iso_date(text).is_some());
    }

    /// `instant` is the row's time, if it is a date.
    pub fn of(
        &self,
        row: u32,
        instant: impl FnOnce() -> Option<Timestamp>,
    ) -> Option<Cow<'_, str>> {
        let entry = self.rows.partition_point(|rows| rows.end <= row);
        let rows = self.rows.get(entry).filter(|rows| rows.contains(&row))?;
        let model = self.texts.get(entry);
        let restyled = (row > rows.start).then(|| in_the_style_of(model, instant()?)).flatten();
        Some(restyled.map_or(model.into(), Cow::Owned))
    }

    /// The rows whose texts are kept as they are. The others name their offset, and leave no doubt.
    pub fn literal(&self) -> impl Iterator<Item = (Range<u32>, &str)> {
        let entries = self.rows.iter().cloned().zip(self.texts.iter());
        entries.filter(|(_, text)| offset_start(text).is_none() || iso_date(text).is_none())
    }

    /// The entries of these rows, which are in order and are numbered anew. Each has its time.
    pub fn only(&self, rows: &[(u32, Time)], instant: impl Fn(Time) -> Option<Timestamp>) -> Self {
        let (mut kept, mut in_hand) = (Self::default(), 0..0);
        for (new_row, &(row, time)) in (0..).zip(rows) {
            if let Some(last) = kept.rows.last_mut().filter(|_| in_hand.contains(&row)) {
                last.end = new_row + 1;
            } else if let Some(text) = self.of(row, || instant(time)) {
                in_hand = self.rows[self.rows.partition_point(|rows| rows.end <= row)].clone();
                kept.push(new_row, &text);
            }
        }
        kept
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        self.texts.clear();
    }

    /// Adds the entries of `other`, whose row 0 comes after `rows_before` rows.
    pub fn append(&mut self, other: &Self, rows_before: u32) {
        self.rows
            .extend(other.rows.iter().map(|rows| rows.start + rows_before..rows.end + rows_before));
        self.texts.append(&other.texts);
        if !other.rows.is_empty() {
            self.last_offset = other.last_offset;
        }
    }
}

fn in_the_style_of(model: &str, instant: Timestamp) -> Option<String> {
    let (start, (_, offset)) = (offset_start(model)?, iso_date(model)?);
    let text = format!("{:.9}", offset?.to_datetime(instant));
    Some(
        [text.get(..10)?, &model[10..11], text.get(11..start.max(SECONDS_END))?, &model[start..]]
            .concat(),
    )
}
