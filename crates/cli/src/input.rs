//! Reads the log that a command is given.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use soloist_check::Check;
use soloist_check::findings::{Records, has_own_lines};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::time::Unit;
use soloist_logs::{DateOrder, DecimalMark, Format, Layout, Log, Reader, Settings, lines_of};

use crate::failure::{Exit, Failure, Result, say};

/// A read that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);
const MAX_QUOTED_CHARACTERS: usize = 160;

/// How to read a log, where its content does not tell.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading the log", about = None, long_about = None)]
pub struct LogArgs {
    /// Check each run of a process as its own trace; `auto` takes the column of a usual name
    #[arg(long, value_name = "COLUMN")]
    case: Option<String>,
    /// Check the log as one trace, even if it is XES
    #[arg(long, conflicts_with = "case")]
    one_trace: bool,
    /// The unit of numeric times: ns, us, ms, s, m, h or d [default: s]
    #[arg(long)]
    unit: Option<Unit>,
    /// timed, csv, json, xes, otlp, zipkin, jaeger, har, access, lines or pattern [default: told from the content]
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<Format>,
    /// The column of times, by name or number; join several with +
    #[arg(long, value_name = "COLUMN")]
    time_column: Option<String>,
    /// The column of event names, by name or number; join several with +
    #[arg(long, value_name = "COLUMN")]
    event_column: Option<String>,
    /// Columns of 0 and 1 that are each an event
    #[arg(long, value_name = "A,B", value_delimiter = ',', conflicts_with = "event_column")]
    flag_columns: Vec<String>,
    /// Read each line with a regular expression, such as '^(?<time>\S+) (?<event>\S+)'
    #[arg(long, value_name = "REGEX")]
    pattern: Option<String>,
    /// Add the named groups as fields wherever it matches, as in 'from (?<ip>\S+)'; may be repeated
    #[arg(long, value_name = "REGEX")]
    extract: Vec<String>,
    /// The time zone of dates without an offset, such as Europe/Berlin or +02:00 [default: UTC]
    #[arg(long)]
    zone: Option<String>,
    /// How to read 01/02/2024: day-first or month-first
    #[arg(long, value_name = "ORDER")]
    dates: Option<DateOrder>,
    /// The spelling of times, as for strptime: '%Y%m%d %H%M%S'
    #[arg(long, value_name = "FORMAT")]
    time_format: Option<String>,
    /// The year of dates that have none
    #[arg(long, value_parser = clap::value_parser!(i16).range(1678..=2261))]
    year: Option<i16>,
    /// What comes before the decimals of a time: point or comma
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<DecimalMark>,
    /// The character between columns, or `tab`
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// The character set, such as windows-1251 [default: told from the content]
    #[arg(long, value_name = "NAME")]
    charset: Option<String>,
    /// Report bad records and leave them out, instead of stopping at the first
    #[arg(long)]
    skip_bad: bool,
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        _ => text.parse().map_err(|_| "give one character, or `tab`"),
    }
}

/// What a command wants of a log.
#[derive(Default)]
pub struct Needs<'a> {
    /// The data to keep, or `None` for all.
    pub fields: Option<Vec<&'a str>>,
    /// The further names of records to keep, or `None` for all.
    pub events: Option<Vec<&'a str>>,
    pub by_position: bool,
}

impl<'a> Needs<'a> {
    pub fn of(check: &Check<'a>) -> Self {
        Self {
            fields: Some(check.fields().collect()),
            events: Some(check.events().collect()),
            by_position: check.semantics().by_position,
        }
    }

    pub fn reader<'s>(&self, settings: &'s Settings) -> Reader<'s> {
        let mut reader = Reader::new(settings).by_position(self.by_position);
        if let Some(fields) = &self.fields {
            reader = reader.only_fields(fields);
        }
        if let Some(events) = &self.events {
            reader = reader.only_events(events);
        }
        reader
    }
}

impl LogArgs {
    /// Reads the files, with `-` for standard input, and prints the notes on standard error.
    pub fn read(&self, paths: &[PathBuf], needs: &Needs) -> Result<Log> {
        let log = self.read_quietly(paths, needs).map_err(|(failure, _)| failure)?;
        say_notes(paths, &log.notes);
        Ok(log)
    }

    /// A failure comes with what was known of the log by then.
    pub fn read_quietly(
        &self,
        paths: &[PathBuf],
        needs: &Needs,
    ) -> Result<Log, (Failure, Box<Layout>)> {
        let (inputs, lengths) = open_all(paths).map_err(|error| (error.into(), Box::default()))?;
        let length = lengths.iter().copied().sum();
        let settings = self.settings();
        let (started, mut bar) = (Instant::now(), None);
        let mut show_progress = |bytes| {
            if started.elapsed() > PATIENCE {
                bar.get_or_insert_with(|| progress_bar(length)).set_position(bytes);
            }
        };
        let mut reader = needs.reader(&settings);
        if io::stderr().is_terminal() {
            reader = reader.on_progress(&mut show_progress);
        }
        let outcome = reader.read_all(paths.iter().map(|path| name_of(path)).zip(inputs));
        bar.inspect(ProgressBar::finish_and_clear);
        outcome.map_err(|failure| {
            let is_meant = |path: &PathBuf| {
                paths.len() == 1
                    || failure.file.as_deref().is_some_and(|file| *file == name_of(path))
            };
            let message = match paths.iter().zip(lengths).find(|(path, _)| is_meant(path)) {
                Some((path, length)) => {
                    let layout = &failure.layout;
                    let is_plain = layout.compressor().is_none() && layout.charset == "utf-8";
                    let line = failure.error.line.filter(|_| is_plain && length.is_some());
                    let quoted = line.and_then(|line| quote_line(path, line));
                    placed("error", path, &failure.error, quoted.as_deref())
                }
                None => format!("error: {failure}"),
            };
            (Failure { exit: Exit::BadInput, message }, failure.layout)
        })
    }

