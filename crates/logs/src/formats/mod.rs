//! Recognises a log's format from its first lines, and hands it to that format's reader.

mod access;
mod colours;
mod csv;
mod json;
pub(crate) mod lines;
mod pattern;
mod spans;
mod timed;
mod xes;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::excerpt;

use crate::part::Part;
use crate::source::Source;
use crate::{Format, Job, Layout, about_log, about_setting, count_lines};

/// How many lines may pass, as titles or as damage, before one shows the format.
const LINES_TO_RECOGNISE: usize = 20;

pub use access::alias_condition;

pub(crate) fn read<'a>(
    whole: Part<'a>,
    source: &mut Source,
    layout: &mut Layout,
) -> Result<Part<'a>> {
    let (job, settings) = (whole.job, whole.job.settings);
    if source.head().trim().is_empty() && !source.has_more() {
        return Err(about_log("the log is empty")
            .hint("a trace needs at least one line such as `@0 start`"));
    }
    let format = match (settings.input_format, &settings.pattern, settings.delimiter) {
        (Some(format), ..) => format,
        (None, Some(_), _) => Format::Pattern,
        (None, None, Some(_)) => Format::Csv,
        (None, None, None) => recognise(source.head(), job)?,
    };
    layout.format = Some(format);
    let names_columns = settings.time_column.is_some()
        || settings.event_column.is_some()
        || !settings.flag_columns.is_empty();
    if names_columns && !matches!(format, Format::Csv | Format::Json | Format::Pattern) {
        return Err(about_setting(format!("this format ({format}) has no columns to choose from"))
            .hint("leave out --time-column, --event-column and --flag-columns, or give --input-format"));
    }
    match format {
        Format::Xes | Format::Otlp | Format::Zipkin | Format::Jaeger | Format::Har
            if source.is_live() =>
        {
            Err(not_live(&format!("this format ({format})")))
        }
        Format::Timed => timed::read(source, whole),
        Format::Csv => csv::read(source, whole, layout),
        Format::Json => json::read(source, whole, layout),
        Format::Xes => xes::read(source, whole, layout),
        Format::Otlp | Format::Zipkin | Format::Jaeger | Format::Har => {
            spans::read(format, source, whole)
        }
        Format::Access => access::read(source, whole),
        Format::Pattern => pattern::read(source, whole, layout),
        Format::Lines => lines::read(source, whole),
    }
}

fn not_live(what: &str) -> Diagnostic {
    about_log(format!("{what} cannot be watched, as it is only understood as a whole"))
        .hint("`soloist check --open` reads it once it is complete")
}

fn recognise(head: &str, job: &Job) -> Result<Format> {
    let lines =
        || head.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let some_line = |test: fn(&str) -> bool| lines().take(LINES_TO_RECOGNISE).any(test);
    let json = || spans::recognise(head).unwrap_or(Format::Json);
    if csv::has_directives(head) {
        return Ok(Format::Csv);
    }
    let Some(first) = lines().next() else { return Ok(Format::Timed) };
    Ok(match first {
        _ if timed::starts_record(first) || first.starts_with("option ") => Format::Timed,
        _ if xes::starts_document(first) => Format::Xes,
        _ if json::starts_document(head) => json(),
        _ if lines::is_log(head, job.settings) => Format::Lines,
        _ if some_line(access::is_line) => Format::Access,
        _ if some_line(timed::starts_record) => Format::Timed,
        _ if some_line(|line| line.starts_with("{\"")) => json(),
        _ if csv::is_table(head, job.settings) => Format::Csv,
        _ if first.starts_with('@') => Format::Timed,
        _ => {
            let line = 1 + count_lines(&head[..crate::offset_in(head, first).unwrap_or(0)]);
            let hint = lines::advice(head).unwrap_or_else(|| {
                "write records as `@5 event`, or read other lines with --pattern, \
                 such as '^(?<time>\\S+) (?<event>\\S+)'"
                    .into()
            });
            let cause = format!("`{}` is in no known format", excerpt(first));
            return Err(about_log(cause).on_line(line).hint(hint));
        }
    })
}

/// Calls `read` with each line that is not blank, and its number.
fn each_line(
    block: &str,
    part: &mut Part,
    mut read: impl FnMut(&str, u64, &mut Part) -> Result<()>,
) -> Result<()> {
    for (number, line) in (1..).zip(block.lines()).filter(|(_, line)| !line.trim_start().is_empty())
    {
        let outcome = read(line, number, part);
        part.settle(outcome, number)?;
    }
    part.lines = count_lines(block);
    Ok(())
}
