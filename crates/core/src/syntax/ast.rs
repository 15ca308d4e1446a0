//! The tree of a formula as it was written: nothing is rewritten, and durations keep their units.

pub use super::condition::{Condition, Limit};
pub use super::literal::Literal;
pub use super::spanned::Spanned;
use crate::diagnostic::Span;
use crate::measure::{self, Operand};
use crate::number::Ratio;
use crate::signed::Signed;
use crate::time::{Quantity, Unit};

/// A SOLOIST formula. It prints as text that parses to the same formula.
pub type Formula = Spanned<Node>;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Constant(bool),
    Event(Selector),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Prefix(Prefix, Option<Box<Spanned<Bounds>>>, Box<Formula>),
    Infix(Infix, Option<Box<Spanned<Bounds>>>, Box<Formula>, Box<Formula>),
    Aggregate(Box<Aggregate>),
    Quantified(Box<Quantified>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prefix {
    Next,
    Previous,
    Eventually,
    Always,
    Once,
    Historically,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Infix {
    Until,
    Since,
    Release,
    Trigger,
    WeakUntil,
}

/// An interval as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: End,
    pub high: Option<End>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct End {
    pub distance: Quantity,
    pub included: bool,
}

/// The occurrences that match any of some patterns. Most selectors have just one.
#[derive(Clone, Debug, PartialEq)]
pub struct Selector {
    pub alternatives: Vec<Spanned<Pattern>>,
}

/// An event name, and what its data must be.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    /// `None` for `*`.
    pub name: Option<String>,
    /// By field. An argument without a name has its position, from 1, as its field.
    pub arguments: Vec<(String, Argument)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Value(Literal),
    Variable(String),
    /// `field = _`: the occurrence has the field.
    Present,
    /// `_` by position, which only holds a place.
    Skipped,
    Condition(Condition),
}

type Length = Spanned<Quantity>;
pub type Aggregate = measure::Aggregate<Length, Spanned<Bound>, Formula, Vec<Pair>, Valued>;
pub type Measure = measure::Measure<Length, Formula, Vec<Pair>, Valued>;
pub type Term = measure::Term<Length, Formula, Valued>;

/// What a measure is compared with: `3`, `-1.5`, `500ms` or `1%`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    pub value: Signed,
    pub suffix: Suffix,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suffix {
    None,
    Unit(Unit),
    Percent,
}

/// `bytes of request`
#[derive(Clone, Debug, PartialEq)]
pub struct Valued {
    pub field: Spanned<String>,
    /// Always an event.
    pub of: Formula,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub start: Spanned<Selector>,
    pub end: Spanned<Selector>,
    /// The field whose value ties a start to its end.
    pub by: Option<Spanned<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    ForAll,
    Exists,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quantified {
    pub quantifier: Quantifier,
    pub variable: Spanned<String>,
    /// `None` ranges over the values in the trace.
    pub domain: Option<Vec<Literal>>,
    pub body: Formula,
}

impl Bound {
    pub fn plain(value: Signed) -> Self {
        Self { value, suffix: Suffix::None }
    }

    /// What it is as a number. `None` for a duration.
    pub fn number(self) -> Option<Signed> {
        match self.suffix {
            Suffix::None => Some(self.value),
            Suffix::Percent => self.value.checked_div(Ratio::whole(100)),
            Suffix::Unit(_) => None,
        }
    }
}

impl Valued {
    pub fn selector(&self) -> &Selector {
        match &self.of.item {
            Node::Event(selector) => selector,
            _ => unreachable!("a field is read of an event"),
        }
    }
}

impl Selector {
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.alternatives.iter().map(|pattern| &pattern.item)
    }

    /// The pattern, if there is just one.
    pub fn only(&self) -> Option<&Pattern> {
        match &self.alternatives[..] {
            [only] => Some(&only.item),
            _ => None,
        }
    }

    /// The event's name, if it is just one event.
    pub fn name(&self) -> Option<&str> {
        self.only()?.name.as_deref()
    }
}

impl Pattern {
    /// Each field that a variable stands in, with that variable.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &str)> {
        self.arguments.iter().filter_map(|(field, argument)| match argument {
            Argument::Variable(name) => Some((field.as_str(), name.as_str())),
            Argument::Value(_) | Argument::Present | Argument::Skipped | Argument::Condition(_) => {
                None
            }
        })
    }
}

