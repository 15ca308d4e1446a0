//! The trace that is checked: typed text, or a log.

use std::cell::OnceCell;
use std::io::{self, Read};

use soloist_check::Runs;
use soloist_check::suggest::Idea;
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::trace::{Case, Trace};
use soloist_figure::wording::grouped;
use soloist_logs::{Layout, Reader, Settings};

use super::facts::facts;
use crate::link::Snapshot;
use crate::protocol::TraceFacts;
use crate::work::{Fingerprint, Log};

/// Each report of progress makes the page render, so they are at least this far apart.
const PROGRESS_BYTES: u64 = 2_000_000;

pub struct Source {
    pub runs: Runs,
    pub case_field: Option<String>,
    pub facts: TraceFacts,
    /// For suggestions, once one has been asked for.
    pub ideas: OnceCell<Vec<Idea>>,
}

impl Source {
    fn new(
        mut trace: Trace,
        mut cases: Option<Vec<Case>>,
        case_field: Option<String>,
        notes: Vec<Diagnostic>,
    ) -> Self {
        let facts = facts(&trace, cases.as_ref().map(Vec::len), notes);
        let of_cases = cases.iter_mut().flatten().map(|case| &mut case.trace);
        of_cases.chain([&mut trace]).for_each(Trace::show_dates_in_utc);
        let case_field = case_field.filter(|_| cases.is_some());
        Self { runs: Runs::new(trace, cases), case_field, facts, ideas: OnceCell::new() }
    }

    pub fn typed(snapshot: &Snapshot) -> Result<Self> {
        let trace = Trace::parse(&snapshot.trace)?;
        let split = |name: &String| {
            let missing = || {
                Diagnostic::new(
                    Kind::Setting,
                    format!("no event has `{name}`, which names the cases"),
                )
            };
            trace.cases(trace.field(name).ok_or_else(missing)?)
        };
        let cases = snapshot.case_field.as_ref().map(split).transpose()?;
        let sorted = |line| {
            Diagnostic::new(
                Kind::Trace,
                format!("line {line} is out of order, so the records were sorted"),
            )
        };
        let notes = trace.first_line_out_of_order().map(sorted).into_iter().collect();
        Ok(Self::new(trace, cases, snapshot.case_field.clone(), notes))
    }
}

/// How a log is laid out, and what came of reading it.
pub struct OpenedLog {
    pub(crate) layout: Layout,
    pub(crate) source: Result<Source>,
    pub(crate) reopen: Option<Box<Reopen>>,
}

/// Opens the log's file of this name, or its only one.
type Reopen = dyn Fn(Option<&str>) -> Option<Box<dyn Read + Send>>;

impl OpenedLog {
    /// Reads a log from its files. `on_progress` hears how many bytes have been read, from 0 on.
    /// With `by_position` the log needs no times.
    ///
    /// A session never calls this itself, so the page can fetch the log readers on first use.
    pub fn read<'a>(
        files: impl IntoIterator<Item = (&'a str, impl Read + Send)>,
        settings: &Settings,
        by_position: bool,
        mut on_progress: impl FnMut(u64) + Send,
    ) -> Self {
        let mut reported = 0;
        on_progress(reported);
        let mut report = |taken| {
            if taken >= reported + PROGRESS_BYTES {
                reported = taken;
                on_progress(taken);
            }
        };
        let reader = Reader::new(settings).by_position(by_position).on_progress(&mut report);
        let mut files: Vec<_> =
            files.into_iter().map(|(name, input)| (name, Summed::new(input))).collect();
        match reader.read_all(files.iter_mut().map(|(name, input)| (*name, input))) {
            Ok(log) => {
                let case_field = log.layout.case_column.clone();
                let mut source = Source::new(log.trace, log.cases, case_field, log.notes);
                source.facts.files = log.files.into_iter().map(|it| (it.name, it.layout)).collect();
                let sums = files.into_iter().map(|(_, input)| input);
                source.facts.fingerprint = Some(sums.fold(Fingerprint::default(), Summed::add_to));
                Self { layout: log.layout, source: Ok(source), reopen: None }
            }
            Err(failure) => {
                Self { source: Err(failure.placed()), layout: *failure.layout, reopen: None }
            }
        }
    }

    pub(crate) fn missing(log: &Log) -> Self {
        let (cause, hint) = match log.expected {
            Some(Fingerprint { bytes, .. }) => (
                format!("this work needs `{}`, of {} bytes", log.name, grouped(bytes as usize)),
                "drop it on the page, and it is read as the sender read it",
            ),
            None => (
                format!("the browser no longer has `{}`", log.name),
                "drop the file on the page again",
            ),
        };
        let error = Diagnostic::new(Kind::Trace, cause).hint(hint);
        Self::of_text(Err(error))
    }

    pub(crate) fn of_text(source: Result<Source>) -> Self {
        Self { layout: Layout::default(), source, reopen: None }
    }

    /// Lets the session read the log's own lines again. `reopen` gets a file's name if there are several.
    pub fn reopened_by(
        self,
        reopen: impl Fn(Option<&str>) -> Option<Box<dyn Read + Send>> + 'static,
    ) -> Self {
        Self { reopen: Some(Box::new(reopen)), ..self }
    }
}

/// A file whose fingerprint is taken as it is read.
struct Summed<R> {
    input: R,
    bytes: u64,
    checksum: crc32fast::Hasher,
}

impl<R: Read> Summed<R> {
    fn new(input: R) -> Self {
        Self { input, bytes: 0, checksum: crc32fast::Hasher::new() }
    }

    fn add_to(sum: Fingerprint, mut file: Self) -> Fingerprint {
        // A reader may stop before the end, as it does after a document.
        let _ = io::copy(&mut file, &mut io::sink());
        let checksum = sum.checksum.wrapping_add(file.checksum.finalize());
        Fingerprint { bytes: sum.bytes + file.bytes, checksum }
    }
}

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        self.checksum.update(&buffer[..length]);
        self.bytes += length as u64;
        Ok(length)
    }
}
