//! Evaluates a subformula with free variables where it is needed, a stretch of instants at a time.

use super::Evaluation;
use super::column::{Direction, gallop};
use super::plan::{Between, Connective, NodeId, Operation, Search};
use super::verdict::Verdict;
use crate::time::{Ticks, Time};

/// The verdict from the probed position as far as `limit`, which is included.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub verdict: Verdict,
    pub limit: usize,
}

/// From `from` onwards, `wanted` first holds at `found`. Later searches often start in between.
#[derive(Clone, Copy, Debug)]
pub(super) struct LastSearch {
    wanted: bool,
    from: usize,
    found: Option<usize>,
}

impl Direction {
    fn reversed(self) -> Self {
        if self == Self::Later { Self::Earlier } else { Self::Later }
    }

    /// The position at the end of the trace on this side.
    fn end(self, len: usize) -> usize {
        if self == Self::Later { len - 1 } else { 0 }
    }

    pub(crate) fn after(self, position: usize, len: usize) -> Option<usize> {
        if self == Self::Later {
            Some(position + 1).filter(|&next| next < len)
        } else {
            position.checked_sub(1)
        }
    }

    /// The position before one that is not the first.
    fn before(self, position: usize) -> usize {
        if self == Self::Later { position - 1 } else { position + 1 }
    }

    pub(crate) fn precedes(self, a: usize, b: usize) -> bool {
        if self == Self::Later { a < b } else { a > b }
    }

    fn nearer(self, a: usize, b: usize) -> usize {
        if self.precedes(a, b) { a } else { b }
    }

    /// The first position this way that is at least `distance` from `time`.
    pub(crate) fn first_beyond(
        self,
        times: &[Time],
        near: usize,
        time: Time,
        distance: Ticks,
    ) -> Option<usize> {
        if self == Self::Later {
            let edge = time.later(distance)?;
            Some(gallop(times, near, |&other| other < edge))
                .filter(|&position| position < times.len())
        } else {
            let edge = time.earlier(distance)?;
            gallop(times, near, |&other| other <= edge).checked_sub(1)
        }
    }

    /// The last position this way that is at most `distance` from `from`.
    fn last_within(self, times: &[Time], from: usize, distance: Option<Ticks>) -> usize {
        let too_far = distance.and_then(|distance| distance.0.checked_add(1));
        let beyond =
            too_far.and_then(|too_far| self.first_beyond(times, from, times[from], Ticks(too_far)));
        beyond.map_or(self.end(times.len()), |beyond| self.before(beyond))
    }
}

impl Evaluation {
    /// The first position from `from` onwards at which the node has the wanted verdict.
    pub(crate) fn find(
        &mut self,
        node: NodeId,
        wanted: bool,
        from: usize,
        direction: Direction,
    ) -> Option<usize> {
        if let Some(last) = self.memo(node).last_search[direction as usize]
            && last.wanted == wanted
            && !direction.precedes(from, last.from)
            && last.found.is_none_or(|found| !direction.precedes(found, from))
        {
            return last.found;
        }
        let len = self.problem.trace().times().len();
        let (mut next, mut found) = (Some(from), None);
        while let (Some(position), None) = (next, found) {
            let Stretch { verdict, limit } = self.probe(node, position, direction);
            found = match (verdict, direction) {
                (Verdict::Constant(value), _) => (value == wanted).then_some(position),
                (Verdict::Column(index), Direction::Later) => {
                    self.verdicts.stored(index).first(wanted, position..limit + 1)
                }
                (Verdict::Column(index), Direction::Earlier) => {
                    self.verdicts.stored(index).last(wanted, limit..position + 1)
                }
            };
            next = direction.after(limit, len);
        }
        self.memo(node).last_search[direction as usize] = Some(LastSearch { wanted, from, found });
        found
    }

