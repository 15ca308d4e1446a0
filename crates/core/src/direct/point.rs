//! A subformula at one time, event instant or not.

use super::allowance::Result;
use super::evaluator::Evaluator;
use super::heading::Direction;
use super::plan::{Connective, NodeId, Operation};
use super::search::Found;
use crate::time::Time;

impl Evaluator<'_> {
    pub fn verdict_at(&mut self, node: NodeId, time: Time) -> Result<bool> {
        // On an open log both sides of `↔` read both sides of each operand, at every level.
        if let Some((_, known)) = self.memo(node).last_point.filter(|&(last, _)| last == time) {
            return Ok(known);
        }
        let verdict = self.compute_at(node, time)?;
        self.memo(node).last_point = Some((time, verdict));
        Ok(verdict)
    }

    fn compute_at(&mut self, node: NodeId, time: Time) -> Result<bool> {
        Ok(match self.plan().operation(node) {
            Operation::Constant(value) => *value,
            Operation::Before(edge) => u128::from(time.0) < *edge,
            Operation::Edged { whole, .. } => self.verdict_at(*whole, time)?,
            Operation::Event(_) => match self.trace().position_of(time) {
                Some(position) => self.verdict_at_instant(node, position)?,
                None => false,
            },
            Operation::Not(operand) => !self.verdict_at(*operand, time)?,
            Operation::Connective(connective, operands) => {
                self.connective_at(*connective, operands, time)?
            }
            Operation::Search(search) => {
                matches!(self.search_from(*search, time, 0)?, Found::Witness(_)) == search.wanted
            }
            Operation::Aggregate(..) => self.measured(node)?.holds_at(time, self.times()),
            Operation::Quantifier(binder) => match self.trace().position_of(time) {
                Some(position) => self.verdict_at_instant(node, position)?,
                None => self.deciding_members(node, binder, time)?.is_empty() == binder.universal,
            },
        })
    }

    /// `None` where it is undecided.
    pub fn decision_at(&mut self, node: NodeId, time: Time) -> Result<Option<bool>> {
        let (own, twin) = (self.verdict_at(node, time)?, self.plan().nodes[node].twin);
        Ok((twin == node || self.verdict_at(twin, time)? == own).then_some(own))
    }

    fn verdict_at_instant(&mut self, node: NodeId, position: usize) -> Result<bool> {
        let stretch = self.probe(node, position, self.heading(Direction::Later))?;
        Ok(self.shared.verdicts.at(stretch.verdict, position))
    }

    fn connective_at(
        &mut self,
        connective: Connective,
        operands: &[NodeId],
        time: Time,
    ) -> Result<bool> {
        let mut so_far = None;
        for (index, &operand) in operands.iter().enumerate() {
            let verdict = self.verdict_at(operand, time)?;
            if let Some(settled) = connective.settled_by(index, verdict) {
                return Ok(settled);
            }
            so_far = Some(so_far.map_or(verdict, |left| connective.of(left, verdict)));
        }
        Ok(so_far.expect("a connective has operands"))
    }
}
