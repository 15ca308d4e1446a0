//! A subformula at one time, event instant or not.

use std::ops::Range;

use super::Evaluation;
use super::column::Direction;
use super::plan::{NodeId, Operation, Search};
use crate::time::{Ticks, Time};

/// How a search for a witness ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Found {
    Witness(usize),
    /// The nearest candidate is in range, but beyond an instant that ends the search.
    Blocked {
        obstacle: usize,
    },
    /// No candidate is in range. This is the first one past it.
    Nothing {
        too_far: Option<usize>,
    },
}

impl Search {
    /// The positions at a distance from `time` that the interval allows.
    pub(crate) fn range(self, time: Time, times: &[Time]) -> Range<usize> {
        let beyond = |distance| self.direction.first_beyond(times, 0, time, distance);
        let too_far = self
            .interval
            .max
            .and_then(|max| max.0.checked_add(1))
            .and_then(|ticks| beyond(Ticks(ticks)));
        match (self.direction, beyond(self.nearest())) {
            (_, None) => 0..0,
            (Direction::Later, Some(first)) => first..too_far.unwrap_or(times.len()),
            (Direction::Earlier, Some(first)) => {
                too_far.map_or(0, |position| position + 1)..first + 1
            }
        }
    }
}

impl Evaluation {
    pub(crate) fn verdict_at(&mut self, node: NodeId, time: Time) -> bool {
        match &self.nodes()[node].operation {
            Operation::Constant(value) => *value,
            Operation::Event(_) => self.problem.trace().position_of(time).is_some_and(|position| {
                let verdict = self.probe(node, position, Direction::Later).verdict;
                self.verdicts.at(verdict, position)
            }),
            Operation::Not(operand) => !self.verdict_at(*operand, time),
            Operation::Connective(connective, operands) => {
                let mut result = None;
                for (index, &operand) in operands.iter().enumerate() {
                    let verdict = self.verdict_at(operand, time);
                    if let Some(settled) = connective.settled_by(index, verdict) {
                        return settled;
                    }
                    result = Some(result.map_or(verdict, |left| connective.of(left, verdict)));
                }
                result.expect("a connective has operands")
            }
            Operation::Search(search) => {
                matches!(self.search_from(*search, time), Found::Witness(_)) == search.wanted
            }
            Operation::Aggregate(aggregate) => {
                self.measure(node, aggregate).reading(time, self.problem.trace().times()).holds
            }
            Operation::Quantifier(binder) => {
                self.deciding_values(node, binder, time).is_empty() == binder.universal
            }
        }
    }

    pub(crate) fn first_obstacle(&mut self, search: Search, time: Time) -> Option<usize> {
        let next = search.direction.first_beyond(self.problem.trace().times(), 0, time, Ticks(1));
        self.obstacle(search, next, search.direction)
    }

    pub(crate) fn search_from(&mut self, search: Search, time: Time) -> Found {
        let trace = self.trace();
        let (times, ahead) = (trace.times(), search.direction);
        let first = ahead.first_beyond(times, 0, time, search.nearest());
        let candidate =
            first.and_then(|first| self.find(search.target, search.wanted, first, ahead));
        match candidate {
            Some(candidate) if search.interval.contains(times[candidate].distance(time)) => {
                match self.first_obstacle(search, time) {
                    Some(obstacle) if ahead.precedes(obstacle, candidate) => {
                        Found::Blocked { obstacle }
                    }
                    _ => Found::Witness(candidate),
                }
            }
            too_far => Found::Nothing { too_far },
        }
    }
}
