//! `soloist eval`.

use std::io;
use std::path::PathBuf;

use soloist_check::csv::CsvOutput;
use soloist_check::timeline::Timeline;

use crate::engine::EngineArgs;
use crate::failure::{Exit, Result};
use crate::input::LogArgs;
use crate::properties::PropertyArgs;

/// Print the verdict at every event instant, as CSV
#[derive(clap::Args)]
#[command(after_help = "Example:\n  soloist eval -e 'C[11](x) > 1' examples/paper.trace")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input
    trace: PathBuf,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    log: LogArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    let runs = properties.read_runs(&args.log, &args.trace)?;
    let timeline = match args.engine.translating() {
        Some(mut engine) => Timeline::of(&properties.check(), &runs, Some(&mut *engine)),
        None => Timeline::of(&properties.check(), &runs, None),
    };
    let timeline = timeline.map_err(|error| properties.source.no_answer(error))?;
    properties.warn(&timeline.warnings);

    let mut out = CsvOutput::new(io::stdout().lock());
    if runs.has_cases() {
        out.plain("case")?;
    }
    out.plain("time")?;
    match &properties.file.properties[..] {
        [_] => out.plain("holds")?,
        several => several.iter().try_for_each(|property| out.text(&property.title()))?,
    }
    out.end_row()?;
    for (number, run) in runs.all().iter().enumerate() {
        for position in 0..run.trace.times().len() {
            run.case.iter().try_for_each(|case| out.text(case))?;
            out.text(&run.trace.show_position(position))?;
            timeline.verdicts.iter().try_for_each(|by_run| out.truth(by_run[number][position]))?;
            out.end_row()?;
        }
    }
    out.finish()?;
    Ok(Exit::Success)
}
