//! Questions without a trace: the events are variables, and a model is a trace.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::encoder::Encoder;
use super::letters::Letters;
use super::positions::Positions;
use super::query::{Built, Query, Section};
use super::smtlib::comment;
use super::term::{Sort, Term};
use crate::cltl;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::options::{Open, Semantics};
use crate::problem::{fit_clock, pairing_field};
use crate::syntax::Formula;
use crate::syntax::ast::{Argument, Condition, Node};
use crate::time::{Clock, Time};
use crate::trace::Trace;
use crate::translate::{Setting, Traces, Translation, translate};

/// The most terms that a search may have. Z3 has to search these, not just work them out.
pub const MAX_SEARCH_TERMS: usize = 1_000_000;

/// The traces that a search ranges over: the prefix, then at most one of each event per instant.
#[derive(Clone, Debug)]
pub struct Space {
    clock: Clock,
    prefix: Option<Arc<Trace>>,
    bound: Time,
}

/// The positions that a query gives to the unknown part of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One for each tick up to the bound, which covers every trace.
    EveryTick,
    /// The same, with each `D` free to hold or not. That is far easier, and still shows that there
    /// is no trace if the reason lies elsewhere. A model of it need not be a trace that fits.
    IgnoringDistances,
    /// This many, with unknown times. The size does not depend on the bound.
    Instants(usize),
}

/// The unknown part of a trace: an occurrence per item, in order of time.
pub type Occurrences = Vec<(Time, String)>;

impl Space {
    /// Refuses a formula that takes values from its trace, as an unknown trace has endless values.
    pub fn admit(formula: &Formula, prefix: Option<&Trace>) -> Result<()> {
        let unsearchable = |span, what: &str| {
            Diagnostic::formula(span, format!("a search for a trace cannot choose the values for {what}"))
                .hint("it can check this on a given trace; to search, name the values with `=`, `!=` or `in`")
        };
        for (pattern, span) in formula.patterns() {
            if pattern.name.is_none() {
                return Err(Diagnostic::formula(
                    span,
                    "a search for a trace cannot choose the events for `*`",
                )
                .hint("list them, as in {p, q}"));
            }
            for (_, argument) in &pattern.arguments {
                if let Argument::Condition(
                    condition @ (Condition::Compared(..) | Condition::Searched { .. }),
                ) = argument
                {
                    return Err(unsearchable(span, &format!("`{}`", condition.to_string().trim())));
                }
            }
        }
        for part in formula.subformulas() {
            if let Some(valued) = part.measured_fields().next() {
                return Err(unsearchable(
                    part.span,
                    &format!("a measure of `{}`", valued.field.item),
                ));
            }
            if let Node::Quantified(quantified) = &part.item
                && quantified.domain.is_none()
            {
                let variable = &quantified.variable;
                let cause = "this variable ranges over the values in the trace, which is unknown";
                return Err(Diagnostic::formula(variable.span, cause)
                    .hint(format!("list them: `{} in {{1, 2}}`", variable.item)));
            }
            for pair in part.pairs() {
                let implied = prefix.and_then(|trace| pairing_field(pair, trace));
                if let Some(id) = pair.by.as_ref().map(|by| by.item.as_str()).or(implied) {
                    let cause = "this pair takes its ids from the trace, which is unknown";
                    return Err(Diagnostic::formula(pair.start.span.to(pair.end.span), cause)
                        .hint(format!("list the pairs: D[K]((p({id} = 1), q({id} = 1)), …)")));
                }
            }
        }
        Ok(())
    }

    /// `clock` is the prefix's own, or the default, fitted to every formula by [`fit_clock`].
    pub fn new(clock: Clock, prefix: Option<&Trace>, bound: &str) -> Result<Self> {
        let refused = |cause: String, hint: &str| Diagnostic::new(Kind::Setting, cause).hint(hint);
        if !10u128.pow(19).is_multiple_of(clock.ticks_per_unit.into()) {
            let cause = "the durations need times that decimals cannot write in this unit";
            return Err(refused(cause.to_owned(), "give the trace's times in a finer unit"));
        }
        let refine = |trace: &Trace| {
            trace
                .refined((clock.ticks_per_unit / trace.clock().ticks_per_unit).into())
                .map(Arc::new)
        };
        let prefix = prefix.map(refine).transpose()?;
        let ticks = clock.read(bound).map_err(|error| {
            error.hint("the bound is the last time that a trace may use, such as 100 or 20m")
        })?;
        let bound = ticks.floor().try_into().map(Time).map_err(|_| {
            refused("the bound does not fit in 64 bits of ticks".to_owned(), "use a lower one")
        })?;
        if let Some(last) = prefix.as_ref().map(|trace| trace.last_time()).filter(|&t| t > bound) {
            let cause =
                format!("the trace to continue ends at {}, past the bound", clock.show(last));
            return Err(refused(
                cause,
                "the bound counts from time 0, so it must be at least that",
            ));
        }
        Ok(Self { clock, prefix, bound })
    }

    /// How many ticks the unknown part may use.
    pub fn open_ticks(&self) -> u128 {
        u128::from(self.bound.0) + 1 - self.first_open()
    }

    fn first_open(&self) -> u128 {
        self.prefix.as_ref().map_or(0, |trace| u128::from(trace.last_time().0) + 1)
    }

    pub fn has_prefix(&self) -> bool {
        self.prefix.is_some()
    }

    /// The whole trace in the `@time` format.
    pub fn text(&self, occurrences: &[(Time, String)]) -> String {
        let mut text = self.prefix.as_ref().map_or_else(String::new, |trace| trace.to_full_text());
        for instant in occurrences.chunk_by(|a, b| a.0 == b.0) {
            let events: Vec<_> = instant.iter().map(|(_, event)| event.as_str()).collect();
            text += &format!("@{} {}\n", self.clock.show(instant[0].0), events.join(" "));
        }
        text
    }
}

