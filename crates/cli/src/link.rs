//! `soloist link`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use soloist_core::syntax::{Settings, with_option};
use soloist_core::{At, Trace};
use soloist_workbench::link::Snapshot;

use crate::failure::{Exit, Result, say};
use crate::input::LogArgs;
use crate::properties::PropertyArgs;

/// Print a link that opens the properties and the trace on the page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  soloist link -f examples/atm.soloist examples/atm.trace")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(required = true)]
    trace: Vec<PathBuf>,
    /// The address of the page
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
    /// The time to check at, or `end` [default: the first event instant]
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
    /// Keep the data that the properties do not read
    #[arg(long)]
    all_fields: bool,
    #[command(flatten)]
    log: LogArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    // A link is made to be passed on, so unasked it holds no data that the properties do not read.
    let log = properties.read_to_show(&args.log, &args.trace, args.all_fields)?;
    properties.remark_on(&log.trace);
    if !args.all_fields {
        say_what_is_left_out(&log.trace);
    }
    // A link holds `warmup` and `empty` itself, and the other options as lines of the properties.
    let lines = Settings { warmup: None, empty: None, ..properties.flags }.lines();
    let text = lines.iter().fold(properties.as_one_text().text, |text, (name, value)| {
        with_option(&text, name, Some(value))
    });
    let mut snapshot = Snapshot::new(text, log.trace.to_full_text());
    snapshot.set_options(properties.check().semantics().options);
    snapshot.case_field = log.cases.and(log.layout.case_column);
    snapshot.at.clone_from(&args.at);
    snapshot.selected.clone_from(&args.at);
    let at = args.at.as_deref().map_or(At::Start, At::from);
    properties.problem(properties.conjunction(), Arc::new(log.trace), &at)?;
    writeln!(io::stdout(), "{}", snapshot.to_link(&args.base)?)?;
    Ok(Exit::Success)
}

fn say_what_is_left_out(trace: &Trace) {
    let kept: Vec<_> = trace.filled_fields().map(|(field, _)| trace.field_name(field)).collect();
    let left_out: Vec<_> = trace.field_names().filter(|name| !kept.contains(name)).collect();
    if !left_out.is_empty() {
        say(format!(
            "note: the link leaves out the data that the properties do not read: {}\nhint: --all-fields keeps it",
            left_out.join(", ")
        ));
    }
}
