//! The direct engine's front door.

use std::rc::Rc;

use super::column::Column;
use super::evaluator::Evaluator;
use super::measures::Reading;
use super::plan::{NodeId, Operation, Plan, Variable};
use super::shared::Shared;
use super::{allowance, planner};
use crate::diagnostic::Result;
use crate::number::Ratio;
use crate::problem::{Problem, Value};
use crate::syntax::ast::Literal;
use crate::time::Time;

/// A problem under evaluation. It computes what it is asked for, and keeps it.
pub struct Evaluation {
    shared: Shared,
}

impl Evaluation {
    /// # Errors
    /// None for a problem that [`Problem::new`] accepted.
    pub fn new(problem: &Problem) -> Result<Self> {
        Ok(Self { shared: Shared::new(problem, planner::plan(problem)?) })
    }

    pub fn problem(&self) -> &Problem {
        &self.shared.problem
    }

    /// The verdict of the whole formula at the problem's time.
    ///
    /// # Errors
    /// A quantified formula that cannot be checked value by value within the limit on work.
    pub fn holds(&mut self) -> Result<bool> {
        self.holds_at(0, self.problem().at(), &[])
    }

    /// The verdict of a subformula at any time. `values` are those of the enclosing quantifiers,
    /// outermost first; a variable without one has a value that the trace never has.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn holds_at(&mut self, node: NodeId, time: Time, values: &[String]) -> Result<bool> {
        self.ask(values, |evaluator| evaluator.verdict_at(node, time))
    }

    /// The verdicts of a subformula at every event instant; node 0 is the whole formula.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn column(&mut self, node: NodeId, values: &[String]) -> Result<Rc<Column>> {
        self.ask(values, |evaluator| Ok(Rc::new(evaluator.column(node)?.into_owned())))
    }

    /// The value of an aggregate at each of these times; nothing if the node is no aggregate.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn readings(
        &mut self,
        node: NodeId,
        times: &[Time],
        values: &[String],
    ) -> Result<Vec<Reading>> {
        let Operation::Aggregate(aggregate) = self.shared.plan.operation(node) else {
            return Ok(Vec::new());
        };
        self.ask(values, |evaluator| {
            let measured = evaluator.measured(node, aggregate)?;
            Ok(times.iter().map(|&time| measured.reading(time, evaluator.times())).collect())
        })
    }

    /// [`Reading::value`] at each event instant, for a plot, which needs no verdicts.
    #[doc(hidden)]
    pub fn for_each_value(
        &mut self,
        node: NodeId,
        values: &[String],
        mut visit: impl FnMut(Option<Ratio>),
    ) -> Result<()> {
        let Operation::Aggregate(aggregate) = self.shared.plan.operation(node) else {
            return Ok(());
        };
        self.ask(values, |evaluator| {
            let (measured, times) = (evaluator.measured(node, aggregate)?, evaluator.times());
            times.iter().for_each(|&time| visit(measured.value(time, times)));
            Ok(())
        })
    }

    /// Whether a subformula has no free variable, and so needs no `values`.
    pub fn is_closed(&self, node: NodeId) -> bool {
        self.shared.plan.is_closed(node)
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.shared.plan
    }

    /// The first position at which one end closes several starts of a plain `D`.
    /// With variables, it is the first among the values that have been tried.
    pub(crate) fn first_overlap(&self, node: NodeId) -> Result<Option<usize>> {
        if let Operation::Aggregate(aggregate) = self.shared.plan.operation(node)
            && self.is_closed(node)
        {
            self.ask(&[], |evaluator| evaluator.measured(node, aggregate))?;
        }
        Ok(self.shared.first_overlap(node))
    }

    /// Runs `question` with these values bound, and a whole allowance of work.
    pub(crate) fn ask<T>(
        &self,
        values: &[String],
        question: impl FnOnce(&mut Evaluator) -> allowance::Result<T>,
    ) -> Result<T> {
        let literal = |variable: &Variable| {
            Some(Literal::named(values.get(variable.depth)?, variable.listed.as_deref()))
        };
        let literals: Vec<_> = self.shared.plan.variables.iter().map(literal).collect();
        let bindings = literals.iter().map(|own| own.as_ref().map_or(Value::Fresh, Value::Written));
        let mut evaluator = Evaluator::new(&self.shared, bindings.collect());
        evaluator.renew_allowance();
        question(&mut evaluator).map_err(|error| error.at(self.problem().formula().span))
    }
}