impl Quantified {
    /// The value that a text names: a listed one, or else just that text.
    pub fn literal(&self, text: &str) -> Literal {
        Literal::named(text, self.domain.as_deref())
    }
}

impl Formula {
    /// The immediate subformulas, left to right.
    pub fn operands(&self) -> Vec<&Self> {
        match &self.item {
            Node::Constant(_) | Node::Event(_) => Vec::new(),
            Node::Not(operand) | Node::Prefix(_, _, operand) => vec![operand],
            Node::And(operands) | Node::Or(operands) => operands.iter().collect(),
            Node::Implies(left, right)
            | Node::Iff(left, right)
            | Node::Infix(_, _, left, right) => {
                vec![left, right]
            }
            Node::Aggregate(aggregate) => {
                let formulas =
                    aggregate.measure.operands().into_iter().filter_map(|operand| match operand {
                        Operand::Counted(counted) => Some(counted),
                        Operand::Valued(valued) => Some(&valued.of),
                        Operand::Paired(_) => None,
                    });
                formulas.collect()
            }
            Node::Quantified(quantified) => vec![&quantified.body],
        }
    }

    /// Whether its own operator can ask about what an open log does not show.
    pub(crate) fn looks_beyond_now(&self) -> bool {
        matches!(
            self.item,
            Node::Prefix(..) | Node::Infix(..) | Node::Aggregate(_) | Node::Quantified(_)
        )
    }

    /// This formula and all within it, each before its operands.
    pub fn subformulas(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let formula = pending.pop()?;
            pending.extend(formula.operands().into_iter().rev());
            Some(formula)
        })
    }

    /// Every selector that the formula has, those in pairs included.
    pub fn selectors(&self) -> impl Iterator<Item = &Selector> {
        self.subformulas().flat_map(|formula| {
            let own = if let Node::Event(selector) = &formula.item { Some(selector) } else { None };
            own.into_iter()
                .chain(formula.pairs().iter().flat_map(|pair| [&pair.start.item, &pair.end.item]))
        })
    }

    /// Every event that the formula names, those in `D` included.
    pub fn patterns(&self) -> impl Iterator<Item = (&Pattern, Span)> {
        let patterns = self.selectors().flat_map(|selector| &selector.alternatives);
        patterns.map(|pattern| (&pattern.item, pattern.span))
    }

    /// The data fields that the formula reads, with repeats.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        let arguments = self.patterns().flat_map(|(pattern, _)| &pattern.arguments);
        let ids = self.subformulas().flat_map(Self::pairs).filter_map(|pair| pair.by.as_ref());
        let measured =
            self.subformulas().flat_map(Self::measured_fields).map(|valued| &valued.field);
        arguments
            .map(|(field, _)| field.as_str())
            .chain(ids.chain(measured).map(|field| field.item.as_str()))
    }

    /// The pairs whose distances it measures; none for any other formula.
    pub fn pairs(&self) -> &[Pair] {
        match self.measure_operands()[..] {
            [Operand::Paired(pairs)] => pairs,
            _ => &[],
        }
    }

    /// The fields whose values it measures.
    pub fn measured_fields(&self) -> impl Iterator<Item = &Valued> {
        self.measure_operands().into_iter().filter_map(|operand| match operand {
            Operand::Valued(valued) => Some(valued),
            Operand::Counted(_) | Operand::Paired(_) => None,
        })
    }

    fn measure_operands(&self) -> Vec<Operand<'_, Self, Vec<Pair>, Valued>> {
        match &self.item {
            Node::Aggregate(aggregate) => aggregate.measure.operands(),
            _ => Vec::new(),
        }
    }
}
