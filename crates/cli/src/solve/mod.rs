//! `soloist solve`.

mod text;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use indicatif::ProgressBar;
use soloist_api::{Field, Outcome, Question, SolveReply, SolveRequest};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::syntax::Settings;
use soloist_solver::Session;

use crate::failure::{Exit, Failure, Result, Source};
use crate::input::{LogArgs, Needs};
use crate::properties::PropertyArgs;
use crate::smt::duration;

/// Find a trace that satisfies the properties, or show that there is none
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soloist solve -e 'F(logOff & C[10m](withdraw) > 3)'
  soloist solve -e 'G(p -> F[0,5] q)' --implies 'G(p -> F[0,9] q)'
  soloist solve -e 'G(logOff -> C[10m](withdraw) <= 3)' --examples

Exit codes: 0 with a trace and 1 without; the other way round for --implies and --equivalent.
2 is bad input, and 3 means that the search gave up.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The last time that the trace may use: a number, or a duration such as 20m
    /// [default: enough for every window and deadline]
    #[arg(long, value_name = "N")]
    bound: Option<String>,
    /// Find a trace that violates a property instead
    #[arg(long, group = "question")]
    violate: bool,
    /// Find a trace that satisfies the properties and violates this formula
    #[arg(long, value_name = "FORMULA", group = "question")]
    implies: Option<String>,
    /// Find a trace that tells the properties and this formula apart
    #[arg(long, value_name = "FORMULA", group = "question")]
    equivalent: Option<String>,
    /// Print a few traces that only just hold, and a few that only just fail
    #[arg(long, group = "question")]
    examples: bool,
    /// Find a trace that sets off the triggers and comes close to the bounds, and not the shortest
    #[arg(long, conflicts_with_all = ["implies", "equivalent", "examples"])]
    instructive: bool,
    /// Look only at traces with no event twice in an instant, as the paper does
    #[arg(long)]
    no_repeats: bool,
    /// Look only at traces that start with this log
    #[arg(long = "continue", value_name = "TRACE", num_args = 1..)]
    prefix: Vec<PathBuf>,
    /// How long the search may take, in seconds or with a unit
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
        bound: args.bound.clone(),
        no_repeats: args.no_repeats,
        instructive: args.instructive,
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
    let mut session = Session::new(args.timeout).reporting(|phrase| spinner.set_message(phrase));
    let answer = session.solve(&request);
    spinner.finish_and_clear();
    let reply = answer.map_err(|refusal| match (refusal.field, &other) {
        (Some(Field::Properties), _) => source.failure(&refusal.diagnostic),
        (Some(Field::Other), Some(other)) => other.failure(&refusal.diagnostic),
        _ => refusal.diagnostic.into(),
    })?;

    let outcome = conclude(&reply, other.is_some(), args.format);
    if session.has_left_a_search() {
        Exit::of(outcome).at_once();
    }
    outcome
}

fn conclude(reply: &SolveReply, has_two_sides: bool, format: Format) -> Result<Exit> {
    let exit = match (reply.outcome, has_two_sides) {
        (Outcome::Unknown, _) => Exit::GaveUp,
        (Outcome::Found, false) | (Outcome::None, true) => Exit::Success,
        (Outcome::Found, true) | (Outcome::None, false) => Exit::Violated,
    };
    let printed = match format {
        Format::Text => text::print(reply),
        Format::Json => print_json(reply),
    };
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if exit == Exit::GaveUp => Err(Failure::gave_up(&reply.summary)),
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
            _ if self.examples => (Question::Examples, None),
            _ => (Question::Satisfy, None),
        }
    }

    fn read_prefix(&self) -> Result<Option<String>> {
        if self.prefix.is_empty() {
            return Ok(None);
        }
        let log = self.log.read(&self.prefix, &Needs::default())?;
        if log.cases.is_some() {
            let error = Diagnostic::new(Kind::Setting, "the log is split into cases");
            return Err(error.hint("only one trace can be continued; add --one-trace").into());
        }
        Ok(Some(log.trace.to_full_text()))
    }
}

fn print_json(reply: &SolveReply) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{}", serde_json::to_string_pretty(reply)?)
}
