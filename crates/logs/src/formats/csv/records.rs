//! Cuts CSV text into records and cells.
//!
//! `csv-core` reads the cells. Records are found here, because a quote that is never closed must
//! cost one line, not every line up to the next quote.

use csv_core::{ReadRecordResult, ReaderBuilder, Terminator};

use crate::scan::{Chunk, WIDTH};

/// The first record of a text.
pub(super) struct Record<'a> {
    /// With its line end.
    pub text: &'a str,
    pub has_quotes: bool,
    /// It ends inside a quoted cell.
    pub is_cut_short: bool,
}

/// The record that `text` starts with. `None` if text still to come may change it.
#[inline]
pub(super) fn first_record(text: &str, delimiter: u8, is_all: bool) -> Option<Record<'_>> {
    let bytes = text.as_bytes();
    let record = |end, has_quotes, is_cut_short| {
        Some(Record { text: &text[..end], has_quotes, is_cut_short })
    };
    let (mut at, mut has_quotes) = (0, false);
    loop {
        let Some(found) = memchr::memchr2(b'\n', b'"', &bytes[at..]).map(|found| at + found) else {
            return record(text.len(), has_quotes, false).filter(|_| is_all);
        };
        if bytes[found] == b'\n' {
            return record(found + 1, has_quotes, false);
        }
        at = found + 1;
        if found > 0 && bytes[found - 1] != delimiter {
            continue;
        }
        has_quotes = true;
        let close = closing_quote(bytes, at);
        if !is_all && close.is_none_or(|close| close + 1 == bytes.len()) {
            return None;
        }
        let ends_cell = |close: usize| {
            bytes
                .get(close + 1)
                .is_none_or(|&next| next == delimiter || next == b'\n' || next == b'\r')
        };
        let line_end =
            |within: usize| memchr::memchr(b'\n', &bytes[at..within]).map(|end| at + end + 1);
        match close {
            Some(close) if ends_cell(close) || line_end(close).is_none() => at = close + 1,
            _ => return record(line_end(bytes.len()).unwrap_or(bytes.len()), true, true),
        }
    }
}

fn closing_quote(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

pub(super) fn after_last_record(text: &str, delimiter: u8) -> Option<usize> {
    // Up to the first quote, every line is a record.
    let plain = memchr::memchr(b'"', text.as_bytes()).unwrap_or(text.len());
    let mut end = memchr::memrchr(b'\n', &text.as_bytes()[..plain]).map_or(0, |end| end + 1);
    while let Some(record) = first_record(&text[end..], delimiter, false) {
        end += record.text.len();
    }
    Some(end)
}

/// Splits records into cells.
pub(super) struct Splitter {
    delimiter: u8,
    /// Made when a quote first calls for it.
    reader: Option<csv_core::Reader>,
    unquoted: Vec<u8>,
    ends: Vec<usize>,
}

pub(super) struct Cells<'a> {
    text: &'a str,
    ends: &'a [usize],
    /// How many bytes lie between two cells of `text`.
    gap: usize,
    /// The record as it was written, and its delimiter, if it has quotes.
    quoted: Option<(&'a str, u8)>,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, reader: None, unquoted: Vec::new(), ends: Vec::new() }
    }

    /// The record that `text` starts with, and its cells.
    #[inline(always)]
    pub fn next<'a>(&'a mut self, text: &'a str) -> Option<(Record<'a>, Cells<'a>)> {
        let Some(end) = self.split_plain(text.as_bytes()) else {
            let record = first_record(text, self.delimiter, true)?;
            let cells = self.split(&record);
            return Some((record, cells));
        };
        let record = Record { text: &text[..=end], has_quotes: false, is_cut_short: false };
        Some((record, Cells { text, ends: &self.ends, gap: 1, quoted: None }))
    }

    /// Finds the cells and the end of a line in one pass. `None` if it has a quote, or is the last.
    #[inline(always)]
    fn split_plain(&mut self, text: &[u8]) -> Option<usize> {
        self.ends.clear();
        let mut start = 0;
        loop {
            let chunk = Chunk::at(text, start)?;
            let stops = chunk.places_of(b'\n') | chunk.places_of(b'"');
            let before_stop = stops.wrapping_sub(1) & !stops;
            let mut delimiters = chunk.places_of(self.delimiter) & before_stop;
            while delimiters != 0 {
                self.ends.push(start + delimiters.trailing_zeros() as usize);
                delimiters &= delimiters - 1;
            }
            if stops != 0 {
                let stop = start + stops.trailing_zeros() as usize;
                self.ends.push(stop);
                return (text[stop] == b'\n').then_some(stop);
            }
            start += WIDTH;
        }
    }

    /// A cell that is cut short is left out.
    pub fn split<'a>(&'a mut self, record: &Record<'a>) -> Cells<'a> {
        let text = record.text.strip_suffix('\n').unwrap_or(record.text);
        self.ends.clear();
        if record.has_quotes {
            return self.unquote(text, record.is_cut_short);
        }
        // Without quotes there is nothing to rewrite, so the cells are read in place.
        let delimiters = text.bytes().enumerate().filter(|&(_, byte)| byte == self.delimiter);
        self.ends.extend(delimiters.map(|(at, _)| at));
        self.ends.push(text.len());
        Cells { text, ends: &self.ends, gap: 1, quoted: None }
    }

    fn unquote<'a>(&'a mut self, text: &'a str, is_cut_short: bool) -> Cells<'a> {
        let reader = self.reader.get_or_insert_with(|| {
            ReaderBuilder::new()
                .delimiter(self.delimiter)
                .terminator(Terminator::Any(b'\n'))
                .build()
        });
        reader.reset();
        self.unquoted.resize(text.len() + 1, 0);
        self.ends.resize(memchr::memchr_iter(self.delimiter, text.as_bytes()).count() + 2, 0);
        let (outcome, _, length, mut count) =
            reader.read_record(text.as_bytes(), &mut self.unquoted, &mut self.ends);
        if outcome == ReadRecordResult::InputEmpty && !is_cut_short {
            count +=
                reader.read_record(&[], &mut self.unquoted[length..], &mut self.ends[count..]).3;
        }
        let quoted = Some((text, self.delimiter));
        // Only ASCII quotes and delimiters were taken out, so the rest is still UTF-8.
        let text = str::from_utf8(&self.unquoted[..length]).unwrap_or_default();
        Cells { text, ends: &self.ends[..count], gap: 0, quoted }
    }
}

