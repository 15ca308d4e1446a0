//! CSV and its kin, with any of the usual delimiters.

mod directives;
mod header;
mod records;

pub(super) use directives::has_directives;
use directives::{Directives, admit_comment};
use records::{Cells, Splitter, after_last_record};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{EventId, Shapes};

use crate::part::Part;
use crate::source::{Cut, Source};
use crate::table::{MAX_COLUMNS, Plan, Rows};
use crate::{Layout, Settings, about_log, about_setting, blocks, count_lines, offset_in};

/// Lines of prose have commas too, so a table without a header must be even.
pub(super) fn is_table(head: &str, settings: &Settings) -> bool {
    header::find(head, settings).is_some_and(|header| {
        let sample = &header.sample;
        let even = sample.rows.iter().filter(|row| row.len() == sample.columns.len()).count();
        let is_stamp_with_comma = |row: &Vec<String>| {
            let decimals = row.get(1).map_or(&[][..], String::as_bytes);
            row[0].contains(':')
                && matches!(decimals, [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b' ', ..])
        };
        sample.columns.iter().any(|name| crate::column_names::is_time_name(name))
            || 2 * even > sample.rows.len() && !sample.rows.iter().all(is_stamp_with_comma)
    })
}

pub(super) fn read<'a>(
    source: &mut Source,
    mut whole: Part<'a>,
    layout: &mut Layout,
) -> Result<Part<'a>> {
    let settings = whole.job.settings;
    if settings.delimiter.is_some_and(|c| !c.is_ascii() || matches!(c, '"' | '\n' | '\r')) {
        return Err(about_setting(
            "a delimiter is one ASCII character, other than a quote or a line end",
        ));
    }
    let head = source.head_lines();
    let plain = || Some((header::find(head, settings)?, Directives::default()));
    let (header, directives) = directives::find(head).or_else(plain).ok_or_else(|| {
        about_log("no row with times and at least two columns was found")
            .hint("give the character between columns with --delimiter")
    })?;
    if header.sample.columns.len() > MAX_COLUMNS {
        return Err(Diagnostic::limit(format!("the table has more than {MAX_COLUMNS} columns")));
    }
    let delimiter = header.delimiter;
    layout.delimiter = Some(delimiter.into());
    if header.has_title {
        let note = about_log("this is the header; the text above it is not read as records");
        whole.notes.push(note.on_line(count_lines(&head[..header.start]) + 1));
    }
    whole.lines = count_lines(&head[..header.end]);
    let mut plan = header.sample.plan(&mut whole, layout)?;
    plan.units.extend(&directives.units);
    source.skip(header.end);
    let cut = Cut { after_last_record: &|text| after_last_record(text, delimiter), ..Cut::LINES };
    let table = Table { delimiter, plan, directives };
    blocks::read(source, cut, whole, &|block, part| table.parse(block, part))
}

struct Table {
    delimiter: u8,
    plan: Plan,
    directives: Directives,
}

impl Table {
    fn parse(&self, mut rest: &str, part: &mut Part) -> Result<()> {
        let Self { delimiter, plan, directives } = self;
        let (mut rows, mut splitter) = (Rows::new(plan, part)?, Splitter::new(*delimiter));
        let (mut line, last_needed, mut shapes) = (1, plan.last_needed(), Shapes::default());
        // A table that ends each line with a delimiter has a last column without a name.
        let named =
            plan.columns.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        while !rest.is_empty() {
            let (bytes, lines) = shapes.read(rest, &mut part.builder, line);
            (rest, line) = (&rest[bytes..], line + lines);
            let Some((record, cells)) = splitter.next(rest) else { break };
            if directives.are_given() && record.text.starts_with('#') {
                // Skipping this line would give the rows after it the wrong columns.
                admit_comment(record.text, &plan.columns).map_err(|error| error.on_line(line))?;
            } else {
                let is_short = cells.len() < named || record.is_cut_short;
                let outcome = check_width(&cells, record.is_cut_short, last_needed, plan)
                    .and_then(|()| self.add(&mut rows, &cells, line, part));
                match outcome {
                    Ok(_) if is_short => part.cut_short.add(line),
                    Ok(Some(event)) => {
                        learn(&mut shapes, record.text, cells.get(plan.time[0]), event)
                    }
                    Ok(None) => {}
                    Err(_) if !record.is_cut_short && is_no_record(&cells, plan) => {}
                    Err(error) => part.bad.report(error.on_line(line))?,
                }
            }
            line += if record.has_quotes {
                count_lines(record.text)
            } else {
                record.text.ends_with('\n').into()
            };
            rest = &rest[record.text.len()..];
        }
        part.lines = line - 1;
        Ok(())
    }

    #[inline(always)]
    fn add(
        &self,
        rows: &mut Rows,
        cells: &Cells,
        line: u64,
        part: &mut Part,
    ) -> Result<Option<EventId>> {
        let directives = &self.directives;
        rows.add(
            |column| directives.value(cells.get(column)),
            (line, part),
            |data, part| {
                for &(column, field) in data {
                    let value = directives.value(cells.value(column));
                    match directives.list_separator(column) {
                        Some(separator) => {
                            value.split(separator).for_each(|item| part.item(field, item))
                        }
                        None => part.value(field, value),
                    }
                }
            },
        )
    }
}

fn learn(shapes: &mut Shapes, line: &str, time: &str, event: EventId) {
    if let Some(start) = offset_in(line, time) {
        shapes.learn(line, start..start + time.len(), event);
    }
}

#[inline]
fn check_width(cells: &Cells, is_cut_short: bool, last_needed: usize, plan: &Plan) -> Result<()> {
    let (found, expected) = (cells.len(), plan.columns.len());
    if found <= last_needed && is_cut_short {
        Err(about_log("a quote is never closed").hint("write a quote inside a quoted cell twice"))
    } else if found <= last_needed {
        let column = soloist_core::trace::excerpt(&plan.columns[last_needed]);
        Err(about_log(format!(
            "the row has {found} of {expected} cells, and ends before `{column}`"
        )))
    } else if (expected..found).any(|column| !cells.get(column).is_empty()) {
        Err(about_log(format!("the row has {found} cells, and the table {expected} columns"))
            .hint("put a cell that holds the delimiter in double quotes"))
    } else {
        Ok(())
    }
}

/// A blank row, a comment, or the header again where files were joined.
fn is_no_record(cells: &Cells, plan: &Plan) -> bool {
    // `#N/A` and `#1042` are cells.
    let is_comment =
        cells.get(0).starts_with("# ") || cells.get(0).starts_with('#') && cells.len() == 1;
    is_comment
        || cells.iter().all(|cell| cell.is_empty() || cell == "\x1a")
        || cells.iter().eq(&plan.columns)
}
