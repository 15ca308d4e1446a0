//! Explains why an open log leaves a formula undecided.

use super::explainer::{EXAMPLES, Explainer};
use super::reason::{Cause, Evidence, Gap, Reason};
use crate::direct::plan::{Between, Binder, Operation, Search};
use crate::direct::{Direction, Member, NodeId, Result};
use crate::time::{Interval, Ticks, Time};

impl Explainer<'_, '_> {
    pub fn undecided(&mut self, node: NodeId, time: Time) -> Result<Reason> {
        self.reasons += 1;
        let mut reason = Box::new(self.bare(node, time)?);
        (reason.holds, reason.undecided) = (true, true);
        reason.sentence =
            format!("{} is undecided at {}", self.text(node), self.trace.show_time(time));
        let plan = self.evaluator.plan();
        let twin = plan.nodes[node].twin;
        match self.operation(plan.plain(node)) {
            // A `forall` that was moved into its `G` is still a quantifier on the other side.
            _ if let Operation::Quantifier(binder) = self.operation(twin) => {
                self.undecided_quantifier(twin, binder, &mut reason)?
            }
            Operation::Search(search) => self.undecided_search(node, *search, &mut reason)?,
            Operation::Aggregate(..) => self.undecided_aggregate(plan.plain(node), &mut reason)?,
            Operation::Quantifier(binder) => {
                self.undecided_quantifier(node, binder, &mut reason)?
            }
            _ => {
                for operand in self.undecided_operands(node, time)?.into_iter().take(EXAMPLES) {
                    self.add_reason(&mut reason, operand, time)?;
                }
            }
        }
        Ok(*reason)
    }

    fn undecided_operands(&mut self, node: NodeId, time: Time) -> Result<Vec<NodeId>> {
        let plan = self.evaluator.plan();
        let mut undecided = Vec::new();
        for operand in self.written_operands(node) {
            let own = operand.min(plan.nodes[operand].twin);
            if self.evaluator.decision_at(own, time)?.is_none() && !undecided.contains(&own) {
                undecided.push(own);
            }
        }
        Ok(undecided)
    }

    /// Looks through the connectives that the plan added, as those have no twin to ask.
    fn written_operands(&self, node: NodeId) -> Vec<NodeId> {
        let expand = |operand: NodeId| match self.operation(operand) {
            Operation::Connective(..) if self.written(operand).is_none() => {
                self.written_operands(operand)
            }
            _ => vec![operand],
        };
        self.operation(node).operands().into_iter().flat_map(expand).collect()
    }

    /// Adds the reason of the first of these positions at which an operand of `node` is undecided.
    fn add_undecided_within(
        &mut self,
        node: NodeId,
        positions: std::ops::Range<usize>,
        reason: &mut Reason,
    ) -> Result<bool> {
        let mut first = None;
        for operand in self.written_operands(node) {
            let found = self.evaluator.undecided(operand)?.first(true, positions.clone());
            first = first.into_iter().chain(found.map(|position| (position, operand))).min();
        }
        if let Some((position, operand)) = first {
            self.add_reason(reason, operand, self.trace.times()[position])?;
        }
        Ok(first.is_some())
    }

    fn undecided_search(
        &mut self,
        node: NodeId,
        search: Search,
        reason: &mut Reason,
    ) -> Result<()> {
        let (plan, now) = (self.evaluator.plan(), reason.time);
        let (own, twin) = (plan.plain(node), plan.plain(plan.nodes[node].twin));
        reason.evidence = self.searched(search, now, None, None);
        if self.evaluator.verdict_at(own, now)? != self.evaluator.verdict_at(twin, now)? {
            let mut up_to_range = search;
            if matches!(search.between, Between::Formula(_)) {
                up_to_range.interval = Interval { min: Ticks(0), ..search.interval };
                up_to_range.present = search.inclusive;
            }
            self.add_undecided_within(own, up_to_range.range(now, self.trace.times()), reason)?;
            return Ok(());
        }
        let (gap, edge) = match search.direction {
            Direction::Later => {
                (Gap::AfterEnd, format!("ends at {}", self.trace.show_time(self.trace.last_time())))
            }
            Direction::Earlier => (
                Gap::BeforeStart,
                format!("starts at {}", self.trace.show_time(self.trace.first_time())),
            ),
        };
        let target = self.has_verdict(search.target, search.wanted);
        reason.sentence += &format!(
            ": it takes an instant at which {target}, and the log {edge} without one in range"
        );
        reason.cause = Some(Cause::Unseen(gap));
        Ok(())
    }

    fn undecided_aggregate(&mut self, plain: NodeId, reason: &mut Reason) -> Result<()> {
        let (now, times) = (reason.time, self.trace.times());
        let window = self.window(plain, now)?;
        let length = self.evaluator.measured(plain)?.aggregate.window;
        let problem = self.evaluator.problem();
        let inside = times.partition_point(|&time| Some(time) <= now.earlier(length))
            ..times.partition_point(|&time| time <= now);
        let detail = if problem.semantics().open.at_start() && problem.is_short(length, now) {
            reason.cause = Some(Cause::Unseen(Gap::BeforeStart));
            let seen = window.value.as_ref().map_or(String::new(), |value| {
                format!(", and what the log shows of it comes to {value}")
            });
            format!("the window starts before the log{seen}")
        } else if self.add_undecided_within(plain, inside, reason)? {
            "it counts instants that are undecided".to_owned()
        } else {
            reason.cause = Some(Cause::Unseen(Gap::NoValue));
            self.nothing_words(plain, now)?
        };
        reason.sentence += &format!(": {detail}");
        reason.evidence = Evidence::Window(Box::new(window));
        Ok(())
    }

    fn undecided_quantifier(
        &mut self,
        node: NodeId,
        binder: &Binder,
        reason: &mut Reason,
    ) -> Result<()> {
        // On the side that departs from the default, the deciding values are the undecided ones.
        let departs = self.evaluator.verdict_at(node, reason.time)? != binder.universal;
        let node = if departs { node } else { self.evaluator.plan().nodes[node].twin };
        let Operation::Quantifier(binder) = self.operation(node) else { return Ok(()) };
        let mut members = self.evaluator.deciding_members(node, binder, reason.time)?;
        let variable = &self.evaluator.plan().variables[binder.variable].name;
        reason.evidence = Evidence::Values { variable: variable.clone(), deciding: members.len() };
        if members == [Member::FRESH] {
            reason.sentence += &format!(": a longer log may have another {variable}");
            reason.cause = Some(Cause::Unseen(Gap::OtherValues));
        } else {
            members.retain(|&member| member != Member::FRESH);
            reason.sentence += &format!(", for {variable} = {}", self.named(binder, &members)?);
        }
        members
            .into_iter()
            .take(EXAMPLES)
            .try_for_each(|member| self.instance(binder, member, reason))
    }
}
