//! SOLOIST with only the paper's own operators, in ticks and without variables.

use std::collections::HashMap;

use super::steps::SHOWN_NODES;
use crate::cltl::{AtomId, Metric};
use crate::diagnostic::Span;
use crate::graph::{Graph, Notation, Printer, Shape};
use crate::math::{Math, row};
use crate::measure::{self, InTicks, Measure};
use crate::options::Options;
use crate::syntax::ast::Pattern;
use crate::time::Interval;

pub(super) type Id = crate::graph::Id<Basic>;

/// In positive normal form, `Not` stands only before `E` and atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Basic {
    Constant(bool),
    E,
    Atom(AtomId),
    Not(Id),
    And(Vec<Id>),
    Or(Vec<Id>),
    Metric(Metric, Interval, Id, Id),
    /// With its values where it has too little data. Negation flips them with the relation.
    Aggregate(Box<Aggregate>, Options),
}

pub(super) type Aggregate = InTicks<Counted, Vec<(AtomId, AtomId)>>;
pub(super) type Counted = measure::Counted<AtomId, Id>;

impl Basic {
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Self::Constant(_) | Self::E | Self::Atom(_) => Vec::new(),
            Self::Not(operand) => vec![*operand],
            Self::And(operands) | Self::Or(operands) => operands.clone(),
            Self::Metric(_, _, left, right) => vec![*left, *right],
            Self::Aggregate(aggregate, _) => match aggregate.measure.counted() {
                Some(Counted::Instants(formula)) => vec![*formula],
                Some(Counted::Occurrences(_)) | None => Vec::new(),
            },
        }
    }
}

#[derive(Default)]
pub(super) struct Formulas {
    pub graph: Graph<Basic>,
    pub atoms: Vec<Pattern>,
}

impl Formulas {
    pub fn math(&self, id: Id) -> Math {
        self.math_with(id, &HashMap::new())
    }

    pub fn math_with(&self, id: Id, stand_ins: &HashMap<Id, Math>) -> Math {
        Printer { notation: self, stand_ins, budget: SHOWN_NODES }.print(id)
    }

    /// Ready to stand beside an operator.
    pub fn operand_math(&self, id: Id) -> Math {
        self.math(id)
            .grouped_if(matches!(self.graph[id], Basic::And(_) | Basic::Or(_) | Basic::Metric(..)))
    }

    pub fn aggregate_shape(&self, aggregate: &Aggregate) -> Shape<Basic> {
        let Aggregate { window, measure, relation, bound } = aggregate;
        let above = match measure.step() {
            Some(step) => format!("{},{}", window.0, step.0),
            None => window.0.to_string(),
        };
        let below = Math::plain(format!("{}{bound}", relation.symbol()));
        let operator = measure.kind().letter().scripts(Some(below), Some(Math::plain(above)));
        match measure {
            Measure::Count(counted)
            | Measure::Average(_, counted)
            | Measure::Maximum(_, counted) => match *counted {
                Counted::Instants(formula) => Shape::Applied(operator, formula),
                Counted::Occurrences(atom) => Shape::Leaf(operator.of(self.atoms[atom.0].math())),
            },
            Measure::Distance(pairs) => Shape::Leaf(operator.of(self.pairs_math(pairs))),
        }
    }

    fn pairs_math(&self, pairs: &[(AtomId, AtomId)]) -> Math {
        const SHOWN_PAIRS: usize = 3;
        let pair = |(p, q): &(AtomId, AtomId)| {
            row![self.atoms[p.0].math(), ", ", self.atoms[q.0].math()].grouped_if(pairs.len() > 1)
        };
        let rest = (pairs.len() > SHOWN_PAIRS).then(|| Math::plain("…"));
        Math::joined(pairs.iter().take(SHOWN_PAIRS).map(pair).chain(rest), &", ".into())
    }
}

impl Notation<Basic> for Formulas {
    fn shape(&self, id: Id) -> (Shape<Basic>, Span) {
        let shape = match &self.graph[id] {
            Basic::Constant(value) => Shape::Leaf(Math::truth(*value)),
            Basic::E => Shape::Leaf(Math::variable("e")),
            Basic::Atom(atom) => Shape::Leaf(self.atoms[atom.0].math()),
            Basic::Not(operand) => Shape::Not(*operand),
            Basic::And(operands) => Shape::Infix(Math::operator("∧"), operands.clone()),
            Basic::Or(operands) => Shape::Infix(Math::operator("∨"), operands.clone()),
            Basic::Metric(operator, interval, left, right) => {
                Shape::Infix(operator.math(*interval), vec![*left, *right])
            }
            Basic::Aggregate(aggregate, _) => self.aggregate_shape(aggregate),
        };
        (shape, self.graph.origin(id).span)
    }
}
