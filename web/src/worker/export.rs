//! What leaves the page as text: files to save, and requests to Z3.

use soloist_api::{CheckRequest, TableRange};
use soloist_core::cltl::CounterId;
use soloist_core::counters::Table;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::smt::{Encoding, smtlib};
use soloist_core::time::Time;
use soloist_core::trace::Trace;
use soloist_core::translate::Translation;
use soloist_workbench::link::Snapshot;

use super::selection::Selection;
use super::subject::Subject;
use crate::figure::{labelled, svg, tikz};
use crate::protocol::{Export, View};
use crate::wording::grouped;

/// Past this, neither a link nor the companion would take the text.
const MOST_EVENTS_AS_TEXT: usize = 1_000_000;
const MOST_CSV_CELLS: u64 = 5_000_000;
/// Z3 is asked for its counters this far to each side of the selected instant.
const MODEL_TICKS: u64 = 500;

pub fn trace_text(trace: &Trace) -> Result<String> {
    if trace.events().len() > MOST_EVENTS_AS_TEXT {
        let cause = format!(
            "a trace of more than {} events is too large for a link or for Z3",
            grouped(MOST_EVENTS_AS_TEXT)
        );
        return Err(Diagnostic::limit(cause));
    }
    Ok(trace.to_text())
}

pub fn check_request(
    subject: &Subject,
    around: Time,
    snapshot: Snapshot,
    encoding: Encoding,
) -> Result<String> {
    let options = subject.problem().options();
    let (from, to) = (around.0.saturating_sub(MODEL_TICKS), around.0.saturating_add(MODEL_TICKS));
    let request = CheckRequest {
        properties: snapshot.properties,
        trace: trace_text(subject.trace())?,
        warmup: Some(options.warmup),
        empty: Some(options.empty),
        at: snapshot.at.filter(|at| !at.trim().is_empty()),
        encoding,
        table: Some(TableRange { from: Time(from), to: Time(to) }),
        timeout_ms: None,
    };
    Ok(serde_json::to_string(&request).expect("a request is plain data"))
}

pub fn file(
    subject: &mut Subject,
    selection: &Selection,
    format: Export,
    view: &View,
) -> Result<String> {
    // The figure has no width yet if another tab has been on show from the start.
    let view = View { width: if view.width == 0 { 900 } else { view.width }, ..view.clone() };
    match format {
        Export::Svg => Ok(svg::for_export(&labelled(subject, selection, &view)?)),
        Export::Tikz => Ok(tikz::print(&labelled(subject, selection, &view)?)),
        Export::Csv => csv(subject),
        Export::Latex => {
            let translation = Translation::of(subject.problem())?;
            Ok(translation.system.listing(translation.root()).latex())
        }
        Export::Smtlib => smtlib(subject.problem(), Encoding::Auto),
    }
}

fn csv(subject: &Subject) -> Result<String> {
    let (problem, end) = (subject.problem(), subject.axis.end());
    let table = Table::new(Translation::of(problem)?.system, problem.last_time())?;
    if end.0.saturating_mul(table.system().counters.len() as u64 + 2) > MOST_CSV_CELLS {
        let cause = format!("the table has more than {} cells", grouped(MOST_CSV_CELLS as usize));
        return Err(Diagnostic::limit(cause)
            .hint("`soloist counters` prints any part of it, with --from and --to"));
    }
    let counters = &table.system().counters;
    let header =
        counters.iter().fold("time,e".to_owned(), |header, it| header + "," + &heading(&it.name));
    let row = |time| {
        let cell = |counter| {
            table.value(CounterId(counter), time).map_or(",".to_owned(), |it| format!(",{it}"))
        };
        let cells: String = (0..counters.len()).map(cell).collect();
        format!("{},{}{cells}\n", subject.show(time), table.word().e(time))
    };
    Ok([header + "\n"].into_iter().chain((0..=end.0).map(Time).map(row)).collect())
}

/// A counter's name starts with its letter, so no spreadsheet takes it for a formula.
fn heading(name: &str) -> String {
    match name.contains([',', ';', '"', '\t', '\r', '\n']) {
        true => format!("\"{}\"", name.replace('"', "\"\"")),
        false => name.to_owned(),
    }
}
