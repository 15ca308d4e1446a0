//! `soloist watch`.

mod feed;
mod follow;
mod heap;
mod output;
mod pace;
mod pipe;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use feed::{Feed, Supply};
use follow::Follower;
use output::Format;
use pace::Pace;
use pipe::Pipe;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use soloist_check::watch::{Alert, Watch};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::time::Quantity;
use soloist_logs::Batch;

use crate::check::exit;
use crate::failure::{Exit, Failure, Result, StrictnessArgs};
use crate::input::{LogArgs, Needs, open_file, placed, say_notes};
use crate::properties::{Properties, PropertyArgs};

/// What a shell reports of a program that Ctrl-C has killed.
const KILLED: i32 = 130;

/// Check properties on a log while it grows, and report each violation once it is certain
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soloist watch -e 'G(logOff -> C[10m](withdraw) <= 3)' examples/atm.trace
  soloist watch --late 5s --format json -e 'G(C[1m](request(status >= 400)) < 3)' examples/logs/access.log

The violations are those of `check --open`. Ctrl-C ends it with a summary.

Exit codes: 0 no violation so far, 1 violated, 2 bad input.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input
    #[arg(value_name = "TRACE")]
    log_file: PathBuf,
    /// Wait for more at the end of the file, follow it when it is rotated, and let silence count as time
    #[arg(long)]
    follow: bool,
    /// How far a record may be behind the latest; a later one is reported and left out
    #[arg(long, value_name = "DURATION", default_value = "0s")]
    late: Quantity,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print at most this many violations of a property, or episodes in text; all are counted
    #[arg(long, value_name = "N")]
    max_violations: Option<usize>,
    /// How many silent cases, and starts without an end, to remember [default: 50000]
    #[arg(long, value_name = "N")]
    remember: Option<usize>,
    #[command(flatten)]
    strictness: StrictnessArgs,
    #[command(flatten)]
    log: LogArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    heap::give_back_large_arrays();
    let properties = args.properties.read()?;
    let check = properties.check();
    let mut watch = properties.located(Watch::new(&check))?.allowing(args.late);
    watch = watch.telling(args.max_violations.unwrap_or(usize::MAX), args.format == Format::Text);
    if let Some(count) = args.remember {
        watch = watch.remembering(count);
    }
    let must_stop = stop_on_signals()?;
    let feed = Feed::new(args.supply()?, Arc::clone(&must_stop));
    let mut printer = Printer { args, properties: &properties, must_stop, failure: None };
    printer.print(&watch.alerts_so_far());

    let (settings, mut pace) = (args.log.settings(), Pace::new(args.follow));
    let mut take = |batch: Batch| {
        printer.print(&watch.take(&batch)?);
        printer.print(&pace.after(&batch, &mut watch, || args.age())?);
        Ok(())
    };
    let streamed = Needs::of(&check).reader(&settings).stream(feed, &mut take);
    let streamed = streamed.map_err(|error| {
        // What was certain before the error still is.
        printer.print(&watch.alerts().unwrap_or_default());
        printer.failure(&error)
    })?;
    say_notes(std::slice::from_ref(&args.log_file), &streamed.notes);
    let (alerts, summary) = watch.finish().map_err(|error| printer.failure(&error))?;
    printer.print(&alerts);
    let written = args.format.write_summary(&mut io::stdout().lock(), &summary, streamed.skipped);
    match printer.failure.or(written.err()) {
        // A reader that has seen enough does not change the verdict.
        Some(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(args.strictness.exit(exit(summary.verdict()), &summary.warnings)),
    }
}

/// The first signal ends the input, and a second one the program.
fn stop_on_signals() -> io::Result<Arc<AtomicBool>> {
    let must_stop = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, KILLED, Arc::clone(&must_stop))?;
        flag::register(signal, Arc::clone(&must_stop))?;
    }
    Ok(must_stop)
}

impl Args {
    fn supply(&self) -> Result<Box<dyn Supply>> {
        if self.log_file == *"-" {
            return Ok(Box::new(Pipe::of(io::stdin())));
        }
        Ok(match open_file(&self.log_file)? {
            (file, None) => Box::new(Pipe::of(file)),
            (file, Some(_)) if self.follow => Box::new(Follower::new(&self.log_file, file)?),
            (file, Some(_)) => Box::new(file),
        })
    }

    /// How long ago the file was last written.
    fn age(&self) -> Duration {
        let file =
            self.log_file.metadata().ok().filter(|own| own.is_file() && self.log_file != *"-");
        file.and_then(|own| own.modified().ok()?.elapsed().ok()).unwrap_or_default()
    }
}

struct Printer<'a> {
    args: &'a Args,
    properties: &'a Properties,
    must_stop: Arc<AtomicBool>,
    /// Why standard output takes no more.
    failure: Option<io::Error>,
}

impl Printer<'_> {
    fn print(&mut self, alerts: &[Alert]) {
        for alert in alerts {
            match alert {
                Alert::Note(note) => {
                    say_notes(std::slice::from_ref(&self.args.log_file), std::slice::from_ref(note))
                }
                Alert::Warning(warning) => {
                    self.properties.source.remark(&[], std::slice::from_ref(warning))
                }
                _ => {}
            }
        }
        if alerts.is_empty() || self.failure.is_some() {
            return;
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let written = alerts.iter().try_for_each(|own| self.args.format.write_alert(&mut out, own));
        self.failure = written.and_then(|()| out.flush()).err();
        self.must_stop.fetch_or(self.failure.is_some(), Ordering::Relaxed);
    }

    fn failure(&self, error: &Diagnostic) -> Failure {
        if error.span.is_some() && error.kind != Kind::Trace {
            return self.properties.source.failure(error);
        }
        Failure { exit: Exit::BadInput, message: placed("error", &self.args.log_file, error, None) }
    }
}
