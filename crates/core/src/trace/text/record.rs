//! A record of trace text, with the place of each part.

use std::borrow::Cow;
use std::ops::Range;

use crate::diagnostic::Span;
use crate::trace::Stamp;

/// `@time` and what follows it, up to the next `@`.
pub(super) struct Record<'a> {
    /// From the `@` to the last event, or to a `;` after it.
    pub span: Span,
    pub line: u64,
    pub time: &'a str,
    pub time_span: Span,
    pub stamp: Stamp,
    pub events: Vec<Event<'a>>,
    pub arguments: Vec<Argument<'a>>,
    /// The last event's arguments are never closed.
    pub cut_short: bool,
}

impl Default for Record<'_> {
    fn default() -> Self {
        Self {
            span: Span::default(),
            line: 0,
            time: "",
            time_span: Span::default(),
            stamp: Stamp::whole(0),
            events: Vec::new(),
            arguments: Vec::new(),
            cut_short: false,
        }
    }
}

pub(super) struct Event<'a> {
    pub name: Cow<'a, str>,
    /// The second event of `p(1)(2)` has no name of its own, so its span is `(2)`.
    pub span: Span,
    pub line: u64,
    /// A range of the record's arguments.
    pub arguments: Range<usize>,
    /// Its other names, each written after a `=`.
    pub aliases: Vec<Cow<'a, str>>,
}

pub(super) struct Argument<'a> {
    pub field: Option<Cow<'a, str>>,
    pub value: Cow<'a, str>,
}
