//! The engines that translate. They give a verdict, and the direct engine its reasons.

use soloist_core::problem::Side;
use soloist_core::{Diagnostic, Problem, counters};

/// Why an engine has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The input is wrong, or past a stated limit.
    Refused(Diagnostic),
    /// The solver gave up, for this reason. The answer may be yes or no.
    Unknown(String),
}

impl From<Diagnostic> for Error {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(error)
    }
}

/// It is asked one problem at a time, as each may take much of the memory: property by property,
/// and within a property case by case.
pub trait Engine {
    /// The verdict at the problem's time.
    fn holds(&mut self, problem: &Problem) -> Result<bool, Error>;

    /// On an open log, asked after [`Self::holds`] has said that there is no violation.
    fn holds_surely(&mut self, problem: &Problem) -> Result<bool, Error> {
        self.holds(&problem.on_side(Side::Surely))
    }

    /// The verdict at each event instant. An engine can do better than to ask at each in turn.
    fn verdicts(&mut self, problem: &Problem) -> Result<Vec<bool>, Error> {
        problem.trace().times().iter().map(|&time| self.holds(&problem.moved_to(time))).collect()
    }
}

/// The CLTLB(D) translation, evaluated on its counters.
pub struct Counters;

impl Engine for Counters {
    fn holds(&mut self, problem: &Problem) -> Result<bool, Error> {
        Ok(counters::Verdicts::of(problem)?.at(problem.at()))
    }

    fn verdicts(&mut self, problem: &Problem) -> Result<Vec<bool>, Error> {
        let verdicts = counters::Verdicts::of(problem)?;
        Ok(problem.trace().times().iter().map(|&time| verdicts.at(time)).collect())
    }
}
