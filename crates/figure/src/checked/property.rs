//! One property on one trace, as the figure shows it: its rows, its violations and its counters.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use soloist_core::counters::Table;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::direct::{Evaluation, NodeId, Reading};
use soloist_core::explain::{Offender, Reason};
use soloist_core::math::Math;
use soloist_core::problem::Problem;
use soloist_core::syntax::ast::Node;
use soloist_core::time::Time;
use soloist_core::trace::Trace;
use soloist_core::translate::{Setting, translate};

use super::aggregate::AggregateRows;
use super::axis::Axis;
use super::outline::{Part, label, parts, some_value};
use super::verdicts::Verdicts;
use crate::truth::Truth;
use crate::view::Focus;

const MOST_LINES: usize = 40;

/// A subformula's row.
pub struct Line {
    pub node: NodeId,
    pub depth: usize,
    pub label: Math,
    pub verdicts: Rc<Verdicts>,
    pub aggregate: Option<AggregateRows>,
    /// For a quantifier: its variable, and the value that the rows below are for.
    pub binding: Option<Math>,
}

/// One property, checked on one trace or case.
pub struct CheckedProperty {
    pub(super) evaluation: Evaluation,
    pub(crate) axis: Axis,
    pub(crate) lines: Vec<Line>,
    /// By node. A subformula that is written twice has one line.
    line_of: Vec<Option<usize>>,
    /// The operands of the outer `G` or `H`, which must hold at each instant.
    pub(crate) required: Vec<NodeId>,
    offenders: Vec<Offender>,
    /// The positions with a violation, in order.
    violations: Vec<usize>,
    /// Those of the quantifiers, by depth.
    pub(super) values: Vec<String>,
    /// Whether the user chose them.
    pub(crate) has_chosen_values: bool,
    table: Result<Table>,
    /// Why the table lacks the counters of some aggregate.
    untranslated: Option<Diagnostic>,
}

impl CheckedProperty {
    /// `chosen` has the values to show for the outermost quantifiers. Without any, the rows follow
    /// the selected violation.
    pub fn new(mut evaluation: Evaluation, chosen: &[String]) -> Result<Self> {
        let problem = evaluation.problem().clone();
        let (times, parts) = (problem.trace().times(), parts(problem.formula()));

        let has_quantifier = parts.iter().any(|part| !part.scope.is_empty());
        let offenders = if has_quantifier { evaluation.report(0)?.offenders } else { Vec::new() };
        let offenders: Vec<_> = offenders.into_iter().flat_map(|it| it.values).collect();
        let has_chosen_values = has_quantifier && !chosen.is_empty();
        let violated = match has_chosen_values {
            true => evaluation.instants_violated_by(chosen)?,
            false => evaluation.violated_instants()?,
        };
        let mut checked = Self {
            axis: Axis::new(times, Time(problem.last_time().0.saturating_add(1))),
            lines: Vec::new(),
            line_of: Vec::new(),
            required: evaluation.invariants(),
            violations: violated.positions(true, 0..times.len()).collect(),
            values: Vec::new(),
            has_chosen_values,
            table: Err(Diagnostic::limit("no counters yet")),
            untranslated: None,
            evaluation,
            offenders,
        };
        let first: Vec<_> = checked.offenders.iter().take(1).map(|it| it.value.clone()).collect();
        checked.bind(if chosen.is_empty() { &first } else { chosen })?;
        Ok(checked)
    }

    /// Makes the rows and counters those for these values of the quantifiers.
    pub(crate) fn bind(&mut self, values: &[String]) -> Result<()> {
        if !self.lines.is_empty() && self.values.starts_with(values) {
            return Ok(());
        }
        let problem = self.problem().clone();
        let parts = parts(problem.formula());
        self.values = values.to_vec();
        for part in &parts {
            let unbound = part.scope.iter().skip(self.values.len());
            self.values
                .extend(unbound.map(|it| some_value(it, problem.trace())).collect::<Vec<_>>());
        }
        (self.lines, self.line_of) = (Vec::new(), Vec::new());
        for (node, part) in parts.iter().enumerate() {
            let is_same = |line: &Line| {
                let other = &parts[line.node];
                other.formula == part.formula
                    && (other.scope == part.scope || self.evaluation.is_closed(node))
            };
            let known = self.lines.iter().position(is_same);
            let is_new = known.is_none() && self.lines.len() < MOST_LINES;
            self.line_of.push(known.or(is_new.then_some(self.lines.len())));
            if is_new {
                let line = self.line(node, part)?;
                self.lines.push(line);
            }
        }
        self.table = self.translate(&parts);
        Ok(())
    }

    fn line(&mut self, node: NodeId, part: &Part) -> Result<Line> {
        let (mut aggregate, mut binding) = (None, None);
        match &part.formula.item {
            Node::Aggregate(written) => {
                aggregate = Some(AggregateRows::new(node, part.formula, written, &self.evaluation));
            }
            Node::Quantified(quantified) => {
                let (variable, value) = (&quantified.variable.item, &self.values[part.scope.len()]);
                binding = Some(Math::variable(variable).then("=", Math::word(value)));
            }
            _ => {}
        }
        let label = label(part.formula);
        let verdicts = Rc::new(Verdicts::new(&mut self.evaluation, node, &self.values)?);
        Ok(Line { node, depth: part.depth, label, verdicts, aggregate, binding })
    }

