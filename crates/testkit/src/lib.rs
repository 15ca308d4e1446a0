//! What the tests of every engine share.

pub mod conformance;
pub mod naive;
pub mod printed;
pub mod questions;
pub mod random;

use std::fmt;

use soloist_core::problem::{At, Problem};
use soloist_core::syntax::parse;
use soloist_core::trace::Trace;
use soloist_core::{Open, Options, Semantics, Until};

/// A question as text, so that a failing test can print it.
#[derive(Clone, Debug)]
pub struct Case {
    pub formula: String,
    pub trace: String,
    pub options: Options,
    pub open: Open,
    pub until: Until,
    pub at: u64,
}

impl Case {
    /// With the default options.
    pub fn new(formula: &str, trace: &str, at: u64) -> Self {
        Self {
            formula: formula.to_owned(),
            trace: trace.to_owned(),
            options: Options::default(),
            open: Open::None,
            until: Until::Strict,
            at,
        }
    }

    pub fn semantics(&self) -> Semantics {
        let mut semantics = Semantics::from(self.options);
        (semantics.open, semantics.until) = (self.open, self.until);
        semantics
    }

    pub fn problem(&self) -> Problem {
        let at = At::Written(self.at.to_string());
        let problem = || {
            Problem::under(parse(&self.formula)?, Trace::parse(&self.trace)?, self.semantics(), &at)
        };
        problem().unwrap_or_else(|error| panic!("{error}\nin {self}"))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at {} with {:?} on\n{}", self.formula, self.at, self.semantics(), self.trace)
    }
}
