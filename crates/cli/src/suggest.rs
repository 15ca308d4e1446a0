//! `soloist suggest`.

use std::io::{self, Write};
use std::path::PathBuf;

use soloist_check::Runs;
use soloist_check::suggest::{ideas, options};
use soloist_core::diagnostic::{Diagnostic, Kind};

use crate::check::printable;
use crate::failure::{Exit, Result};
use crate::input::{LogArgs, Needs};

/// Print properties that suit a log, with bounds fitted to it
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  soloist suggest examples/logs/access.log

The output is a property file that the log does not violate. Check with the same reading flags.")]
pub struct Args {
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(required = true)]
    trace: Vec<PathBuf>,
    #[command(flatten)]
    log: LogArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let runs = Runs::from(args.log.read(&args.trace, &Needs::default())?);
    let suggestions: Vec<_> = ideas(&runs).iter().filter_map(|idea| idea.fitted(&runs)).collect();
    if suggestions.is_empty() {
        let cause = "the log is too short to suggest a property";
        return Err(Diagnostic::new(Kind::Trace, cause).hint("give one with more events").into());
    }
    let mut out = io::stdout().lock();
    writeln!(
        out,
        "# Each bound is the tightest that this log meets. Loosen it to what you can promise."
    )?;
    if runs.has_cases() {
        writeln!(
            out,
            "# They are about each case by itself, so split the log in the same way to check them."
        )?;
    }
    write!(out, "{}", options(&runs))?;
    for suggestion in suggestions {
        writeln!(out, "\n# {}", suggestion.sentence)?;
        if let Some(time) = &suggestion.reached {
            writeln!(out, "# The bound is reached at {}.", printable(time))?;
        }
        write!(out, "{}", suggestion.as_property())?;
    }
    Ok(Exit::Success)
}
