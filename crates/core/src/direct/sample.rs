//! Gathers what an aggregate is taken over, for the current values of its variables.

use std::sync::Arc;

use super::allowance::Result;
use super::evaluator::Evaluator;
use super::heading::Direction;
use super::measures::{Measured, Pairs};
use super::plan::{Counted, NodeId, Operation, PairPlan, Pairing, Valued};
use super::shared::cached;
use crate::diagnostic::Diagnostic;
use crate::measure::{Conversion, Statistic};
use crate::problem::{Matches, Numbers};
use crate::time::Ticks;
use crate::trace::{Code, FieldId};

/// Going through this many occurrences costs about as much as one probe.
const COPIED_PER_PROBE: usize = 16;
const PAIRED_PER_PROBE: usize = 4;

struct Sampler<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    node: NodeId,
    window: Ticks,
}

impl Conversion<'_, Counted, Vec<PairPlan>, Valued> for Sampler<'_, '_> {
    type Counted = Vec<u32>;
    type Paired = Box<Pairs>;
    type Valued = Box<Numbers>;
    type Error = Box<Diagnostic>;

    fn counted(&mut self, counted: &Counted) -> Result<Vec<u32>> {
        match *counted {
            Counted::Occurrences(event) => self.evaluator.positions(event),
            Counted::Instants(formula) => self.evaluator.instants(formula),
        }
    }

    fn paired(&mut self, plans: &Vec<PairPlan>) -> Result<Box<Pairs>> {
        self.evaluator.pairs(self.node, plans, self.window)
    }

    fn valued(&mut self, valued: &Valued, statistic: Statistic) -> Result<Box<Numbers>> {
        let (trace, evaluator) = (self.evaluator.trace(), &mut *self.evaluator);
        // A list of all matches would stay in memory beside the numbers, so it is made only if need be.
        let numbers = match evaluator.plan().only_matcher(valued.event) {
            Some(matcher) => {
                let narrow = |(position, occurrence)| (position as u32, occurrence as u32);
                Numbers::codes(matcher.occurrences(trace).map(narrow), valued.field, trace)
            }
            None => Numbers::codes(evaluator.matches(valued.event)?.iter(), valued.field, trace),
        };
        evaluator.tab.spend(numbers.positions.len())?;
        Ok(Box::new(match statistic {
            Statistic::Distinct => numbers,
            Statistic::Sum | Statistic::Mean | Statistic::Rank(_) => {
                numbers.decoded(valued.field, trace)?
            }
        }))
    }
}

