//! Hands a reader the objects of a log, which is one JSON document or one to a line.
//!
//! They come in order and on one thread, since a span may repeat any span before it.

use serde::Deserialize;
use serde::de::IgnoredAny;
use soloist_core::diagnostic::Result;

use crate::complaints::moved_down;
use crate::count_lines;
use crate::formats::json::values::{Lines, syntax_error, top_values};
use crate::part::Part;
use crate::source::{Cut, MAX_DOCUMENT_BYTES, Source};

/// How many lines may be damaged before a whole one shows that each is a document.
const LINES_TO_RECOGNISE: usize = 20;

/// Calls `read` with each outermost object, also those in lists and in lists of lists.
pub(super) fn each_object(
    source: &mut Source,
    part: &mut Part,
    mut read: impl FnMut(&str, &mut Lines, &mut Part) -> Result<()>,
) -> Result<()> {
    let mut block = String::new();
    if !is_one_per_line(source.head()) {
        source.next_block(Cut::NEVER, &mut block)?;
        part.lines = count_lines(&block);
        let mut lines = Lines::new(&block, 1);
        return objects(&block)?.into_iter().try_for_each(|object| read(object, &mut lines, part));
    }
    let cut = Cut { longest_record: MAX_DOCUMENT_BYTES, ..Cut::LINES };
    while source.next_block(cut, &mut block).map_err(|error| moved_down(error, part.lines))? {
        for (line, text) in (part.lines + 1..).zip(block.lines().map(str::trim)) {
            let found = match text.bytes().next() {
                None => continue,
                Some(b'[') => objects(text),
                Some(_) => Ok(vec![text]),
            };
            for object in part.settle(found, line)?.unwrap_or_default() {
                read(object, &mut Lines::new(text, line), part)?;
            }
        }
        part.lines += count_lines(&block);
    }
    Ok(())
}

pub(super) fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| syntax_error(&error))
}

/// Parses an object that holds records. If that fails, the whole of it is one bad record.
pub(super) fn open<'a, T: Deserialize<'a>>(
    text: &'a str,
    lines: &mut Lines,
    part: &mut Part,
) -> Result<Option<T>> {
    let parsed = parse(text);
    let line_within = parsed.as_ref().err().and_then(|error| error.line).unwrap_or(1);
    part.settle(parsed, lines.of(text) + line_within - 1)
}

fn objects(document: &str) -> Result<Vec<&str>> {
    let mut objects = Vec::new();
    for value in top_values(document)? {
        match value.starts_with('[') {
            true => objects.extend(top_values(value)?),
            false => objects.push(value),
        }
    }
    Ok(objects)
}

fn is_one_per_line(head: &str) -> bool {
    let head = head.trim();
    let first_line = head.lines().next().unwrap_or_default().trim_end();
    let is_whole = |line: &str| {
        line.starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(line).is_ok()
    };
    let mut values = serde_json::Deserializer::from_str(head).into_iter::<IgnoredAny>();
    match values.next() {
        Some(Ok(_)) => is_whole(first_line),
        // An export may be longer than the head, which then shows no line end.
        Some(Err(error)) if error.is_eof() => head.starts_with('{') && !head.contains('\n'),
        _ => {
            !first_line.ends_with(['[', '{']) && head.lines().take(LINES_TO_RECOGNISE).any(is_whole)
        }
    }
}
