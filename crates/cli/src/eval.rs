//! `soloist eval`.

use std::path::PathBuf;
use std::sync::Arc;

use soloist_core::{At, Evaluation};

use crate::engine::EngineArgs;
use crate::failure::{Exit, Result};
use crate::input::LogArgs;
use crate::properties::PropertyArgs;
use crate::runs::{self, Run};
use crate::table::CsvOutput;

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
    let runs = Run::all(properties.read_log(&args.log, &args.trace)?);
    let formulas: Vec<_> = properties.formulas().cloned().map(Arc::new).collect();
    let columns = runs::each(runs.len() * formulas.len(), args.engine.is_parallel(), |number| {
        let (run, formula) = (&runs[number / formulas.len()], &formulas[number % formulas.len()]);
        let problem =
            properties.problem(Arc::clone(formula), Arc::clone(&run.trace), &At::Start)?;
        let mut evaluation = properties.located(Evaluation::new(&problem))?;
        let verdicts = args.engine.verdicts(&mut evaluation, &properties)?;
        Ok((verdicts, properties.located(evaluation.overlap_warnings())?))
    })?;
    for formula in 0..formulas.len() {
        properties.warn_once(
            columns.iter().skip(formula).step_by(formulas.len()).map(|(_, warnings)| warnings),
        );
    }

    let mut out = CsvOutput::new();
    runs[0].case.iter().try_for_each(|_| out.plain("case"))?;
    out.plain("time")?;
    match &properties.file.properties[..] {
        [_] => out.plain("holds")?,
        several => several.iter().try_for_each(|property| out.text(&property.title()))?,
    }
    out.end_row()?;
    for (run, columns) in runs.iter().zip(columns.chunks(formulas.len())) {
        for position in 0..run.trace.times().len() {
            run.case.iter().try_for_each(|case| out.text(case))?;
            out.text(&run.trace.show_position(position))?;
            columns.iter().try_for_each(|(column, _)| out.truth(column[position]))?;
            out.end_row()?;
        }
    }
    out.finish()?;
    Ok(Exit::Success)
}