    pub(super) fn probe(&mut self, node: NodeId, position: usize, way: Direction) -> Stretch {
        let end = way.end(self.problem.trace().times().len());
        if self.is_closed(node) {
            return Stretch { verdict: self.closed(node), limit: end };
        }
        let constant = |(value, limit)| Stretch { verdict: Verdict::Constant(value), limit };
        if !self.spend(1) {
            return constant((false, end));
        }
        match &self.nodes()[node].operation {
            Operation::Constant(value) => constant((*value, end)),
            Operation::Event(_) => constant(probe_event(self.slice(node), position, way, end)),
            Operation::Not(operand) => {
                let stretch = self.probe(*operand, position, way);
                Stretch { verdict: self.verdicts.not(stretch.verdict), ..stretch }
            }
            Operation::Connective(connective, operands) => {
                self.probe_connective(*connective, operands, position, way)
            }
            Operation::Search(search) => {
                let (witnessed, limit) = self.probe_search(*search, position, way);
                constant((witnessed == search.wanted, limit))
            }
            Operation::Aggregate(aggregate) => {
                let measured = self.measure(node, aggregate);
                let times = self.problem.trace().times();
                let (verdict, period) = measured.around(times[position], times);
                let edge = Time(if way == Direction::Later { period.last } else { period.first });
                let covers_end = (period.first..=period.last).contains(&times[end].0);
                constant((
                    verdict,
                    if covers_end {
                        end
                    } else {
                        way.last_within(times, position, Some(edge.distance(times[position])))
                    },
                ))
            }
            Operation::Quantifier(binder) => self.quantified(node, binder).stretch(position, way),
        }
    }

    fn probe_connective(
        &mut self,
        connective: Connective,
        operands: &[NodeId],
        position: usize,
        way: Direction,
    ) -> Stretch {
        let mut combined: Option<Stretch> = None;
        for (index, &operand) in operands.iter().enumerate() {
            let stretch = self.probe(operand, position, way);
            if let Verdict::Constant(value) = stretch.verdict
                && let Some(result) = connective.settled_by(index, value)
            {
                return Stretch { verdict: Verdict::Constant(result), ..stretch };
            }
            combined = Some(combined.map_or(stretch, |left| Stretch {
                verdict: self.verdicts.combine(connective, left.verdict, stretch.verdict),
                limit: way.nearer(left.limit, stretch.limit),
            }));
        }
        combined.expect("a connective has operands")
    }

    /// The first instant from `from` onwards that no witness can lie beyond.
    pub(super) fn obstacle(
        &mut self,
        search: Search,
        from: Option<usize>,
        direction: Direction,
    ) -> Option<usize> {
        match search.between {
            Between::Anything => None,
            Between::Nothing => from,
            Between::Formula(node) => self.find(node, !search.wanted, from?, direction),
        }
    }

    /// Whether the position has a witness, and how far along `way` that stays so.
    fn probe_search(&mut self, search: Search, position: usize, way: Direction) -> (bool, usize) {
        let trace = self.trace();
        let (times, ahead) = (trace.times(), search.direction);
        let (back, end) = (ahead.reversed(), way.end(times.len()));
        let first = ahead.first_beyond(times, position, times[position], search.nearest());
        let candidate =
            first.and_then(|first| self.find(search.target, search.wanted, first, ahead));
        // The nearest position that has `witness` far enough ahead.
        let nearest_served =
            |witness: usize| back.first_beyond(times, position, times[witness], search.nearest());

        let mut fails_through = None;
        if let Some(witness) = candidate {
            let farthest_served = || back.last_within(times, witness, search.interval.max);
            if !search.interval.contains(times[witness].distance(times[position])) {
                fails_through = Some(ahead.before(farthest_served()));
            } else if let Some(obstacle) =
                self.obstacle(search, ahead.after(position, times.len()), ahead)
                && ahead.precedes(obstacle, witness)
            {
                fails_through = Some(ahead.before(obstacle));
            } else if way == ahead {
                return (true, nearest_served(witness).unwrap_or(position));
            } else {
                let obstacle = self.obstacle(search, Some(position), back);
                return (true, back.nearer(obstacle.unwrap_or(end), farthest_served()));
            }
        }
        if way == ahead {
            return (false, fails_through.unwrap_or(end));
        }
        // Going back, only a target that was too near until now can help.
        let too_near =
            first.map_or(Some(ahead.end(times.len())), |first| back.after(first, times.len()));
        let helper = too_near.and_then(|from| self.find(search.target, search.wanted, from, back));
        (false, helper.and_then(nearest_served).map_or(end, |served| back.before(served)))
    }
}

fn probe_event(occurrences: &[u32], position: usize, way: Direction, end: usize) -> (bool, usize) {
    let next = if way == Direction::Later {
        occurrences.get(occurrences.partition_point(|&other| (other as usize) < position))
    } else {
        occurrences[..occurrences.partition_point(|&other| other as usize <= position)].last()
    };
    match next.map(|&next| next as usize) {
        Some(next) if next == position => (true, position),
        next => (false, next.map_or(end, |next| way.before(next))),
    }
}