/// "times 0..100", with the tick if it is not the unit.
impl std::fmt::Display for Space {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "times {}..{}", self.clock.show(Time(0)), self.clock.show(self.bound))?;
        if self.clock.ticks_per_unit > 1 {
            write!(f, " in steps of {}", self.clock.in_units(1))?;
        }
        Ok(())
    }
}

/// The search for a trace on which a formula holds at the first event instant.
pub struct Search {
    space: Space,
    translation: Translation,
    alphabet: Alphabet,
}

impl Search {
    pub fn new(formula: &Formula, semantics: Semantics, space: &Space) -> Result<Self> {
        if semantics.open != Open::None || semantics.by_position {
            let option = if semantics.by_position { "by_position" } else { "open" };
            let cause =
                format!("the option `{option}` says how to read a log, and a search has none");
            return Err(Diagnostic::new(Kind::Setting, cause)
                .hint("leave it out: the traces that a search finds are whole and timed"));
        }
        let traces = space.prefix.clone().map_or(Traces::Sets, Traces::Continuing);
        let setting = Setting::new(space.clock, semantics, traces);
        let translation = translate(&[formula], &setting)?;
        let alphabet = Alphabet::of(&translation.system.atoms)?;
        Ok(Self { space: space.clone(), translation, alphabet })
    }

    /// The search for a trace within `bound` that satisfies a formula, as an SMT-LIB script.
    pub fn smtlib(formula: &Formula, semantics: Semantics, bound: &str) -> Result<String> {
        Space::admit(formula, None)?;
        let space = Space::new(fit_clock(formula, Clock::default())?, None, bound)?;
        let query = Self::new(formula, semantics, &space)?.query(Shape::EveryTick, None)?;
        Ok(format!(
            "; Property: {}\n; There is no trace, so the events are unknown: x@i is x at tick i.\n\
             ; `sat` means that some trace within {space} satisfies the property.\n{query}",
            comment(&formula.to_string())
        ))
    }

    pub fn has_distances(&self) -> bool {
        self.translation
            .system
            .families
            .iter()
            .any(|family| matches!(family.kind, cltl::Kind::Pair(_)))
    }

    /// Satisfiable if there is such a trace of this shape that adds no more than `most_events`.
    pub fn query(&self, shape: Shape, most_events: Option<usize>) -> Result<Query> {
        self.build(shape, most_events).map_err(|_| {
            Diagnostic::limit(format!("the search would have more than {MAX_SEARCH_TERMS} terms"))
                .hint("use a lower bound, or shorter windows with it")
        })
    }

    /// The trace in the values that a model gave to the terms which [`Self::query`] observes.
    pub fn occurrences(&self, values: &[i128]) -> Occurrences {
        let positions = values.chunks(1 + self.alphabet.events.len());
        let events = positions.flat_map(|position| {
            let occurring =
                self.alphabet.events.iter().zip(&position[1..]).filter(|(_, v)| **v != 0);
            occurring.map(|(event, _)| (Time(position[0] as u64), event.clone()))
        });
        events.collect()
    }

    fn build(&self, shape: Shape, most_events: Option<usize>) -> Built<Query> {
        let system = &self.translation.system;
        let mut query = Query::new(MAX_SEARCH_TERMS);
        let open = match shape {
            Shape::EveryTick | Shape::IgnoringDistances => self.space.open_ticks(),
            Shape::Instants(count) => count as u128,
        };
        query.make_room(open * (self.alphabet.events.len() + 4 * system.counters.len()) as u128)?;
        let letters = Letters::unknown(&mut query, system, &self.alphabet, open as usize);
        let positions = self.positions(&mut query, shape);
        let mut encoder = Encoder::new(system, &self.translation.roots, query, positions, letters);
        if shape == Shape::IgnoringDistances {
            encoder.free_distances =
                Some(encoder.query.family("distance", "a part of a D".to_owned()));
        }
        let first_open = encoder.positions.count() - open as usize;
        encoder.keep_within(self.space.first_open() as i128, self.space.bound);
        encoder.assert_axioms(true)?;
        encoder.bound_steps(first_open)?;
        let goal = encoder.at_first_event(self.translation.root())?;

        let Encoder { mut query, positions, letters, .. } = encoder;
        query.assert(Section::Goal, goal);
        if positions.floating.is_empty() {
            query.split(goal);
        }
        if let Some(most) = most_events {
            let few = query.terms.at_most(most, &letters.picked.concat());
            query.assert(Section::Goal, few);
        }
        for (position, events) in (first_open..).zip(&letters.picked) {
            let time = positions.time_of(&mut query.terms, position);
            query.observed.push(time);
            query.observed.extend(events);
        }
        Ok(query)
    }

    fn positions(&self, query: &mut Query, shape: Shape) -> Positions {
        let Space { prefix, bound, .. } = &self.space;
        let mut fixed = prefix.as_ref().map_or_else(Vec::new, |trace| trace.times().to_vec());
        let mut floating = Vec::new();
        match shape {
            Shape::EveryTick | Shape::IgnoringDistances => {
                fixed.extend(
                    (self.space.first_open()..=bound.0.into()).map(|time| Time(time as u64)),
                );
            }
            Shape::Instants(count) => {
                let family = query.family("time", "the time of a position".to_owned());
                let positions = fixed.len()..fixed.len() + count;
                floating.extend(positions.map(|at| query.terms.variable(Sort::Int, family, at)));
            }
        }
        let last = floating.last().copied().unwrap_or_else(|| query.terms.int(bound.0.into()));
        Positions { fixed, floating, end: query.terms.sum([last, Term::ONE]) }
    }
}
