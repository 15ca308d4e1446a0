//! The nodes of a CLTLB(D) formula.

use super::term::Term;
use crate::number::Relation;
use crate::time::{Interval, Ticks};

pub type Id = crate::graph::Id<Cltl>;

/// An index into the atoms of a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AtomId(pub usize);

/// An index into the counters of a system.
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
