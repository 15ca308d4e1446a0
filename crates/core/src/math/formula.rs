//! Sets a SOLOIST formula as the paper does.

use super::{Math, Role, row};
use crate::measure::{self, Total};
use crate::syntax::ast::{
    Aggregate, Bound, Bounds, Formula, Measure, Node, Pair, Pattern, Quantified, Quantifier,
    Selector, Spanned, Term, Valued,
};
use crate::syntax::vocabulary::Keyword;
use crate::syntax::{signed_terms, written_field, written_name};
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
            // A prefix operator is set with parentheses of its own.
            let grouped = grouped && !matches!(operand.item, Node::Prefix(..));
            operands.push(self.formula(operand).grouped_if(grouped));
            if last {
                break;
            }
        }
        Math::joined(operands, operator)
    }

    fn aggregate(&mut self, aggregate: &Aggregate) -> Math {
        let argument = match &aggregate.measure {
            Measure::Count(counted)
            | Measure::Average(_, counted)
            | Measure::Maximum(_, counted) => self.formula(counted),
            Measure::Distance(pairs) | Measure::OfDistances(_, pairs) => Math::joined(
                pairs.iter().map(|pair| pair.math().grouped_if(pairs.len() > 1)),
                &", ".into(),
            ),
            Measure::OfField(_, valued) => self.valued(valued),
            Measure::Arithmetic(arithmetic) => {
                let mut left = self.sum(&arithmetic.left);
                if !arithmetic.divisor.is_empty() {
                    left = left.over(self.sum(&arithmetic.divisor));
                }
                let right = if arithmetic.right.is_empty() {
                    bound(aggregate.bound.item)
                } else {
                    self.sum(&arithmetic.right)
                };
                return left.then(aggregate.relation.symbol(), right);
            }
        };
        let lengths = [Some(aggregate.window), aggregate.measure.step()].into_iter().flatten();
        let lengths = Math::joined(lengths.map(|length| quantity(length.item)), &",".into());
        let bound = row![aggregate.relation.symbol(), bound(aggregate.bound.item)];
        aggregate.measure.symbol().scripts(Some(bound), Some(lengths)).of(argument)
    }

    fn valued(&mut self, valued: &Valued) -> Math {
        let field = Math::Token(Role::Data, format!("{} of ", written_field(&valued.field.item)));
        row![field, self.formula(&valued.of)]
    }

    fn sum(&mut self, terms: &[Term]) -> Math {
        let total = |this: &mut Self, term: &Term| match &term.total {
            Total::One => None,
            Total::Count(window, counted) => {
                Some(Math::count_symbol().above(quantity(window.item)).of(this.formula(counted)))
            }
            Total::Sum(window, valued) => {
                Some(Math::word("sum").above(quantity(window.item)).of(this.valued(valued)))
            }
        };
        let terms = signed_terms(terms).map(|(sign, factor, term)| {
            (sign, factor.map(Math::plain).into_iter().chain(total(self, term)).collect())
        });
        Math::sum(terms)
    }
}

impl Math {
    /// A sum of products, each with `+`, `-` or nothing before it.
    pub(crate) fn sum<'a>(terms: impl Iterator<Item = (&'a str, Vec<Self>)>) -> Self {
        let mut items = Vec::new();
        for (sign, factors) in terms {
            let sign = sign.replace('-', "−");
            items.push(if items.is_empty() { Self::plain(sign) } else { Self::operator(&sign) });
            items.push(Self::joined(factors, &Self::operator("·")));
        }
        Self::Row(items)
    }

    pub(crate) fn count_symbol() -> Self {
        Self::Token(Role::Aggregate, "ℭ".to_owned())
    }
}

fn bound(bound: Bound) -> Math {
    let value = Math::plain(bound.value.to_string().replace('-', "−"));
    match bound.suffix.symbol() {
        "" => value,
        suffix => row![value, Math::word(suffix)],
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

impl<L, C, P, V> measure::Measure<L, C, P, V> {
    /// The paper's letter, or the word of a measure that it does not have.
    pub(crate) fn symbol(&self) -> Math {
        let letter = |letter: &str| Math::Token(Role::Aggregate, letter.to_owned());
        match self {
            Self::Count(_) | Self::Arithmetic(_) => Math::count_symbol(),
            Self::Average(..) => letter("𝔘"),
            Self::Maximum(..) => letter("𝔐"),
            Self::Distance(_) => letter("𝔇"),
            Self::OfDistances(rank, _) => Math::word(&rank.to_string()),
            Self::OfField(statistic, _) => Math::word(&statistic.to_string()),
        }
    }
}

impl Selector {
    pub fn math(&self) -> Math {
        let patterns = Math::joined(self.patterns().map(Pattern::math), &", ".into());
        self.only().map_or_else(|| row!["{", patterns, "}"], Pattern::math)
    }
}

impl Pattern {
    pub fn math(&self) -> Math {
        let name = match self.name.as_deref() {
            None => Math::plain("*"),
            // Quotes keep a user's `e` apart from the translation's own.
            Some("e") => Math::Token(Role::Event, "\"e\"".to_owned()),
            Some(name) => Math::Token(Role::Event, written_name(name).into_owned()),
        };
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
