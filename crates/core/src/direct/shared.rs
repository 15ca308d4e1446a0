//! What holds for every value of every variable: the plan, and what has been computed of it.
//!
//! Threads read this together. What belongs to one value is in [`super::Evaluator`].

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::allowance::{Allowance, Result};
use super::domain::Domain;
use super::measures::Measured;
use super::merge::Merged;
use super::plan::{Binder, Event, NodeId, Plan};
use super::verdict::{Verdict, Verdicts};
use crate::parallel;
use crate::problem::{Problem, Slices};
use crate::sorting::sort_by_key;
use crate::trace::Trace;

const NO_OVERLAP: usize = usize::MAX;

pub(super) struct Shared {
    pub problem: Problem,
    pub plan: Plan,
    pub verdicts: Verdicts,
    pub allowance: Allowance,
    /// By node. Only closed nodes have anything here.
    pub closed: Vec<Closed>,
    /// By matcher, so an event that is written twice is sliced once.
    slices: Vec<OnceLock<Slices>>,
    /// By variable.
    domains: Vec<OnceLock<Domain>>,
    /// By node: the first position at which an end closes several starts, for any value.
    overlaps: Vec<AtomicUsize>,
}

/// What is known of a node without free variables.
#[derive(Default)]
pub(super) struct Closed {
    pub verdict: OnceLock<Verdict>,
    pub measured: OnceLock<Arc<Measured>>,
    pub merged: OnceLock<Arc<Merged>>,
}

/// The content of a cell, which `compute` gives if it is empty.
/// No lock is held meanwhile, so a thread never waits for work that it has put aside itself.
pub(super) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

impl Shared {
    pub fn new(problem: &Problem, plan: Plan) -> Self {
        let trace = problem.trace();
        Self {
            problem: problem.clone(),
            verdicts: Verdicts::new(trace.times().len()),
            allowance: Allowance::for_events(trace.events().len()),
            closed: plan.nodes.iter().map(|_| Closed::default()).collect(),
            slices: plan.matchers.iter().map(|_| OnceLock::new()).collect(),
            domains: plan.variables.iter().map(|_| OnceLock::new()).collect(),
            overlaps: plan.nodes.iter().map(|_| AtomicUsize::new(NO_OVERLAP)).collect(),
            plan,
        }
    }

    pub fn trace(&self) -> &Trace {
        self.problem.trace()
    }

    /// The occurrences of an event with variables, for every value.
    pub fn slices(&self, event: &Event) -> Result<&Slices> {
        let matcher = &self.plan.matchers[event.matcher];
        cached(&self.slices[event.matcher], || Ok(Slices::new(matcher, self.trace())?))
    }

    pub fn domain(&self, binder: &Binder) -> Result<&Domain> {
        cached(&self.domains[binder.variable], || {
            let variable = &self.plan.variables[binder.variable];
            let mut different: Vec<_> = variable.events.iter().collect();
            sort_by_key(&mut different, |event| event.matcher);
            different.dedup_by_key(|event| event.matcher);
            parallel::try_map(&different, |event| self.slices(event).map(drop))?;
            let sliced = |event| Ok((event, self.slices(event)?));
            let events = variable.events.iter().map(sliced).collect::<Result<Vec<_>>>()?;
            Ok(Domain::new(self.trace(), binder.variable, variable.listed.as_deref(), &events))
        })
    }

    pub fn note_overlap(&self, node: NodeId, position: usize) {
        self.overlaps[node].fetch_min(position, Ordering::Relaxed);
    }

    pub fn first_overlap(&self, node: NodeId) -> Option<usize> {
        Some(self.overlaps[node].load(Ordering::Relaxed)).filter(|&first| first != NO_OVERLAP)
    }
}