    /// Reads the log's own lines for some records. Standard input cannot be read again.
    pub fn quoter(&self, paths: &[PathBuf], log: &Log) -> impl Fn(&mut Records) + use<> {
        let format_of = |path: &PathBuf| {
            let own = log.files.iter().find(|file| file.name == name_of(path));
            own.map_or(&log.layout, |file| &file.layout).format
        };
        let is_quotable = |path: &&PathBuf| {
            *path != "-" && path.is_file() && format_of(path).is_some_and(has_own_lines)
        };
        let (paths, settings): (Vec<_>, _) =
            (paths.iter().filter(is_quotable).cloned().collect(), self.settings());
        move |records| {
            records.quote(|file, numbers| {
                let path = paths.iter().find(|path| file.is_none_or(|file| name_of(path) == file));
                let lines = |path| lines_of(File::open(path).ok()?, &settings, numbers).ok();
                path.and_then(lines).unwrap_or_default()
            });
        }
    }

    pub fn settings(&self) -> Settings {
        let args = self.clone();
        let mut settings = Settings::default();
        settings.input_format = args.input_format;
        settings.time_column = args.time_column;
        settings.event_column = args.event_column;
        settings.flag_columns = args.flag_columns;
        settings.case = args.case;
        settings.one_trace = args.one_trace;
        settings.unit = args.unit;
        settings.dates = args.dates;
        settings.time_format = args.time_format;
        settings.year = args.year;
        settings.decimal_mark = args.decimal_mark;
        settings.delimiter = args.delimiter;
        settings.charset = args.charset;
        settings.pattern = args.pattern;
        settings.skip_bad = args.skip_bad;
        settings.zone = args.zone;
        settings.extract = args.extract;
        settings
    }
}

pub fn say_notes(paths: &[PathBuf], notes: &[Diagnostic]) {
    for note in notes {
        match paths {
            [path] => say(placed("note", path, note, None)),
            // The note names its own file.
            _ => say(format!("note: {note}")),
        }
    }
}

pub fn name_of(path: &Path) -> Cow<'_, str> {
    if path == "-" { "standard input".into() } else { path.to_string_lossy() }
}

type Input = Box<dyn Read + Send>;

fn open_all(paths: &[PathBuf]) -> Result<(Vec<Input>, Vec<Option<u64>>), Diagnostic> {
    let mut seen = HashSet::new();
    let mut is_new = |path: &PathBuf| seen.insert(path.canonicalize().unwrap_or(path.clone()));
    if let Some(path) = paths.iter().find(|path| !is_new(path)) {
        return Err(Diagnostic::new(Kind::Setting, format!("{} is given twice", name_of(path)))
            .hint("give each file once, or its records would count twice"));
    }
    paths.iter().map(|path| open(path)).collect()
}

fn open(path: &Path) -> Result<(Input, Option<u64>), Diagnostic> {
    if path == "-" {
        return Ok((Box::new(io::stdin()), None));
    }
    open_file(path).map(|(file, length)| (Box::new(file) as Input, length))
}

/// With its length, if it is an ordinary file.
pub fn open_file(path: &Path) -> Result<(File, Option<u64>), Diagnostic> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Diagnostic::new(Kind::Setting, format!("cannot read {}: {cause}", path.display()))
            .hint("give the path of a log, or `-` for standard input")
    };
    let file = File::open(path).map_err(|error| unreadable(&error))?;
    let metadata = file.metadata().map_err(|error| unreadable(&error))?;
    if metadata.is_dir() {
        return Err(unreadable(&"it is a directory"));
    }
    Ok((file, metadata.is_file().then_some(metadata.len())))
}

fn progress_bar(length: Option<u64>) -> ProgressBar {
    let (bar, template) = match length {
        Some(length) => {
            (ProgressBar::new(length), "reading {wide_bar} {bytes} of {total_bytes}, {eta} left")
        }
        None => (ProgressBar::no_length(), "reading {spinner} {bytes}"),
    };
    match ProgressStyle::with_template(template) {
        Ok(style) => bar.with_style(style),
        Err(_) => bar,
    }
}

/// `error: log.csv: line 7: cause`, then the line itself if it is at hand, and the hint.
pub fn placed(heading: &str, path: &Path, diagnostic: &Diagnostic, quoted: Option<&str>) -> String {
    let name = name_of(path);
    let line = diagnostic.line.map_or_else(String::new, |line| format!("line {line}: "));
    let quoted = quoted.map_or_else(String::new, |text| format!("\n  {text}"));
    let hint = diagnostic.hint.as_ref().map_or_else(String::new, |hint| format!("\nhint: {hint}"));
    format!("{heading}: {name}: {line}{}{quoted}{hint}", diagnostic.cause)
}

/// The log is not kept while it is read, so a line to show is read again.
fn quote_line(path: &Path, line: u64) -> Option<String> {
    let mut file = BufReader::new(File::open(path).ok()?);
    for _ in 1..line {
        file.skip_until(b'\n').ok().filter(|&skipped| skipped > 0)?;
    }
    let mut bytes = Vec::new();
    file.take(4 * MAX_QUOTED_CHARACTERS as u64).read_until(b'\n', &mut bytes).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(MAX_QUOTED_CHARACTERS).collect();
    let end = if characters.next().is_some() { "…" } else { "" };
    (!start.is_empty()).then(|| start + end)
}
