//! Gathers lines into records. The lines of several containers or streams may be shuffled together.

use std::borrow::Cow;
use std::collections::HashMap;

use super::layouts::{ANY, Family};
use super::repeats::{self, Repeats};
use super::style::{Head, Style};
use super::template::{BLANKS, Fields};

/// A line finds its record across at most this many lines of other records.
pub(super) const REACH: u64 = 100;

pub(super) struct Record<'t> {
    pub head: Head<'t>,
    pub source: &'t str,
    /// All its lines.
    pub text: Cow<'t, str>,
    /// Where the head ends in the text.
    pub body_start: usize,
    pub first_line: u64,
    /// The last line that needs this record.
    pub last_line: u64,
    /// Whether the rest of its last line is still to come.
    pub is_partial: bool,
    /// Its first line that has no time and is not indented either.
    pub untimed: Option<(u64, &'t str)>,
    pub repeats: Option<Repeats>,
}

impl Record<'_> {
    /// Whether it takes its time from the record above it.
    pub fn lacks_time(&self) -> bool {
        self.untimed.is_some_and(|(line, _)| line == self.first_line)
    }
}

/// The records of a text that starts with one.
pub(super) fn gather<'t>(text: &'t str, style: &Style) -> Vec<Record<'t>> {
    let mut gathered = Gathered { records: Vec::new(), latest: HashMap::new() };
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        match style.head(line) {
            Some((source, head)) => gathered.add_timed(source, head, line, number),
            None => gathered.add_untimed(style, line, number),
        }
    }
    gathered.records
}

struct Gathered<'t> {
    records: Vec<Record<'t>>,
    /// The last record of each source and stream.
    latest: HashMap<[&'t str; 2], usize>,
}

impl<'t> Gathered<'t> {
    fn add_timed(&mut self, source: &'t str, head: Head<'t>, line: &'t str, number: u64) {
        if head.layout.family == Family::Cri {
            return self.add_piece(source, head, line, number);
        }
        let repeats = repeats::of_last_message(head.rest).map(|count| Repeats {
            count,
            record: self.last_of_host(head.fields.get("host"), number),
        });
        self.start([source, ""], head, line, number).repeats = repeats;
    }

    /// A container's runtime gives a time to each line, and to each piece of a long one.
    fn add_piece(&mut self, source: &'t str, head: Head<'t>, line: &'t str, number: u64) {
        let writer = [source, head.fields.get("stream").unwrap_or_default()];
        let is_partial = head.fields.get("_tag").is_some_and(|tag| tag.starts_with('P'));
        let piece = head.rest.strip_prefix(' ').unwrap_or(head.rest);
        let record = match self.latest_of(writer, number) {
            Some(index) if self.records[index].is_partial => self.extend(index, piece, number),
            Some(index) if piece.starts_with(BLANKS) => self.add_line(index, piece, number),
            _ => self.start(writer, head, line, number),
        };
        record.is_partial = is_partial;
    }

    fn add_untimed(&mut self, style: &Style, line: &'t str, number: u64) {
        let Some(above) = self.records.len().checked_sub(1) else { return };
        let split = style.prefix.and_then(|prefix| Some((prefix.is_marked, prefix.split(line)?)));
        let (own, text) = match split {
            Some((is_marked, (source, text))) => match self.latest_of([source, ""], number) {
                Some(index) if !self.records[index].lacks_time() || text.starts_with(BLANKS) => {
                    (index, text)
                }
                _ if is_marked => return self.start_untimed(source, line, text, number),
                _ if source.is_empty() => (above, text),
                _ => (above, line),
            },
            None => (above, line),
        };
        let record = self.add_line(own, text, number);
        if !text.starts_with(BLANKS) && !text.is_empty() {
            record.untimed.get_or_insert((number, text));
        }
    }

    /// A container that writes no times is no part of another's records.
    fn start_untimed(&mut self, source: &'t str, line: &'t str, rest: &'t str, number: u64) {
        let Some(above) = self.records.last().filter(|_| !rest.trim().is_empty()) else { return };
        let time = above.head.time.clone();
        let head = Head { layout: ANY, time, priority: None, fields: Fields::default(), rest };
        self.start([source, ""], head, line, number).untimed = Some((number, rest));
    }

    fn start(
        &mut self,
        writer: [&'t str; 2],
        head: Head<'t>,
        line: &'t str,
        number: u64,
    ) -> &mut Record<'t> {
        if writer != ["", ""] {
            self.latest.insert(writer, self.records.len());
        }
        self.records.push_mut(Record {
            source: writer[0],
            text: line.into(),
            body_start: line.len() - head.rest.len(),
            first_line: number,
            last_line: number,
            is_partial: false,
            untimed: None,
            repeats: None,
            head,
        })
    }

    fn add_line(&mut self, index: usize, text: &str, number: u64) -> &mut Record<'t> {
        let record = &mut self.records[index];
        let end = record.text.trim_end().len().max(record.body_start);
        record.text.to_mut().replace_range(end.., "\n");
        self.extend(index, text, number)
    }

    fn extend(&mut self, index: usize, text: &str, number: u64) -> &mut Record<'t> {
        let record = &mut self.records[index];
        record.text.to_mut().push_str(text);
        record.last_line = number;
        record
    }

    fn latest_of(&self, writer: [&'t str; 2], number: u64) -> Option<usize> {
        let index = *self.latest.get(&writer)?;
        (number - self.records[index].last_line <= REACH).then_some(index)
    }

    /// The record that `last message repeated` means on this line.
    fn last_of_host(&mut self, host: Option<&str>, number: u64) -> Option<usize> {
        // macOS has dashes in the place of the host.
        let host = host.filter(|host| !host.starts_with('-'));
        let above = self.records.iter().enumerate().rev();
        let mut near = above.take_while(|(_, record)| number - record.last_line <= REACH);
        let (index, record) =
            near.find(|(_, record)| host.is_none() || record.head.fields.get("host") == host)?;
        let original = record.repeats.map_or(Some(index), |earlier| earlier.record)?;
        self.records[original].last_line = number;
        Some(original)
    }
}
