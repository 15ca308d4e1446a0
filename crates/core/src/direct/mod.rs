//! The direct engine: verdicts over event instants, at a cost that ignores empty time.
//!
//! A closed subformula gets a [`Column`]. One with free variables is *probed* for one value at a
//! time, and answers with stretches of instants, so a value costs what its own events cost.

mod aggregate;
mod column;
mod columns;
mod pairs;
mod periods;
pub(crate) mod plan;
mod planner;
mod point;
mod probe;
mod quantifier;
mod sample;
mod sweep;
mod verdict;

use std::rc::Rc;
use std::sync::Arc;

pub use aggregate::Reading;
pub(crate) use aggregate::{Measured, Sample};
pub use column::Column;
pub(crate) use column::Direction;
use foldhash::HashMap;
pub(crate) use pairs::{Pair, Pairs};
pub use plan::NodeId;
pub(crate) use point::Found;

use crate::diagnostic::{Diagnostic, Result};
use crate::problem::{Matcher, Problem, Slices};
use crate::time::Time;
use crate::trace::{Trace, ValueId};

/// Probes allowed in one call, besides [`PROBES_PER_EVENT`]: a few seconds' worth.
const BASE_PROBES: u64 = 50_000_000;
const PROBES_PER_EVENT: u64 = 200;

/// What is known of a node for the current values of its free variables.
#[derive(Default)]
struct Memo {
    /// The [`Binding::serial`] of its innermost free variable when this was learned.
    serial: u64,
    measured: Option<Rc<Measured>>,
    /// For an event: its index in the node's slices, if it has any occurrence.
    slice: Option<Option<usize>>,
    /// By direction.
    last_search: [Option<probe::LastSearch>; 2],
    quantified: Option<Rc<quantifier::Quantified>>,
}

#[derive(Clone)]
struct Binding {
    value: ValueId,
    /// Changes with every binding, which outdates the memos that depend on it.
    serial: u64,
}

/// A problem under evaluation. It computes what it is asked for, and keeps it.
pub struct Evaluation {
    problem: Problem,
    nodes: Rc<[plan::Node]>,
    /// By node, for closed nodes.
    columns: Vec<Option<verdict::Verdict>>,
    verdicts: verdict::Verdicts,
    /// By node, for events with variables.
    slices: Vec<Option<Rc<Slices>>>,
    /// An event that is written twice is sliced once.
    slices_by_matcher: HashMap<Matcher, Rc<Slices>>,
    domains: Vec<Option<Rc<quantifier::Domain>>>,
    memos: Vec<Memo>,
    /// By node: the first end seen to close several starts, for any value.
    overlaps: Vec<Option<u32>>,
    /// By depth.
    bindings: Vec<Binding>,
    serial: u64,
    probes_left: u64,
}

impl Evaluation {
    /// # Errors
    /// None for a problem that [`Problem::new`] accepted.
    pub fn new(problem: &Problem) -> Result<Self> {
        let nodes: Rc<[_]> = planner::plan(problem)?.into();
        let depths =
            nodes.iter().filter_map(|node| node.free.last()).max().map_or(0, |deepest| deepest + 1);
        Ok(Self {
            problem: problem.clone(),
            columns: vec![None; nodes.len()],
            verdicts: verdict::Verdicts::new(problem.trace().times().len()),
            slices: vec![None; nodes.len()],
            slices_by_matcher: HashMap::default(),
            domains: vec![None; nodes.len()],
            memos: nodes.iter().map(|_| Memo::default()).collect(),
            bindings: vec![Binding { value: ValueId::FRESH, serial: 0 }; depths],
            overlaps: vec![None; nodes.len()],
            serial: 0,
            probes_left: 0,
            nodes,
        })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The verdict of the whole formula at the problem's time.
    ///
    /// # Errors
    /// A quantified formula that cannot be checked value by value within the limit on work.
    pub fn holds(&mut self) -> Result<bool> {
        self.holds_at(0, self.problem.at(), &[])
    }

    /// The verdict of a subformula at any time. `values` are those of the enclosing quantifiers,
    /// outermost first; a variable without one has a value that the trace never has.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn holds_at(&mut self, node: NodeId, time: Time, values: &[String]) -> Result<bool> {
        self.with_values(values, |this| this.verdict_at(node, time))
    }

    /// The verdicts of a subformula at every event instant; node 0 is the whole formula.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn column(&mut self, node: NodeId, values: &[String]) -> Result<Rc<Column>> {
        self.with_values(values, |this| this.column_of(node))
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
        self.with_values(values, |this| {
            let (measured, trace) = (this.measured(node), this.trace());
            measured
                .iter()
                .flat_map(|measured| {
                    times.iter().map(|&time| measured.reading(time, trace.times()))
                })
                .collect()
        })
    }

    /// Whether a subformula has no free variable, and so needs no `values`.
    pub fn is_closed(&self, node: NodeId) -> bool {
        self.nodes[node].free.is_empty()
    }

    pub(crate) fn first_overlap(&self, node: NodeId) -> Option<usize> {
        self.overlaps[node].map(|position| position as usize)
    }

    pub(crate) fn nodes(&self) -> Rc<[plan::Node]> {
        Rc::clone(&self.nodes)
    }

    pub(crate) fn trace(&self) -> Arc<Trace> {
        Arc::clone(self.problem.trace())
    }

    /// Runs `work` with these values bound and a fresh allowance of probes.
    pub(crate) fn with_values<T>(
        &mut self,
        values: &[String],
        work: impl FnOnce(&mut Self) -> T,
    ) -> Result<T> {
        for depth in 0..self.bindings.len() {
            let value = values.get(depth).and_then(|text| self.problem.trace().value(text));
            self.bind(depth, value.unwrap_or(ValueId::FRESH));
        }
        self.probes_left =
            BASE_PROBES + PROBES_PER_EVENT * self.problem.trace().events().len() as u64;
        let result = work(self);
        if self.probes_left > 0 {
            return Ok(result);
        }
        // What was learned after the allowance ran out is wrong.
        *self = Self::new(&self.problem)?;
        Err(Diagnostic::limit("the quantified formula takes too long: it must be read at most instants for each value")
            .at(self.problem.formula().span)
            .hint("guard it with an event that has the variable, as in G(request(client = c) -> …), or list fewer values"))
    }

    pub(crate) fn bind(&mut self, depth: usize, value: ValueId) {
        self.serial += 1;
        self.bindings[depth] = Binding { value, serial: self.serial };
    }

    /// The memo of a node, emptied if its variables have been bound anew.
    /// An outer variable is never bound without the inner ones being bound after it.
    fn memo(&mut self, node: NodeId) -> &mut Memo {
        let serial = self.nodes[node].free.last().map_or(0, |&depth| self.bindings[depth].serial);
        let memo = &mut self.memos[node];
        if memo.serial != serial {
            *memo = Memo { serial, ..Memo::default() };
        }
        memo
    }

    /// Takes from the allowance, and says whether there was enough.
    fn spend(&mut self, probes: usize) -> bool {
        self.probes_left = self.probes_left.saturating_sub(probes as u64);
        self.probes_left > 0
    }
}
