//! What a violation is. Every report, on the command line and in the page, takes it from here.
//!
//! `G φ` and `H φ` are violated at each instant where `φ` fails, and a conjunction wherever one of
//! its parts is. Any other formula that fails has one violation, at the time it is checked.

use std::ops::Range;

use crate::diagnostic;
use crate::direct::plan::{Connective, Operation, Plan};
use crate::direct::{Column, Evaluation, Evaluator, NodeId, Result};
use crate::time::Time;

/// A part of a property that has to hold.
pub(super) struct Obligation {
    pub node: NodeId,
    pub due: Due,
}

pub(super) enum Due {
    /// At each of these positions.
    Throughout(Range<usize>),
    /// At the time of the check.
    Once,
}

/// The conjuncts of the whole formula, in order.
fn conjuncts(plan: &Plan) -> Vec<NodeId> {
    let (mut conjuncts, mut pending) = (Vec::new(), vec![0]);
    while let Some(node) = pending.pop() {
        match plan.operation(node) {
            Operation::Connective(Connective::And, operands) => {
                pending.extend(operands.iter().rev())
            }
            _ => conjuncts.push(node),
        }
    }
    conjuncts
}

impl Obligation {
    fn of(conjunct: NodeId, evaluator: &Evaluator) -> Self {
        match evaluator.plan().operation(conjunct) {
            Operation::Search(search) if search.is_invariant() => {
                let positions = search.range(evaluator.problem().at(), evaluator.times());
                Self { node: search.target, due: Due::Throughout(positions) }
            }
            _ => Self { node: conjunct, due: Due::Once },
        }
    }

    pub fn all(evaluator: &Evaluator) -> Vec<Self> {
        conjuncts(evaluator.plan())
            .into_iter()
            .map(|conjunct| Self::of(conjunct, evaluator))
            .collect()
    }

    /// The obligations that are not met.
    pub fn broken(evaluator: &mut Evaluator) -> Result<Vec<Self>> {
        let mut broken = Vec::new();
        for conjunct in conjuncts(evaluator.plan()) {
            evaluator.renew_allowance();
            if !evaluator.verdict_at(conjunct, evaluator.problem().at())? {
                broken.push(Self::of(conjunct, evaluator));
            }
        }
        Ok(broken)
    }

    /// The node to ask whether it is undecided. The two directions of a `<->` are obligations of
    /// their own, but only the whole has a twin.
    pub fn two_sided(&self, plan: &Plan) -> NodeId {
        match self.due {
            Due::Throughout(_) => self.node,
            Due::Once => plan.nodes[self.node].source,
        }
    }

    /// `None` for one that is due once.
    pub fn positions(&self) -> Option<&Range<usize>> {
        match &self.due {
            Due::Throughout(positions) => Some(positions),
            Due::Once => None,
        }
    }

    pub fn is_due_at(&self, time: Time, evaluator: &Evaluator) -> bool {
        match &self.due {
            Due::Throughout(positions) => {
                evaluator.trace().position_of(time).is_some_and(|own| positions.contains(&own))
            }
            Due::Once => time == evaluator.problem().at(),
        }
    }

    /// The event instants at which a broken obligation is violated.
    pub fn violated_instants(&self, evaluator: &mut Evaluator) -> Result<Column> {
        let mut violated = Column::constant(evaluator.times().len(), false);
        match &self.due {
            Due::Throughout(positions) => {
                violated.copy_from(&evaluator.column(self.node)?.negated(), positions.clone());
            }
            Due::Once => {
                let position = evaluator.trace().position_of(evaluator.problem().at());
                position.into_iter().for_each(|position| violated.set(position));
            }
        }
        Ok(violated)
    }

    /// The same obligation for one value of each of its first `depth` `forall`s.
    fn instance(mut self, plan: &Plan, depth: usize) -> Self {
        while let Operation::Quantifier(binder) = plan.operation(self.node)
            && binder.universal
            && plan.variables[binder.variable].depth < depth
        {
            self.node = binder.body;
        }
        self
    }
}

pub(super) fn violated_instants(
    broken: &[Obligation],
    evaluator: &mut Evaluator,
) -> Result<Column> {
    let mut violated = Column::constant(evaluator.times().len(), false);
    for obligation in broken {
        violated = violated.combined(&obligation.violated_instants(evaluator)?, |a, b| a | b);
    }
    Ok(violated)
}

impl Evaluation {
    /// The event instants with a violation, as `true`.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn violated_instants(&mut self) -> diagnostic::Result<Column> {
        self.ask(&[], |evaluator| violated_instants(&Obligation::broken(evaluator)?, evaluator))
    }

    /// Those of [`Self::violated_instants`] that these values of the outer `forall`s cause.
    #[doc(hidden)]
    pub fn instants_violated_by(&mut self, values: &[String]) -> diagnostic::Result<Column> {
        let broken = self.ask(&[], Obligation::broken)?;
        self.ask(values, |evaluator| {
            let mut own = Vec::new();
            for obligation in broken {
                let instance = obligation.instance(evaluator.plan(), values.len());
                let at = evaluator.problem().at();
                if matches!(instance.due, Due::Throughout(_))
                    || !evaluator.verdict_at(instance.node, at)?
                {
                    own.push(instance);
                }
            }
            violated_instants(&own, evaluator)
        })
    }

    /// The subformulas that have to hold at each instant: the operands of the outer `G`s and `H`s.
    /// Without any, a property has one verdict and no violations to count.
    #[doc(hidden)]
    pub fn invariants(&self) -> Vec<NodeId> {
        let plan = self.plan();
        let operand = |conjunct| match plan.operation(conjunct) {
            Operation::Search(search) if search.is_invariant() => {
                Some(plan.as_written(search.target))
            }
            _ => None,
        };
        conjuncts(plan).into_iter().filter_map(operand).collect()
    }
}
