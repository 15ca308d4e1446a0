//! How a command ends: its exit code, and errors shown against their source text.

use std::io::{self, Write};
use std::process::ExitCode;

use codespan_reporting::diagnostic::{self as report, Label, Severity};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;
use soloist_check::engine;
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::wording::counted;

/// Longer lines are not quoted: a place in them says more than a screen of text.
const MAX_QUOTED_LINE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    Violated = 1,
    BadInput = 2,
    GaveUp = 3,
}

impl Exit {
    /// Says why, if the command failed.
    pub fn of(outcome: Result<Self>) -> Self {
        outcome.unwrap_or_else(|failure| {
            if !failure.message.is_empty() {
                say(failure.message);
            }
            failure.exit
        })
    }

    /// Runs no destructor, as those of Z3 would crash a thread that is still inside it.
    pub fn at_once(self) -> ! {
        let _ = io::stdout().flush();
        signal_hook::low_level::exit(self as i32)
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// A command that could not give its answer.
#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    /// Ready to print; empty when there is nothing to say.
    pub message: String,
}

pub type Result<T, E = Failure> = std::result::Result<T, E>;

impl Failure {
    pub fn gave_up(reason: impl std::fmt::Display) -> Self {
        Self { exit: Exit::GaveUp, message: format!("unknown: {reason}") }
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self { exit: Exit::BadInput, message: format!("error: {error}") }
    }
}

/// For errors on standard output. A reader that has seen enough is no error.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { exit: Exit::Success, message: String::new() },
            _ => Diagnostic::new(Kind::Setting, format!("cannot write the result: {error}")).into(),
        }
    }
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct StrictnessArgs {
    /// Exit with 2 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

impl StrictnessArgs {
    pub fn exit(&self, exit: Exit, warnings: &[Diagnostic]) -> Exit {
        if !self.deny_warnings || warnings.is_empty() {
            return exit;
        }
        say(format!("error: --deny-warnings refuses {}", counted(warnings.len(), "warning")));
        Exit::BadInput
    }
}

/// A text that diagnostics point into.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn failure(&self, error: &Diagnostic) -> Failure {
        Failure { exit: Exit::BadInput, message: self.render(Severity::Error, error) }
    }

    pub fn no_answer(&self, error: engine::Error) -> Failure {
        match error {
            engine::Error::Refused(error) => self.failure(&error),
            engine::Error::Unknown(reason) => Failure::gave_up(reason),
        }
    }

    pub fn remark(&self, notes: &[Diagnostic], warnings: &[Diagnostic]) {
        notes.iter().for_each(|note| say(format!("note: {note}")));
        warnings.iter().for_each(|warning| say(self.render(Severity::Warning, warning)));
    }

    fn render(&self, severity: Severity, diagnostic: &Diagnostic) -> String {
        let heading = if severity == Severity::Error { "error" } else { "warning" };
        let Some(span) =
            diagnostic.span.filter(|span| self.text.get(span.start..span.end).is_some())
        else {
            return format!("{heading}: {diagnostic}");
        };
        let mut around =
            self.text[..span.end].split('\n').rev().chain(self.text[span.end..].lines().take(1));
        let quoted = report::Diagnostic::new(severity)
            .with_message(&diagnostic.cause)
            .with_label(Label::primary((), span.start..span.end))
            .with_notes_iter(diagnostic.hint.iter().map(|hint| format!("hint: {hint}")));
        let file = SimpleFile::new(&self.name, &self.text);
        match term::emit_into_string(&term::Config::default(), &file, &quoted) {
            Ok(text) if around.all(|line| line.len() <= MAX_QUOTED_LINE) => {
                text.trim_end().to_owned()
            }
            _ => {
                let before = &self.text[..span.start];
                let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
                format!(
                    "{heading}: {}:{}:{column}: {diagnostic}",
                    self.name,
                    before.split('\n').count()
                )
            }
        }
    }
}

/// Prints a line on standard error, which may have been closed.
pub fn say(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
