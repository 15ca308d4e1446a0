//! Finds the occurrences that an event of a formula names.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::values::codes_equal_to;
use crate::syntax::ast::{Argument, Pair, Pattern};
use crate::trace::{Code, EventId, FieldId, Marks, Trace};

/// A pattern in the numbers of one trace. Each value is looked up once, in its own field.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Matcher {
    name: Name,
    conditions: Vec<(FieldId, Condition)>,
    /// The fields that variables stand in, in the order of the pattern.
    keyed: Vec<FieldId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Name {
    /// The trace lacks the name, or a field that the pattern needs.
    #[default]
    Absent,
    Event(EventId),
    /// `*`, which takes each record once, under its first name.
    Any,
}

/// What one of a field's values must be. A missing field has none, and so meets no condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Condition {
    Any,
    OneOf(Vec<Code>),
    Passing(Test),
}

/// An answer for each code. The field keeps one table per test, so the address tells tests apart.
#[derive(Clone, Debug, Eq)]
struct Test(Arc<[bool]>);

impl PartialEq for Test {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Hash for Test {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_ptr().hash(state);
    }
}

impl Condition {
    #[inline]
    fn accepts(&self, code: Code) -> bool {
        match self {
            Self::Any => true,
            Self::OneOf(codes) => codes.contains(&code),
            Self::Passing(test) => test.0[code.index()],
        }
    }
}

impl Matcher {
    /// A variable matches any value here. [`super::Slices`] tells its values apart.
    pub fn new(trace: &Trace, pattern: &Pattern) -> Self {
        Self::resolved(trace, pattern).unwrap_or_default()
    }

    fn resolved(trace: &Trace, pattern: &Pattern) -> Option<Self> {
        let name = match &pattern.name {
            Some(name) => Name::Event(trace.event(name)?),
            None => Name::Any,
        };
        let mut matcher = Self { name, ..Self::default() };
        for (name, argument) in &pattern.arguments {
            let field = || trace.field(name);
            let condition = match argument {
                Argument::Skipped => continue,
                Argument::Present => Condition::Any,
                Argument::Value(literal) => {
                    Condition::OneOf(codes_equal_to(literal, trace, field()?))
                }
                Argument::Condition(condition) => {
                    let (column, unit) = (trace.column(field()?), trace.unit_of(field()?));
                    Condition::Passing(Test(
                        column.tested(condition.to_string(), |text| condition.accepts(text, unit)),
                    ))
                }
                Argument::Variable(_) => {
                    matcher.keyed.push(field()?);
                    Condition::Any
                }
            };
            matcher.conditions.push((field()?, condition));
        }
        Some(matcher)
    }

    pub fn keyed_fields(&self) -> &[FieldId] {
        &self.keyed
    }

    /// The event, if its name alone decides a match.
    pub fn plain_event(&self) -> Option<EventId> {
        match self.name {
            Name::Event(event) if self.conditions.is_empty() => Some(event),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn matches(&self, trace: &Trace, occurrence: usize) -> bool {
        let is_met = |(field, condition): &(FieldId, Condition)| {
            trace.codes(occurrence, *field).iter().any(|&code| condition.accepts(code))
        };
        let event = trace.events()[occurrence];
        let has_name = match self.name {
            Name::Absent => false,
            Name::Event(own) => event == own,
            Name::Any => event != EventId::NOTHING && !trace.is_alias(occurrence),
        };
        has_name && self.conditions.iter().all(is_met)
    }

    /// All matches at once.
    pub fn marks<'t>(&self, trace: &'t Trace) -> Marks<'t> {
        let mut marks = match self.name {
            Name::Absent => Marks::of_events(trace, |_| false),
            Name::Event(own) => Marks::of_events(trace, |event| event == own),
            Name::Any => Marks::of_events(trace, |event| event != EventId::NOTHING),
        };
        if self.name == Name::Any && trace.has_aliases() {
            marks.retain(|occurrence| !trace.is_alias(occurrence));
        }
        for (field, condition) in &self.conditions {
            match condition {
                Condition::Any => marks.retain_having(*field),
                Condition::OneOf(codes) if codes.len() == 1 => {
                    marks.retain_values(*field, |code| code == codes[0])
                }
                _ => marks.retain_values(*field, |code| condition.accepts(code)),
            }
        }
        marks
    }

    /// The position and occurrence of each match, in order.
    #[inline(always)]
    pub fn occurrences(&self, trace: &Trace) -> impl Iterator<Item = (usize, usize)> {
        self.marks(trace).into_occurrences()
    }

    /// The position of each match, with repeats.
    pub fn positions(&self, trace: &Trace) -> Vec<u32> {
        self.occurrences(trace).map(|(position, _)| position as u32).collect()
    }
}

/// The field that ties a pair's start to its end: the one it names, or the log's own for a span.
pub fn pairing_field<'a>(pair: &'a Pair, trace: &'a Trace) -> Option<&'a str> {
    let span = pair.start.item.name().and_then(|name| name.strip_suffix("_start"));
    let is_span =
        span.is_some() && span == pair.end.item.name().and_then(|name| name.strip_suffix("_end"));
    let implied = trace.span_field().filter(|_| is_span).map(|field| trace.field_name(field));
    pair.by.as_ref().map(|by| by.item.as_str()).or(implied)
}
