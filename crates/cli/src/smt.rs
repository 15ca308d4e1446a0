//! The `smt` engine on the command line.

use std::sync::Mutex;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use soloist_api::{ModelTable, TableRange};
use soloist_core::problem::Problem;
use soloist_core::smt::{Checker, Encoding};
use soloist_core::time::{Clock, Unit};
use soloist_solver::{Error, Session};

use crate::failure::{Failure, Result, Source, say};

/// Naming an encoding asks for the engine that has encodings.
pub const IMPLIED_BY_ENCODING: [(&str, &str, &str); 3] =
    [("encoding", "dense", "smt"), ("encoding", "sparse", "smt"), ("encoding", "ltl", "smt")];

#[derive(clap::Args)]
#[group(id = "smt")]
pub struct Args {
    /// How the smt engine encodes the trace: a position per tick, per event instant, or no counters
    #[arg(long, default_value = "auto", value_parser = encoding())]
    encoding: Encoding,
    /// How long Z3 may take for each check, in seconds or with a unit
    #[arg(long, value_name = "DURATION", default_value = "10m", value_parser = duration)]
    timeout: Duration,
}

impl Args {
    /// The verdict at the problem's time. `source` holds the formula, for errors that point into it.
    pub fn holds(&self, problem: &Problem, source: &Source) -> Result<bool> {
        self.run(problem, source, Session::holds)
    }

    /// The verdict at each event instant.
    pub fn verdicts(&self, problem: &Problem, source: &Source) -> Result<Vec<bool>> {
        self.run(problem, source, Session::verdicts)
    }

    /// The counters in Z3's model.
    pub fn table(
        &self,
        problem: &Problem,
        range: TableRange,
        source: &Source,
    ) -> Result<ModelTable> {
        self.run(problem, source, |session, checker| session.table(checker, range))
    }

    fn run<T>(
        &self,
        problem: &Problem,
        source: &Source,
        ask: impl FnOnce(&mut Session<'static>, &Checker) -> Result<T, Error>,
    ) -> Result<T> {
        let mut session = Session::new(self.timeout);
        let checker = session.prepare(problem, self.encoding).map_err(|e| source.failure(&e))?;
        if self.encoding == Encoding::Auto {
            announce(checker.encoding());
        }
        ask(&mut session, &checker).map_err(|error| match error {
            Error::Refused(error) => source.failure(&error),
            Error::Unknown(reason) => Failure::gave_up(reason),
        })
    }
}

/// Says what `auto` picked, once however many properties and cases there are.
fn announce(encoding: Encoding) {
    static ANNOUNCED: Mutex<Vec<Encoding>> = Mutex::new(Vec::new());
    if let Ok(mut announced) = ANNOUNCED.lock()
        && !announced.contains(&encoding)
    {
        announced.push(encoding);
        say(format!("note: using the {encoding} encoding"));
    }
}

pub fn encoding() -> impl TypedValueParser<Value = Encoding> {
    PossibleValuesParser::new(Encoding::ALL.map(Encoding::name)).try_map(|name| name.parse())
}

/// Reads `30`, `1.5` or `500ms`.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let milliseconds = Clock { unit: Unit::Second, ticks_per_unit: 1_000, origin: None };
    let ticks = milliseconds.read(text).ok().and_then(|ticks| ticks.ceil().try_into().ok());
    let ticks = ticks.filter(|&ticks: &u32| ticks > 0);
    let duration = ticks.map(|ticks| Duration::from_millis(ticks.into()));
    duration.ok_or("write a duration above 0 and below 49 days, such as 30, 500ms or 2m")
}
