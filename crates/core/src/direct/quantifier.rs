//! A quantifier: each value is probed along the trace, on all cores.

use std::ops::Range;
use std::sync::Arc;

use super::allowance::Result;
use super::column::Column;
use super::domain::Member;
use super::evaluator::Evaluator;
use super::heading::Direction;
use super::merge::{Exception, Merged};
use super::plan::{Binder, NodeId, Operation};
use super::shared::cached;
use super::verdict::Verdict;
use crate::parallel;
use crate::problem::Value;
use crate::time::Time;

/// Fewer values than this are not worth a hand-over to another thread.
const VALUES_PER_TASK: usize = 256;
/// An exception holds memory, so it is charged as this many probes.
const EXCEPTION_COST: usize = 8;

impl<'a> Evaluator<'a> {
    /// The quantifier's verdicts, for the current values of the outer variables.
    pub(super) fn merged(&mut self, node: NodeId, binder: &Binder) -> Result<Arc<Merged>> {
        if self.plan().is_closed(node) {
            return cached(&self.shared.closed[node].merged, || self.merge(node, binder)).cloned();
        }
        if let Some(known) = &self.memo(node).merged {
            return Ok(Arc::clone(known));
        }
        let merged = self.merge(node, binder)?;
        Ok(Arc::clone(self.memo(node).merged.insert(merged)))
    }

    fn merge(&mut self, node: NodeId, binder: &Binder) -> Result<Arc<Merged>> {
        let members = self.shared.domain(binder)?.trials(self.trace(), &self.bindings);
        // An inner quantifier is already on the thread of an outer value.
        let exceptions = if self.plan().is_closed(node) && members.len() > VALUES_PER_TASK {
            self.exceptions_on_all_cores(binder, &members)?
        } else {
            self.exceptions(binder, &members)?
        };
        Ok(Arc::new(Merged::new(exceptions, binder.universal, &self.shared.verdicts)))
    }

    fn exceptions_on_all_cores(
        &mut self,
        binder: &Binder,
        members: &[Member],
    ) -> Result<Vec<Exception>> {
        self.compute_shared_parts(binder.body)?;
        let (shared, bindings) = (self.shared, &self.bindings);
        let tasks: Vec<_> = members.chunks(VALUES_PER_TASK).collect();
        let found = parallel::try_map(&tasks, |members| {
            Evaluator::new(shared, bindings.clone()).exceptions(binder, members)
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// Does first what all values need, or each thread would start on it.
    fn compute_shared_parts(&mut self, node: NodeId) -> Result<()> {
        let operation = self.plan().operation(node);
        match operation {
            _ if self.plan().is_closed(node) => return self.closed(node).map(drop),
            Operation::Event(event) => drop(self.shared.slices(event)?),
            Operation::Quantifier(binder) => drop(self.shared.domain(binder)?),
            _ => {}
        }
        operation.operands().into_iter().try_for_each(|operand| self.compute_shared_parts(operand))
    }

    fn exceptions(&mut self, binder: &Binder, members: &[Member]) -> Result<Vec<Exception>> {
        let later = self.heading(Direction::Later);
        let mut exceptions = Vec::new();
        for &member in members {
            self.bind_member(binder, member)?;
            let mut next = Some(0);
            while let Some(start) = next {
                self.tab.spend(1)?;
                let stretch = self.probe(binder.body, start, later)?;
                if stretch.verdict != Verdict::Constant(binder.universal) {
                    let positions = start as u32..stretch.limit as u32 + 1;
                    self.note(
                        &mut exceptions,
                        Exception { member, positions, verdict: stretch.verdict },
                    )?;
                }
                next = later.after(stretch.limit);
            }
        }
        Ok(exceptions)
    }

    /// Adds an exception, as part of the last one if it continues that.
    fn note(&mut self, exceptions: &mut Vec<Exception>, new: Exception) -> Result<()> {
        if let Some(last) = exceptions.last_mut()
            && (last.member, last.verdict) == (new.member, new.verdict)
            && last.positions.end == new.positions.start
        {
            last.positions.end = new.positions.end;
            return Ok(());
        }
        exceptions.push(new);
        self.tab.spend(EXCEPTION_COST)
    }

    pub fn value_of(&self, binder: &Binder, member: Member) -> Result<Value<'a>> {
        Ok(self.shared.domain(binder)?.value(member))
    }

    pub fn bind_member(&mut self, binder: &Binder, member: Member) -> Result<()> {
        self.bind(binder.variable, self.value_of(binder, member)?);
        Ok(())
    }

    pub fn domain_size(&self, binder: &Binder) -> Result<usize> {
        Ok(self.shared.domain(binder)?.len())
    }

    /// The values that decide the quantifier at a time: counterexamples of ∀, witnesses of ∃.
    pub fn deciding_members(
        &mut self,
        node: NodeId,
        binder: &Binder,
        time: Time,
    ) -> Result<Vec<Member>> {
        let domain = self.shared.domain(binder)?;
        let mut deciding = Vec::new();
        if let Some(position) = self.trace().position_of(time) {
            let firsts = self.first_decisions(node, binder, |positions| {
                positions.contains(&position).then_some(position..position + 1).into_iter()
            })?;
            deciding.extend(firsts.into_iter().map(|(member, _)| member));
        } else {
            for member in domain.trials(self.trace(), &self.bindings) {
                self.tab.spend(1)?;
                self.bind_member(binder, member)?;
                if self.verdict_at(binder.body, time)? != binder.universal {
                    deciding.push(member);
                }
            }
        }
        Ok(domain.spelled_out(deciding, self.trace(), &self.bindings))
    }

    /// Each value that decides a closed quantifier at one of these instants, and where it first does.
    pub fn deciding_among(
        &mut self,
        node: NodeId,
        binder: &Binder,
        instants: &Column,
    ) -> Result<Vec<(Member, usize)>> {
        self.first_decisions(node, binder, |positions| instants.runs(positions))
    }

    /// `parts` gives the parts of a range to look in.
    fn first_decisions<I: Iterator<Item = Range<usize>>>(
        &mut self,
        node: NodeId,
        binder: &Binder,
        parts: impl Fn(Range<usize>) -> I,
    ) -> Result<Vec<(Member, usize)>> {
        let verdicts = &self.shared.verdicts;
        let first_in = |exception: &Exception| {
            let positions = exception.positions.start as usize..exception.positions.end as usize;
            parts(positions)
                .find_map(|part| verdicts.first(exception.verdict, !binder.universal, part))
        };
        let merged = self.merged(node, binder)?;
        let by_member = merged.exceptions.chunk_by(|a, b| a.member == b.member);
        Ok(by_member
            .filter_map(|own| Some((own[0].member, own.iter().find_map(first_in)?)))
            .collect())
    }
}
