//! A quantifier: each value is probed along the trace, on all cores.

use std::collections::HashSet;
use std::sync::Arc;

use super::allowance::Result;
use super::domain::Member;
use super::evaluator::Evaluator;
use super::heading::Direction;
use super::merge::{Exception, Merged};
use super::plan::{Binder, NodeId, Operation};
use super::shared::cached;
use super::verdict::Verdict;
use crate::parallel;
use crate::problem::Value;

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
        let (members, from) = (self.trials(binder)?, self.first_asked(node));
        // An inner quantifier is already on the thread of an outer value.
        let exceptions = if self.plan().is_closed(node) && members.len() > VALUES_PER_TASK {
            self.exceptions_on_all_cores(binder, &members, from)?
        } else {
            self.exceptions(binder, &members, from)?
        };
        Ok(Arc::new(Merged::new(exceptions, binder.universal, &self.shared.verdicts)))
    }

    /// A watch asks only about its latest instants, at which most values have no event.
    fn first_asked(&self, node: NodeId) -> usize {
        let (plan, settled) = (self.plan(), self.problem().settled());
        let may_skip = settled > 0 && plan.is_closed(node) && !plan.is_read_from_afar(node);
        if may_skip { settled.min(self.times().len() - 1) } else { 0 }
    }

    /// The values worth trying.
    pub fn trials(&self, binder: &Binder) -> Result<Vec<Member>> {
        let mut members = self.shared.domain(binder)?.trials(self.trace(), &self.bindings);
        members.extend(binder.tries_fresh.then_some(Member::FRESH));
        Ok(members)
    }

    fn exceptions_on_all_cores(
        &mut self,
        binder: &Binder,
        members: &[Member],
        from: usize,
    ) -> Result<Vec<Exception>> {
        self.compute_shared_parts(binder.body)?;
        let (shared, bindings) = (self.shared, &self.bindings);
        let tasks: Vec<_> = members.chunks(VALUES_PER_TASK).collect();
        let found = parallel::try_map(&tasks, |members| {
            Evaluator::new(shared, bindings.clone()).exceptions(binder, members, from)
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// Does first what all values need, or each thread would start on it.
    fn compute_shared_parts(&mut self, body: NodeId) -> Result<()> {
        let (mut pending, mut seen) = (vec![body], HashSet::new());
        while let Some(node) = pending.pop() {
            if self.plan().is_closed(node) {
                self.closed(node)?;
                continue;
            }
            let operation = self.plan().operation(node);
            match operation {
                Operation::Event(events) => {
                    events.iter().try_for_each(|event| self.shared.slices(event).map(drop))?
                }
                Operation::Quantifier(binder) => drop(self.shared.domain(binder)?),
                _ => {}
            }
            pending
                .extend(operation.operands().into_iter().filter(|&operand| seen.insert(operand)));
        }
        Ok(())
    }

    fn exceptions(
        &mut self,
        binder: &Binder,
        members: &[Member],
        from: usize,
    ) -> Result<Vec<Exception>> {
        let later = self.heading(Direction::Later);
        let mut exceptions = Vec::new();
        for &member in members {
            self.bind_member(binder, member)?;
            let mut next = Some(from);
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
}
