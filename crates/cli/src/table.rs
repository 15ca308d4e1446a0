//! CSV on standard output that a spreadsheet opens as data.

use std::io::{self, StdoutLock};

pub struct CsvOutput(csv::Writer<StdoutLock<'static>>);

impl CsvOutput {
    pub fn new() -> Self {
        Self(csv::WriterBuilder::new().buffer_capacity(1 << 16).from_writer(io::stdout().lock()))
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

    pub fn end_row(&mut self) -> io::Result<()> {
        self.0.write_record(None::<&str>).map_err(io_error)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Keeps the kind, by which a closed pipe is told.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
