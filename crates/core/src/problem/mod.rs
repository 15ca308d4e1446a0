//! A formula made ready for one trace. Every engine starts here: names and times, no verdicts.

mod keys;
mod matches;
mod matching;
mod numbers;
mod scale;
mod sides;
mod slices;
mod units;
mod values;
mod waiting;
mod warnings;

use std::sync::Arc;

pub(crate) use matches::Matches;
pub(crate) use matching::Matcher;
pub use matching::pairing_field;
pub(crate) use numbers::Numbers;
pub use scale::{fit_clock, fit_clock_to};
pub use sides::Side;
pub(crate) use sides::{Edges, Recipe, SEEN, Sides};
pub(crate) use slices::Slices;
pub use units::unit_of;
pub(crate) use values::{Value, ValueSet, keys_of};
pub(crate) use waiting::PairKey;
pub use waiting::Waiting;
pub use warnings::{left_out, unknown_names};

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::log_time::LogTime;
use crate::number::Ratio;
use crate::options::{Open, Options, Semantics};
use crate::syntax::Formula;
use crate::time::{Ticks, Time};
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
    semantics: Semantics,
    side: Side,
    at: Time,
    /// The last time that the log is known to show. Only that of a growing log is past its events.
    end: Time,
    waiting: Option<Arc<Waiting>>,
    /// The formula's verdict is not asked for at this many first instants.
    settled: usize,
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
        Self::under(formula, trace, options.into(), at)
    }

    /// With every option.
    ///
    /// # Errors
    /// Those of [`Self::new`], a time beyond an open edge, or a duration where times are places.
    pub fn under(
        formula: impl Into<Arc<Formula>>,
        trace: impl Into<Arc<Trace>>,
        semantics: Semantics,
        at: &At,
    ) -> Result<Self> {
        let (formula, mut trace) = (formula.into(), trace.into());
        if semantics.by_position {
            units::refuse_durations(&formula)?;
            trace = trace.by_position();
        }
        let asked = match at {
            At::Start => Ratio::whole(trace.first_time().0.into()),
            At::End => Ratio::whole(trace.last_time().0.into()),
            At::Written(text) => trace.clock().read(text)?,
        };
        let factor = scale::refinement(&formula, trace.clock(), asked.denominator())?;
        if factor > 1 {
            trace = Arc::new(trace.refined(factor)?);
        }
        scale::validate(&formula, trace.clock(), Some(&trace))?;
        let ticks = asked
            .checked_mul(Ratio::whole(factor))
            .and_then(|ticks| u64::try_from(ticks.floor()).ok());
        let at = ticks.ok_or_else(|| {
            Diagnostic::new(Kind::Setting, "the time to check at does not fit in 64 bits")
        })?;
        let (side, end) = (Side::default(), trace.last_time());
        Self { formula, trace, semantics, side, at: Time(at), end, waiting: None, settled: 0 }
            .within_open_edges()
    }

    /// For a stretch of a growing log, which has no further record before `next`.
    #[doc(hidden)]
    pub fn in_stretch(self, next: LogTime, waiting: Option<Arc<Waiting>>) -> Self {
        let end = self.trace.clock().last_tick_before(next).unwrap_or_default().max(self.end);
        Self { end, waiting, ..self }
    }

    /// Spares work on the first instants. The outer `G`s may then have any verdict there.
    #[doc(hidden)]
    pub fn without_first(self, instants: usize) -> Self {
        Self { settled: instants, ..self }
    }

    pub(crate) fn settled(&self) -> usize {
        self.settled
    }

    pub(crate) fn end(&self) -> Time {
        self.end
    }

    pub(crate) fn waiting(&self) -> Option<&Waiting> {
        self.waiting.as_deref()
    }

    /// Even an event would be undecided out there.
    fn within_open_edges(self) -> Result<Self> {
        let (open, first, last) =
            (self.semantics.open, self.trace.first_time(), self.trace.last_time());
        if open.at_start() && self.at < first || open.at_end() && self.at > last {
            let [at, first, last] = [self.at, first, last].map(|time| self.trace.show_time(time));
            let cause = format!("the log is open, and shows nothing of the time {at}");
            return Err(Diagnostic::new(Kind::Setting, cause)
                .hint(format!("check at a time from {first} to {last}")));
        }
        Ok(self)
    }

    /// The question whether the formula holds surely, or possibly. They differ on an open log.
    #[doc(hidden)]
    pub fn on_side(&self, side: Side) -> Self {
        Self { side, ..self.clone() }
    }

    pub(crate) fn side(&self) -> Side {
        self.side
    }

    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// Whether a verdict can be undecided.
    pub fn is_open(&self) -> bool {
        self.semantics.open != Open::None
    }

    /// Whether a window reaches back before time 0, or before an open start.
    #[doc(hidden)]
    pub fn is_short(&self, window: Ticks, time: Time) -> bool {
        let start = if self.semantics.open.at_start() { self.trace.first_time() } else { Time(0) };
        time.earlier(window) < Some(start)
    }

    /// `None` for a log that is not open.
    pub(crate) fn edges(&self) -> Option<Edges> {
        self.is_open()
            .then(|| Edges { last: self.end, ..Edges::of(&self.trace, self.semantics.open) })
    }

    /// The same question at another time, in the ticks of [`Self::trace`].
    pub fn moved_to(&self, at: Time) -> Self {
        Self { at, ..self.clone() }
    }

    pub fn with_options(&self, options: Options) -> Self {
        Self { semantics: Semantics { options, ..self.semantics }, ..self.clone() }
    }

    pub fn formula(&self) -> &Arc<Formula> {
        &self.formula
    }

    /// The trace, with a finer tick than it came with if a duration or the time needs one.
    pub fn trace(&self) -> &Arc<Trace> {
        &self.trace
    }

    pub fn options(&self) -> Options {
        self.semantics.options
    }

    pub fn at(&self) -> Time {
        self.at
    }

    /// The last time at which a formula is read. The ω-word runs one tick further.
    pub fn last_time(&self) -> Time {
        self.at.max(self.trace.last_time())
    }
}
