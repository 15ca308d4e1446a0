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
mod finish;
mod formats;
mod log;
mod part;
mod settings;
mod source;
mod table;
mod times;

use std::io::Read;

pub use log::{EventCount, Failure, Layout, Log, Summary};
pub use settings::{DateOrder, DecimalMark, Format, Settings};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::trace::loose_name;
use source::Source;

/// Reads one log.
pub struct Reader<'a> {
    job: Job<'a>,
    progress: Option<&'a mut (dyn FnMut(u64) + Send)>,
}

impl<'a> Reader<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { job: Job { settings, wanted: None }, progress: None }
    }

    /// Keeps only this data, which saves time and memory. The other fields are named but empty.
    pub fn only_fields(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.job.wanted = Some(names.into_iter().map(|name| loose_name(name.as_ref())).collect());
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
            .and_then(|source| self.job.run(source, &mut layout));
        read.map_err(|error| Failure { error, layout: Box::new(layout) })
    }
}

/// What the caller asked for.
struct Job<'a> {
    settings: &'a Settings,
    /// The loose names of the fields to keep, or `None` for all.
    wanted: Option<Vec<String>>,
}

impl Job<'_> {
    fn run(&self, mut source: Source, layout: &mut Layout) -> Result<Log> {
        source.describe(layout);
        let mut whole = formats::read(self, &mut source, layout)?;
        source.describe(layout);
        whole.notes.extend(source.note());
        finish::finish(whole, self.settings, layout)
    }

    fn wants(&self, field: &str) -> bool {
        let may_name_cases = || {
            self.settings.case.as_deref() == Some(table::AUTO)
                && table::usual_case_column([field].into_iter()).is_some()
        };
        self.wanted.as_ref().is_none_or(|wanted| {
            let loose =
                || field.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase);
            wanted.iter().any(|name| name.chars().eq(loose())) || may_name_cases()
        })
    }
}

/// Something about the log's content: an error, or a note.
fn about_log(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Trace, cause)
}

fn about_setting(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Setting, cause)
}

/// How many line ends `text` has.
fn count_lines(text: impl AsRef<[u8]>) -> u64 {
    memchr::memchr_iter(b'\n', text.as_ref()).count() as u64
}

/// Where `inner`, a slice of `outer`, starts in it. `None` for text from elsewhere.
fn offset_in(outer: &str, inner: &str) -> Option<usize> {
    let offset = inner.as_ptr().addr().checked_sub(outer.as_ptr().addr())?;
    (offset + inner.len() <= outer.len()).then_some(offset)
}
