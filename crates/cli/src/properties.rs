//! Reads the properties that a command is given, and their options.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::problem::unknown_names;
use soloist_core::syntax::Settings;
use soloist_core::syntax::ast::Node;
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
    let encoding = match (Encoding::for_bom(&bytes), &bytes[..]) {
        (Some((encoding, _)), _) => encoding,
        (_, [1..=255, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ if str::from_utf8(&bytes).is_ok() => UTF_8,
        _ => {
            say(format!("note: {} is not UTF-8, and is read as windows-1252", path.display()));
            WINDOWS_1252
        }
    };
    let text = encoding.decode(&bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    Ok(text.trim_end_matches('\u{1A}').to_owned())
}

impl Properties {
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.file.properties.iter().map(|property| &property.formula)
    }

    /// Reads the log with the data that the properties need, and warns of the names that it lacks.
    pub fn read_log(&self, args: &LogArgs, path: &Path) -> Result<Log> {
        let fields: Vec<_> = self.formulas().flat_map(Formula::fields).collect();
        let log = args.read(path, Some(&fields))?;
        self.warn_once([&unknown_names(&self.conjunction(), &log.trace)]);
        Ok(log)
    }

    /// Prints the warnings of the first run that has any, as other runs would repeat them.
    pub fn warn_once<'a>(&self, runs: impl IntoIterator<Item = &'a Vec<Diagnostic>>) {
        let warnings = runs.into_iter().find(|warnings| !warnings.is_empty());
        warnings.into_iter().flatten().for_each(|warning| self.source.warn(warning));
    }

    /// All the properties as one formula.
    pub fn conjunction(&self) -> Formula {
        let mut formulas: Vec<_> = self.formulas().cloned().collect();
        match formulas.len() {
            1 => formulas.remove(0),
            count => Formula {
                span: formulas[0].span.to(formulas[count - 1].span),
                item: Node::And(formulas),
            },
        }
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
