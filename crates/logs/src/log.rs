//! What reading gives: the trace, and an account of how the log was understood.

use std::fmt;

use serde::{Deserialize, Serialize};
use soloist_core::diagnostic::Diagnostic;
use soloist_core::time::Unit;
use soloist_core::trace::{Case, Trace};

use crate::Format;
use crate::complaints::in_file;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Log {
    /// Every event of the log, whatever its case.
    pub trace: Trace,
    /// The runs to check one by one, where the format or the settings ask for that.
    pub cases: Option<Vec<Case>>,
    pub layout: Layout,
    /// How many bad records were left out.
    pub skipped: u64,
    /// What was sorted, left out or taken for granted. Of several files, each names its own.
    pub notes: Vec<Diagnostic>,
    /// The files that have records, if there were several. `layout` is then what they have in common.
    pub files: Vec<FileAccount>,
}

/// How one of several files was understood.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FileAccount {
    pub name: String,
    pub layout: Layout,
    /// Its first and last time, as it wrote them.
    pub first: String,
    pub last: String,
    pub notes: Vec<Diagnostic>,
}

/// How the log is laid out, as far as that is known.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Layout {
    pub format: Option<Format>,
    pub gzip: bool,
    #[serde(default)]
    pub zstd: bool,
    pub charset: String,
    pub delimiter: Option<char>,
    /// Empty for the formats that have no columns to choose from.
    pub columns: Vec<String>,
    pub time_column: Option<String>,
    pub event_column: Option<String>,
    pub flag_columns: Vec<String>,
    pub lifecycle_column: Option<String>,
    /// The column or field that names cases, whether or not the log was split by it.
    pub case_column: Option<String>,
}

impl Layout {
    /// The program that compressed the log.
    pub fn compressor(&self) -> Option<&'static str> {
        self.gzip.then_some("gzip").or(self.zstd.then_some("zstd"))
    }
}

/// Why a log could not be read, with what was known of it by then.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    pub error: Diagnostic,
    pub layout: Box<Layout>,
    /// The file that the error is in, if there are several. The box keeps a `Result` small.
    #[serde(default)]
    pub file: Option<Box<String>>,
}

impl Failure {
    /// The error, with its file and line in its cause if there are several files.
    pub fn placed(&self) -> Diagnostic {
        self.file.as_ref().map_or_else(|| self.error.clone(), |file| in_file(file, &self.error))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.placed().fmt(f)
    }
}

impl std::error::Error for Failure {}

/// A log at a glance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    pub layout: Layout,
    /// The unit of numeric times, or `None` for dates.
    pub unit: Option<Unit>,
    /// The first and last time, as the log wrote them.
    pub first: String,
    pub last: String,
    /// From the first time to the last, such as `2d 3h 4.5s`.
    pub duration: String,
    pub instants: usize,
    pub event_count: usize,
    /// The most frequent first.
    pub events: Vec<EventCount>,
    pub fields: Vec<String>,
    pub cases: Option<usize>,
    pub skipped: u64,
    pub notes: Vec<Diagnostic>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<FileAccount>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EventCount {
    pub name: String,
    pub count: usize,
}

impl Log {
    /// For reasons that stand beside a figure, whose axis is in UTC.
    #[doc(hidden)]
    pub fn show_dates_in_utc(&mut self) {
        let of_cases = self.cases.iter_mut().flatten().map(|case| &mut case.trace);
        of_cases.chain([&mut self.trace]).for_each(Trace::show_dates_in_utc);
    }

    pub fn summary(&self) -> Summary {
        let trace = &self.trace;
        let count = |(name, count): (&str, usize)| EventCount { name: name.into(), count };
        let mut events: Vec<_> = trace.name_counts().into_iter().map(count).collect();
        events.sort_by_key(|event| std::cmp::Reverse(event.count));
        Summary {
            layout: self.layout.clone(),
            unit: trace.clock().origin.is_none().then_some(trace.clock().unit),
            first: trace.show_position(0),
            last: trace.show_position(trace.times().len() - 1),
            duration: trace.clock().show_duration(trace.first_time().distance(trace.last_time())),
            instants: trace.times().len(),
            event_count: events.iter().map(|event| event.count).sum(),
            events,
            fields: trace.field_names().map(str::to_owned).collect(),
            cases: self.cases.as_ref().map(Vec::len),
            skipped: self.skipped,
            notes: self.notes.clone(),
            files: self.files.clone(),
        }
    }
}
