//! The trace that is checked: typed text, or a log that is read a slice at a time.

use std::io::{self, Read};
use std::sync::Arc;

use js_sys::Uint8Array;
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::trace::{Case, Trace};
use soloist_logs::{Layout, Reader, Settings};
use soloist_workbench::link::Snapshot;
use web_sys::{Blob, FileReaderSync};

use super::{Extras, signal};
use crate::protocol::{Log, Signal, TraceFacts};
use crate::wording::shortened;

const SLICE_BYTES: f64 = 2_000_000.0;
const MOST_NAMES: usize = 500;

pub struct Source {
    pub trace: Arc<Trace>,
    /// Empty unless the trace is split.
    pub cases: Vec<(String, Arc<Trace>)>,
    pub case_field: Option<String>,
    pub facts: TraceFacts,
}

/// How a log is laid out, and what came of reading it.
pub type Opened = (Layout, Result<Source>);

impl Source {
    fn new(
        trace: Trace,
        cases: Option<Vec<Case>>,
        case_field: Option<String>,
        notes: Vec<Diagnostic>,
    ) -> Self {
        let names = trace.name_counts();
        let mut frequent: Vec<(String, usize)> = Vec::new();
        for &(name, count) in &names {
            frequent.insert(
                frequent.partition_point(|other| other.1 >= count),
                (name.to_owned(), count),
            );
            frequent.truncate(MOST_NAMES);
        }
        let clock = trace.clock();
        let facts = TraceFacts {
            events: names.iter().map(|&(_, count)| count).sum(),
            instants: trace.times().len(),
            first: trace.show_position(0),
            last: trace.show_position(trace.times().len() - 1),
            unit: clock.origin.map_or(format!("{}s", clock.unit.word()), |_| {
                "dates; a bare number is seconds".into()
            }),
            names: frequent,
            name_count: names.len(),
            fields: shortened(&trace.field_names().take(40).collect::<Vec<_>>().join(", "), 90),
            cases: cases.as_ref().map(Vec::len),
            notes,
        };
        let case_field = case_field.filter(|_| cases.is_some());
        let cases =
            cases.into_iter().flatten().map(|case| (case.name, Arc::new(case.trace))).collect();
        Self { trace: Arc::new(trace), cases, case_field, facts }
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

pub fn open_log(extras: Option<&Extras>, log: &Log, bytes: Option<Blob>) -> Opened {
    let Some((extras, bytes)) = extras.zip(bytes) else {
        let gone =
            Diagnostic::new(Kind::Trace, format!("the browser no longer has `{}`", log.name));
        return (Layout::default(), Err(gone.hint("drop the file on the page again")));
    };
    let opened = (extras.read_log)(bytes, &log.settings);
    signal(Signal::Read);
    opened
}

/// Reads a file in any format of the `logs` crate, telling the page how far it has come.
pub fn read_log(bytes: Blob, settings: &Settings) -> Opened {
    match Reader::new(settings).read(Slices { bytes, offset: 0.0, slice: io::Cursor::default() }) {
        Ok(log) => {
            let case_field = log.layout.case_column.clone();
            (log.layout, Ok(Source::new(log.trace, log.cases, case_field, log.notes)))
        }
        Err(failure) => (*failure.layout, Err(failure.error)),
    }
}

struct Slices {
    bytes: Blob,
    /// Of the next slice.
    offset: f64,
    slice: io::Cursor<Vec<u8>>,
}

impl Read for Slices {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (size, is_used_up) =
            (self.bytes.size(), self.slice.position() == self.slice.get_ref().len() as u64);
        if is_used_up && self.offset < size {
            signal(Signal::Reading(self.offset / size));
            let slice = self.bytes.slice_with_f64_and_f64(self.offset, self.offset + SLICE_BYTES);
            let slice = slice.and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice));
            let slice = slice
                .map_err(|_| io::Error::other("the file has changed or moved; drop it again"))?;
            self.slice = io::Cursor::new(Uint8Array::new(&slice).to_vec());
            self.offset += SLICE_BYTES;
        }
        self.slice.read(buffer)
    }
}
