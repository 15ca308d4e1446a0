//! How bad a violation is: by how much the measure behind it misses its bound.

use serde::{Deserialize, Serialize};

use crate::direct::plan::{Binder, Connective, Operation, Plan};
use crate::direct::{Column, Decision, Evaluator, Fraction, NodeId, Result};
use crate::measure::{Measure, Stepped};
use crate::number::Relation;
use crate::options::Warmup;
use crate::syntax::ast::Node;
use crate::time::Time;

/// The value of `M` costs a search per step. This many for all instants are about a second's work.
const MAX_STEPS_SEARCHED: usize = 20_000_000;

/// The value that is farthest on the wrong side of its bound.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Worst {
    /// In the unit of the bound.
    pub value: String,
    /// When it is first reached.
    pub time: Time,
    /// For ranking values of one property: greater is worse.
    #[doc(hidden)]
    pub badness: f64,
}

impl Eq for Worst {}

/// The one aggregate that a formula asks to be within a bound.
#[derive(Clone, Copy)]
pub(super) struct Gauge {
    node: NodeId,
    required: Relation,
}

/// A value, until it is known to be the worst.
#[derive(Clone, Copy)]
pub(super) struct Miss {
    pub position: usize,
    value: Fraction,
    badness: f64,
}

impl Miss {
    /// The earlier of two that are as bad.
    pub fn worse(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        let order =
            |a: &Self, b: &Self| a.badness.total_cmp(&b.badness).then(b.position.cmp(&a.position));
        one.into_iter().chain(other).max_by(order)
    }
}

impl Gauge {
    /// `None` unless just one of the aggregates in `node` can be at fault at these instants.
    pub fn of(node: NodeId, violated: &Column, evaluator: &mut Evaluator) -> Result<Option<Self>> {
        let (plan, all) = (evaluator.plan(), 0..evaluator.times().len());
        let candidates = Self::within(node, plan);
        let mut at_fault = Vec::new();
        for &(gauge, is_wanted) in &candidates {
            let is_blameless = candidates.len() > 1 && plan.is_closed(gauge.node) && {
                let column = evaluator.column(gauge.node)?;
                violated
                    .positions(true, all.clone())
                    .all(|position| column.get(position) == is_wanted)
            };
            at_fault.extend((!is_blameless).then_some(gauge));
        }
        Ok(at_fault.pop().filter(|_| at_fault.is_empty()))
    }

    /// The aggregates that connectives lead to, each with the verdict that is wanted of it.
    /// A condition does not count.
    fn within(node: NodeId, plan: &Plan) -> Vec<(Self, bool)> {
        let (mut found, mut pending) = (Vec::new(), vec![(node, true)]);
        while let Some((node, is_wanted)) = pending.pop() {
            match plan.operation(plan.plain(node)) {
                Operation::Aggregate(aggregate, _) => {
                    let required =
                        if is_wanted { aggregate.relation } else { aggregate.relation.negated() };
                    found.push((Self { node: plan.plain(node), required }, is_wanted));
                }
                Operation::Not(operand) => pending.push((*operand, !is_wanted)),
                Operation::Connective(Connective::Implies, operands) => {
                    pending.push((operands[1], is_wanted))
                }
                Operation::Connective(Connective::And | Connective::Or, operands) => {
                    pending.extend(operands.iter().map(|&operand| (operand, is_wanted)));
                }
                _ => {}
            }
        }
        found
    }

    /// Calls `visit` for each of `count` positions at which the value misses its bound.
    pub fn read(
        self,
        evaluator: &mut Evaluator,
        (positions, count): (impl Iterator<Item = usize>, usize),
        mut visit: impl FnMut(Miss),
    ) -> Result<()> {
        let (measured, times) = (evaluator.measured(self.node)?, evaluator.times());
        let (window, bound) = (measured.aggregate.window, measured.aggregate.bound);
        if let Measure::Maximum(step, counted) = &measured.aggregate.measure {
            let steps = Stepped { window, step: *step }.count().min(counted.len() as u64);
            if count.saturating_mul(steps as usize) > MAX_STEPS_SEARCHED {
                return Ok(());
            }
        }
        let (mut value_at, target) = (measured.values(times), bound.approximate());
        let is_judged =
            |time: Time| measured.options.warmup == Warmup::Partial || time.0 >= window.0;
        for position in positions.filter(|&position| is_judged(times[position])) {
            let Some(value) =
                value_at(times[position]).filter(|value| !value.is(self.required, bound))
            else {
                continue;
            };
            let badness = match self.required {
                Relation::Less | Relation::AtMost => value.approximate() - target,
                Relation::Greater | Relation::AtLeast => target - value.approximate(),
                Relation::Equal | Relation::Unequal => (value.approximate() - target).abs(),
            };
            visit(Miss { position, value, badness });
        }
        Ok(())
    }

    /// The same for one value of a `forall`.
    pub fn read_for(
        self,
        evaluator: &mut Evaluator,
        binder: &Binder,
        decision: &Decision,
        visit: impl FnMut(Miss),
    ) -> Result<()> {
        let Some(positions) = &decision.positions else { return Ok(()) };
        evaluator.renew_allowance();
        evaluator.bind_member(binder, decision.member)?;
        self.read(
            evaluator,
            (positions.iter().map(|&position| position as usize), positions.len()),
            visit,
        )
    }

    pub fn worst(self, miss: Miss, evaluator: &Evaluator) -> Option<Worst> {
        let (source, trace) = (evaluator.plan().nodes[self.node].source, evaluator.trace());
        let Node::Aggregate(written) =
            &evaluator.problem().formula().subformulas().nth(source)?.item
        else {
            return None;
        };
        // Cases may have different ticks, so distances are ranked in the log's unit.
        let per_unit = if written.measure.is_duration() { trace.clock().ticks_per_unit } else { 1 };
        Some(Worst {
            value: written.show(miss.value.reduced(), trace),
            time: trace.times()[miss.position],
            badness: miss.badness / per_unit as f64,
        })
    }
}
