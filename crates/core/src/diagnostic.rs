//! What is wrong with an input, where, and what to do about it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::sorting::sort_by_key;

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }
}

/// Which input a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// The span lies in the text of the properties.
    Formula,
    /// The span lies in the text of the trace.
    Trace,
    /// The input is sound but passes a stated limit. A span lies in the text of the properties.
    Limit,
    /// A setting, a link or another input without a text to point into.
    Setting,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    pub kind: Kind,
    /// What is wrong, in lower case and without a full stop.
    pub cause: String,
    pub span: Option<Span>,
    /// The line, from 1, for inputs that are read as a stream and not kept.
    pub line: Option<u64>,
    /// What to do about it.
    pub hint: Option<String>,
    /// A change to the text of the properties that does it.
    #[serde(default)]
    pub fix: Option<Box<Fix>>,
}

/// A change to the text of the properties.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fix {
    /// The text to put in place of each span, in order.
    Rewrite(Vec<(Span, String)>),
    /// The line `option NAME = VALUE`.
    Option { name: String, value: String },
}

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

impl Diagnostic {
    pub fn new(kind: Kind, cause: impl Into<String>) -> Self {
        Self { kind, cause: cause.into(), span: None, line: None, hint: None, fix: None }
    }

    pub fn formula(span: Span, cause: impl Into<String>) -> Self {
        Self::new(Kind::Formula, cause).at(span)
    }

    pub fn limit(cause: impl Into<String>) -> Self {
        Self::new(Kind::Limit, cause)
    }

    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    pub fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn with_fix(self, fix: Fix) -> Self {
        Self { fix: Some(Box::new(fix)), ..self }
    }

    #[doc(hidden)]
    pub fn rewriting(self, span: Span, replacement: impl Into<String>) -> Self {
        self.with_fix(Fix::Rewrite(vec![(span, replacement.into())]))
    }

    #[doc(hidden)]
    pub fn rewriting_all(self, edits: impl IntoIterator<Item = (Span, String)>) -> Self {
        let mut edits = Vec::from_iter(edits);
        sort_by_key(&mut edits, |(span, _)| span.start);
        self.with_fix(Fix::Rewrite(edits))
    }

    #[doc(hidden)]
    pub fn setting(self, name: &str, value: impl fmt::Display) -> Self {
        self.with_fix(Fix::Option { name: name.to_owned(), value: value.to_string() })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)?;
        match &self.hint {
            Some(hint) => write!(f, "\nhint: {hint}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Diagnostic {}

/// The candidate that `name` is most likely a misspelling of, if any is near enough for that.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and the start of a long name tells enough.
    let key = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let name = key(name);
    let distance = |candidate: &'a str| {
        let other = key(candidate);
        let (distance, shorter) =
            (strsim::osa_distance(&name, &other), name.chars().count().min(other.chars().count()));
        let is_abbreviation =
            shorter >= 3 && (other.starts_with(&name) || name.starts_with(&other));
        (3 * distance <= shorter || is_abbreviation).then_some((distance, candidate))
    };
    candidates
        .into_iter()
        .filter_map(distance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
