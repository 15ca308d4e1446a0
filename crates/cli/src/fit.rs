//! `soloist fit`.

use std::io::{self, Write};
use std::path::PathBuf;

use soloist_check::fit::{Fit, Fitted};
use soloist_check::{At, Outcome, Runs};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::syntax::quote;

use crate::check::{place, printable};
use crate::failure::{Exit, Result, say};
use crate::input::{LogArgs, Needs};
use crate::properties::PropertyArgs;

/// Find the tightest value for the `?` in a property
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  soloist fit -e 'G(logOff -> C[10m](withdraw) <= ?)' examples/atm.trace

Exit codes: 0 with a value, 1 if there is none, 2 bad input.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(required = true)]
    trace: Vec<PathBuf>,
    /// The time to check at, or `end` [default: the first event instant]
    #[arg(long, value_name = "TIME")]
    at: Option<At>,
    #[command(flatten)]
    log: LogArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    if args.properties.formula_count() > 1 {
        return Err(Diagnostic::new(Kind::Setting, "fit finds one value at a time")
            .hint("give -e once")
            .into());
    }
    let source = args.properties.source()?;
    let fit =
        Fit::new(&source.text, args.properties.flags()).map_err(|error| source.failure(&error))?;
    let runs = Runs::from(args.log.read(&args.trace, &Needs::of(&fit.check()))?);
    source.remark(&fit.check().notes(runs.whole()), &fit.warnings(runs.whole()));

    match fit
        .run(&runs, &args.at.clone().unwrap_or_default())
        .map_err(|error| source.failure(&error))?
    {
        Fitted::Found { value, text, is_rounded, reached } => {
            writeln!(io::stdout(), "{}", text.trim_end())?;
            let lead = if is_rounded {
                "is rounded to the looser side, if need be; the limit is"
            } else {
                "is"
            };
            match reached {
                Some(outcome) => say(format!("{value} {lead} reached {}", whereabouts(&outcome))),
                None => say(format!("{value} is the least that the interval allows")),
            }
            Ok(Exit::Success)
        }
        Fitted::Violated(outcome) => {
            say(format!(
                "no value fits: whatever it is, the property is violated {}",
                whereabouts(&outcome)
            ));
            for violation in &outcome.violations {
                say(format!("  {}", printable(&violation.summary)));
            }
            if outcome.violations.iter().any(|violation| !violation.causes.is_empty()) {
                say("hint: --open leaves undecided what the log does not show");
            }
            Ok(Exit::Violated)
        }
        Fitted::Unconstrained => {
            say("no value is the tightest: this log violates the property for none");
            Ok(Exit::Violated)
        }
    }
}

/// `at 16 (line 4), in case "A"`
fn whereabouts(outcome: &Outcome) -> String {
    let case = outcome
        .case
        .as_deref()
        .map_or_else(String::new, |case| format!(", in case {}", printable(&quote(case))));
    let first = outcome.violations.first().map_or_else(String::new, place);
    format!("{first}{case}")
}
