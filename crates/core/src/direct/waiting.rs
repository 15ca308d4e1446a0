//! Carries the starts that wait for an end from one stretch of a log to the next.
//!
//! An instant with more starts than ends leaves one waiting, and one with fewer leaves none. With as
//! many of each, it changes nothing. So the last uneven instant tells.

use std::collections::BTreeMap;

use super::evaluation::Evaluation;
use super::evaluator::Evaluator;
use super::plan::{Event, Operation, PairPlan, Pairing};
use crate::measure::Operand;
use crate::problem::{PairKey, Waiting};
use crate::trace::{FieldId, Trace};

/// A record that is a start or an end. Sorting brings those of one key and instant together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    key: PairKey,
    position: u32,
    head: u32,
    is_start: bool,
}

impl Evaluator<'_> {
    /// Whether a start from before the trace waits, for the current values and this id.
    pub(super) fn has_earlier_start(
        &self,
        place: (usize, usize),
        plan: PairPlan,
        id: Option<&str>,
    ) -> bool {
        self.problem().waiting().is_some_and(|waiting| {
            let variables = self.plan().nodes[plan.start].free.iter();
            let values = variables.map(|&variable| self.bindings[variable].text(self.trace()));
            waiting.has(PairKey::of(place, values.chain(id)))
        })
    }
}

impl Evaluation {
    /// Brings `waiting` from the start of the trace to the end of its first instants.
    #[doc(hidden)]
    pub fn pass_over(&self, instants: usize, waiting: &mut Waiting) {
        let mut moves = Vec::new();
        for (place, plan) in self.pair_plans() {
            let id = match plan.pairing {
                Pairing::InOrder => None,
                Pairing::ById(Some(field)) => Some(field),
                Pairing::ById(None) => continue,
            };
            for (node, is_start) in [(plan.start, true), (plan.end, false)] {
                for event in self.plan().events(node) {
                    self.each_key(event, (place, id), instants, |key, position, head| {
                        moves.push(Move { key, position, head, is_start });
                    });
                }
            }
        }
        // Without ids there are two sorted runs, which this sort only merges.
        moves.sort();
        moves.dedup();
        let surplus = |instant: &[Move]| {
            instant.iter().map(|own| if own.is_start { 1 } else { -1 }).sum::<i64>()
        };
        for own in moves.chunk_by(|a, b| a.key == b.key) {
            let instants = own.chunk_by(|a, b| a.position == b.position);
            if let Some(surplus) = instants.rev().map(surplus).find(|&surplus| surplus != 0) {
                waiting.set(own[0].key, surplus > 0);
            }
        }
    }

    /// An open log plans each aggregate several times, and any of those will do.
    fn pair_plans(&self) -> BTreeMap<(usize, usize), PairPlan> {
        let mut found = BTreeMap::new();
        for node in &self.plan().nodes {
            if let Operation::Aggregate(aggregate, _) = &node.operation
                && let [Operand::Paired(plans)] = aggregate.measure.operands()[..]
            {
                found.extend((0..).map(|index| (node.source, index)).zip(plans.iter().copied()));
            }
        }
        found
    }

    /// Visits each key of each record that the event matches, with its position and its head.
    fn each_key(
        &self,
        event: &Event,
        (place, id): ((usize, usize), Option<FieldId>),
        instants: usize,
        mut visit: impl FnMut(PairKey, u32, u32),
    ) {
        let (trace, matcher) = (self.problem().trace(), &self.plan().matchers[event.matcher]);
        let by_variable: BTreeMap<_, _> =
            event.variables.iter().zip(matcher.keyed_fields().iter().copied()).collect();
        let fields: Vec<_> = by_variable.into_values().chain(id).collect();
        let (mut texts, bare_key) = (Vec::new(), PairKey::of(place, [].into_iter()));
        for (position, occurrence) in matcher.occurrences(trace).take_while(|own| own.0 < instants)
        {
            each_choice(trace, occurrence, &fields, &mut texts, &mut |texts| {
                let key = match texts {
                    [] => bare_key,
                    _ => PairKey::of(place, texts.iter().copied()),
                };
                visit(key, position as u32, trace.head(occurrence) as u32);
            });
        }
    }
}

/// Visits each way to choose one value of each field. Only lists give more than one.
fn each_choice<'t>(
    trace: &'t Trace,
    occurrence: usize,
    fields: &[FieldId],
    chosen: &mut Vec<&'t str>,
    visit: &mut impl FnMut(&[&str]),
) {
    let Some((&field, rest)) = fields.split_first() else { return visit(chosen) };
    for text in trace.texts(occurrence, field) {
        chosen.push(text);
        each_choice(trace, occurrence, rest, chosen, visit);
        chosen.pop();
    }
}
