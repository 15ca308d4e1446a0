//! Finds the delimiter and the header of a table, under any titles.

use soloist_core::trace::{Stamp, loose_name};

use super::records::{Splitter, first_record};
use crate::column_names::{is_event_name, is_time_name};
use crate::table::{MAX_COLUMNS, Sample};
use crate::{Settings, times};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// How far down the header may be.
const MAX_ROWS_ABOVE: usize = 30;

pub(super) struct Header {
    pub delimiter: u8,
    pub sample: Sample,
    /// Where the records start.
    pub end: usize,
    /// Whether any text above the header is passed over, comments aside.
    pub has_title: bool,
    /// Where the header starts.
    pub start: usize,
}

struct Row {
    start: usize,
    end: usize,
    cells: Vec<String>,
    is_comment: bool,
}

/// How much a row looks like the header. The fields are in order of weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    names_time: bool,
    has_no_time: bool,
    names_event: bool,
    is_no_comment: bool,
    width: usize,
    has_time_below: bool,
}

pub(super) fn find(head: &str, settings: &Settings) -> Option<Header> {
    // Excel's `sep=;` line.
    let first_line = head.lines().next().unwrap_or_default();
    let declared = match first_line.trim_end_matches(' ').trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some(*delimiter),
        _ => None,
    };
    let given = settings.delimiter.map(|delimiter| delimiter as u8).or(declared);
    let delimiters = given.as_ref().map_or(&DELIMITERS[..], std::slice::from_ref);
    let candidates = delimiters.iter().rev().filter_map(|&delimiter| {
        let mut rows = rows(head, delimiter);
        if declared.is_some() && !rows.is_empty() {
            rows.remove(0);
        }
        let (likeness, header) = best_header(&rows, settings)?;
        Some((likeness, delimiter, header, rows))
    });
    let (_, delimiter, header, mut rows) = candidates.max_by_key(|candidate| candidate.0)?;
    let above = header.unwrap_or(0);
    let has_title = rows[..above].iter().any(|row| !row.is_comment);
    let mut rows = rows.split_off(above);
    let (start, end, columns) = match header {
        Some(_) => {
            let Row { start, end, mut cells, .. } = rows.remove(0);
            cells[0] = cells[0].trim_start_matches(['#', ' ']).to_owned();
            (start, end, cells)
        }
        None => {
            let width = rows.iter().find(|row| !row.is_comment)?.cells.len();
            (rows[0].start, rows[0].start, (1..=width).map(|number| number.to_string()).collect())
        }
    };
    let rows = rows
        .into_iter()
        .filter(|row| !row.is_comment && row.cells != columns)
        .map(|row| row.cells)
        .collect();
    Some(Header { delimiter, sample: Sample { columns, rows }, end, has_title, start })
}

/// The first rows that are not blank.
fn rows(head: &str, delimiter: u8) -> Vec<Row> {
    let (mut splitter, mut rows, mut start) = (Splitter::new(delimiter), Vec::new(), 0);
    if !head.contains(char::from(delimiter)) {
        return rows;
    }
    while start < head.len()
        && rows.len() < MAX_ROWS_ABOVE + Sample::ROWS
        && let Some(record) = first_record(&head[start..], delimiter, true)
    {
        let cells: Vec<_> =
            splitter.split(&record).iter().take(MAX_COLUMNS + 1).map(str::to_owned).collect();
        let end = start + record.text.len();
        if cells.iter().any(|cell| !cell.is_empty()) {
            rows.push(Row { start, end, cells, is_comment: record.text.starts_with('#') });
        }
        start = end;
    }
    rows
}

/// The row that is the header, or `None` in a table without one.
fn best_header(rows: &[Row], settings: &Settings) -> Option<(Likeness, Option<usize>)> {
    let stamps = |row: &Row| {
        row.cells.iter().filter_map(|cell| times::peek(cell, settings)).collect::<Vec<_>>()
    };
    let stamps: Vec<_> = rows.iter().take(MAX_ROWS_ABOVE + 1).map(stamps).collect();
    let is_given = |cell: &str, given: &Option<String>| {
        let is_part =
            |part: &str| part.parse::<usize>().is_err() && loose_name(part) == loose_name(cell);
        given.as_ref().is_some_and(|given| given.split('+').any(is_part))
    };
    let (mut best, mut widest_record): (Option<(Likeness, usize)>, _) = (None, 0);
    for (index, (row, times)) in rows.iter().zip(&stamps).enumerate().take(MAX_ROWS_ABOVE) {
        let cells = || row.cells.iter().filter(|cell| !cell.is_empty());
        let likeness = Likeness {
            names_time: !times.iter().any(|stamp| matches!(stamp, Stamp::Date(_)))
                && cells().any(|cell| is_time_name(cell) || is_given(cell, &settings.time_column)),
            has_no_time: times.is_empty(),
            names_event: cells()
                .any(|cell| is_event_name(cell) || is_given(cell, &settings.event_column)),
            is_no_comment: !row.is_comment,
            width: cells().count(),
            has_time_below: stamps.get(index + 1).is_some_and(|below| !below.is_empty()),
        };
        let is_named = likeness.names_time
            && (likeness.has_no_time || likeness.names_event || widest_record == 0);
        // Below a record, only the usual names make a row the header.
        let may_be_header = is_named || !row.is_comment && likeness.width > widest_record;
        if likeness.width >= 2 && may_be_header && best.is_none_or(|best| likeness > best.0) {
            best = Some((Likeness { names_time: is_named, ..likeness }, index));
        }
        if !likeness.has_no_time && !row.is_comment {
            widest_record = widest_record.max(likeness.width);
        }
    }
    let (likeness, index) = best?;
    let is_header = likeness.names_time || likeness.has_no_time;
    let has_times = stamps.iter().any(|times| !times.is_empty());
    (likeness.names_time || likeness.names_event || has_times || settings.input_format.is_some())
        .then_some((likeness, is_header.then_some(index)))
}
