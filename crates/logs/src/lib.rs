//! Turns the bytes of a log into a trace, whatever its format and however it was saved.
//!
//! ```
//! use soloist_logs::{Reader, Settings};
//!
//! let csv = "Time;Event\n1,5;login\n4;logout\n";
//! let log = Reader::new(&Settings::default()).read(csv.as_bytes()).unwrap();
//! assert_eq!(log.trace.to_text(), "@1.5 login\n@4 logout\n");
//! ```
//!
//! `source` makes text of the bytes, `formats` recognises it and parses it, `blocks` spreads that
//! work over the cores, and `finish` settles what only the whole log can tell.

mod blocks;
mod column_names;
mod complaints;
mod extract;
mod finish;
mod formats;
mod job;
mod log;
mod part;
mod places;
mod scan;
mod settings;
mod source;
mod table;
mod times;

use std::io::Read;

use complaints::{about_log, about_setting};
#[doc(hidden)]
pub use formats::alias_condition;
use job::Job;
pub use log::{EventCount, Failure, Layout, Log, Summary};
use places::{count_lines, offset_in};
pub use settings::{DateOrder, DecimalMark, Format, Settings};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::loose_name;
use source::Source;

/// Reads one log.
pub struct Reader<'a> {
    job: Job<'a>,
    progress: Option<&'a mut (dyn FnMut(u64) + Send)>,
}

impl<'a> Reader<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { job: Job::new(settings), progress: None }
    }

    /// Keeps only this data, which saves time and memory. The other fields are named but empty.
    pub fn only_fields(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.job.wanted = Some(names.into_iter().map(|name| loose_name(name.as_ref())).collect());
        self
    }

    /// Of the further names that a record has, such as `GET` for a `request`, keeps only these.
    /// Some of the others stay, so nothing may count them.
    #[doc(hidden)]
    pub fn only_events(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.job.wanted_events =
            Some(names.into_iter().map(|name| name.as_ref().to_owned()).collect());
        self
    }

    /// For checking by position, which also reads a log that has no times.
    pub fn by_position(mut self, by_position: bool) -> Self {
        self.job.needs_no_times = by_position;
        self
    }

    /// Calls `progress` now and then with the number of bytes taken from the input so far.
    pub fn on_progress(self, progress: &'a mut (dyn FnMut(u64) + Send)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    pub fn read(mut self, input: impl Read + Send + 'a) -> Result<Log, Failure> {
        let mut layout = Layout::default();
        if let (Some(wanted), Some(case)) = (&mut self.job.wanted, &self.job.settings.case) {
            wanted.push(loose_name(case));
        }
        let read = Source::open(Box::new(input), self.progress, self.job.settings)
            .and_then(|source| run(&self.job, source, &mut layout));
        read.map_err(|error| Failure { error, layout: Box::new(layout) })
    }
}

fn run(job: &Job, mut source: Source, layout: &mut Layout) -> Result<Log> {
    job.extractor.as_ref().map_err(Clone::clone)?;
    source.describe(layout);
    let mut whole = formats::read(job, &mut source, layout)?;
    source.describe(layout);
    whole.notes.extend(source.note());
    whole.conclude();
    finish::finish(whole, job.settings, layout)
}

/// The text of a small file, decoded as a log would be, and a note if its code page was guessed.
///
/// # Errors
/// Bytes that are no text.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<Diagnostic>)> {
    source::decode(bytes)
}
