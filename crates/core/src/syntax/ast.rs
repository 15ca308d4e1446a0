//! The tree of a formula as it was written: nothing is rewritten, and durations keep their units.

use crate::decimal::Decimal;
use crate::diagnostic::Span;
use crate::measure;
use crate::time::Quantity;

/// Something with its place in the source. The place takes no part in equality.
#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    pub item: T,
    pub span: Span,
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.item == other.item
    }
}

/// A SOLOIST formula. It prints as text that parses to the same formula.
pub type Formula = Spanned<Node>;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Constant(bool),
    Event(Pattern),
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

/// An event name, and what its data must be.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub name: String,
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
}

/// A value as a formula writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub text: String,
    /// A number equals each of its spellings, and a text only itself.
    is_number: bool,
}

impl Literal {
    pub fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_number: false }
    }

    /// What `text` is without quotes: a number if JSON would read it as one.
    pub(crate) fn bare(text: &str) -> Self {
        Self { text: text.to_owned(), is_number: Decimal::parse(text).is_some() }
    }

    pub(crate) fn named(text: &str, listed: Option<&[Self]>) -> Self {
        let listed = listed.into_iter().flatten().find(|literal| literal.text == text);
        listed.cloned().unwrap_or_else(|| Self::text(text))
    }

    pub fn is_number(&self) -> bool {
        self.is_number
    }

    pub(crate) fn number(&self) -> Option<Decimal> {
        self.is_number.then(|| Decimal::parse(&self.text))?
    }

    /// Whether a value in a log, with this text, equals it.
    pub(crate) fn accepts(&self, text: &str) -> bool {
        text == self.text || self.is_number && Decimal::parse(text) == self.number()
    }
}

pub type Aggregate = measure::Aggregate<Spanned<Quantity>, Spanned<Quantity>, Formula, Vec<Pair>>;
pub type Measure = measure::Measure<Spanned<Quantity>, Formula, Vec<Pair>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub start: Spanned<Pattern>,
    pub end: Spanned<Pattern>,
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

impl Pattern {
    /// Each field that a variable stands in, with that variable.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &str)> {
        self.arguments.iter().filter_map(|(field, argument)| match argument {
            Argument::Variable(name) => Some((field.as_str(), name.as_str())),
            Argument::Value(_) | Argument::Present | Argument::Skipped => None,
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
            Node::Aggregate(aggregate) => aggregate.measure.counted().into_iter().collect(),
            Node::Quantified(quantified) => vec![&quantified.body],
        }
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

    /// Every event that the formula names, those in `D` included.
    pub fn patterns(&self) -> impl Iterator<Item = (&Pattern, Span)> {
        self.subformulas().flat_map(|formula| {
            let event = if let Node::Event(pattern) = &formula.item {
                Some((pattern, formula.span))
            } else {
                None
            };
            let paired = formula.pairs().iter().flat_map(|pair| [&pair.start, &pair.end]);
            event.into_iter().chain(paired.map(|pattern| (&pattern.item, pattern.span)))
        })
    }

    /// The data fields that the formula reads, with repeats.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        let arguments = self.patterns().flat_map(|(pattern, _)| &pattern.arguments);
        let ids = self.subformulas().flat_map(Self::pairs).filter_map(|pair| pair.by.as_ref());
        arguments.map(|(field, _)| field.as_str()).chain(ids.map(|by| by.item.as_str()))
    }

    /// The pairs of a `D`; none for any other formula.
    pub fn pairs(&self) -> &[Pair] {
        match &self.item {
            Node::Aggregate(aggregate) if let Some(pairs) = aggregate.measure.paired() => pairs,
            _ => &[],
        }
    }
}
