//! JSON records: one to a line, in an array, or in the one list of an enclosing object.

mod objects;
mod template;
pub(super) mod values;

use std::collections::HashMap;

use objects::Objects;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{EventId, Shapes};
use values::{Flaw, Lines, Member, elements, flatten, text_of, top_values};

use crate::column_names::{is_event_name, is_time_name};
use crate::part::Part;
use crate::source::{Cut, Source};
use crate::table::{MAX_COLUMNS, Plan, Sample};
use crate::{Layout, about_log, blocks, offset_in};

pub(super) fn starts_document(head: &str) -> bool {
    let mut signs = head.bytes().filter(|byte| !byte.is_ascii_whitespace());
    matches!((signs.next(), signs.next()), (Some(b'{'), _) | (Some(b'['), Some(b'{' | b'[' | b']')))
}

/// Whether the first lines are whole objects. One or two may be damaged.
pub(super) fn is_one_per_line(head: &str) -> bool {
    let is_object = |line: &str| {
        line.starts_with('{') && serde_json::from_str::<serde::de::IgnoredAny>(bare(line)).is_ok()
    };
    let mut lines = head.lines().filter(|line| !line.trim().is_empty()).take(20).peekable();
    let opens_list =
        |line: &&str| line.trim_start().starts_with('[') || line.trim_end().ends_with(['[', '{']);
    !lines.peek().is_some_and(opens_list) && lines.any(is_object)
}

pub(super) fn read<'a>(
    source: &mut Source,
    mut whole: Part<'a>,
    layout: &mut Layout,
) -> Result<Part<'a>> {
    let head = source.head_lines();
    if is_one_per_line(head)
        && (source.has_more() || enclosed_records(head.trim(), &whole).is_none())
    {
        let plan = sample(head.lines().map(bare))?.plan(&mut whole, layout)?;
        return blocks::read(source, Cut::LINES, whole, &|block, part| {
            parse_lines(block, &plan, part)
        });
    }
    if source.is_live() {
        return Err(super::not_live("JSON that is not one record to a line"));
    }
    let mut document = String::new();
    source.next_block(Cut::NEVER, &mut document)?;
    let mut records = top_values(&document)?;
    if let [only] = records[..] {
        records = enclosed_records(only, &whole).unwrap_or(records);
    }
    if records.is_empty() {
        return Ok(whole);
    }
    let plan = sample(records.iter().copied())?.plan(&mut whole, layout)?;
    let (mut objects, mut lines) = (Objects::new(&plan, &mut whole)?, Lines::new(&document, 1));
    for record in records {
        let line = lines.of(record);
        let outcome = objects.add(record, line, &mut whole);
        whole.settle(outcome, line)?;
    }
    Ok(whole)
}

/// The records of an object such as `{"events": […]}`, if it is no record itself.
fn enclosed_records<'t>(object: &'t str, whole: &Part) -> Option<Vec<&'t str>> {
    let mut members = Vec::new();
    flatten(object, &mut members).ok()?;
    let is_list = |member: &&Member| {
        member.value.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let names_time =
        |path: &str| is_time_name(path) || whole.job.settings.time_column.as_deref() == Some(path);
    let has_times = |records: &Vec<&str>| {
        let mut first = Vec::new();
        records.first().is_some_and(|record| flatten(record, &mut first).is_ok())
            && first.iter().any(|member| names_time(&member.path))
    };
    let mut lists: Vec<_> =
        members.iter().filter(is_list).map(|member| elements(member.value)).collect();
    let others = || members.iter().filter(|member| !is_list(member));
    let is_record = others().any(|member| names_time(&member.path))
        && others().any(|member| is_event_name(&member.path));
    if is_record || lists.len() > 1 {
        lists.retain(has_times);
    }
    lists.pop().filter(|_| lists.is_empty())
}

fn sample<'t>(records: impl Iterator<Item = &'t str>) -> Result<Sample> {
    let mut sample = Sample { columns: Vec::new(), rows: Vec::new() };
    let (mut numbers, mut first_flaw) = (HashMap::new(), None);
    for record in records.filter(|record| !record.trim().is_empty()).take(Sample::ROWS) {
        let (mut members, mut row) = (Vec::new(), Vec::new());
        match flatten(record, &mut members) {
            Err(flaw @ Flaw::TooDeep) => return Err(flaw.into()),
            outcome => first_flaw = first_flaw.or(outcome.err()),
        }
        for Member { path, value } in members {
            let column = *numbers.entry(path).or_insert_with_key(|path| {
                sample.columns.push(path.to_string());
                sample.columns.len() - 1
            });
            row.resize(row.len().max(column + 1), String::new());
            row[column] = text_of(value).into_owned();
        }
        if sample.columns.len() > MAX_COLUMNS {
            return Err(Diagnostic::limit(format!(
                "the records have more than {MAX_COLUMNS} fields"
            )));
        }
        sample.rows.push(row);
    }
    if sample.columns.is_empty() {
        return Err(about_log("the JSON holds no objects with fields")
            .hint(r#"write each record as an object, such as {"time": 5, "event": "login"}"#));
    }
    Ok(sample)
}

fn parse_lines(mut rest: &str, plan: &Plan, part: &mut Part) -> Result<()> {
    let (mut objects, mut shapes, mut line) = (Objects::new(plan, part)?, Shapes::default(), 1);
    while !rest.is_empty() {
        let (bytes, lines) = shapes.read(rest, &mut part.builder, line);
        (rest, line) = (&rest[bytes..], line + lines);
        if let Some((length, outcome)) = objects.add_like_an_earlier(rest, line, part) {
            part.settle(outcome, line)?;
            (rest, line) = (&rest[length..], line + 1);
            continue;
        }
        let length = memchr::memchr(b'\n', rest.as_bytes()).map_or(rest.len(), |end| end + 1);
        let text = &rest[..length];
        let object = bare(text);
        if !object.is_empty() && !object.starts_with(['#', '/']) {
            let outcome = objects.add(object, line, part);
            let has_shape = |(event, time): (EventId, &str)| {
                offset_in(text, time)
                    .is_some_and(|at| shapes.learn(text, at..at + time.len(), event))
            };
            // A shape is the quicker of the two, where it fits.
            if part.settle(outcome, line)?.is_some_and(|added| !added.is_some_and(has_shape)) {
                objects.learn(text, part);
            }
        }
        (rest, line) = (&rest[length..], line + u64::from(text.ends_with('\n')));
    }
    part.lines = line - 1;
    Ok(())
}

/// Some tools end each line with a comma, or start it with a record separator or a mark.
fn bare(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '\x1e', '\u{feff}']).trim_end().trim_end_matches(',')
}
