//! A formula in the few forms that the direct engine evaluates.

use super::column::Direction;
use crate::number::Relation;
use crate::problem::{Lengths, Matcher};
use crate::syntax::vocabulary::AggregateKind;
use crate::time::{Interval, Ticks};
use crate::trace::FieldId;

/// A subformula, by its place in `Formula::subformulas`. Nodes that the plan adds come after those.
pub type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

/// What must hold between now and the witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Between {
    Anything,
    Nothing,
    Formula(NodeId),
}

/// Every temporal operator searches for a witness: an instant where `target` has the verdict `wanted`.
/// The operator's verdict is `wanted` if there is one. `G`, `H`, `R` and `T` want `false`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    pub direction: Direction,
    pub interval: Interval,
    /// Whether the present can be the witness.
    pub present: bool,
    /// A formula here must also have the verdict `wanted`.
    pub between: Between,
    pub target: NodeId,
    pub wanted: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Occurrences(NodeId),
    Instants(NodeId),
    Pairs(Vec<PairPlan>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PairPlan {
    pub start: NodeId,
    pub end: NodeId,
    pub pairing: Pairing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pairing {
    InOrder,
    /// `None` if the trace lacks the field.
    ById(Option<FieldId>),
}

#[derive(Clone, Debug)]
pub(crate) struct Aggregate {
    pub kind: AggregateKind,
    pub subject: Subject,
    pub lengths: Lengths,
    pub relation: Relation,
}

#[derive(Clone, Debug)]
pub(crate) struct Binder {
    pub universal: bool,
    pub variable: String,
    /// How many quantifiers enclose this one. It names the variable.
    pub depth: usize,
    pub listed: Option<Vec<String>>,
    /// The events that have the variable.
    pub events: Vec<NodeId>,
    pub body: NodeId,
}

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Constant(bool),
    Event(Matcher),
    Not(NodeId),
    Connective(Connective, Vec<NodeId>),
    Search(Search),
    Aggregate(Aggregate),
    Quantifier(Binder),
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub operation: Operation,
    /// The depths of its free variables, ascending. A node without any is *closed*.
    pub free: Vec<usize>,
    /// The subformula that it is, or that it was added for.
    pub source: NodeId,
}

impl Search {
    /// `G` or `H`.
    pub fn is_invariant(self) -> bool {
        !self.wanted && self.between == Between::Anything
    }

    /// The least distance to a witness.
    pub fn nearest(self) -> Ticks {
        self.interval.min.max(Ticks((!self.present).into()))
    }
}
