//! The column of each kind of subformula.

use std::rc::Rc;

use super::column::{Column, Direction};
use super::plan::{Between, NodeId, Operation, Search};
use super::verdict::Verdict;
use super::{Evaluation, sweep};
use crate::problem::Matcher;
use crate::trace::Trace;

impl Evaluation {
    /// The column of any node, for the current values of its variables.
    pub(crate) fn column_of(&mut self, node: NodeId) -> Rc<Column> {
        if self.is_closed(node) {
            let verdict = self.closed(node);
            return self.verdicts.column(verdict);
        }
        let len = self.problem.trace().times().len();
        let mut column = Column::constant(len, false);
        let mut start = 0;
        while start < len {
            let stretch = self.probe(node, start, Direction::Later);
            self.paint(&mut column, start..stretch.limit + 1, stretch.verdict);
            start = stretch.limit + 1;
        }
        Rc::new(column)
    }

    fn paint(&self, column: &mut Column, range: std::ops::Range<usize>, verdict: Verdict) {
        match verdict {
            Verdict::Constant(value) => column.fill(range, value),
            Verdict::Column(index) => column.copy_from(self.verdicts.stored(index), range),
        }
    }

    #[inline]
    pub(super) fn closed(&mut self, node: NodeId) -> Verdict {
        self.columns[node].unwrap_or_else(|| {
            let column = self.compute_column(node);
            *self.columns[node].insert(self.verdicts.add(column))
        })
    }

    fn compute_column(&mut self, node: NodeId) -> Column {
        let trace = self.trace();
        let len = trace.times().len();
        match &self.nodes()[node].operation {
            Operation::Constant(value) => Column::constant(len, *value),
            Operation::Event(matcher) => event_column(matcher, &trace),
            Operation::Not(operand) => self.column_of(*operand).negated(),
            Operation::Connective(connective, operands) => {
                let mut column = Column::clone(&self.column_of(operands[0]));
                for &operand in &operands[1..] {
                    column =
                        column.combined(&self.column_of(operand), |a, b| connective.apply(a, b));
                }
                column
            }
            Operation::Search(search) => self.search_column(*search, &trace),
            Operation::Aggregate(aggregate) => self.measure(node, aggregate).column(trace.times()),
            Operation::Quantifier(binder) => {
                let mut column = Column::constant(len, false);
                let mut start = 0;
                for &(end, verdict) in &self.quantified(node, binder).pieces {
                    self.paint(&mut column, start..end, verdict);
                    start = end;
                }
                column
            }
        }
    }

    fn search_column(&mut self, search: Search, trace: &Trace) -> Column {
        let mut wanted = |node| {
            let column = self.column_of(node);
            if search.wanted { column } else { Rc::new(column.negated()) }
        };
        let between = match search.between {
            Between::Anything => None,
            Between::Nothing => Some(Rc::new(Column::constant(trace.times().len(), false))),
            Between::Formula(node) => Some(wanted(node)),
        };
        let witnessed =
            sweep::witnessed(search, trace.times(), between.as_deref(), &wanted(search.target));
        if search.wanted { witnessed } else { witnessed.negated() }
    }
}

fn event_column(matcher: &Matcher, trace: &Trace) -> Column {
    if let Some(event) = matcher.plain_event().filter(|_| trace.has_one_event_per_instant()) {
        return Column::matching(trace.events(), |other| other == event);
    }
    let mut column = Column::constant(trace.times().len(), false);
    matcher
        .positions(trace)
        .into_iter()
        .for_each(|position| column.set_if(position as usize, true));
    column
}
