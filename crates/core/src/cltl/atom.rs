//! The letters of the ω-word.

use std::fmt;

use crate::math::{Math, Role, row};
use crate::number::Relation;
use crate::signed::Signed;
use crate::syntax::ast::Selector;
use crate::syntax::written_field;

/// Occurrences, with a value for each variable that their selector had.
#[derive(Clone, Debug)]
pub(crate) struct Atom {
    pub selector: Selector,
    /// What each adds to a counter, where that is not 1.
    pub weight: Option<Weight>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Weight {
    pub field: String,
    pub amount: Amount,
}

/// What each number in a field adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Amount {
    Itself,
    One,
    OneIf(Relation, Signed),
}

impl Weight {
    /// `ms` for the numbers themselves, `|ms|` for how many there are, and `|ms ≤ 300|`.
    fn label(&self) -> String {
        let field = written_field(&self.field);
        match self.amount {
            Amount::Itself => field.into_owned(),
            Amount::One => format!("|{field}|"),
            Amount::OneIf(relation, bound) => format!("|{field}{}{bound}|", relation.ascii()),
        }
    }
}

impl Atom {
    pub fn math(&self) -> Math {
        match &self.weight {
            None => self.selector.math(),
            Some(weight) => {
                row![self.selector.math(), Math::Token(Role::Data, format!(".{}", weight.label()))]
            }
        }
    }

    /// For the names of counters and variables, so an event's name has no quotes.
    pub fn name(&self) -> String {
        let event = match self.selector.name().zip(self.selector.only()) {
            Some((name, pattern)) => format!("{name}{}", pattern.written_arguments()),
            None => self.selector.to_string(),
        };
        event + &self.suffix()
    }

    fn suffix(&self) -> String {
        self.weight.as_ref().map_or_else(String::new, |weight| format!(".{}", weight.label()))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.selector, self.suffix())
    }
}
