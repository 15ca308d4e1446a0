//! Adds or removes one event in trace text, and leaves the rest as the user wrote it.

use std::mem;

use super::print::show_name;
use super::record::Record;
use super::scan::Scanner;
use crate::diagnostic::{Diagnostic, Kind, Result, Span};
use crate::trace::{Stamp, excerpt};

/// The text with one more event `name` at `time`, a time as [`Trace::show_time`] gives it.
///
/// [`Trace::show_time`]: crate::trace::Trace::show_time
pub fn add_event(text: &str, time: &str, name: &str) -> Result<String> {
    let stamp = Stamp::parse(time)?;
    if name.is_empty() {
        return Err(Diagnostic::new(Kind::Setting, "an event needs a name"));
    }
    let (mut same_end, mut later_start) = (None, None);
    for_each_record(text, |record| {
        if record.stamp == stamp && !record.cut_short {
            same_end = Some(record.events.last().map_or(record.time_span, |event| event.span).end);
        } else if record.stamp.sort_key() > stamp.sort_key() {
            later_start.get_or_insert(record.span.start);
        }
    })?;
    let event = format!(" {}", show_name(name));
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let (at, new) = match (same_end, later_start) {
        (Some(end), _) => (end, event),
        (None, Some(start)) => {
            let line_start = text[..start].trim_end_matches([' ', '\t']).len();
            let starts_line = line_start == 0 || text[..line_start].ends_with('\n');
            let parting = if starts_line { newline } else { "" };
            (start, format!("@{time}{event}{parting}{}", &text[line_start..start]))
        }
        (None, None) if text.is_empty() || text.ends_with('\n') => {
            (text.len(), format!("@{time}{event}{newline}"))
        }
        (None, None) => (text.len(), format!("{newline}@{time}{event}")),
    };
    Ok([&text[..at], &new, &text[at..]].concat())
}

/// The text without the last event `name` at `time`. A record goes with its last event.
/// The empty name removes a record that has no events.
pub fn remove_event(text: &str, time: &str, name: &str) -> Result<String> {
    let stamp = Stamp::parse(time)?;
    let (mut found, mut events) = (None, 0);
    for_each_record(text, |record| {
        events += record.events.len();
        if record.stamp == stamp
            && let Some(place) = place_of(record, name)
        {
            found = Some((place, usize::from(!record.events.is_empty())));
        }
    })?;
    let (Span { start, end }, removed) = found.ok_or_else(|| {
        Diagnostic::new(Kind::Setting, format!("there is no `{}` at {time}", excerpt(name)))
    })?;
    let (before, after) = (&text[..start], &text[end..]);
    // Comments between the lines of a record are the user's, so they stay.
    let comments = comments_in(text, start, end);
    let trimmed = before.trim_end_matches([' ', '\t']);
    let starts_line = trimmed.is_empty() || trimmed.ends_with('\n');
    let next_line = after.strip_prefix("\r\n").or(after.strip_prefix('\n'));
    let edited = match next_line {
        Some(next_line) if starts_line => [trimmed, &comments, next_line].concat(),
        _ if starts_line || text[start..].starts_with('@') && next_line.is_none() => {
            [before, &comments, after.trim_start_matches([' ', '\t'])].concat()
        }
        _ if after.starts_with(|c: char| c.is_whitespace() || ";,(".contains(c))
            || after.is_empty() =>
        {
            [trimmed, &comments, after].concat()
        }
        _ => [before, &comments, " ", after].concat(),
    };
    // An event named like a time may have come to start its line, where it looks like a mistake.
    let mut left = 0;
    for_each_record(&edited, |record| left += record.events.len())?;
    if left != events - removed {
        let cause = "without this event, a record that is cut short would run into what follows";
        return Err(Diagnostic::new(Kind::Trace, cause).hint("close its quotes and brackets first"));
    }
    Ok(edited)
}

/// What to cut out of a record to remove its last event `name`.
fn place_of(record: &Record, name: &str) -> Option<Span> {
    if record.events.is_empty() {
        return name.is_empty().then_some(record.span);
    }
    // Being the last of its name, the event lends its name to no `(…)` after it.
    let event = record
        .events
        .iter()
        .rfind(|event| event.name == name || event.aliases.iter().any(|alias| alias == name))?;
    Some(if record.events.len() == 1 { record.span } else { event.span })
}

/// The comments, each with its line end, in a stretch of a record.
fn comments_in(text: &str, start: usize, end: usize) -> String {
    let mut comments = String::new();
    let (mut quoted, mut escaped) = (false, false);
    for line in text[start..end].split_inclusive('\n').filter(|line| line.ends_with('\n')) {
        let comment = line.find(|character| {
            if !mem::take(&mut escaped) {
                escaped = quoted && character == '\\';
                quoted ^= character == '"';
            }
            character == '#' && !quoted
        });
        comments.extend(comment.map(|comment| &line[comment..]));
    }
    comments
}

fn for_each_record(text: &str, mut visit: impl FnMut(&Record)) -> Result<()> {
    let mut scanner = Scanner::new(text);
    while scanner.option()?.is_some() {}
    let mut record = Record::default();
    while !scanner.is_done() {
        scanner.record(&mut record)?;
        visit(&record);
    }
    Ok(())
}
