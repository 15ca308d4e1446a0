//! A quantifier: each value is probed along the trace, and the exceptions that it finds are merged.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;

use super::Evaluation;
use super::column::Direction;
use super::plan::{Binder, Connective, NodeId};
use super::probe::Stretch;
use super::verdict::Verdict;
use crate::time::Time;
use crate::trace::ValueId;

/// A member of a quantifier's domain, by its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(u32);

pub(super) struct Domain {
    values: Vec<ValueId>,
    /// For each event, the values that occur with each key of outer variables.
    /// Empty where every value has to be tried anyway.
    occurring: Vec<HashMap<Vec<ValueId>, IndexSet<Value, RandomState>>>,
}

/// Instants at which one value's verdict is not, or not always, the quantifier's default.
struct Exception {
    value: Value,
    positions: Range<u32>,
    verdict: Verdict,
}

pub(super) struct Quantified {
    /// Where each piece of the trace ends, and its verdict.
    pub pieces: Vec<(usize, Verdict)>,
    /// By value, then by position.
    exceptions: Vec<Exception>,
}

impl Quantified {
    pub fn stretch(&self, position: usize, way: Direction) -> Stretch {
        let index = self.pieces.partition_point(|&(end, _)| end <= position);
        let (end, verdict) = self.pieces[index];
        let start = index.checked_sub(1).map_or(0, |previous| self.pieces[previous].0);
        Stretch { verdict, limit: if way == Direction::Later { end - 1 } else { start } }
    }
}

impl Evaluation {
    fn domain(&mut self, node: NodeId, binder: &Binder) -> Rc<Domain> {
        if let Some(domain) = &self.domains[node] {
            return Rc::clone(domain);
        }
        let trace = self.trace();
        let mut domain = Domain { values: Vec::new(), occurring: Vec::new() };
        if let Some(listed) = &binder.listed {
            domain.values =
                listed.iter().map(|text| trace.value(text).unwrap_or(ValueId::FRESH)).collect();
        } else {
            let mut values = IndexSet::<ValueId, RandomState>::default();
            let has_outer = |event: NodeId| self.nodes[event].free[0] < binder.depth;
            let narrows = binder.events.iter().all(|&event| has_outer(event));
            for &event in &binder.events {
                let place = self.key(event, binder.depth).len();
                let mut occurring = HashMap::<_, IndexSet<_, _>>::default();
                for key in self.slices(event).keys() {
                    let value = Value(values.insert_full(key[place]).0 as u32);
                    if narrows {
                        occurring.entry(key[..place].to_vec()).or_default().insert(value);
                    }
                }
                domain.occurring.extend(narrows.then_some(occurring));
            }
            domain.values = values.into_iter().collect();
        }
        Rc::clone(self.domains[node].insert(Rc::new(domain)))
    }

    /// The values worth trying. Those that never occur with the outer values all give the same
    /// verdicts, so one stands for them all.
    fn distinct_values(&self, domain: &Domain, binder: &Binder) -> Vec<Value> {
        let mut all = (0..domain.values.len() as u32).map(Value);
        if domain.occurring.is_empty() {
            return all.collect();
        }
        let occurring = domain.occurring.iter().zip(&binder.events);
        let occurring =
            occurring.filter_map(|(by_key, &event)| by_key.get(&self.key(event, binder.depth)));
        let mut values: IndexSet<_, RandomState> = occurring.flatten().copied().collect();
        let other = all.find(|value| !values.contains(value));
        values.extend(other);
        values.into_iter().collect()
    }

    pub(crate) fn bind_value(&mut self, node: NodeId, binder: &Binder, value: Value) {
        let id = self.domain(node, binder).values[value.0 as usize];
        self.bind(binder.depth, id);
    }

    pub(crate) fn value_text(&mut self, node: NodeId, binder: &Binder, value: Value) -> String {
        match &binder.listed {
            Some(listed) => listed[value.0 as usize].clone(),
            None => self
                .trace()
                .value_text(self.domain(node, binder).values[value.0 as usize])
                .to_owned(),
        }
    }

    pub(crate) fn domain_size(&mut self, node: NodeId, binder: &Binder) -> usize {
        self.domain(node, binder).values.len()
    }

