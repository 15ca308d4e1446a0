//! A value as a formula writes it.

use crate::decimal::Decimal;
use crate::signed::Signed;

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
    pub fn bare(text: &str) -> Self {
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

    /// `None` for a text, and for a number past 128 bits.
    pub fn value(&self) -> Option<Signed> {
        self.number()?.exact()
    }

    /// Whether a value in a log, with this text, equals it.
    pub fn accepts(&self, text: &str) -> bool {
        text == self.text || self.is_number && Decimal::parse(text) == self.number()
    }
}
