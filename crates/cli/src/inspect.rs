//! `soloist inspect`: how a log was understood.

use std::io::{self, Write};
use std::path::PathBuf;

use soloist_core::trace::text::show_name;
use soloist_core::wording::counted;
use soloist_logs::{Layout, Summary};

use crate::failure::{Exit, Result, say};
use crate::input::{LogArgs, Needs, say_notes};

const EVENTS_SHOWN: usize = 50;

/// Show how a log is understood: its format, columns, times, events and cases
#[derive(clap::Args)]
#[command(after_help = "Example:\n  soloist inspect examples/logs/orders.csv --case order")]
pub struct Args {
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(value_name = "TRACE", required = true)]
    trace: Vec<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Output,
    /// Also read a log that has no times
    #[arg(long)]
    by_position: bool,
    #[command(flatten)]
    log: LogArgs,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Output {
    /// A summary to read
    #[default]
    Text,
    /// The summary as JSON, with every event name
    Json,
    /// The whole log in the `@time event…` format
    Trace,
}

pub fn run(args: &Args) -> Result<Exit> {
    let needs = Needs {
        events: None,
        fields: (args.format != Output::Trace).then(Vec::new),
        by_position: args.by_position,
    };
    let mut out = io::BufWriter::new(io::stdout().lock());
    let log = match args.log.read_quietly(&args.trace, &needs) {
        Ok(log) => log,
        Err((failure, layout)) => {
            // What was understood so far shows which flag to give.
            if args.format == Output::Text && layout.format.is_some() {
                let _ = write_layout(&mut out, &layout).and_then(|()| out.flush());
            }
            return Err(failure);
        }
    };
    match args.format {
        Output::Text => write_summary(&mut out, &log.summary())?,
        Output::Json => {
            serde_json::to_writer_pretty(&mut out, &log.summary()).map_err(io::Error::from)?;
            writeln!(out)?;
        }
        Output::Trace => {
            out.write_all(log.trace.to_text().as_bytes())?;
            if log.trace.has_aliases() {
                say(
                    "note: each name of a record is written as an event of its own, which `*`, `{…}` and --by-position then count apart",
                );
            }
        }
    }
    out.flush()?;
    say_notes(&args.trace, &log.notes);
    Ok(Exit::Success)
}

fn write_layout(out: &mut impl Write, layout: &Layout) -> io::Result<()> {
    let mut format: Vec<_> = layout.format.iter().map(ToString::to_string).collect();
    format.extend(layout.delimiter.map(|delimiter| format!("delimiter {delimiter:?}")));
    format.push(layout.charset.clone());
    format.extend(layout.compressor().map(str::to_owned));
    row(out, "format", &format.join(", "))?;
    row(out, "columns", &layout.columns.join(", "))?;
    row(out, "time from", layout.time_column.as_deref().unwrap_or_default())?;
    row(out, "event from", layout.event_column.as_deref().unwrap_or_default())?;
    row(out, "0/1 events", &layout.flag_columns.join(", "))?;
    row(out, "lifecycle", layout.lifecycle_column.as_deref().unwrap_or_default())
}

fn write_summary(out: &mut impl Write, summary: &Summary) -> io::Result<()> {
    if summary.files.is_empty() {
        write_layout(out, &summary.layout)?;
    }
    for file in &summary.files {
        row(out, "file", &file.name)?;
        write_layout(out, &file.layout)?;
        row(out, "span", &format!("{} to {}", file.first, file.last))?;
        writeln!(out)?;
    }
    let unit = summary.unit.map_or_else(|| "dates".into(), |unit| format!("{}s", unit.word()));
    row(out, "unit", &unit)?;
    row(out, "span", &format!("{} to {} ({})", summary.first, summary.last, summary.duration))?;
    match (summary.cases, &summary.layout.case_column) {
        (Some(count), Some(column)) => row(out, "cases", &format!("{count}, by {column}"))?,
        (_, Some(column)) => row(out, "cases", &format!("not split; {column} may name them"))?,
        (_, None) => {}
    }
    let fields: Vec<_> = summary.fields.iter().map(|field| show_name(field)).collect();
    row(out, "data", &fields.join(", "))?;
    if summary.skipped > 0 {
        row(out, "skipped", &summary.skipped.to_string())?;
    }
    row(
        out,
        "events",
        &format!("{} at {}", summary.event_count, counted(summary.instants, "instant")),
    )?;
    for event in summary.events.iter().take(EVENTS_SHOWN) {
        writeln!(out, "{:>10}  {}", event.count, show_name(&event.name))?;
    }
    if summary.events.len() > EVENTS_SHOWN {
        row(
            out,
            "",
            &format!("… and {} more; --format json lists all", summary.events.len() - EVENTS_SHOWN),
        )?;
    }
    Ok(())
}

/// A row with nothing to say is left out. A log's text never reaches the terminal as control codes.
fn row(out: &mut impl Write, label: &str, text: &str) -> io::Result<()> {
    if text.is_empty() {
        return Ok(());
    }
    writeln!(out, "{label:<11} {}", text.replace(char::is_control, " "))
}
