//! A formula made ready for one trace. Every engine starts here: names and times, no verdicts.

mod keys;
mod matching;
mod scale;
mod slices;
mod values;
mod warnings;

use std::sync::Arc;

pub(crate) use matching::{Matcher, pairing_field};
pub use scale::fit_clock;
pub(crate) use slices::{Matches, Slices};
pub(crate) use values::{Value, ValueSet, keys_of};
pub use warnings::unknown_names;

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::number::Ratio;
use crate::options::Options;
use crate::syntax::Formula;
use crate::time::Time;
use crate::trace::Trace;

/// When a property is checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum At {
    /// At the first event instant.
    #[default]
    Start,
    /// At the last event instant.
    End,
    /// At a number, a duration since time 0 or an ISO 8601 date.
    Written(String),
}

impl From<&str> for At {
    fn from(text: &str) -> Self {
        match text.trim() {
            "start" => Self::Start,
            "end" => Self::End,
            time => Self::Written(time.to_owned()),
        }
    }
}

/// Does this formula hold on this trace, with these options, at this time? Cheap to clone.
#[derive(Clone, Debug)]
pub struct Problem {
    formula: Arc<Formula>,
    trace: Arc<Trace>,
    options: Options,
    at: Time,
}

impl Problem {
    /// # Errors
    /// An empty interval, a step that does not fit its window, or a time past 64 bits.
    pub fn new(
        formula: impl Into<Arc<Formula>>,
        trace: impl Into<Arc<Trace>>,
        options: Options,
        at: &At,
    ) -> Result<Self> {
        let (formula, mut trace) = (formula.into(), trace.into());
        let asked = match at {
            At::Start => Ratio::whole(trace.first_time().0.into()),
            At::End => Ratio::whole(trace.last_time().0.into()),
            At::Written(text) => trace.clock().read(text)?,
        };
        let factor = scale::refinement(&formula, trace.clock(), asked.denominator())?;
        if factor > 1 {
            trace = Arc::new(trace.refined(factor)?);
        }
        scale::validate(&formula, trace.clock())?;
        let ticks = asked
            .checked_mul(Ratio::whole(factor))
            .and_then(|ticks| u64::try_from(ticks.floor()).ok());
        let at = ticks.ok_or_else(|| {
            Diagnostic::new(Kind::Setting, "the time to check at does not fit in 64 bits")
        })?;
        Ok(Self { formula, trace, options, at: Time(at) })
    }

    /// The same question at another time, in the ticks of [`Self::trace`].
    pub fn moved_to(&self, at: Time) -> Self {
        Self { at, ..self.clone() }
    }

    pub fn with_options(&self, options: Options) -> Self {
        Self { options, ..self.clone() }
    }

    pub fn formula(&self) -> &Arc<Formula> {
        &self.formula
    }

    /// The trace, with a finer tick than it came with if a duration or the time needs one.
    pub fn trace(&self) -> &Arc<Trace> {
        &self.trace
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn at(&self) -> Time {
        self.at
    }

    /// The last time at which a formula is read. The ω-word runs one tick further.
    pub fn last_time(&self) -> Time {
        self.at.max(self.trace.last_time())
    }
}
