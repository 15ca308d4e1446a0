//! Evaluates a subformula with free variables where it is needed, a stretch of instants at a time.

use super::allowance::Result;
use super::evaluator::{Evaluator, Scan};
use super::heading::{Direction, Heading};
use super::plan::{Connective, NodeId, Operation};
use super::verdict::{Stretch, Verdict};
use crate::time::Time;

impl Evaluator<'_> {
    /// The verdict at a position, and how far it stays the same when moving on from there.
    pub(super) fn probe(
        &mut self,
        node: NodeId,
        position: usize,
        moving: Heading,
    ) -> Result<Stretch> {
        if self.plan().is_closed(node) {
            return Ok(Stretch { verdict: self.closed(node)?, limit: moving.end() });
        }
        self.tab.spend(1)?;
        match self.plan().operation(node) {
            Operation::Constant(_) | Operation::Before(_) => {
                unreachable!("these have no variables")
            }
            Operation::Edged { whole, .. } => self.probe(*whole, position, moving),
            Operation::Event(_) => {
                Ok(probe_event(&self.matches(node)?.positions, position, moving))
            }
            Operation::Not(operand) => {
                let stretch = self.probe(*operand, position, moving)?;
                Ok(Stretch { verdict: self.shared.verdicts.not(stretch.verdict), ..stretch })
            }
            Operation::Connective(connective, operands) => {
                self.probe_connective(*connective, operands, position, moving)
            }
            Operation::Search(search) => self.probe_search(*search, position, moving),
            Operation::Aggregate(..) => self.probe_aggregate(node, position, moving),
            Operation::Quantifier(binder) => {
                Ok(self.merged(node, binder)?.stretch(position, moving.direction))
            }
        }
    }

    fn probe_connective(
        &mut self,
        connective: Connective,
        operands: &[NodeId],
        position: usize,
        moving: Heading,
    ) -> Result<Stretch> {
        let mut so_far: Option<Stretch> = None;
        for (index, &operand) in operands.iter().enumerate() {
            let stretch = self.probe(operand, position, moving)?;
            if let Verdict::Constant(value) = stretch.verdict
                && let Some(settled) = connective.settled_by(index, value)
            {
                return Ok(Stretch::constant(settled, stretch.limit));
            }
            so_far = Some(match so_far {
                None => stretch,
                Some(left) => Stretch {
                    verdict: self.shared.verdicts.combine(
                        connective,
                        left.verdict,
                        stretch.verdict,
                    ),
                    limit: moving.first_of(left.limit, stretch.limit),
                },
            });
        }
        Ok(so_far.expect("a connective has operands"))
    }

    fn probe_aggregate(
        &mut self,
        node: NodeId,
        position: usize,
        moving: Heading,
    ) -> Result<Stretch> {
        let times = self.times();
        let (holds, period) = self.measured(node)?.around(times[position], times);
        // Most periods reach the end of the trace, and then there is nothing to look up.
        if period.contains(times[moving.end()]) {
            return Ok(Stretch::constant(holds, moving.end()));
        }
        let edge = match moving.direction {
            Direction::Later => Time(period.last),
            Direction::Earlier => Time(period.first),
        };
        let reach = edge.distance(times[position]);
        Ok(Stretch::constant(holds, moving.last_within(Some(reach), position)))
    }

    /// The first position from `from` on at which the node has the wanted verdict.
    pub fn first_from(&mut self, node: NodeId, wanted: bool, from: usize) -> Result<Option<usize>> {
        let from = Some(from).filter(|&from| from < self.times().len());
        self.find(node, wanted, from, self.heading(Direction::Later))
    }

    /// The first position from `from` onwards at which the node has the wanted verdict.
    pub(super) fn find(
        &mut self,
        node: NodeId,
        wanted: bool,
        from: Option<usize>,
        moving: Heading,
    ) -> Result<Option<usize>> {
        let Some(from) = from else { return Ok(None) };
        // A scan often starts within the ground that the last one covered.
        if let Some(last) = self.memo(node).last_scan[moving.direction as usize]
            && last.wanted == wanted
            && !moving.is_before(from, last.from)
            && last.found.is_none_or(|found| !moving.is_before(found, from))
        {
            return Ok(last.found);
        }
        let (mut next, mut found) = (Some(from), None);
        while let (Some(position), None) = (next, found) {
            let stretch = self.probe(node, position, moving)?;
            found = self.shared.verdicts.find(wanted, position, stretch);
            next = moving.after(stretch.limit);
        }
        self.memo(node).last_scan[moving.direction as usize] = Some(Scan { wanted, from, found });
        Ok(found)
    }
}

/// An event holds at its own positions, and fails from any other up to the next of them.
fn probe_event(positions: &[u32], position: usize, moving: Heading) -> Stretch {
    let earlier = positions.partition_point(|&other| (other as usize) < position);
    let (before, from_here) = positions.split_at(earlier);
    if from_here.first() == Some(&(position as u32)) {
        return Stretch::constant(true, position);
    }
    let next = match moving.direction {
        Direction::Later => from_here.first(),
        Direction::Earlier => before.last(),
    };
    Stretch::constant(false, moving.up_to(next.map(|&next| next as usize)))
}
