//! Sets a SOLOIST formula as the paper does.

use super::{Math, Role, row};
use crate::measure::MeasureKind;
use crate::syntax::ast::{
    Aggregate, Bounds, Formula, Measure, Node, Pair, Pattern, Quantified, Quantifier, Spanned,
};
use crate::syntax::vocabulary::Keyword;
use crate::syntax::written_name;
use crate::time::Quantity;

/// Past this many operators, the rest of a formula is set as `…`.
const MAX_NODES: usize = 2_000;

/// The notation of a formula, each subformula linked to its span.
pub fn typeset(formula: &Formula) -> Math {
    Typesetter::new(MAX_NODES).formula(formula)
}

/// Sets formulas within a budget of operators.
pub struct Typesetter {
    budget: usize,
}

impl Typesetter {
    pub fn new(budget: usize) -> Self {
        Self { budget }
    }

    pub fn formula(&mut self, formula: &Formula) -> Math {
        if self.budget == 0 {
            return Math::plain("…").linked(formula.span);
        }
        self.budget -= 1;
        let math = match &formula.item {
            Node::Constant(value) => Math::truth(*value),
            Node::Event(pattern) => pattern.math(),
            Node::Not(operand) => row!["¬", self.formula(operand).grouped_if(!operand.is_tight())],
            Node::And(_) => self.infix(formula, &Math::operator("∧")),
            Node::Or(_) => self.infix(formula, &Math::operator("∨")),
            Node::Implies(..) => self.infix(formula, &Math::operator("→")),
            Node::Iff(..) => self.infix(formula, &Math::operator("↔")),
            Node::Prefix(operator, bounds, operand) => {
                modality(Keyword::Prefix(*operator), bounds.as_deref()).of(self.formula(operand))
            }
            Node::Infix(operator, bounds, ..) => self.infix(
                formula,
                &Math::infix(modality(Keyword::Infix(*operator), bounds.as_deref())),
            ),
            Node::Aggregate(aggregate) => self.aggregate(aggregate),
            Node::Quantified(quantified) => {
                row![binder(quantified), self.formula(&quantified.body)]
            }
        };
        math.linked(formula.span)
    }

    fn infix(&mut self, formula: &Formula, operator: &Math) -> Math {
        let mut operands = Vec::new();
        for (operand, grouped) in formula.infix_operands() {
            let last = self.budget == 0;
            operands.push(self.formula(operand).grouped_if(grouped));
            if last {
                break;
            }
        }
        Math::joined(operands, operator)
    }

    fn aggregate(&mut self, aggregate: &Aggregate) -> Math {
        let lengths = [Some(aggregate.window), aggregate.measure.step()].into_iter().flatten();
        let lengths = Math::joined(lengths.map(|length| quantity(length.item)), &",".into());
        let bound = row![aggregate.relation.symbol(), quantity(aggregate.bound.item)];
        let argument = match &aggregate.measure {
            Measure::Count(counted)
            | Measure::Average(_, counted)
            | Measure::Maximum(_, counted) => self.formula(counted),
            Measure::Distance(pairs) => Math::joined(
                pairs.iter().map(|pair| pair.math().grouped_if(pairs.len() > 1)),
                &", ".into(),
            ),
        };
        aggregate.measure.kind().letter().scripts(Some(bound), Some(lengths)).of(argument)
    }
}

fn binder(quantified: &Quantified) -> Math {
    let symbol = if quantified.quantifier == Quantifier::ForAll { "∀" } else { "∃" };
    let variable = row![symbol, Math::Token(Role::Event, quantified.variable.item.clone())];
    let head = match quantified.written_domain() {
        Some(values) => variable.then("∈", row!["{", Math::Token(Role::Data, values), "}"]),
        None => variable,
    };
    row![head, Math::word(": ")]
}

fn quantity(quantity: Quantity) -> Math {
    let value = Math::plain(quantity.value);
    match quantity.unit {
        Some(unit) => row![value, Math::word(unit.symbol())],
        None => value,
    }
}

fn modality(keyword: Keyword, bounds: Option<&Spanned<Bounds>>) -> Math {
    let interval = bounds.map(|bounds| Math::plain(bounds.item.to_string().replace('*', "∞")));
    Math::modality(keyword.spelling()).scripts(interval, None)
}

impl MeasureKind {
    pub fn letter(self) -> Math {
        let letter = match self {
            Self::Count(()) => "ℭ",
            Self::Average((), ()) => "𝔘",
            Self::Maximum((), ()) => "𝔐",
            Self::Distance(()) => "𝔇",
        };
        Math::Token(Role::Aggregate, letter.to_owned())
    }
}

impl Pattern {
    pub fn math(&self) -> Math {
        // Quotes keep a user's `e` apart from the translation's own.
        let name = if self.name == "e" { "\"e\"".into() } else { written_name(&self.name) };
        let name = Math::Token(Role::Event, name.into_owned());
        if self.arguments.is_empty() {
            name
        } else {
            row![name, Math::Token(Role::Data, self.written_arguments())]
        }
    }
}

impl Pair {
    fn math(&self) -> Math {
        let by = self.by.iter().map(|by| Math::Token(Role::Data, format!(" by {}", by.item)));
        let [start, end] =
            [&self.start, &self.end].map(|event| event.item.math().linked(event.span));
        row![start, ", ", end, Math::Row(by.collect())]
    }
}
