//! Tables as CSV that a spreadsheet opens as data.

use std::io::{self, Write};

use soloist_core::smt::TableRange;
use soloist_core::{Time, Trace};

pub struct CsvOutput<W: Write>(csv::Writer<W>);

impl<W: Write> CsvOutput<W> {
    pub fn new(out: W) -> Self {
        Self(csv::WriterBuilder::new().buffer_capacity(1 << 16).from_writer(out))
    }

    /// A cell whose text came from the user or the log.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        if text.trim_start().starts_with(['=', '+', '-', '@'])
            || text.starts_with(['\t', '\r', '\n'])
        {
            return self.plain(&format!("'{text}"));
        }
        self.plain(text)
    }

    pub fn plain(&mut self, text: &str) -> io::Result<()> {
        self.0.write_field(text).map_err(io_error)
    }

    pub fn truth(&mut self, value: bool) -> io::Result<()> {
        self.plain(if value { "true" } else { "false" })
    }

    /// `None` is undecided.
    pub fn verdict(&mut self, verdict: Option<bool>) -> io::Result<()> {
        match verdict {
            Some(value) => self.truth(value),
            None => self.plain("undecided"),
        }
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        self.0.write_record(None::<&str>).map_err(io_error)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// The counter table, a row per tick. `value` gives a counter at a time, or `None` where it is free.
pub fn write_counters(
    out: impl Write,
    trace: &Trace,
    range: TableRange,
    names: &[&str],
    value: impl Fn(usize, Time) -> Option<i128>,
) -> io::Result<()> {
    let mut out = CsvOutput::new(out);
    ["time", "e"].iter().chain(names).try_for_each(|name| out.text(name))?;
    out.end_row()?;
    for time in (range.from.0..=range.to.0).map(Time) {
        out.plain(&trace.clock().show(time))?;
        out.truth(trace.position_of(time).is_some())?;
        for counter in 0..names.len() {
            out.plain(&value(counter, time).map_or_else(String::new, |value| value.to_string()))?;
        }
        out.end_row()?;
    }
    out.finish()
}

/// Keeps the kind, by which a closed pipe is told.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
