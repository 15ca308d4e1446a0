//! SOLOIST with only the paper's own operators, in ticks and without variables.

use std::collections::HashMap;

use super::steps::SHOWN_NODES;
use crate::cltl::{Atom, AtomId, Metric};
use crate::diagnostic::Span;
use crate::graph::{Graph, Notation, Printer, Shape};
use crate::math::{Math, Role, row};
use crate::measure::{self, InTicks, Measure, Operand, Total};
use crate::number::Relation;
use crate::options::Options;
use crate::syntax::{signed_terms, written_field};
use crate::time::{Interval, Ticks};

pub(super) type Id = crate::graph::Id<Basic>;

/// In positive normal form, `Not` stands only before `E` and atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Basic {
    Constant(bool),
    E,
    /// `t ⋈ n`, which only an open log needs.
    Clock(Relation, u128),
    Atom(AtomId),
    Not(Id),
    And(Vec<Id>),
    Or(Vec<Id>),
    Metric(Metric, Interval, Id, Id),
    /// With its values where it has too little data. Negation flips them with the relation.
    Aggregate(Box<Aggregate>, Options),
}

pub(super) type Aggregate = InTicks<Counted, Vec<(AtomId, AtomId)>, Valued>;
pub(super) type Counted = measure::Counted<AtomId, Id>;
pub(super) type Term = measure::Term<Ticks, Counted, Valued>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Valued {
    pub field: String,
    pub of: AtomId,
}

impl Basic {
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Self::Constant(_) | Self::E | Self::Clock(..) | Self::Atom(_) => Vec::new(),
            Self::Not(operand) => vec![*operand],
            Self::And(operands) | Self::Or(operands) => operands.clone(),
            Self::Metric(_, _, left, right) => vec![*left, *right],
            Self::Aggregate(aggregate, _) => {
                let formulas =
                    aggregate.measure.operands().into_iter().filter_map(|operand| match operand {
                        Operand::Counted(&Counted::Instants(formula)) => Some(formula),
                        Operand::Counted(Counted::Occurrences(_))
                        | Operand::Paired(_)
                        | Operand::Valued(_) => None,
                    });
                formulas.collect()
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Formulas {
    pub graph: Graph<Basic>,
    pub atoms: Vec<Atom>,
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

    pub fn aggregate_shape(&self, aggregate: &Aggregate) -> Shape<Id> {
        let Aggregate { window, measure, relation, bound } = aggregate;
        let above = match measure.step() {
            Some(step) => format!("{},{}", window.0, step.0),
            None => window.0.to_string(),
        };
        let below = Math::plain(format!("{}{bound}", relation.symbol()));
        let operator = measure.symbol().scripts(Some(below), Some(Math::plain(above)));
        match measure {
            Measure::Count(counted)
            | Measure::Average(_, counted)
            | Measure::Maximum(_, counted) => match *counted {
                Counted::Instants(formula) => Shape::Applied(operator, formula),
                Counted::Occurrences(atom) => Shape::Leaf(operator.of(self.atoms[atom.0].math())),
            },
            Measure::Distance(pairs) | Measure::OfDistances(_, pairs) => {
                Shape::Leaf(operator.of(self.pairs_math(pairs)))
            }
            Measure::OfField(_, valued) => Shape::Leaf(operator.of(self.valued_math(valued))),
            Measure::Arithmetic(arithmetic) => {
                let mut left = self.sum_math(&arithmetic.left);
                if !arithmetic.divisor.is_empty() {
                    left = left.over(self.sum_math(&arithmetic.divisor));
                }
                let right = if arithmetic.right.is_empty() {
                    Math::plain(bound)
                } else {
                    self.sum_math(&arithmetic.right)
                };
                Shape::Relation(left.then(relation.symbol(), right))
            }
        }
    }

    fn valued_math(&self, valued: &Valued) -> Math {
        row![
            Math::Token(Role::Data, format!("{} of ", written_field(&valued.field))),
            self.atoms[valued.of.0].math()
        ]
    }

    fn sum_math(&self, terms: &[Term]) -> Math {
        let total = |term: &Term| {
            let (symbol, window, argument) = match &term.total {
                Total::One => return None,
                Total::Count(window, Counted::Occurrences(atom)) => {
                    (Math::count_symbol(), window, self.atoms[atom.0].math())
                }
                Total::Count(window, Counted::Instants(formula)) => {
                    (Math::count_symbol(), window, self.outline_math(*formula))
                }
                Total::Sum(window, valued) => (Math::word("sum"), window, self.valued_math(valued)),
            };
            Some(symbol.above(Math::plain(window.0)).of(argument))
        };
        Math::sum(signed_terms(terms).map(|(sign, factor, term)| {
            (sign, factor.map(Math::plain).into_iter().chain(total(term)).collect())
        }))
    }

    /// With `…` in place of each aggregate, as arithmetic within arithmetic would escape the budget.
    fn outline_math(&self, id: Id) -> Math {
        Printer { notation: &Outline(self), stand_ins: &HashMap::new(), budget: SHOWN_NODES }
            .print(id)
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

impl Notation<Id> for Formulas {
    fn shape(&self, id: Id) -> (Shape<Id>, Span) {
        let shape = match &self.graph[id] {
            Basic::Constant(value) => Shape::Leaf(Math::truth(*value)),
            Basic::E => Shape::Leaf(Math::variable("e")),
            Basic::Clock(relation, time) => {
                Shape::Relation(Math::variable("t").then(relation.symbol(), Math::plain(time)))
            }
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

struct Outline<'a>(&'a Formulas);

impl Notation<Id> for Outline<'_> {
    fn shape(&self, id: Id) -> (Shape<Id>, Span) {
        match self.0.graph[id] {
            Basic::Aggregate(..) => (Shape::Leaf(Math::plain("…")), self.0.graph.origin(id).span),
            _ => self.0.shape(id),
        }
    }
}
