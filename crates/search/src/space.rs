//! The traces that a question ranges over, and how one of them is written.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::time::{Clock, Time};
use soloist_core::{At, Evaluation, Formula, Problem, Semantics, Trace};

/// What a search adds to the prefix: an occurrence per item, in order of time.
pub type Occurrences = Vec<(Time, Rc<str>)>;

#[derive(Clone, Debug)]
pub struct Space {
    pub clock: Clock,
    pub semantics: Semantics,
    /// In the ticks of `clock`.
    pub prefix: Option<Arc<Trace>>,
    pub prefix_text: Rc<str>,
    /// The first time that a search may use. It is past 64 bits where the prefix leaves none.
    pub first: i128,
    pub bound: Time,
    /// Whether an event may occur twice in an instant.
    pub has_repeats: bool,
}

impl Space {
    /// With no bound yet. `clock` is the prefix's own, or the default, fitted to every formula.
    pub fn new(clock: Clock, semantics: Semantics, prefix: Option<&Trace>) -> Result<Self> {
        if !10u128.pow(19).is_multiple_of(clock.ticks_per_unit.into()) {
            let cause = "the durations need times that decimals cannot write in this unit";
            return Err(refused(cause.to_owned(), "give the trace's times in a finer unit"));
        }
        let refine = |trace: &Trace| {
            let factor = clock.ticks_per_unit / trace.clock().ticks_per_unit;
            trace.refined(factor.into()).map(Arc::new)
        };
        let prefix = prefix.map(refine).transpose()?;
        Ok(Self {
            clock,
            semantics,
            prefix_text: prefix.as_deref().map(Trace::to_full_text).unwrap_or_default().into(),
            first: prefix.as_ref().map_or(0, |trace| i128::from(trace.last_time().0) + 1),
            prefix,
            bound: Time::MAX,
            has_repeats: true,
        })
    }

    /// The time that a user's bound names.
    pub fn read_bound(&self, text: &str) -> Result<Time> {
        let ticks = self.clock.read(text).map_err(|error| {
            error.hint("the bound is the last time that a trace may use, such as 100 or 20m")
        })?;
        let bound = ticks.floor().try_into().map(Time).map_err(|_| {
            refused("the bound does not fit in 64 bits of ticks".to_owned(), "use a lower one")
        })?;
        match self.prefix.as_ref().map(|trace| trace.last_time()) {
            Some(last) if last > bound => Err(refused(
                format!("the trace to continue ends at {}, past the bound", self.clock.show(last)),
                "the bound counts from time 0, so it must be at least that",
            )),
            _ => Ok(bound),
        }
    }

    pub fn up_to(&self, bound: Time) -> Self {
        Self { bound, ..self.clone() }
    }

    /// The same times in tenths of the tick. `None` past 64 bits, or past what a date can spell.
    pub fn finer(&self) -> Option<Self> {
        let ticks_per_unit = self.clock.ticks_per_unit.checked_mul(10)?;
        if ticks_per_unit > self.clock.unit.nanoseconds() {
            return None;
        }
        let clock = Clock { ticks_per_unit, ..self.clock };
        let finer = Self::new(clock, self.semantics, self.prefix.as_deref()).ok()?;
        let bound = Time(self.bound.0.checked_mul(10)?);
        Some(Self { bound, has_repeats: self.has_repeats, ..finer })
    }

    /// How many ticks a search may use.
    pub fn open_ticks(&self) -> i128 {
        (i128::from(self.bound.0) + 1 - self.first).max(0)
    }

    /// How many occurrences the prefix has.
    pub fn given(&self) -> usize {
        self.prefix.as_ref().map_or(0, |trace| trace.events().len())
    }

    /// The whole trace in the `@time` format.
    pub fn text(&self, added: &[(Time, Rc<str>)]) -> String {
        self.prefix_text.to_string() + &self.lines(added)
    }

    /// Only what a search added.
    pub fn lines(&self, added: &[(Time, Rc<str>)]) -> String {
        let mut text = String::new();
        for instant in added.chunk_by(|a, b| a.0 == b.0) {
            text.extend(["@", &self.clock.show(instant[0].0)]);
            let events = instant.iter().filter(|(_, event)| !event.is_empty());
            events.for_each(|(_, event)| text.extend([" ", event]));
            text.push('\n');
        }
        text
    }

    /// The direct engine's verdict on the very text that the user will get.
    pub fn replays(&self, formula: &Arc<Formula>, added: &[(Time, Rc<str>)]) -> bool {
        let holds = || self.evaluation(formula, Trace::parse(&self.text(added))?)?.holds();
        holds() == Ok(true)
    }

    pub fn evaluation(
        &self,
        formula: &Arc<Formula>,
        trace: impl Into<Arc<Trace>>,
    ) -> Result<Evaluation> {
        Evaluation::new(&Problem::under(Arc::clone(formula), trace, self.semantics, &At::Start)?)
    }
}

/// "times 0..100", with the tick if it is not the unit.
impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "times {}..{}", self.clock.show(Time(0)), self.clock.show(self.bound))?;
        if self.clock.ticks_per_unit > 1 {
            write!(f, " in steps of {}", self.clock.in_units(1))?;
        }
        Ok(())
    }
}

fn refused(cause: String, hint: &str) -> Diagnostic {
    Diagnostic::new(Kind::Setting, cause).hint(hint)
}