impl<'a> Cells<'a> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Empty past the last cell.
    #[inline(always)]
    fn untrimmed(&self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |previous| self.ends[previous] + self.gap);
        self.text.get(start..end).unwrap_or_default()
    }

    /// A cell as a name or a time: without spaces at its ends.
    #[inline(always)]
    pub fn get(&self, column: usize) -> &'a str {
        let cell = self.untrimmed(column);
        if has_plain_ends(cell) { cell } else { without_padding(cell).trim() }
    }

    /// A cell as data: spaces inside its quotes are part of it.
    #[inline(always)]
    pub fn value(&self, column: usize) -> &'a str {
        let cell = self.untrimmed(column);
        if has_plain_ends(cell) {
            return cell;
        }
        let after_quotes =
            self.quoted.and_then(|(record, delimiter)| after_quotes(record, delimiter, column));
        match after_quotes.filter(|rest| rest.chars().all(is_padding)) {
            Some(padding) => cell.strip_suffix(padding).unwrap_or(cell),
            None => without_padding(cell),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(|column| self.get(column))
    }
}

#[inline]
fn has_plain_ends(cell: &str) -> bool {
    matches!(cell.as_bytes(), [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'])
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\u{feff}')
}

fn without_padding(cell: &str) -> &str {
    let trimmed = cell.trim_matches(is_padding);
    // After `, ` a quote does not open a cell, though whoever wrote it meant it to.
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}

/// What follows the closing quote of a cell, up to its end. `None` for a cell without quotes.
fn after_quotes(record: &str, delimiter: u8, column: usize) -> Option<&str> {
    let bytes = record.as_bytes();
    let (mut start, mut rest) = (0, None);
    for _ in 0..=column {
        let is_quoted = bytes.get(start) == Some(&b'"');
        let outside = if is_quoted { closing_quote(bytes, start + 1)? + 1 } else { start };
        let length = memchr::memchr(delimiter, bytes.get(outside..)?);
        let end = length.map_or(bytes.len(), |length| outside + length);
        rest = is_quoted.then(|| &record[outside..end]);
        start = end + 1;
    }
    rest
}
