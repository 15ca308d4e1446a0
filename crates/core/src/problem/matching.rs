//! Finds the occurrences that an event of a formula names.

use super::values::codes_equal_to;
use crate::syntax::ast::{Argument, Pair, Pattern};
use crate::trace::{Code, EventId, FieldId, Trace};

/// A pattern in the numbers of one trace. Each value is looked up once, in its own field.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Matcher {
    /// `None` if the trace lacks the name, or a field that the pattern needs.
    event: Option<EventId>,
    conditions: Vec<(FieldId, Condition)>,
    /// The fields that variables stand in, in the order of the pattern.
    keyed: Vec<FieldId>,
}

/// What one of a field's values must be. A missing field has none, and so meets no condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Condition {
    Any,
    OneOf(Vec<Code>),
}

impl Condition {
    #[inline]
    fn accepts(&self, code: Code) -> bool {
        match self {
            Self::Any => true,
            Self::OneOf(codes) => codes.contains(&code),
        }
    }
}

impl Matcher {
    /// A variable matches any value here. [`super::Slices`] tells its values apart.
    pub fn new(trace: &Trace, pattern: &Pattern) -> Self {
        Self::resolved(trace, pattern).unwrap_or_default()
    }

    fn resolved(trace: &Trace, pattern: &Pattern) -> Option<Self> {
        let mut matcher = Self { event: Some(trace.event(&pattern.name)?), ..Self::default() };
        for (name, argument) in &pattern.arguments {
            let field = || trace.field(name);
            let condition = match argument {
                Argument::Skipped => continue,
                Argument::Present => Condition::Any,
                Argument::Value(literal) => {
                    Condition::OneOf(codes_equal_to(literal, trace, field()?))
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
        self.event.filter(|_| self.conditions.is_empty())
    }

    #[inline]
    pub fn matches(&self, trace: &Trace, occurrence: usize) -> bool {
        let is_met = |(field, condition): &(FieldId, Condition)| {
            trace.codes(occurrence, *field).iter().any(|&code| condition.accepts(code))
        };
        Some(trace.events()[occurrence]) == self.event && self.conditions.iter().all(is_met)
    }

    /// The position and occurrence of each match, in order.
    pub fn occurrences(&self, trace: &Trace) -> impl Iterator<Item = (usize, usize)> {
        let candidates = self.event.iter().flat_map(|_| trace.occurrences());
        candidates.filter(|&(_, occurrence)| self.matches(trace, occurrence))
    }

    /// The position of each match, with repeats.
    pub fn positions(&self, trace: &Trace) -> Vec<u32> {
        let Some(event) = self.plain_event() else {
            return self.occurrences(trace).map(|(position, _)| position as u32).collect();
        };
        // Writing always and advancing on a match leaves no branch to mispredict.
        let events = trace.events();
        let mut positions = vec![0; events.iter().filter(|&&other| other == event).count() + 1];
        let mut found = 0;
        let mut offer = |position: usize, other: EventId| {
            positions[found] = position as u32;
            found += usize::from(other == event);
        };
        if trace.has_one_event_per_instant() {
            events.iter().enumerate().for_each(|(position, &other)| offer(position, other));
        } else {
            for position in 0..trace.times().len() {
                events[trace.occurrences_at(position)]
                    .iter()
                    .for_each(|&other| offer(position, other));
            }
        }
        positions.pop();
        positions
    }
}

/// The field that ties a pair's start to its end: the one it names, or the log's own for a span.
pub(crate) fn pairing_field<'a>(pair: &'a Pair, trace: &'a Trace) -> Option<&'a str> {
    let span = pair.start.item.name.strip_suffix("_start");
    let is_span = span.is_some() && span == pair.end.item.name.strip_suffix("_end");
    let implied = trace.span_field().filter(|_| is_span).map(|field| trace.field_name(field));
    pair.by.as_ref().map(|by| by.item.as_str()).or(implied)
}