    pub(super) fn quantified(&mut self, node: NodeId, binder: &Binder) -> Rc<Quantified> {
        if let Some(quantified) = &self.memo(node).quantified {
            return Rc::clone(quantified);
        }
        let len = self.problem.trace().times().len();
        let domain = self.domain(node, binder);
        let mut exceptions: Vec<Exception> = Vec::new();
        for value in self.distinct_values(&domain, binder) {
            self.bind(binder.depth, domain.values[value.0 as usize]);
            let mut start = 0;
            while start < len && self.spend(1) {
                let Stretch { verdict, limit } = self.probe(binder.body, start, Direction::Later);
                let positions = start as u32..limit as u32 + 1;
                start = limit + 1;
                match exceptions.last_mut() {
                    _ if verdict == Verdict::Constant(binder.universal) => {}
                    Some(last)
                        if (last.value, last.verdict, last.positions.end)
                            == (value, verdict, positions.start) =>
                    {
                        last.positions.end = positions.end;
                    }
                    // Memory is held for each exception, so each is charged more than a probe.
                    _ if self.spend(8) => exceptions.push(Exception { value, positions, verdict }),
                    _ => {}
                }
            }
            if !self.spend(1) {
                break;
            }
        }
        let pieces = self.merge(&exceptions, binder.universal, len);
        Rc::clone(self.memo(node).quantified.insert(Rc::new(Quantified { pieces, exceptions })))
    }

    fn merge(
        &mut self,
        exceptions: &[Exception],
        universal: bool,
        len: usize,
    ) -> Vec<(usize, Verdict)> {
        let connective = if universal { Connective::And } else { Connective::Or };
        let edges = exceptions.iter().flat_map(|Exception { positions, verdict, .. }| {
            [(positions.start, *verdict, 1), (positions.end, *verdict, -1)]
        });
        let mut edges: Vec<_> = edges.collect();
        edges.sort_unstable_by_key(|&(position, ..)| position);
        let mut open = BTreeMap::<Verdict, i32>::new();
        let (mut pieces, mut current) = (Vec::new(), Verdict::Constant(universal));
        for here in edges.chunk_by(|a, b| a.0 == b.0) {
            here.iter()
                .for_each(|&(_, verdict, change)| *open.entry(verdict).or_default() += change);
            open.retain(|_, count| *count > 0);
            let verdict = open.keys().fold(Verdict::Constant(universal), |all, &one| {
                self.verdicts.combine(connective, all, one)
            });
            let position = here[0].0 as usize;
            if verdict != current && position < len {
                pieces.extend((position > 0).then_some((position, current)));
                current = verdict;
            }
        }
        pieces.push((len, current));
        pieces
    }

    /// The values that decide the quantifier at a time: counterexamples of ∀, witnesses of ∃.
    pub(crate) fn deciding_values(
        &mut self,
        node: NodeId,
        binder: &Binder,
        time: Time,
    ) -> Vec<Value> {
        if let Some(position) = self.problem.trace().position_of(time) {
            return self
                .deciding_within(node, binder, position..position + 1)
                .into_iter()
                .map(|(value, _)| value)
                .collect();
        }
        let domain = self.domain(node, binder);
        let mut values = self.distinct_values(&domain, binder);
        values.retain(|&value| {
            self.bind_value(node, binder, value);
            self.spend(1) && self.verdict_at(binder.body, time) != binder.universal
        });
        values
    }

    /// Each value that decides the quantifier somewhere in the range, and where it first does.
    pub(crate) fn deciding_within(
        &mut self,
        node: NodeId,
        binder: &Binder,
        range: Range<usize>,
    ) -> Vec<(Value, usize)> {
        let quantified = self.quantified(node, binder);
        let mut seen = HashSet::default();
        let first = |exception: &Exception| {
            let Range { start, end } = exception.positions;
            let positions = range.start.max(start as usize)..range.end.min(end as usize);
            let position = match exception.verdict {
                _ if positions.is_empty() || seen.contains(&exception.value) => None,
                Verdict::Constant(_) => Some(positions.start),
                Verdict::Column(index) => {
                    self.verdicts.stored(index).first(!binder.universal, positions)
                }
            }?;
            seen.insert(exception.value);
            Some((exception.value, position))
        };
        quantified.exceptions.iter().filter_map(first).collect()
    }
}
