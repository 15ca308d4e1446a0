//! The `smt` engine on the command line.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use soloist_api::{ModelTable, TableRange};
use soloist_check::engine::Engine;
use soloist_core::problem::Problem;
use soloist_core::smt::{Checker, Encoding};
use soloist_core::time::{Clock, Unit};
use soloist_solver::{Error, Session};

use crate::failure::say;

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
    pub fn engine(&self) -> Smt {
        Smt { encoding: self.encoding, timeout: self.timeout, announced: Vec::new() }
    }
}

/// Z3, with a whole time limit for each check.
pub struct Smt {
    encoding: Encoding,
    timeout: Duration,
    /// What `auto` has picked, so that each is said once however many checks there are.
    announced: Vec<Encoding>,
}

impl Smt {
    /// The counters in Z3's model.
    pub fn table(&mut self, problem: &Problem, range: TableRange) -> Result<ModelTable, Error> {
        let (mut session, checker) = self.prepare(problem)?;
        session.table(&checker, range)
    }

    fn prepare(&mut self, problem: &Problem) -> Result<(Session<'static>, Checker), Error> {
        let mut session = Session::new(self.timeout);
        let checker = session.prepare(problem, self.encoding)?;
        let chosen = checker.encoding();
        if self.encoding == Encoding::Auto && !self.announced.contains(&chosen) {
            self.announced.push(chosen);
            say(format!("note: using the {chosen} encoding"));
        }
        Ok((session, checker))
    }
}

impl Engine for Smt {
    fn holds(&mut self, problem: &Problem) -> Result<bool, Error> {
        let (mut session, checker) = self.prepare(problem)?;
        session.holds(&checker)
    }

    fn verdicts(&mut self, problem: &Problem) -> Result<Vec<bool>, Error> {
        let (mut session, checker) = self.prepare(problem)?;
        session.verdicts(&checker)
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
