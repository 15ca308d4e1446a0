//! The column of each kind of subformula.

use std::borrow::Cow;

use super::allowance::Result;
use super::column::Column;
use super::evaluator::Evaluator;
use super::heading::Direction;
use super::plan::{Between, NodeId, Operation, Search};
use super::shared::cached;
use super::sweep;
use super::verdict::Verdict;
use crate::problem::Matcher;
use crate::trace::Trace;

impl<'a> Evaluator<'a> {
    /// The column of any node, for the current values of its variables.
    pub fn column(&mut self, node: NodeId) -> Result<Cow<'a, Column>> {
        let verdicts = &self.shared.verdicts;
        if self.plan().is_closed(node) {
            return Ok(verdicts.column(self.closed(node)?));
        }
        let later = self.heading(Direction::Later);
        let mut column = Column::constant(self.times().len(), false);
        let mut next = Some(0);
        while let Some(start) = next {
            let stretch = self.probe(node, start, later)?;
            verdicts.paint(stretch.verdict, start..stretch.limit + 1, &mut column);
            next = later.after(stretch.limit);
        }
        Ok(Cow::Owned(column))
    }

    /// The instants at which a node is undecided.
    pub fn undecided(&mut self, node: NodeId) -> Result<Column> {
        let twin = self.plan().nodes[node].twin;
        if twin == node {
            return Ok(Column::constant(self.times().len(), false));
        }
        Ok(self.column(node)?.combined(&*self.column(twin)?, |a, b| a ^ b))
    }

    /// The verdicts of a node without free variables, which are computed once.
    #[inline]
    pub(super) fn closed(&mut self, node: NodeId) -> Result<Verdict> {
        let shared = self.shared;
        let compute = || Ok(shared.verdicts.add(self.compute_column(node)?));
        cached(&shared.closed[node].verdict, compute).copied()
    }

    fn compute_column(&mut self, node: NodeId) -> Result<Column> {
        let times = self.times();
        Ok(match self.plan().operation(node) {
            Operation::Constant(value) => Column::constant(times.len(), *value),
            &Operation::Before(edge) => {
                let mut column = Column::constant(times.len(), false);
                column.fill(0..times.partition_point(|time| u128::from(time.0) < edge), true);
                column
            }
            Operation::Event(_) => {
                let each = self
                    .plan()
                    .matchers_of(node)
                    .map(|matcher| event_column(matcher, self.trace()));
                each.reduce(|all, one| all.combined(&one, |a, b| a | b))
                    .expect("a selector has an event")
            }
            Operation::Edged { whole, .. } => self.column(*whole)?.into_owned(),
            Operation::Not(operand) => self.column(*operand)?.negated(),
            Operation::Connective(connective, operands) => {
                let mut column = self.column(operands[0])?.into_owned();
                for &operand in &operands[1..] {
                    column =
                        column.combined(&*self.column(operand)?, |a, b| connective.apply(a, b));
                }
                column
            }
            Operation::Search(search) => self.search_column(*search)?,
            Operation::Aggregate(..) => self.measured(node)?.column(times),
            Operation::Quantifier(binder) => {
                let mut column = Column::constant(times.len(), false);
                for (positions, verdict) in &self.merged(node, binder)?.pieces {
                    self.shared.verdicts.paint(*verdict, positions.clone(), &mut column);
                }
                column
            }
        })
    }

    fn search_column(&mut self, search: Search) -> Result<Column> {
        let times = self.times();
        let as_wanted = |column: Cow<Column>| {
            if search.wanted { column.into_owned() } else { column.negated() }
        };
        let passable = match search.between {
            Between::Anything => Column::constant(times.len(), true),
            Between::Nothing => Column::constant(times.len(), false),
            Between::Formula(node) => as_wanted(self.column(node)?),
        };
        let targets = as_wanted(self.column(search.target)?);
        let mut witnessed = sweep::witnessed(search, times, &passable, &targets);
        if search.inclusive {
            witnessed = witnessed.combined(&passable, |a, b| a & b);
        }
        if search.inclusive && search.present {
            witnessed = witnessed.combined(&targets, |a, b| a | b);
        }
        Ok(as_wanted(Cow::Owned(witnessed)))
    }
}

fn event_column(matcher: &Matcher, trace: &Trace) -> Column {
    if let Some(event) = matcher.plain_event().filter(|_| trace.has_one_event_per_instant()) {
        return Column::matching(trace.events(), |other| other == event);
    }
    let mut column = Column::constant(trace.times().len(), false);
    for position in matcher.positions(trace) {
        column.set(position as usize);
    }
    column
}
