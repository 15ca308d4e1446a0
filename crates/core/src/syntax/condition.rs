//! The conditions on a field other than `=`.

use std::hash::{Hash, Hasher};

use super::literal::Literal;
use super::spanned::Spanned;
use crate::decimal::Decimal;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::number::{Ratio, Relation};
use crate::signed::Signed;
use crate::time::Unit;

/// What a compiled expression may take. Searching takes time in proportion to it.
const MAX_REGEX_BYTES: usize = 256 << 10;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Unequal(Literal),
    /// By `<`, `<=`, `>=` or `>`.
    Compared(Relation, Spanned<Limit>),
    Among(Vec<Literal>),
    /// `~`, or `!~` if it is not to be found.
    Searched {
        regex: Regex,
        found: bool,
    },
}

/// `500` or `300ms`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limit {
    pub(crate) number: Decimal,
    pub unit: Option<Unit>,
}

impl Limit {
    /// Its value in a field with this unit. `None` past 128 bits.
    pub fn value(&self, field_unit: Option<Unit>) -> Option<Signed> {
        let value = self.number.exact()?;
        let Some((written, own)) = self.unit.zip(field_unit) else { return Some(value) };
        value.checked_mul(Ratio::new(written.nanoseconds().into(), own.nanoseconds().into()).into())
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let unit = (!unit.is_empty()).then(|| unit.parse()).transpose().ok()?;
        Some(Self { number: Decimal::parse(number)?, unit })
    }
}

/// The page and the command line use one engine for these, so that they cannot disagree.
#[derive(Clone, Debug)]
pub struct Regex(regex_lite::Regex);

impl Regex {
    pub(super) fn new(source: &str) -> Result<Self> {
        let compiled = regex_lite::RegexBuilder::new(source).size_limit(MAX_REGEX_BYTES).build();
        compiled.map(Self).map_err(|error| match error.to_string() {
            cause if cause.contains("size limit") => Diagnostic::limit(format!(
                "the regular expression is too large: compiled, it passes {} KiB",
                MAX_REGEX_BYTES >> 10
            ))
            .hint("repeat less: write `+` in place of a large count"),
            cause => {
                Diagnostic::new(Kind::Formula, format!("this is no regular expression: {cause}"))
                    .hint(
                        "put a backslash before a sign that is meant as it is, such as \\( or \\*",
                    )
            }
        })
    }

    pub fn source(&self) -> &str {
        self.0.as_str()
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Self) -> bool {
        self.source() == other.source()
    }
}

impl Eq for Regex {}

impl Hash for Regex {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.source().hash(state);
    }
}

impl Condition {
    /// Whether one of a field's values meets it. `unit` is the field's.
    pub fn accepts(&self, text: &str, unit: Option<Unit>) -> bool {
        match self {
            Self::Unequal(literal) => !literal.accepts(text),
            Self::Among(literals) => literals.iter().any(|literal| literal.accepts(text)),
            Self::Searched { regex, found } => regex.0.is_match(text) == *found,
            Self::Compared(relation, limit) => Decimal::parse(text).is_some_and(|value| {
                let Limit { number, unit: written } = &limit.item;
                relation.accepts(match written.zip(unit) {
                    Some((written, own)) => {
                        value.times(own.nanoseconds()).cmp(&number.times(written.nanoseconds()))
                    }
                    None => value.cmp(number),
                })
            }),
        }
    }
}
