//! `soloist counters`.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use soloist_api::TableRange;
use soloist_check::csv::write_counters;
use soloist_core::cltl::CounterId;
use soloist_core::counters::{MAX_SPAN, Table};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::translate::Translation;
use soloist_core::{At, Time};

use crate::failure::{Exit, Result, say};
use crate::input::LogArgs;
use crate::properties::PropertyArgs;
use crate::smt;

/// Print the counter table as CSV, a row per tick
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  soloist counters -e 'C[11](x) > 1 & D[14](p, q) < 5' examples/paper.trace"
)]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(required = true)]
    trace: Vec<PathBuf>,
    /// The first row: a time, `start` or `end` [default: time 0]
    #[arg(long, value_name = "TIME")]
    from: Option<At>,
    /// The last row [default: one tick past the last event]
    #[arg(long, value_name = "TIME")]
    to: Option<At>,
    /// Who works the counters out
    #[arg(long, value_enum, default_value_t = Engine::Counters)]
    #[arg(default_value_ifs = smt::IMPLIED_BY_ENCODING)]
    engine: Engine,
    #[command(flatten)]
    smt: smt::Args,
    #[command(flatten)]
    log: LogArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Engine {
    /// Steps the counters through the trace
    Counters,
    /// Reads them from Z3's model of the trace and the axioms
    Smt,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    let log = properties.read_log(&args.log, &args.trace)?;
    if log.cases.is_some() {
        say("note: the table is that of the whole log as one trace");
    }
    // Either end may need a finer tick, and the other must be counted in it too.
    let (formula, mut trace) = (Arc::new(properties.conjunction()), Arc::new(log.trace));
    let mut resolve = |at: &Option<At>| {
        let problem = properties.problem(
            Arc::clone(&formula),
            Arc::clone(&trace),
            at.as_ref().unwrap_or(&At::End),
        )?;
        trace = Arc::clone(problem.trace());
        Result::<_>::Ok(problem)
    };
    resolve(&args.to)?;
    let (from, problem) = (resolve(&args.from)?.at(), resolve(&args.to)?);
    let first = if args.from.is_some() { from.0 } else { 0 };
    let last = if args.to.is_some() { problem.at().0 } else { problem.at().0.saturating_add(1) };
    check_rows(first, last)?;

    let range = TableRange { from: Time(first), to: Time(last) };
    let out = io::stdout().lock();
    if args.engine == Engine::Smt {
        let table = args.smt.engine().table(&problem, range);
        let counters = table.map_err(|error| properties.source.no_answer(error))?.counters;
        let names: Vec<_> = counters.iter().map(|counter| counter.name.as_str()).collect();
        write_counters(out, problem.trace(), range, &names, |counter, time| {
            counters[counter].values[(time.0 - first) as usize]
        })?;
    } else {
        let table = Translation::of(&problem)
            .and_then(|translation| Table::new(translation.system, problem.last_time()));
        let table = properties.located(table)?;
        let counters = &table.system().counters;
        let names: Vec<_> = counters.iter().map(|counter| counter.name.as_str()).collect();
        write_counters(out, problem.trace(), range, &names, |counter, time| {
            table.value(CounterId(counter), time)
        })?;
    }
    Ok(Exit::Success)
}

fn check_rows(first: u64, last: u64) -> Result<(), Diagnostic> {
    match last.checked_sub(first) {
        None => Err(Diagnostic::new(Kind::Setting, "the table ends before it starts").hint("give a --from that is not after --to")),
        Some(span) if span > MAX_SPAN => {
            Err(Diagnostic::limit(format!("the table would span {span} ticks, and the dense span is limited to {MAX_SPAN}"))
                .hint("choose rows with --from and --to; `--from start` skips the time before the first event"))
        }
        Some(_) => Ok(()),
    }
}
