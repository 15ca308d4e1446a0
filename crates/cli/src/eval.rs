//! `soloist eval`.

use std::io::{self, StdoutLock};
use std::path::PathBuf;

use soloist_check::Runs;
use soloist_check::csv::CsvOutput;
use soloist_check::timeline::Timeline;
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::syntax::{Settings, parse_measure};
use soloist_core::{Property, PropertyFile};

use crate::engine::EngineArgs;
use crate::failure::{Exit, Result, StrictnessArgs};
use crate::input::LogArgs;
use crate::properties::{Properties, PropertyArgs};

/// Print the verdict, or the value of a measure, at every event instant, as CSV
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soloist eval -e 'C[11](x) > 1' examples/paper.trace
  soloist eval -e 'C[11](x)' examples/paper.trace")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(required = true)]
    trace: Vec<PathBuf>,
    #[command(flatten)]
    strictness: StrictnessArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    log: LogArgs,
}

type Output = CsvOutput<StdoutLock<'static>>;

pub fn run(args: &Args) -> Result<Exit> {
    let properties = match args.properties.read() {
        Ok(properties) => properties,
        Err(failure) => {
            return args
                .properties
                .read_with(as_measure)
                .map_or(Err(failure), |measures| run_measures(args, &measures));
        }
    };
    let runs = properties.read_runs(&args.log, &args.trace)?;
    let timeline = match args.engine.translating() {
        Some(mut engine) => Timeline::of(&properties.check(), &runs, Some(&mut *engine)),
        None => Timeline::of(&properties.check(), &runs, None),
    };
    let timeline = timeline.map_err(|error| properties.source.no_answer(error))?;
    let titles = properties.file.properties.iter().map(Property::title).collect();
    write(args, &properties, &runs, &timeline, columns("holds", titles), Output::verdict)
}

fn as_measure(text: &str) -> Result<PropertyFile, Diagnostic> {
    let measures = vec![Property::unnamed(parse_measure(text)?)];
    Ok(PropertyFile::of(Settings::default(), measures).expect("there is one"))
}

fn run_measures(args: &Args, measures: &Properties) -> Result<Exit> {
    if args.engine.translating().is_some() {
        let error = Diagnostic::new(
            Kind::Setting,
            "the engines that translate give verdicts, and no values",
        );
        return Err(error.hint("leave out --engine, or compare the measure with a bound").into());
    }
    let runs = measures.read_runs(&args.log, &args.trace)?;
    let timeline = Timeline::of_measures(&measures.check(), &runs)
        .map_err(|error| measures.source.no_answer(error))?;
    let written = |measure: &Property| {
        measures.source.text[measure.formula.span.start..measure.formula.span.end].to_owned()
    };
    let titles = measures.file.properties.iter().map(written).collect();
    write(args, measures, &runs, &timeline, columns("value", titles), |out, value| {
        out.plain(&value.map_or_else(String::new, |value| value.to_decimal()))
    })
}

fn columns(if_single: &str, titles: Vec<String>) -> Vec<String> {
    if titles.len() == 1 { vec![if_single.to_owned()] } else { titles }
}

fn write<Cell: Copy>(
    args: &Args,
    properties: &Properties,
    runs: &Runs,
    timeline: &Timeline<Cell>,
    columns: Vec<String>,
    write_cell: impl Fn(&mut Output, Option<Cell>) -> io::Result<()>,
) -> Result<Exit> {
    let check = properties.check();
    properties.source.remark(&check.notes(runs.whole()), &timeline.warnings);
    let mut out = CsvOutput::new(io::stdout().lock());
    if runs.has_cases() {
        out.plain("case")?;
    }
    out.plain("time")?;
    columns.iter().try_for_each(|column| out.text(column))?;
    out.end_row()?;
    for (number, run) in runs.all().iter().enumerate() {
        let trace = if check.semantics().by_position {
            run.trace.clone().by_position()
        } else {
            run.trace.clone()
        };
        for position in 0..trace.times().len() {
            run.case.iter().try_for_each(|case| out.text(case))?;
            out.text(&trace.show_position(position))?;
            timeline
                .cells
                .iter()
                .try_for_each(|by_run| write_cell(&mut out, by_run[number][position]))?;
            out.end_row()?;
        }
    }
    out.finish()?;
    Ok(args.strictness.exit(Exit::Success, &timeline.warnings))
}
