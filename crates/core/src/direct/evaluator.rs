//! The state of one thread: a value for each variable, and what it has learned for those values.

use std::rc::Rc;
use std::sync::Arc;

use super::allowance::{Result, Tab};
use super::heading::{Direction, Heading};
use super::measures::Measured;
use super::merge::Merged;
use super::plan::{Event, NodeId, Plan, VariableId};
use super::shared::Shared;
use crate::problem::{Matches, Problem, Value};
use crate::time::Time;
use crate::trace::Trace;

pub(crate) struct Evaluator<'a> {
    pub(super) shared: &'a Shared,
    pub(super) tab: Tab<'a>,
    /// By variable.
    pub(super) bindings: Vec<Value<'a>>,
    /// By variable: when it was last bound, counted in bindings.
    bound_at: Vec<u64>,
    binding_count: u64,
    /// By node.
    memos: Vec<Memo<'a>>,
}

/// What is known of a node for the current values of its free variables.
#[derive(Default)]
pub(super) struct Memo<'a> {
    /// When its innermost free variable was bound.
    bound_at: u64,
    matches: Option<Rc<Matches<'a>>>,
    pub measured: Option<Arc<Measured>>,
    pub merged: Option<Arc<Merged>>,
    pub last_point: Option<(Time, bool)>,
    /// By direction.
    pub last_scan: [Option<Scan>; 2],
}

/// From `from` onwards, the verdict `wanted` is first met at `found`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scan {
    pub wanted: bool,
    pub from: usize,
    pub found: Option<usize>,
}

impl<'a> Evaluator<'a> {
    /// `bindings` has a value for each variable.
    pub(super) fn new(shared: &'a Shared, bindings: Vec<Value<'a>>) -> Self {
        Self {
            shared,
            tab: Tab::new(&shared.allowance),
            bound_at: vec![0; bindings.len()],
            bindings,
            binding_count: 0,
            memos: shared.plan.nodes.iter().map(|_| Memo::default()).collect(),
        }
    }

    pub fn problem(&self) -> &'a Problem {
        &self.shared.problem
    }

    pub fn plan(&self) -> &'a Plan {
        &self.shared.plan
    }

    pub fn trace(&self) -> &'a Trace {
        self.shared.trace()
    }

    pub fn times(&self) -> &'a [Time] {
        self.trace().times()
    }

    pub(super) fn heading(&self, direction: Direction) -> Heading<'a> {
        Heading { direction, times: self.times() }
    }

    /// Starts the limit on work anew, for another question.
    pub fn renew_allowance(&self) {
        self.shared.allowance.renew();
    }

    pub fn bind(&mut self, variable: VariableId, value: Value<'a>) {
        self.binding_count += 1;
        self.bindings[variable] = value;
        self.bound_at[variable] = self.binding_count;
    }

    /// The memo of a node, emptied if its variables have been bound anew.
    /// An outer variable is never bound without the inner ones being bound after it.
    pub(super) fn memo(&mut self, node: NodeId) -> &mut Memo<'a> {
        let innermost = self.plan().nodes[node].free.last();
        let bound_at = innermost.map_or(0, |&variable| self.bound_at[variable]);
        let memo = &mut self.memos[node];
        if memo.bound_at != bound_at {
            *memo = Memo { bound_at, ..Memo::default() };
        }
        memo
    }

    /// The occurrences of an event, for the current values of its variables.
    pub(super) fn matches(&mut self, node: NodeId) -> Result<Rc<Matches<'a>>> {
        if let Some(known) = &self.memo(node).matches {
            return Ok(Rc::clone(known));
        }
        let (events, is_closed) = (self.plan().events(node), self.plan().is_closed(node));
        let matches = Rc::new(match events {
            [only] => self.select(only, is_closed)?,
            _ => {
                let each = events.iter().map(|event| self.select(event, is_closed));
                Matches::any_of(each.collect::<Result<_>>()?, self.trace())
            }
        });
        if events.len() > 1 && !is_closed {
            self.tab.spend(matches.positions.len())?;
        }
        Ok(Rc::clone(self.memo(node).matches.insert(matches)))
    }

    fn select(&self, event: &Event, is_closed: bool) -> Result<Matches<'a>> {
        if is_closed {
            return Ok(Matches::of(&self.plan().matchers[event.matcher], self.trace()));
        }
        let values = event.variables.iter().map(|&variable| self.bindings[variable]);
        Ok(self.shared.slices(event)?.select(self.trace(), values))
    }

    /// The last occurrence at a position that the event matches.
    pub fn last_match(&mut self, node: NodeId, position: usize) -> Result<Option<usize>> {
        let (trace, plan) = (self.trace(), self.plan());
        let mut here = trace.occurrences_at(position);
        let last = if plan.is_closed(node) {
            here.rfind(|&occurrence| {
                plan.matchers_of(node).any(|matcher| matcher.matches(trace, occurrence))
            })
        } else {
            let matches = self.matches(node)?;
            here.rfind(|&occurrence| {
                matches.occurrences.binary_search(&(occurrence as u32)).is_ok()
            })
        };
        Ok(last)
    }
}
