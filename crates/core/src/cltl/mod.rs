//! CLTLB(D): temporal logic with integer counters, the target of the translation.
//!
//! Formulas are read at the times `0..=last`. Counters also have a value at `last + 1`.

mod notation;
mod term;
mod word;

use std::sync::Arc;

pub use notation::Listing;
pub use term::{Shift, Term};
pub use word::Word;

use crate::graph::Graph;
use crate::math::Math;
use crate::number::Relation;
use crate::rules::Rule;
use crate::syntax::ast::Pattern;
use crate::time::{Interval, Ticks};

pub type Id = crate::graph::Id<Cltl>;

/// An index into [`System::atoms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AtomId(pub usize);

/// An index into [`System::counters`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CounterId(pub usize);

/// The strict metric operators: the witness is another time, and the left operand is read between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Metric {
    Until,
    Since,
    Release,
    Trigger,
}

impl Metric {
    pub fn looks_ahead(self) -> bool {
        matches!(self, Self::Until | Self::Release)
    }

    /// Whether it is `¬(¬φ U ¬ψ)` or `¬(¬φ S ¬ψ)`.
    pub fn is_dual(self) -> bool {
        matches!(self, Self::Release | Self::Trigger)
    }

    pub fn dual(self) -> Self {
        match self {
            Self::Until => Self::Release,
            Self::Release => Self::Until,
            Self::Since => Self::Trigger,
            Self::Trigger => Self::Since,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cltl {
    Constant(bool),
    /// `e`: this time is an event instant.
    E,
    Atom(AtomId),
    Compare(Term, Relation, Term),
    Not(Id),
    And(Vec<Id>),
    Or(Vec<Id>),
    /// As ρ makes them, only event instants can be witnesses or stand in the way.
    Metric(Metric, Interval, Id, Id),
    /// `Y^k φ`, which reads time 0 for any time before it. ρ puts it around comparisons only.
    Ago(Ticks, Id),
    /// In axioms only.
    Implies(Id, Id),
    /// `X φ`, true at the last time. In axioms only.
    Next(Id),
    /// `G φ`, the present included. In axioms only.
    Always(Id),
    /// `φ W ψ`, the present included. In axioms only.
    WeakUntil(Id, Id),
}

impl Cltl {
    /// The nodes that this one reads, the conditions within its terms included.
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Self::Constant(_) | Self::E | Self::Atom(_) => Vec::new(),
            Self::Compare(left, _, right) => {
                let condition = |term: &Term| {
                    if let Term::If(condition, ..) = term { Some(*condition) } else { None }
                };
                left.subterms().chain(right.subterms()).filter_map(condition).collect()
            }
            Self::Not(operand)
            | Self::Ago(_, operand)
            | Self::Next(operand)
            | Self::Always(operand) => vec![*operand],
            Self::And(operands) | Self::Or(operands) => operands.clone(),
            Self::Metric(_, _, left, right)
            | Self::Implies(left, right)
            | Self::WeakUntil(left, right) => {
                vec![*left, *right]
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Counter {
    /// Unique: `c_p`, `g_p_q`, …. It holds the user's text.
    pub name: String,
    pub math: Math,
    /// An index into [`System::families`].
    pub family: usize,
}

/// What an occurrence counter counts.
pub type Counted = crate::measure::Counted<AtomId, Id>;

/// The counters of one `(p, q)`.
#[derive(Clone, Copy, Debug)]
pub struct PairCounters {
    pub start: AtomId,
    pub end: AtomId,
    pub g: CounterId,
    pub h: CounterId,
    pub s: CounterId,
    pub a: CounterId,
    pub lookahead: Lookahead,
}

/// The counters whose values come from the next `q`. After the last `q` they are free.
#[derive(Clone, Copy, Debug)]
pub enum Lookahead {
    /// The paper's, for pairs that alternate.
    Alternating {
        b: CounterId,
    },
    General {
        r: CounterId,
        f: CounterId,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Count { counted: Counted, c: CounterId },
    Pair(PairCounters),
}

/// Counters that are defined together, and the axioms that define them, each read at time 0.
#[derive(Clone, Debug)]
pub struct Family {
    pub kind: Kind,
    pub axioms: Vec<(Rule, Id)>,
}

/// A translated formula with its counters and their axioms.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub graph: Graph<Cltl>,
    /// Events, with a value for each piece of data that they name.
    pub atoms: Vec<Pattern>,
    pub counters: Vec<Counter>,
    /// A family that counts a formula comes after the families which that formula reads.
    pub families: Vec<Family>,
    /// The ω-word of the trace, if there is a trace.
    pub word: Option<Arc<Word>>,
}

impl System {
    pub fn axioms(&self) -> impl Iterator<Item = (Rule, Id)> {
        self.families.iter().flat_map(|family| family.axioms.iter().copied())
    }

    /// How many nodes read each node, counting from `roots`; 0 for those that they do not reach.
    pub fn uses(&self, roots: impl IntoIterator<Item = Id>) -> Vec<usize> {
        let mut uses = vec![0; self.graph.size()];
        roots.into_iter().for_each(|root| uses[root.index()] += 1);
        for (id, node) in self.graph.iter().rev() {
            if uses[id.index()] > 0 {
                node.operands().into_iter().for_each(|operand| uses[operand.index()] += 1);
            }
        }
        uses
    }
}
