//! `soloist check`.

mod html;
pub mod json;
mod junit;
mod text;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;

use soloist_check::{At, Log, Runs, Verdict};
use text::Listing;
pub use text::{place, printable};

use crate::engine::EngineArgs;
use crate::failure::{Exit, Result, StrictnessArgs};
use crate::input::{LogArgs, name_of};
use crate::properties::{Properties, PropertyArgs};

/// How many violations of a property a page draws.
const FIGURES: usize = 3;

/// Check properties on a log, and explain each violation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soloist check -e 'G(logOff -> C[10m](withdraw) <= 3)' examples/atm.trace
  soloist check -f examples/atm.soloist --format junit examples/atm.trace

Exit codes: 0 holds or has no violation so far, 1 violated, 2 bad input, 3 the solver gave up.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(required = true)]
    trace: Vec<PathBuf>,
    /// The time to check at, or `end` [default: the first event instant]
    #[arg(long, value_name = "TIME")]
    at: Option<At>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Explain this many violations of a property, one by one; all are counted [default: 10 episodes, 1000 for json, 3 figures for html]
    #[arg(long, value_name = "N")]
    max_violations: Option<usize>,
    #[command(flatten)]
    strictness: StrictnessArgs,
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
    /// One page, with a figure and the log's lines for the worst violations
    Html,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    let mut log = match args.format {
        Format::Html => read_for_page(args, &properties)?,
        _ => properties.read_needed(&args.log, &args.trace)?,
    };
    let (log_notes, quoter) = (std::mem::take(&mut log.notes), args.log.quoter(&args.trace, &log));
    let runs = Runs::from(log);
    let limit = args.max_violations.unwrap_or(if args.format == Format::Json { 1_000 } else { 10 });
    let listing = Listing { limit, one_by_one: args.max_violations.is_some() };
    // A failing case is listed with its first violation, whose cause may also raise a warning.
    let explained = limit.max(1);
    let check = properties.check().at(args.at.clone().unwrap_or_default()).explaining(explained);
    let report = properties.located(match args.engine.translating() {
        Some(mut engine) => check.run_on(&mut *engine, &runs),
        None => check.run(&runs),
    })?;
    properties.source.remark(&report.notes, &report.warnings);

    let mut out = BufWriter::new(io::stdout().lock());
    let written = match args.format {
        Format::Text => text::write(&mut out, &report.properties, listing),
        Format::Json => json::write(&mut out, &report, limit),
        Format::Junit => junit::write(&mut out, &report.properties, listing),
        Format::Html => {
            let names: Vec<_> = args.trace.iter().map(|path| name_of(path)).collect();
            let (log_name, figures) = (names.join(", "), args.max_violations.unwrap_or(FIGURES));
            let page = html::Page {
                check: &check,
                runs: &runs,
                log_name,
                log_notes: &log_notes,
                figures,
                quote: &quoter,
            };
            out.write_all(properties.located(page.of(&report))?.as_bytes())
        }
    };
    match written.and_then(|()| out.flush()) {
        // A reader that has seen enough does not change the verdict.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(args.strictness.exit(exit(report.verdict()), &report.warnings)),
    }
}

/// With all data, to show the records, and with the figures' time zone.
fn read_for_page(args: &Args, properties: &Properties) -> Result<Log> {
    let mut log = properties.read_to_show(&args.log, &args.trace, true)?;
    log.show_dates_in_utc();
    Ok(log)
}

pub fn exit(verdict: Verdict) -> Exit {
    match verdict {
        Verdict::Holds | Verdict::Undecided => Exit::Success,
        Verdict::Violated => Exit::Violated,
        _ => Exit::GaveUp,
    }
}