impl Evaluator<'_> {
    /// `node` is an aggregate.
    pub fn measured(&mut self, node: NodeId) -> Result<Arc<Measured>> {
        if self.plan().is_closed(node) {
            return cached(&self.shared.closed[node].measured, || self.measure(node)).cloned();
        }
        if let Some(known) = &self.memo(node).measured {
            return Ok(Arc::clone(known));
        }
        let measured = self.measure(node)?;
        Ok(Arc::clone(self.memo(node).measured.insert(measured)))
    }

    fn measure(&mut self, node: NodeId) -> Result<Arc<Measured>> {
        let Operation::Aggregate(aggregate, options) = self.plan().operation(node) else {
            unreachable!("only aggregates are measured")
        };
        let (plan, formula) = (self.plan(), self.problem().formula());
        let placed = |error: Diagnostic| {
            let source = formula.subformulas().nth(plan.nodes[node].source);
            let span = error.span.or(source.map(|source| source.span));
            Diagnostic { span, ..error }
        };
        let sampled =
            aggregate.convert(&mut Sampler { evaluator: self, node, window: aggregate.window });
        let measured = sampled.and_then(|sampled| Ok(Measured::new(sampled, *options)?));
        Ok(Arc::new(measured.map_err(|error| placed(*error))?))
    }

    /// The positions of an event, with repeats.
    fn positions(&mut self, event: NodeId) -> Result<Vec<u32>> {
        if let Some(matcher) = self.plan().only_matcher(event) {
            return Ok(matcher.positions(self.trace()));
        }
        if self.plan().is_closed(event) {
            let matchers: Vec<_> = self.plan().matchers_of(event).collect();
            return Ok(Matches::positions_of_any(&matchers, self.trace()));
        }
        let positions = self.matches(event)?.positions.to_vec();
        self.tab.spend(positions.len() / COPIED_PER_PROBE)?;
        Ok(positions)
    }

    /// The positions at which a formula holds.
    fn instants(&mut self, formula: NodeId) -> Result<Vec<u32>> {
        if self.plan().is_closed(formula) {
            let column = self.column(formula)?;
            let positions = column.positions(true, 0..self.times().len());
            return Ok(positions.map(|position| position as u32).collect());
        }
        let later = self.heading(Direction::Later);
        let (mut positions, mut next) = (Vec::new(), Some(0));
        while let Some(position) = self.find(formula, true, next, later)? {
            positions.push(position as u32);
            next = later.after(position);
        }
        Ok(positions)
    }

    fn pairs(&mut self, node: NodeId, plans: &[PairPlan], window: Ticks) -> Result<Box<Pairs>> {
        let mut pairs = Box::new(Pairs::new(window));
        let source = self.plan().nodes[node].source;
        for (index, &plan) in plans.iter().enumerate() {
            let place = (source, index);
            match plan.pairing {
                Pairing::InOrder => {
                    let waits = self.has_earlier_start(place, plan, None);
                    if let Some(position) = self.pair_in_order(&mut pairs, plan, waits)? {
                        self.shared.note_overlap(source, position as usize);
                    }
                }
                Pairing::ById(Some(field)) => self.pair_by_id(&mut pairs, place, plan, field)?,
                Pairing::ById(None) => {}
            }
        }
        pairs.sort();
        Ok(pairs)
    }

    /// Returns the first end that closes several starts. `waits`: a start from before the trace does.
    fn pair_in_order(
        &mut self,
        pairs: &mut Pairs,
        plan: PairPlan,
        waits: bool,
    ) -> Result<Option<u32>> {
        let times = self.times();
        let are_closed = self.plan().is_closed(plan.start) && self.plan().is_closed(plan.end);
        if are_closed && self.trace().has_one_event_per_instant() {
            // Reading the columns saves two lists as long as the log.
            let columns = [self.column(plan.start)?, self.column(plan.end)?];
            let [starts, ends] = columns.each_ref().map(|column| {
                column.positions(true, 0..times.len()).map(|position| position as u32)
            });
            return Ok(pairs.add(starts, ends, || waits, times));
        }
        let (starts, ends) = (self.positions(plan.start)?, self.positions(plan.end)?);
        self.tab.spend((starts.len() + ends.len()) / PAIRED_PER_PROBE)?;
        Ok(pairs.add(starts.into_iter(), ends.into_iter(), || waits, times))
    }

    fn pair_by_id(
        &mut self,
        pairs: &mut Pairs,
        place: (usize, usize),
        plan: PairPlan,
        field: FieldId,
    ) -> Result<()> {
        let starts = self.by_id(plan.start, field)?;
        let mut ends = self.by_id(plan.end, field)?.into_iter().peekable();
        for own_starts in starts.chunk_by(|a, b| a.0 == b.0) {
            let id = own_starts[0].0;
            while ends.next_if(|end| end.0 < id).is_some() {}
            let own_ends = std::iter::from_fn(|| ends.next_if(|end| end.0 == id));
            pairs.add(
                own_starts.iter().map(|start| start.1),
                own_ends.map(|end| end.1),
                || self.has_earlier_start(place, plan, Some(self.trace().column(field).text(id))),
                self.times(),
            );
        }
        Ok(())
    }

    /// The id and position of each occurrence, by id. With a list of ids it stands under each.
    fn by_id(&mut self, event: NodeId, field: FieldId) -> Result<Vec<(Code, u32)>> {
        let trace = self.trace();
        let mut found = Vec::new();
        let mut add = |(position, occurrence): (usize, usize)| match trace.codes(occurrence, field)
        {
            [id] => found.push((*id, position as u32)),
            list => {
                let mut ids = list.to_vec();
                ids.sort_unstable();
                ids.dedup();
                found.extend(ids.into_iter().map(|id| (id, position as u32)));
            }
        };
        if let Some(matcher) = self.plan().only_matcher(event) {
            matcher.occurrences(trace).for_each(add);
        } else {
            let matches = self.matches(event)?;
            matches
                .iter()
                .for_each(|(position, occurrence)| add((position as usize, occurrence as usize)));
        }
        self.tab.spend(found.len())?;
        found.sort_unstable();
        Ok(found)
    }
}
