//! `soloist solve`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use indicatif::ProgressBar;
use soloist_api::{Field, Outcome, Question, SolveReply, SolveRequest};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::syntax::Settings;
use soloist_solver::Session;

use crate::failure::{Exit, Failure, Result, Source, say};
use crate::input::{LogArgs, Needs};
use crate::properties::PropertyArgs;
use crate::smt::duration;

/// Find a trace that satisfies the properties, or show that there is none within a bound
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soloist solve -e 'F(logOff & C[600](withdraw) > 3)' --bound 1000
  soloist solve -e 'G(p -> F[0,5] q)' --implies 'G(p -> F[0,9] q)' --bound 30

Exit codes: 0 with a trace and 1 without; the other way round for --implies and --equivalent.
2 is bad input, and 3 means that Z3 gave up.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The last time that the trace may use: a number, or a duration such as 20m
    #[arg(long, value_name = "N")]
    bound: String,
    /// Find a trace that violates a property instead
    #[arg(long, group = "question")]
    violate: bool,
    /// Find a trace that satisfies the properties and violates this formula
    #[arg(long, value_name = "FORMULA", group = "question")]
    implies: Option<String>,
    /// Find a trace that tells the properties and this formula apart
    #[arg(long, value_name = "FORMULA", group = "question")]
    equivalent: Option<String>,
    /// Look only at traces that start with this log
    #[arg(long = "continue", value_name = "TRACE")]
    prefix: Option<PathBuf>,
    /// How long Z3 may take in all, in seconds or with a unit
    #[arg(long, value_name = "DURATION", default_value = "60", value_parser = duration)]
    timeout: Duration,
    /// Print the trace as text, or the whole answer as JSON
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    log: LogArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    let (source, Settings { warmup, empty, open, until, by_position }) =
        (properties.as_one_text(), properties.flags);
    let (question, other) = args.question();
    let request = SolveRequest {
        properties: source.text.clone(),
        question,
        other: other.as_ref().map(|other| other.text.clone()),
        bound: Some(args.bound.clone()),
        no_repeats: false,
        instructive: false,
        prefix: args.read_prefix()?,
        warmup,
        empty,
        open,
        until,
        by_position,
        timeout_ms: None,
    };

    // It draws nothing unless standard error is a terminal.
    let spinner = ProgressBar::new_spinner();
    spinner.enable_steady_tick(Duration::from_millis(120));
    let answer =
        Session::new(args.timeout).reporting(|phrase| spinner.set_message(phrase)).solve(&request);
    spinner.finish_and_clear();
    let reply = answer.map_err(|refusal| match (refusal.field, &other) {
        (Some(Field::Properties), _) => source.failure(&refusal.diagnostic),
        (Some(Field::Other), Some(other)) => other.failure(&refusal.diagnostic),
        _ => refusal.diagnostic.into(),
    })?;

    let exit = match (reply.outcome, other.is_some()) {
        (Outcome::Unknown, _) => Exit::GaveUp,
        (Outcome::Found, false) | (Outcome::None, true) => Exit::Success,
        (Outcome::Found, true) | (Outcome::None, false) => Exit::Violated,
    };
    match print(&reply, args.format) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if exit == Exit::GaveUp => Err(Failure::gave_up(reply.summary)),
        _ => Ok(exit),
    }
}

impl Args {
    fn question(&self) -> (Question, Option<Source>) {
        let source =
            |name: &str, text: &String| Some(Source { name: name.into(), text: text.clone() });
        match (&self.implies, &self.equivalent) {
            (Some(other), _) => (Question::Implies, source("--implies", other)),
            (_, Some(other)) => (Question::Equivalent, source("--equivalent", other)),
            _ if self.violate => (Question::Violate, None),
            _ => (Question::Satisfy, None),
        }
    }

    fn read_prefix(&self) -> Result<Option<String>> {
        let Some(path) = &self.prefix else { return Ok(None) };
        let log = self.log.read(path, &Needs::default())?;
        if log.cases.is_some() {
            let error = Diagnostic::new(Kind::Setting, "the log is split into cases");
            return Err(error.hint("only one trace can be continued; add --one-trace").into());
        }
        Ok(Some(log.trace.to_full_text()))
    }
}

/// With a trace, standard output holds nothing else, so that `check` can read it.
fn print(reply: &SolveReply, format: Format) -> io::Result<()> {
    let mut out = io::stdout().lock();
    match (format, &reply.trace) {
        (Format::Json, _) => writeln!(out, "{}", serde_json::to_string_pretty(reply)?),
        (Format::Text, Some(trace)) => {
            say(&reply.summary);
            write!(out, "{trace}")
        }
        (Format::Text, None) if reply.outcome == Outcome::Unknown => Ok(()),
        (Format::Text, None) => {
            writeln!(out, "{}", reply.summary)?;
            if !reply.conflict.is_empty() {
                let note = if reply.minimal { "a minimal set" } else { "perhaps not all needed" };
                writeln!(out, "these conflict ({note}):")?;
            }
            reply.conflict.iter().try_for_each(|name| writeln!(out, "  {name}"))
        }
    }
}
