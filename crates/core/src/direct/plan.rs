//! A formula in the few forms that the direct engine evaluates.

use super::heading::Direction;
use crate::measure::{self, InTicks, Operand};
use crate::options::Options;
use crate::problem::Matcher;
use crate::syntax::ast::Literal;
use crate::time::{Interval, Ticks};
use crate::trace::FieldId;

/// A subformula, by its place in `Formula::subformulas`. Nodes that the plan adds come after those.
pub type NodeId = usize;
/// A quantifier's variable, by its place in the text. So an outer one is less than an inner one.
pub(crate) type VariableId = usize;

pub(crate) struct Plan {
    pub nodes: Vec<Node>,
    pub variables: Vec<Variable>,
    /// Each different one once.
    pub matchers: Vec<Matcher>,
}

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
    /// Whether the present is among the instants between, as with an inclusive until.
    pub inclusive: bool,
    /// A formula here must also have the verdict `wanted`.
    pub between: Between,
    pub target: NodeId,
    pub wanted: bool,
}

/// One alternative of a selector.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    /// An index into [`Plan::matchers`].
    pub matcher: usize,
    /// The variable in each of the matcher's keyed fields.
    pub variables: Vec<VariableId>,
}

pub(crate) type Aggregate = InTicks<Counted, Vec<PairPlan>, Valued>;
pub(crate) type Counted = measure::Counted<NodeId, NodeId>;

/// A field of an event.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Valued {
    pub event: NodeId,
    /// `None` if the trace lacks it.
    pub field: Option<FieldId>,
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
pub(crate) struct Variable {
    pub name: String,
    /// How many quantifiers enclose its own.
    pub depth: usize,
    pub listed: Option<Vec<Literal>>,
    /// The events that have it.
    pub events: Vec<Event>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Binder {
    pub universal: bool,
    pub variable: VariableId,
    pub body: NodeId,
    /// Whether it also tries a value that the trace never has.
    pub tries_fresh: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Constant(bool),
    /// The time is less than this.
    Before(u128),
    /// Any of these.
    Event(Vec<Event>),
    Not(NodeId),
    Connective(Connective, Vec<NodeId>),
    Search(Search),
    Aggregate(Aggregate, Options),
    Quantifier(Binder),
    /// On an open log, `whole` gives the verdict. `plain` is the operator on what the log shows.
    Edged {
        plain: NodeId,
        whole: NodeId,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub operation: Operation,
    /// Its free variables, ascending. A node without any is *closed*.
    pub free: Vec<VariableId>,
    /// The subformula that it is, or that it was added for.
    pub source: NodeId,
    /// The same on the other [`crate::problem::Side`]. It is undecided where the two differ.
    pub twin: NodeId,
}

impl Plan {
    pub fn operation(&self, node: NodeId) -> &Operation {
        &self.nodes[node].operation
    }

    pub fn is_closed(&self, node: NodeId) -> bool {
        self.nodes[node].free.is_empty()
    }

    /// The operand of a `G` or `H` as it was written, before any `forall` was moved into it.
    pub fn as_written(&self, mut operand: NodeId) -> NodeId {
        while let Operation::Quantifier(binder) = self.operation(operand)
            && self.nodes[operand].source != operand
        {
            operand = binder.body;
        }
        operand
    }

    pub fn events(&self, node: NodeId) -> &[Event] {
        match self.operation(node) {
            Operation::Event(events) => events,
            _ => unreachable!("only events are matched"),
        }
    }

    pub fn matchers_of(&self, node: NodeId) -> impl Iterator<Item = &Matcher> {
        self.events(node).iter().map(|event| &self.matchers[event.matcher])
    }

    /// The matcher of a closed selector that has just one alternative.
    pub fn only_matcher(&self, node: NodeId) -> Option<&Matcher> {
        match self.events(node) {
            [only] if self.is_closed(node) => Some(&self.matchers[only.matcher]),
            _ => None,
        }
    }

    /// Whether a window, or a search other than `G`, has this node among its parts.
    /// If not, no verdict or reason at an instant reads the node at an earlier one.
    pub fn is_read_from_afar(&self, node: NodeId) -> bool {
        let reads_afar = |operation: &&Operation| match operation {
            Operation::Search(own) => !own.is_invariant() || own.direction == Direction::Earlier,
            _ => matches!(operation, Operation::Aggregate(..)),
        };
        let readers = self.nodes.iter().map(|own| &own.operation).filter(reads_afar);
        let mut pending = Vec::from_iter(readers.flat_map(Operation::operands));
        let mut is_read = vec![false; self.nodes.len()];
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_read[next], true) {
                pending.extend(self.operation(next).operands());
            }
        }
        is_read[node]
    }

    /// The operator of a node, without what an open log adds to it.
    pub fn plain(&self, node: NodeId) -> NodeId {
        if let Operation::Edged { plain, .. } = self.operation(node) { *plain } else { node }
    }
}

impl Operation {
    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Self::Constant(_) | Self::Before(_) | Self::Event(_) => Vec::new(),
            Self::Not(operand) | Self::Edged { whole: operand, .. } => vec![*operand],
            Self::Connective(_, operands) => operands.clone(),
            Self::Search(search) => match search.between {
                Between::Formula(between) => vec![between, search.target],
                Between::Anything | Between::Nothing => vec![search.target],
            },
            Self::Aggregate(aggregate, _) => {
                let nodes = |operand: Operand<Counted, Vec<PairPlan>, Valued>| match operand {
                    Operand::Counted(&(Counted::Occurrences(node) | Counted::Instants(node))) => {
                        vec![node]
                    }
                    Operand::Paired(pairs) => {
                        pairs.iter().flat_map(|pair| [pair.start, pair.end]).collect()
                    }
                    Operand::Valued(valued) => vec![valued.event],
                };
                aggregate.measure.operands().into_iter().flat_map(nodes).collect()
            }
            Self::Quantifier(binder) => vec![binder.body],
        }
    }
}

impl Connective {
    #[inline]
    pub fn apply(self, left: u64, right: u64) -> u64 {
        match self {
            Self::And => left & right,
            Self::Or => left | right,
            Self::Implies => !left | right,
            Self::Iff => !(left ^ right),
        }
    }

    /// The result, if operand number `index` having this verdict settles it.
    pub fn settled_by(self, index: usize, verdict: bool) -> Option<bool> {
        match self {
            Self::And => (!verdict).then_some(false),
            Self::Or => verdict.then_some(true),
            Self::Implies => (verdict == (index == 1)).then_some(true),
            Self::Iff => None,
        }
    }

    pub fn of(self, left: bool, right: bool) -> bool {
        self.apply(left.into(), right.into()) & 1 == 1
    }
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
