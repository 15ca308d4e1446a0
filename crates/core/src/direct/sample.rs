//! Gathers what an event or an aggregate stands for, for the current values of its variables.

use std::rc::Rc;

use super::Evaluation;
use super::aggregate::{Measured, Sample};
use super::column::Direction;
use super::pairs::Pairs;
use super::plan::{Aggregate, NodeId, Operation, PairPlan, Pairing, Subject};
use crate::problem::{Matcher, Slices};
use crate::time::Ticks;
use crate::trace::{FieldId, ValueId};

impl Evaluation {
    /// `None` if the node is no aggregate.
    pub(crate) fn measured(&mut self, node: NodeId) -> Option<Rc<Measured>> {
        match &self.nodes()[node].operation {
            Operation::Aggregate(aggregate) => Some(self.measure(node, aggregate)),
            _ => None,
        }
    }

    pub(crate) fn measure(&mut self, node: NodeId, aggregate: &Aggregate) -> Rc<Measured> {
        if let Some(measured) = &self.memo(node).measured {
            return Rc::clone(measured);
        }
        let sample = match &aggregate.subject {
            Subject::Occurrences(event) => Sample::Occurrences(self.occurrences(*event)),
            Subject::Instants(formula) => Sample::Occurrences(self.instants(*formula)),
            Subject::Pairs(plans) => {
                let mut pairs = Box::<Pairs>::default();
                plans
                    .iter()
                    .for_each(|&plan| self.add_pairs(&mut pairs, plan, aggregate.lengths.window));
                pairs.sort();
                self.overlaps[node] =
                    self.overlaps[node].into_iter().chain(pairs.first_overlap).min();
                Sample::Pairs(pairs)
            }
        };
        let measured = Rc::new(Measured::new(aggregate, sample, self.problem.options()));
        Rc::clone(self.memo(node).measured.insert(measured))
    }

    fn matcher(&self, event: NodeId) -> &Matcher {
        match &self.nodes[event].operation {
            Operation::Event(matcher) => matcher,
            _ => unreachable!("only events are matched"),
        }
    }

    /// The occurrences of an event with variables, for every value.
    pub(super) fn slices(&mut self, event: NodeId) -> &Rc<Slices> {
        if self.slices[event].is_none() {
            let matcher = self.matcher(event).clone();
            let shared = self
                .slices_by_matcher
                .entry(matcher)
                .or_insert_with_key(|matcher| Rc::new(Slices::new(matcher, self.problem.trace())));
            self.slices[event] = Some(Rc::clone(shared));
        }
        self.slices[event].get_or_insert_default()
    }

    /// The values of those of an event's variables that are bound outside `depth`.
    pub(super) fn key(&self, event: NodeId, depth: usize) -> Vec<ValueId> {
        let outer = self.nodes[event].free.iter().filter(|&&free| free < depth);
        outer.map(|&free| self.bindings[free].value).collect()
    }

    /// The positions of an event with variables, for their current values.
    pub(super) fn slice(&mut self, event: NodeId) -> &[u32] {
        let index = self.memo(event).slice.unwrap_or_else(|| {
            let key = self.key(event, usize::MAX);
            let index = self.slices(event).index_of(&key);
            *self.memo(event).slice.insert(index)
        });
        index.map_or(&[], |index| self.slices(event).positions(index))
    }

    /// The line of the last occurrence at a position that the event matches.
    pub(crate) fn line_of(&self, event: NodeId, position: usize) -> Option<u64> {
        self.matches_at(event, position)
            .last()
            .map(|occurrence| self.problem.trace().line(occurrence))
    }

    fn matches_at(&self, event: NodeId, position: usize) -> impl Iterator<Item = usize> {
        let (trace, matcher) = (self.problem.trace(), self.matcher(event));
        let (own_key, mut key) = (self.key(event, usize::MAX), Vec::new());
        let matches = move |&occurrence: &usize| {
            matcher.matches(trace, occurrence, &mut key) && key == own_key
        };
        trace.occurrences_at(position).filter(matches)
    }

    fn occurrences(&mut self, event: NodeId) -> Vec<u32> {
        if self.is_closed(event) {
            return self.matcher(event).positions(self.problem.trace());
        }
        let positions = self.slice(event).to_vec();
        self.spend(positions.len() / 16);
        positions
    }

    fn instants(&mut self, formula: NodeId) -> Vec<u32> {
        let len = self.problem.trace().times().len();
        if self.is_closed(formula) {
            return self
                .column_of(formula)
                .positions(true, 0..len)
                .map(|position| position as u32)
                .collect();
        }
        let mut positions = Vec::new();
        let mut start = 0;
        while start < len
            && let Some(position) = self.find(formula, true, start, Direction::Later)
        {
            positions.push(position as u32);
            start = position + 1;
        }
        positions
    }

    fn add_pairs(&mut self, pairs: &mut Pairs, plan: PairPlan, window: Ticks) {
        let trace = self.trace();
        let times = trace.times();
        match plan.pairing {
            // Reading the columns saves two lists as long as the log.
            Pairing::InOrder
                if trace.has_one_event_per_instant()
                    && self.is_closed(plan.start)
                    && self.is_closed(plan.end) =>
            {
                let columns = [plan.start, plan.end].map(|event| self.column_of(event));
                let [starts, ends] = [0, 1].map(|side| {
                    columns[side].positions(true, 0..times.len()).map(|position| position as u32)
                });
                pairs.add(starts, ends, times, window);
            }
            Pairing::InOrder => {
                let [starts, ends] = [plan.start, plan.end].map(|event| self.occurrences(event));
                self.spend(
                    usize::from(!self.bindings.is_empty()) * (starts.len() + ends.len()) / 4,
                );
                pairs.add(starts.into_iter(), ends.into_iter(), times, window);
            }
            Pairing::ById(None) => {}
            Pairing::ById(Some(field)) => {
                let [starts, ends] = [plan.start, plan.end].map(|event| self.by_id(event, field));
                let overlap_in_order = pairs.first_overlap;
                let mut ends = ends.into_iter().peekable();
                for same in starts.chunk_by(|a, b| a.0 == b.0) {
                    while ends.next_if(|end| end.0 < same[0].0).is_some() {}
                    let own_ends = std::iter::from_fn(|| ends.next_if(|end| end.0 == same[0].0));
                    pairs.add(
                        same.iter().map(|start| start.1),
                        own_ends.map(|end| end.1),
                        times,
                        window,
                    );
                }
                pairs.first_overlap = overlap_in_order;
            }
        }
    }

    /// The id and position of each occurrence that has an id, by id.
    fn by_id(&mut self, event: NodeId, field: FieldId) -> Vec<(ValueId, u32)> {
        let mut positions = self.occurrences(event);
        positions.dedup();
        self.spend(positions.len());
        let mut found = Vec::new();
        for position in positions {
            let ids = self
                .matches_at(event, position as usize)
                .filter_map(|occurrence| self.problem.trace().datum(occurrence, field));
            found.extend(ids.map(|id| (id, position)));
        }
        found.sort_unstable();
        found
    }
}
