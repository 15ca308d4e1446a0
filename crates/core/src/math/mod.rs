//! Mathematical notation as a tree, which prints as text or LaTeX and which the page typesets.

mod formula;
mod latex;
mod template;

use std::fmt::{self, Display, Formatter};

pub use formula::{Typesetter, typeset};
pub use latex::escape_text as escape_latex;
use serde::{Deserialize, Serialize};
pub use template::Prose;

use crate::diagnostic::Span;

/// How a token is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// The user's own text, in italics: an event's name.
    Event,
    /// The user's own text, upright: data.
    Data,
    /// An italic letter: `e`, `c`, `φ`.
    Variable,
    /// A sans-serif letter: `G`, `U`, `Y`.
    Modality,
    /// A Fraktur letter, already as its Unicode character.
    Aggregate,
    /// A binary operator or relation, with space on both sides.
    Operator,
    /// An upright word, which carries its own spaces.
    Word,
    /// Digits, brackets, commas and signs.
    Plain,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Math {
    Token(Role, String),
    Row(Vec<Math>),
    Scripts {
        base: Box<Math>,
        below: Option<Box<Math>>,
        above: Option<Box<Math>>,
    },
    Fraction(Box<Math>, Box<Math>),
    /// Notation that came from this span of the source.
    Linked(Span, Box<Math>),
    /// The part that a step rewrites.
    Marked(Box<Math>),
}

/// A [`Math::Row`] of anything that converts to [`Math`]. A string is a plain token.
macro_rules! row {
    ($($item:expr),* $(,)?) => { $crate::math::Math::Row(vec![$($crate::math::Math::from($item)),*]) };
}
pub(crate) use row;

impl From<&str> for Math {
    fn from(text: &str) -> Self {
        Self::plain(text)
    }
}

impl Math {
    pub fn plain(text: impl Display) -> Self {
        Self::Token(Role::Plain, text.to_string())
    }

    pub fn variable(text: &str) -> Self {
        Self::Token(Role::Variable, text.to_owned())
    }

    pub fn modality(text: &str) -> Self {
        Self::Token(Role::Modality, text.to_owned())
    }

    pub fn operator(text: &str) -> Self {
        Self::Token(Role::Operator, text.to_owned())
    }

    pub fn word(text: &str) -> Self {
        Self::Token(Role::Word, text.to_owned())
    }

    pub fn truth(value: bool) -> Self {
        Self::plain(if value { "⊤" } else { "⊥" })
    }

    pub fn scripts(self, below: Option<Self>, above: Option<Self>) -> Self {
        if below.is_none() && above.is_none() {
            return self;
        }
        Self::Scripts {
            base: Box::new(self),
            below: below.map(Box::new),
            above: above.map(Box::new),
        }
    }

    pub fn below(self, script: impl Into<Self>) -> Self {
        self.scripts(Some(script.into()), None)
    }

    pub fn above(self, script: impl Into<Self>) -> Self {
        self.scripts(None, Some(script.into()))
    }

    pub fn over(self, denominator: Self) -> Self {
        Self::Fraction(Box::new(self), Box::new(denominator))
    }

    pub fn linked(self, span: Span) -> Self {
        Self::Linked(span, Box::new(self))
    }

    pub fn marked_if(self, is_marked: bool) -> Self {
        if is_marked { Self::Marked(Box::new(self)) } else { self }
    }

    /// Whether some part is marked.
    pub fn has_mark(&self) -> bool {
        match self {
            Self::Marked(_) => true,
            Self::Row(items) => items.iter().any(Self::has_mark),
            Self::Linked(_, inner) => inner.has_mark(),
            Self::Token(..) | Self::Scripts { .. } | Self::Fraction(..) => false,
        }
    }

    /// With `new` in the first place that reads as `old`, if there is one.
    pub(crate) fn replacing(&self, old: &str, new: &Self) -> Option<Self> {
        match self {
            _ if self.to_string() == old => Some(new.clone()),
            Self::Linked(span, inner) => Some(inner.replacing(old, new)?.linked(*span)),
            Self::Row(items) => items.iter().enumerate().find_map(|(index, item)| {
                let replaced = [item.replacing(old, new)?];
                Some(Self::Row([&items[..index], &replaced, &items[index + 1..]].concat()))
            }),
            _ => None,
        }
    }

    pub fn grouped(self) -> Self {
        row!["(", self, ")"]
    }

    pub(crate) fn grouped_if(self, needed: bool) -> Self {
        if needed { self.grouped() } else { self }
    }

    /// `self(argument)`
    pub fn of(self, argument: Self) -> Self {
        row![self, "(", argument, ")"]
    }

    /// `self operator right`
    pub fn then(self, operator: &str, right: impl Into<Self>) -> Self {
        row![self, Self::operator(operator), right.into()]
    }

    pub fn joined(items: impl IntoIterator<Item = Self>, separator: &Self) -> Self {
        let separated = items.into_iter().flat_map(|item| [separator.clone(), item]);
        Self::Row(separated.skip(1).collect())
    }

    /// An infix temporal operator, with its spaces.
    pub(crate) fn infix(modality: Self) -> Self {
        row![Self::word(" "), modality, Self::word(" ")]
    }
}

/// Plain text, with `_` before a subscript and `^` before a superscript.
impl Display for Math {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Token(Role::Operator, text) => write!(f, " {text} "),
            Self::Token(_, text) => f.write_str(text),
            Self::Row(items) => items.iter().try_for_each(|item| item.fmt(f)),
            Self::Scripts { base, below, above } => {
                base.fmt(f)?;
                above.iter().try_for_each(|script| write_script(f, "^", script))?;
                below.iter().try_for_each(|script| write_script(f, "_", script))
            }
            Self::Fraction(numerator, denominator) => write!(f, "({numerator}) / ({denominator})"),
            Self::Linked(_, inner) | Self::Marked(inner) => inner.fmt(f),
        }
    }
}

fn write_script(f: &mut Formatter, mark: &str, script: &Math) -> fmt::Result {
    let text = script.to_string();
    let is_interval = matches!(script, Math::Token(Role::Plain, _)) && text.starts_with(['[', '(']);
    if is_interval {
        f.write_str(&text)
    } else if text.chars().all(|c| c.is_alphanumeric() || c == '_') {
        write!(f, "{mark}{text}")
    } else {
        write!(f, "{mark}{{{text}}}")
    }
}
