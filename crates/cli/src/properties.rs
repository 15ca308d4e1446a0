//! Reads the properties that a command is given, and their options.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use soloist_check::{Check, Runs};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::syntax::Settings;
use soloist_core::{At, Formula, Options, Problem, PropertyFile, Trace, Warmup};
use soloist_logs::Log;

use crate::failure::{Result, Source, say};
use crate::input::LogArgs;

const MAX_FILE_BYTES: u64 = 10_000_000;

#[derive(clap::Args)]
#[group(skip)]
#[command(about = None, long_about = None)]
#[command(group(clap::ArgGroup::new("properties").required(true).args(["formula", "file"])))]
pub struct PropertyArgs {
    /// The property
    #[arg(short = 'e', long = "formula", value_name = "FORMULA")]
    formula: Option<String>,
    /// A file of properties
    #[arg(short = 'f', long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// What an aggregate is worth before its window is full: false, true or partial [default: false]
    #[arg(long, value_name = "VALUE")]
    warmup: Option<Warmup>,
    /// What D is worth with no pair in its window [default: false]
    #[arg(long, value_name = "VALUE")]
    empty: Option<bool>,
}

pub struct Properties {
    pub source: Source,
    pub file: PropertyFile,
    /// A flag wins over the file's own option line.
    pub options: Options,
}

impl PropertyArgs {
    pub fn read(&self) -> Result<Properties> {
        let source = match &self.file {
            Some(path) => Source { name: path.display().to_string(), text: read_text(path)? },
            None => Source {
                name: "formula".to_owned(),
                text: self.formula.clone().unwrap_or_default(),
            },
        };
        let file = PropertyFile::parse(&source.text).map_err(|error| source.failure(&error))?;
        let flags = Settings { warmup: self.warmup, empty: self.empty };
        Ok(Properties { options: flags.over(file.settings.over(Options::default())), source, file })
    }
}

/// A text file in whatever encoding an editor saved it, with `\n` for each line break.
fn read_text(path: &Path) -> Result<String, Diagnostic> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Diagnostic::new(Kind::Setting, format!("cannot read {}: {cause}", path.display()))
            .hint("-f takes the path of a property file, and -e a formula")
    };
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| unreadable(&error))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(unreadable(&format!("a property file is limited to {MAX_FILE_BYTES} bytes")));
    }
    let (text, guess) = soloist_logs::decode(&bytes)
        .map_err(|_| unreadable(&"it is not text in a known encoding"))?;
    if let Some(guess) = guess {
        say(format!(
            "note: {}: {}\nhint: if names look wrong, save it as UTF-8",
            path.display(),
            guess.cause
        ));
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(text.trim_end_matches('\u{1A}').to_owned())
}

impl Properties {
    pub fn check(&self) -> Check<'_> {
        Check::new(&self.file).with_options(self.options)
    }

    /// Reads the log with just the data that the properties need.
    fn read_needed(&self, args: &LogArgs, path: &Path) -> Result<Log> {
        args.read(path, Some(&self.check().fields().collect::<Vec<_>>()))
    }

    pub fn read_runs(&self, args: &LogArgs, path: &Path) -> Result<Runs> {
        self.read_needed(args, path).map(Runs::from)
    }

    /// For a command that has no report to carry the warnings of names that the log lacks.
    pub fn read_log(&self, args: &LogArgs, path: &Path) -> Result<Log> {
        let log = self.read_needed(args, path)?;
        self.warn(&self.check().unknown_names(&log.trace));
        Ok(log)
    }

    pub fn warn(&self, warnings: &[Diagnostic]) {
        warnings.iter().for_each(|warning| self.source.warn(warning));
    }

    /// All the properties as one formula.
    pub fn conjunction(&self) -> Formula {
        self.check().conjunction()
    }

    pub fn problem(
        &self,
        formula: impl Into<Arc<Formula>>,
        trace: impl Into<Arc<Trace>>,
        at: &At,
    ) -> Result<Problem> {
        self.located(Problem::new(formula, trace, self.options, at))
    }

    /// Shows an error against the text of the properties.
    pub fn located<T>(&self, result: Result<T, Diagnostic>) -> Result<T> {
        result.map_err(|error| self.source.failure(&error))
    }
}
