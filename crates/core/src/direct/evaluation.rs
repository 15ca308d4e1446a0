//! The direct engine's front door.

use std::rc::Rc;

use super::column::Column;
use super::evaluator::Evaluator;
use super::measures::{Fraction, Reading};
use super::plan::{NodeId, Operation, Plan, Variable};
use super::shared::Shared;
use super::{allowance, planner};
use crate::diagnostic::Result;
use crate::number::Ratio;
use crate::options::Warmup;
use crate::problem::{Problem, Value};
use crate::signed::Signed;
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
        let Some(plain) = self.aggregate(node) else { return Ok(Vec::new()) };
        self.ask(values, |evaluator| {
            let measured = evaluator.measured(plain)?;
            let mut value_at = measured.values(evaluator.times());
            let reading = |&time: &Time| {
                let value = value_at(time).map(Fraction::reduced);
                Ok(Reading {
                    value: value.map(Signed::size),
                    is_negative: value.is_some_and(Signed::is_negative),
                    short: self.problem().is_short(measured.aggregate.window, time),
                    holds: evaluator.verdict_at(node, time)?,
                })
            };
            times.iter().map(reading).collect()
        })
    }

    /// An aggregate's value at each event instant, roughly, in the unit of [`Reading::value`].
    #[doc(hidden)]
    pub fn for_each_value(
        &mut self,
        node: NodeId,
        values: &[String],
        mut visit: impl FnMut(Time, Option<f64>),
    ) -> Result<()> {
        let Some(plain) = self.aggregate(node) else { return Ok(()) };
        self.ask(values, |evaluator| {
            let (measured, times) = (evaluator.measured(plain)?, evaluator.times());
            let mut value_at = measured.values(times);
            times.iter().for_each(|&time| visit(time, value_at(time).map(|it| it.approximate())));
            Ok(())
        })
    }

    /// The whole formula's measure at each event instant, with distances in the log's unit.
    /// `None` for a measure of nothing, and where the options leave the window unjudged.
    #[doc(hidden)]
    pub fn known_values(&mut self) -> Result<Vec<Option<Signed>>> {
        let Some(plain) = self.aggregate(0) else { return Ok(Vec::new()) };
        let (problem, plan) = (self.problem(), self.plan());
        let judges_short =
            problem.options().warmup == Warmup::Partial && !problem.semantics().open.at_start();
        self.ask(&[], |evaluator| {
            let (measured, times) = (evaluator.measured(plain)?, evaluator.times());
            let window = measured.aggregate.window;
            let per_unit = if measured.aggregate.measure.is_duration() {
                problem.trace().clock().ticks_per_unit
            } else {
                1
            };
            let mut inexact = Column::constant(times.len(), false);
            for operand in plan.operation(plain).operands() {
                inexact = inexact.combined(&evaluator.undecided(operand)?, |a, b| a | b);
            }
            let (mut value_at, mut last_inexact) = (measured.values(times), None);
            let known = |(position, &time): (usize, &Time)| {
                last_inexact = inexact.get(position).then_some(time).or(last_inexact);
                let is_known = last_inexact <= time.earlier(window)
                    && (judges_short || !problem.is_short(window, time));
                value_at(time)
                    .filter(|_| is_known)?
                    .reduced()
                    .checked_div(Ratio::whole(per_unit.into()))
            };
            Ok(times.iter().enumerate().map(known).collect())
        })
    }

    /// What an aggregate's values are compared with, in the same unit as they are.
    #[doc(hidden)]
    pub fn bound(&self, node: NodeId) -> Option<Signed> {
        match self.plan().operation(self.plan().plain(node)) {
            Operation::Aggregate(aggregate, _) => Some(aggregate.bound),
            _ => None,
        }
    }

    /// The node that measures, if this one is an aggregate.
    fn aggregate(&self, node: NodeId) -> Option<NodeId> {
        self.bound(node).map(|_| self.plan().plain(node))
    }

    /// Whether a subformula is undecided at a time, as it can be on an open log.
    /// [`Self::holds_at`] is then true: it says that nothing is violated so far.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn is_undecided_at(&mut self, node: NodeId, time: Time, values: &[String]) -> Result<bool> {
        self.ask(values, |evaluator| Ok(evaluator.decision_at(node, time)?.is_none()))
    }

    /// The event instants at which a subformula is undecided, as `true`.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn undecided(&mut self, node: NodeId, values: &[String]) -> Result<Column> {
        self.ask(values, |evaluator| evaluator.undecided(node))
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
        let is_measured = self.shared.first_overlap(node).is_some();
        if let Some(plain) = self.aggregate(node).filter(|_| self.is_closed(node) && !is_measured) {
            self.ask(&[], |evaluator| evaluator.measured(plain))?;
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
        question(&mut evaluator).map_err(|error| {
            let span = error.span.unwrap_or(self.problem().formula().span);
            error.at(span)
        })
    }
}
