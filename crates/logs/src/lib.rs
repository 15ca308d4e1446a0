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
//! work over the cores, and `finish` settles what only the whole log can tell. `merge` makes
//! one log of several files, and `live` passes one on while it grows.

mod blocks;
mod column_names;
mod complaints;
mod excerpt;
mod extract;
mod finish;
mod formats;
mod job;
mod live;
mod log;
mod merge;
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
pub use excerpt::lines_of;
#[doc(hidden)]
pub use formats::alias_condition;
use job::Job;
#[doc(hidden)]
pub use live::{Batch, Streamed};
pub use log::{EventCount, Failure, FileAccount, Layout, Log, Summary};
use merge::Named;
use part::Part;
use places::{count_lines, offset_in};
pub use settings::{DateOrder, DecimalMark, Format, Settings};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::loose_name;
use source::Source;

/// Reads one log, from one file or from several.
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
        self.want_case_field();
        read_one(&self.job, input, &mut |taken| self.progress.iter_mut().for_each(|it| it(taken)))
    }

    /// Reads files, each with its name, and merges them by time. They may differ in format.
    /// One file alone is read as [`Self::read`] does, and its name is not used.
    ///
    /// ```
    /// # use soloist_logs::{Reader, Settings};
    /// let files = [("new.csv", "time,event\n5,reply\n"), ("old.log", "@1 call\n")];
    /// let files = files.map(|(name, text)| (name, text.as_bytes()));
    /// let trace = Reader::new(&Settings::default()).read_all(files).unwrap().trace;
    /// assert_eq!(trace.to_text(), "@1 call\n@5 reply\n");
    /// assert_eq!((trace.file(1), trace.line(1)), (Some("new.csv"), 2));
    /// ```
    pub fn read_all(
        mut self,
        files: impl IntoIterator<Item = (impl Into<String>, impl Read + Send)>,
    ) -> Result<Log, Failure> {
        self.want_case_field();
        let mut files = files.into_iter().peekable();
        let (mut logs, mut empty, mut taken) = (Vec::new(), Vec::new(), 0);
        while let Some((name, input)) = files.next() {
            let (name, before): (String, _) = (name.into(), taken);
            let read = read_one(&self.job, input, &mut |own| {
                taken = before + own;
                self.progress.iter_mut().for_each(|progress| progress(taken));
            });
            match read {
                _ if logs.is_empty() && empty.is_empty() && files.peek().is_none() => return read,
                Ok(log) => logs.push(Named { name, log }),
                Err(failure) if merge::is_empty(&failure) => empty.push(name),
                Err(failure) => return Err(Failure { file: Some(name.into()), ..failure }),
            }
        }
        merge::merge(logs, &empty, self.job.settings)
    }

    /// Hands a log to `take` while it is being written, and keeps none of it.
    ///
    /// An input that has nothing more for now fails with `WouldBlock`, after waiting a little. One
    /// that is given up in mid-line fails with `ConnectionAborted`.
    #[doc(hidden)]
    pub fn stream(
        mut self,
        input: impl Read + Send,
        take: &mut (dyn FnMut(Batch) -> Result<()> + Send),
    ) -> Result<Streamed> {
        self.want_case_field();
        live::read(&self.job, Box::new(input), take)
    }

    fn want_case_field(&mut self) {
        if let (Some(wanted), Some(case)) = (&mut self.job.wanted, &self.job.settings.case) {
            wanted.push(loose_name(case));
        }
    }
}

fn read_one(
    job: &Job,
    input: impl Read + Send,
    progress: &mut (dyn FnMut(u64) + Send),
) -> Result<Log, Failure> {
    let mut layout = Layout::default();
    let read = Source::open(Box::new(input), Some(progress), job.settings)
        .and_then(|source| run(job, source, &mut layout));
    read.map_err(|error| Failure { error, layout: Box::new(layout), file: None })
}

fn run(job: &Job, mut source: Source, layout: &mut Layout) -> Result<Log> {
    job.extractor.as_ref().map_err(Clone::clone)?;
    source.describe(layout);
    let mut whole = formats::read(Part::new(job), &mut source, layout)?;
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
