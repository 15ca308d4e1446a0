//! One formula that a trace should satisfy, and single attempts at it.

use std::sync::Arc;

use soloist_core::diagnostic::Result;
use soloist_core::{At, Evaluation, Formula, Open, Problem};

use crate::goal::{Goal, Scales};
use crate::oracle::{Answer, Effort, Oracle, Puzzle, Work};
use crate::proof::{MOST_COUNTED, Manner, Proof};
use crate::sketch::{Layout, Limits, MOST_EVENTS, MOST_TERMS, Sketch};
use crate::space::{Occurrences, Space};

/// In instants.
const SHORT: usize = 4;
const TERMS_PER_EFFORT: usize = 6_000;
/// The most repeats and terms for an oracle that spells numbers in binary.
const MOST_SPELLED_REPEATS: i128 = 100_000;
const MOST_SPELLED_TERMS: usize = 50_000;

pub struct Hunt {
    pub formula: Arc<Formula>,
    pub space: Space,
    pub goal: Goal,
    pub limits: Limits,
}

pub enum Finding {
    Trace(Found),
    None(Certainty),
    Unknown(Searched),
}

pub struct Found {
    pub added: Occurrences,
    pub layout: Layout,
}

/// How it is known that there is no trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    ProvedForAnyLength,
    ProvedWithinBound,
    /// For traces of up to [`MOST_COUNTED`] events.
    ProvedWithinLimits,
    SearchedWithinBound,
}

/// How far a search came that has no answer.
#[derive(Default)]
pub struct Searched {
    /// No trace of up to this many instants fits.
    pub instants: usize,
    /// Nor does any of this many trains.
    pub trains: usize,
    pub why_stopped: Option<String>,
}

pub enum Attempt {
    Found(Found),
    Empty,
    GaveUp,
    TooLarge,
    /// Its trace is of no use, for this reason.
    Unusable(String),
}

impl Hunt {
    pub fn new(formula: Formula, space: &Space, oracle: &dyn Oracle) -> Result<Self> {
        let goal = Goal::new(&formula, space)?;
        let limits = if oracle.is_unbounded() { Limits::default() } else { spelled_limits(&goal) };
        Ok(Self { formula: formula.into(), space: space.clone(), goal, limits })
    }

    /// `None` where this oracle or this prefix allows no proof.
    pub fn proof(&self, oracle: &dyn Oracle, manner: Manner) -> Option<Proof<'_>> {
        let (alphabet, is_finite) = (&self.goal.alphabet, !oracle.is_unbounded());
        // Sums are real numbers in a proof, and those have no spelling in binary. And a proof for
        // few events says nothing worth knowing of a goal that is about many.
        let largest =
            Scales::of(&self.goal).counts.pop().unwrap_or(0).max(self.space.given() as i128);
        let can_be_finite = alphabet.totals.is_empty() && largest <= MOST_COUNTED / 4;
        let is_possible = alphabet.spells_the_prefix && (!is_finite || can_be_finite);
        let manner = Manner { is_finite, ..manner };
        is_possible.then(|| Proof::new(&self.goal, &self.space, manner).ok())?
    }

    /// A longer trace may have more values than were searched, so with those the claim is less.
    pub fn for_any_length(&self) -> Certainty {
        match self.goal.fields.limited.is_empty() {
            true => Certainty::ProvedForAnyLength,
            false => Certainty::ProvedWithinBound,
        }
    }

    /// What is violated with an open end stays so, however the trace goes on.
    pub fn is_doomed_by_prefix(&self) -> bool {
        let Some(prefix) = &self.space.prefix else { return false };
        let mut semantics = self.space.semantics;
        semantics.open = Open::End;
        let problem =
            Problem::under(Arc::clone(&self.formula), Arc::clone(prefix), semantics, &At::Start);
        problem.and_then(|problem| Evaluation::new(&problem)?.holds()) == Ok(false)
    }

    /// Whether the oracle's limits on numbers leave no trace out.
    pub fn is_unlimited(&self) -> bool {
        self.limits.repeats.is_none() && self.limits.largest_value.is_none()
            || !self.limits_repeats() && self.goal.alphabet.totals.is_empty()
    }

    pub fn limits_repeats(&self) -> bool {
        self.limits.repeats.is_some()
            && self.space.has_repeats
            && self.goal.counted_letters().contains(&true)
    }

    pub fn attempt(
        &self,
        oracle: &mut dyn Oracle,
        layout: &Layout,
        limits: Limits,
        effort: Effort,
    ) -> Attempt {
        let ceiling = if oracle.is_unbounded() { MOST_TERMS } else { MOST_SPELLED_TERMS };
        let afforded = TERMS_PER_EFFORT.saturating_mul(effort.0 as usize);
        let most_terms = afforded.saturating_add(self.space.given()).min(ceiling);
        let sketch = Sketch::new(&self.goal, &self.space, (layout, limits), most_terms);
        let steps = sketch.as_ref().map_or(most_terms, |sketch| sketch.constraints.query.steps());
        oracle.charge(steps as Work);
        let Ok(sketch) = sketch else {
            return if most_terms < ceiling { Attempt::GaveUp } else { Attempt::TooLarge };
        };
        if sketch.is_hopeless() {
            return Attempt::Empty;
        }
        let model = match oracle.ask(Puzzle(&sketch.constraints), effort) {
            Answer::Sat(model) => model,
            Answer::Unsat => return Attempt::Empty,
            Answer::GaveUp => return Attempt::GaveUp,
        };
        match sketch.occurrences(&model) {
            Ok(added) if self.replays(&added) => {
                Attempt::Found(Found { added, layout: layout.clone() })
            }
            Ok(_) => Attempt::Unusable(
                "the direct engine rejects the trace that was found, which is a bug".to_owned(),
            ),
            Err(_) if limits.events.is_some() => Attempt::TooLarge,
            Err(_) => match self.attempt(
                oracle,
                layout,
                Limits { events: Some(MOST_EVENTS), ..limits },
                effort,
            ) {
                Attempt::Empty => Attempt::Unusable(format!(
                    "the trace that was found has more than {MOST_EVENTS} events, too many to check and print"
                )),
                other => other,
            },
        }
    }

    /// A second look at the same formula among other traces, and the hunt that it took.
    pub fn short_trace_in(&self, space: &Space, oracle: &mut dyn Oracle) -> Option<(Self, Found)> {
        let hunt = Self::new((*self.formula).clone(), space, oracle).ok()?;
        match hunt.attempt(oracle, &Layout::Instants(SHORT), hunt.limits, Effort::FIRST) {
            Attempt::Found(found) => Some((hunt, found)),
            _ => None,
        }
    }

    pub fn replays(&self, added: &Occurrences) -> bool {
        self.space.replays(&self.formula, added)
    }
}

/// Room to pass each bound that the goal has.
fn spelled_limits(goal: &Goal) -> Limits {
    let count = Scales::of(goal).counts.last().map_or(0, |&count| count).min(MOST_SPELLED_REPEATS);
    let all_ones = |least: i128| (least as u128 + 1).next_power_of_two() as i128 - 1;
    Limits {
        repeats: Some(all_ones(count + 2)),
        largest_value: Some(goal.fields.largest_number.saturating_mul(2).saturating_add(10)),
        ..Limits::default()
    }
}