    /// Translates each aggregate by itself, so that its arithmetic is as written and not negated.
    /// One that has no translation is left out, and the others keep their counters.
    fn translate(&mut self, parts: &[Part]) -> Result<Table> {
        let setting = Setting::of(self.problem());
        let mut lines: Vec<_> = self.lines.iter_mut().filter(|it| it.aggregate.is_some()).collect();
        self.untranslated = None;
        let translation = loop {
            let instance = |line: &&mut Line| parts[line.node].instance(&self.values);
            let instances: Vec<_> = lines.iter().map(instance).collect();
            let error = match translate(&instances.iter().collect::<Vec<_>>(), &setting) {
                Ok(translation) => break translation,
                Err(error) => error,
            };
            let is_to_blame = |line: &Line| {
                let own = parts[line.node].formula.span;
                error.span.is_some_and(|span| own.to(span) == own)
            };
            let before = lines.len();
            lines.retain(|line| !is_to_blame(line));
            if lines.is_empty() || lines.len() == before {
                return Err(error);
            }
            self.untranslated.get_or_insert(error);
        };
        let aggregates = lines.into_iter().filter_map(|line| line.aggregate.as_mut());
        aggregates.zip(translation.roots).for_each(|(aggregate, root)| aggregate.root = Some(root));
        Table::new(translation.system, self.problem().last_time())
    }

    pub fn problem(&self) -> &Problem {
        self.evaluation.problem()
    }

    pub fn trace(&self) -> &Arc<Trace> {
        self.problem().trace()
    }

    /// The counters of the aggregates, for the values on show.
    pub fn table(&self) -> Result<&Table, &Diagnostic> {
        self.table.as_ref()
    }

    /// Why an aggregate has no counters, if others do.
    pub fn untranslated(&self) -> Option<&Diagnostic> {
        self.untranslated.as_ref()
    }

    pub fn evaluation(&mut self) -> &mut Evaluation {
        &mut self.evaluation
    }

    /// A time as the page holds it.
    pub fn show(&self, time: Time) -> String {
        self.trace().clock().show(time)
    }

    /// The tick nearest to a time that the page holds or the user wrote.
    pub fn read(&self, time: &str) -> Result<Time> {
        let ticks = self.trace().clock().read(time)?;
        let rounds_up = ticks.numerator() % ticks.denominator() > ticks.denominator() / 2;
        Ok(Time(u64::try_from(ticks.floor() + u128::from(rounds_up)).unwrap_or(u64::MAX)))
    }

    /// The last time on the axis.
    pub fn end(&self) -> Time {
        self.axis.end()
    }

    /// The time so many slots along the axis, which stops at its ends.
    pub fn slots_from(&self, time: Time, slots: i32) -> Time {
        let place = self.axis.place(time, &[]) + f64::from(slots);
        let slot = if slots > 0 { place.floor() } else { place.ceil() };
        self.axis.slot((slot as usize).min(self.axis.len() - 1), &[]).time
    }

    /// The values of the outermost quantifier for which the property fails.
    pub fn offenders(&self) -> &[Offender] {
        &self.offenders
    }

    pub(crate) fn chosen_offender(&self) -> Option<&Offender> {
        self.offenders.iter().find(|it| self.has_chosen_values && it.value == self.values[0])
    }

    pub(crate) fn line_of(&self, node: NodeId) -> Option<usize> {
        *self.line_of.get(node)?
    }

    /// The row that shows a subformula, if there is room for it.
    pub fn row_of(&self, node: NodeId) -> Option<Focus> {
        self.line_of(node).map(|line| Focus::Formula(self.lines[line].node))
    }

    /// Those of the positions that have a violation, in order.
    pub fn violations_in(&self, positions: Range<usize>) -> &[usize] {
        let from = |position| self.violations.partition_point(|&other| other < position);
        &self.violations[from(positions.start)..from(positions.end)]
    }

    /// The last of these positions at which a row that has to hold is undecided.
    pub(crate) fn last_undecided(&self, positions: Range<usize>) -> Option<usize> {
        let lines = self.required.iter().filter_map(|&node| self.line_of(node));
        lines.filter_map(|line| self.lines[line].verdicts.last_undecided(positions.clone())).max()
    }

    /// Whether a reason is about the values that the rows are for.
    pub(crate) fn is_on_show(&self, reason: &Reason) -> bool {
        self.values.starts_with(&reason.values)
    }

    pub(crate) fn truth_at(&mut self, node: NodeId, time: Time) -> Result<Truth> {
        let holds = self.evaluation.holds_at(node, time, &self.values)?;
        Ok(Truth::new(holds, self.evaluation.is_undecided_at(node, time, &self.values)?))
    }

    pub(crate) fn explain(&mut self, node: NodeId, time: Time) -> Result<Reason> {
        let depth = parts(self.problem().formula())[node].scope.len();
        self.evaluation.explain(node, time, &self.values[..depth])
    }

    pub(crate) fn readings(&mut self, node: NodeId, times: &[Time]) -> Result<Vec<Reading>> {
        self.evaluation.readings(node, times, &self.values)
    }
}
