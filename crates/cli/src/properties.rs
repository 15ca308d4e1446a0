//! Reads the properties that a command is given, and their options.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use soloist_check::{Check, Runs};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::syntax::{Settings, quote};
use soloist_core::{At, Formula, Open, Problem, PropertyFile, Span, Trace, Until, Warmup};
use soloist_logs::Log;

use crate::failure::{Result, Source, say};
use crate::input::{LogArgs, Needs};

const MAX_FILE_BYTES: u64 = 10_000_000;

#[derive(clap::Args)]
#[group(skip)]
#[command(about = None, long_about = None)]
#[command(group(clap::ArgGroup::new("properties").required(true).args(["formula", "file"])))]
pub struct PropertyArgs {
    /// A property; repeat it for several
    #[arg(short = 'e', long = "formula", value_name = "FORMULA", allow_hyphen_values = true)]
    formula: Vec<String>,
    /// A file of properties
    #[arg(short = 'f', long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// The log is a piece of a longer run, so what it does not show is undecided; or one side: start, end
    #[arg(long, value_name = "SIDE", num_args = 0..=1, require_equals = true, default_missing_value = "both")]
    open: Option<Open>,
    /// Whether U, S, R, T and W look at the present: strict or inclusive [default: strict]
    #[arg(long, value_name = "READING")]
    until: Option<Until>,
    /// Take each record's place in its case as its time
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    by_position: Option<bool>,
    /// What an aggregate is worth before its window is full: false, true or partial [default: false]
    #[arg(long, value_name = "VALUE")]
    warmup: Option<Warmup>,
    /// What a measure of nothing is worth, such as D with no pair in its window [default: false]
    #[arg(long, value_name = "VALUE")]
    empty: Option<bool>,
}

pub struct Properties {
    pub source: Source,
    pub file: PropertyFile,
    /// A flag wins over the file's own option line.
    pub flags: Settings,
    is_one_text: bool,
}

impl PropertyArgs {
    pub fn read(&self) -> Result<Properties> {
        self.read_with(PropertyFile::parse)
    }

    pub fn read_with(
        &self,
        parse: impl Fn(&str) -> Result<PropertyFile, Diagnostic>,
    ) -> Result<Properties> {
        let (source, is_one_text) = (self.source()?, self.formula.len() < 2);
        let file = if is_one_text { parse(&source.text) } else { parse_each(&self.formula, parse) };
        let file = file.map_err(|error| source.failure(&error))?;
        Ok(Properties { source, file, flags: self.flags(), is_one_text })
    }

    /// Several formulas are a line each.
    pub fn source(&self) -> Result<Source> {
        Ok(match &self.file {
            Some(path) => Source { name: path.display().to_string(), text: read_text(path)? },
            None => Source { name: "formula".to_owned(), text: self.formula.join("\n") },
        })
    }

    pub fn flags(&self) -> Settings {
        let Self { warmup, empty, open, until, by_position, .. } = *self;
        Settings { warmup, empty, open, until, by_position }
    }

    pub fn formula_count(&self) -> usize {
        self.formula.len()
    }
}

fn parse_each(
    texts: &[String],
    parse: impl Fn(&str) -> Result<PropertyFile, Diagnostic>,
) -> Result<PropertyFile, Diagnostic> {
    let (mut settings, mut properties, mut start) = (Settings::default(), Vec::new(), 0);
    for text in texts {
        // Blanks in place of the texts before it make its spans those of the whole source.
        let own = parse(&(" ".repeat(start) + text))?;
        if own.settings.or(settings) != settings.or(own.settings) {
            let span = Span::new(start, start + text.len());
            return Err(Diagnostic::formula(
                span,
                "this sets an option to another value than an earlier -e does",
            )
            .hint("an option holds for all properties; set it once"));
        }
        settings = settings.or(own.settings);
        properties.extend(own.properties);
        start += text.len() + 1;
    }
    Ok(PropertyFile::of(settings, properties).expect("each text has a property"))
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
        Check::new(&self.file).with_settings(self.flags)
    }

    /// The properties as the text of one file, without the flags.
    pub fn as_one_text(&self) -> Source {
        if self.is_one_text {
            return self.source.clone();
        }
        let mut lines: Vec<_> = self
            .file
            .settings
            .lines()
            .into_iter()
            .map(|(name, value)| format!("option {name} = {value}"))
            .collect();
        for property in &self.file.properties {
            let line = format!("property {}: {}", quote(&property.title()), property.formula);
            lines.extend((!lines.contains(&line)).then_some(line));
        }
        Source { name: self.source.name.clone(), text: lines.join("\n") }
    }

    /// Reads the log with just the data that the properties need.
    pub fn read_needed(&self, args: &LogArgs, paths: &[PathBuf]) -> Result<Log> {
        args.read(paths, &Needs::of(&self.check()))
    }

    pub fn read_runs(&self, args: &LogArgs, paths: &[PathBuf]) -> Result<Runs> {
        self.read_needed(args, paths).map(Runs::from)
    }

    /// For a command that shows the records, and so needs each of their names.
    pub fn read_to_show(&self, args: &LogArgs, paths: &[PathBuf], all_fields: bool) -> Result<Log> {
        let needs = Needs::of(&self.check());
        let fields = needs.fields.clone().filter(|_| !all_fields);
        args.read(paths, &Needs { fields, events: None, ..needs })
    }

    /// For a command that has no report to carry the warnings of names that the log lacks.
    pub fn read_log(&self, args: &LogArgs, paths: &[PathBuf]) -> Result<Log> {
        let log = self.read_needed(args, paths)?;
        self.remark_on(&log.trace);
        Ok(log)
    }

    pub fn remark_on(&self, trace: &Trace) {
        self.source.remark(&self.check().notes(trace), &self.check().unknown_names(trace));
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
        self.located(Problem::under(formula, trace, self.check().semantics(), at))
    }

    /// Shows an error against the text of the properties.
    pub fn located<T>(&self, result: Result<T, Diagnostic>) -> Result<T> {
        result.map_err(|error| self.source.failure(&error))
    }
}
