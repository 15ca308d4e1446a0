//! `soloist check`.

mod json;
mod junit;
mod outcome;
mod text;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::sync::Arc;

use outcome::{Checked, Outcome, Verdict};
use soloist_core::{At, Evaluation, Formula};

use crate::engine::EngineArgs;
use crate::failure::{Exit, Failure, Result};
use crate::input::LogArgs;
use crate::properties::{Properties, PropertyArgs};
use crate::runs::{self, Run};

/// Check properties on a log, and explain each violation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soloist check -e 'G(logOff -> C[10m](withdraw) <= 3)' examples/atm.trace
  soloist check -f examples/atm.soloist --format junit examples/atm.trace

Exit codes: 0 holds, 1 violated, 2 bad input, 3 the solver gave up.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input
    trace: PathBuf,
    /// The time to check at, or `end` [default: the first event instant]
    #[arg(long, value_name = "TIME")]
    at: Option<At>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// How many violations of a property to explain; all are counted [default: 10, and 1000 for json]
    #[arg(long, value_name = "N")]
    max_violations: Option<usize>,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    log: LogArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Junit,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    let runs = Run::all(properties.read_log(&args.log, &args.trace)?);
    let formulas: Vec<_> = properties.formulas().cloned().map(Arc::new).collect();
    let limit = args.max_violations.unwrap_or(if args.format == Format::Json { 1_000 } else { 10 });
    let outcomes = runs::each(formulas.len() * runs.len(), args.engine.is_parallel(), |number| {
        check_run(
            args,
            &properties,
            &formulas[number / runs.len()],
            &runs[number % runs.len()],
            limit,
        )
    })?;
    let checked = properties.file.properties.iter().zip(outcomes.chunks(runs.len()));
    let checked: Vec<_> =
        checked.map(|(property, outcomes)| Checked { property, outcomes }).collect();
    for property in &checked {
        properties.warn_once(property.outcomes.iter().map(|outcome| &outcome.warnings));
    }

    let mut out = BufWriter::new(io::stdout().lock());
    let written = match args.format {
        Format::Text => text::write(&mut out, &checked, limit),
        Format::Json => json::write(&mut out, &checked, limit),
        Format::Junit => junit::write(&mut out, &checked),
    };
    match written.and_then(|()| out.flush()) {
        // A reader that has seen enough does not change the verdict.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(match checked.iter().map(Checked::verdict).max() {
            Some(Verdict::Violated) => Exit::Violated,
            Some(Verdict::Unknown) => Exit::GaveUp,
            _ => Exit::Success,
        }),
    }
}

/// The chosen engine gives the verdict. The direct engine gives the reasons, and must agree.
fn check_run<'a>(
    args: &Args,
    properties: &Properties,
    formula: &Arc<Formula>,
    run: &'a Run,
    limit: usize,
) -> Result<Outcome<'a>> {
    let problem = properties.problem(
        Arc::clone(formula),
        Arc::clone(&run.trace),
        args.at.as_ref().unwrap_or(&At::Start),
    )?;
    let case = run.case.as_deref();
    let opinion = match args.engine.second_opinion(&problem, properties) {
        Err(Failure { exit: Exit::GaveUp, message }) => {
            return Ok(Outcome::unknown(case, &message));
        }
        opinion => opinion?,
    };
    let mut evaluation = properties.located(Evaluation::new(&problem))?;
    // Each failing case is listed with its first violation.
    let report = properties.located(evaluation.report(limit.max(case.is_some().into())))?;
    if opinion.is_some_and(|holds| holds != report.holds) {
        return Ok(Outcome::unknown(
            case,
            "the engines disagree, which is a fault in soloist: please report it",
        ));
    }
    Ok(Outcome::of(
        case,
        &report,
        problem.trace(),
        properties.located(evaluation.overlap_warnings())?,
    ))
}
