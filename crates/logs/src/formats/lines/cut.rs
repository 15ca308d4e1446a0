//! Where a line log may be parted into blocks, so that each record is whole in one.

use super::layouts::Family;
use super::records::{self, REACH};
use super::style::Style;
use super::{plain, repeats};
use crate::count_lines;

/// The start of a record, such that no line after it needs a record before it.
pub(super) fn between_records(text: &str, style: &Style) -> Option<usize> {
    let text = &text[..memchr::memrchr(b'\n', text.as_bytes())?];
    let family = style.layout().family;
    if style.prefix.is_some() || family == Family::Cri || repeats::is_mentioned(text) {
        return between_shuffled_records(text, style);
    }
    // The next line to come may repeat one of the last.
    let margin = if family == Family::Syslog { REACH as usize } else { 0 };
    let starts = memchr::memrchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
    starts.skip(margin).find(|&start| {
        let line = text[start..].lines().next().unwrap_or_default();
        style.starts_record(&plain(line))
    })
}

/// Only gathering the records shows which lines belong together.
fn between_shuffled_records(text: &str, style: &Style) -> Option<usize> {
    let (plain_text, lines) = (plain(text), count_lines(text));
    let (mut needed_until, mut cut_line) = (0, None);
    for record in records::gather(&plain_text, style) {
        let is_free = needed_until < record.first_line && !record.lacks_time();
        if is_free && record.first_line + REACH <= lines {
            cut_line = Some(record.first_line);
        }
        needed_until = needed_until.max(record.last_line);
    }
    let line_ends_before = cut_line?.checked_sub(2)?;
    memchr::memchr_iter(b'\n', text.as_bytes()).nth(line_ends_before as usize).map(|end| end + 1)
}
