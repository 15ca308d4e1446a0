//! Finds the occurrences that an event of a formula names.

use crate::syntax::ast::{Argument, Pair, Pattern};
use crate::trace::{EventId, FieldId, Trace, ValueId};

/// A pattern in the numbers of one trace.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Matcher {
    /// `None` if the trace lacks the name, or a field or value that the pattern needs.
    event: Option<EventId>,
    required: Vec<(FieldId, ValueId)>,
    /// The field that each variable stands in, and the variable's place in a key. By place.
    keyed: Vec<(FieldId, usize)>,
}

impl Matcher {
    /// `variables` gives the order of a key. Any other variable matches anything.
    pub fn new(trace: &Trace, pattern: &Pattern, variables: &[&str]) -> Self {
        let resolve = || {
            let mut matcher = Self { event: Some(trace.event(&pattern.name)?), ..Self::default() };
            for (field, argument) in &pattern.arguments {
                match argument {
                    Argument::Value(value) => {
                        matcher.required.push((trace.field(field)?, trace.value(value)?))
                    }
                    Argument::Variable(name)
                        if let Some(place) = variables.iter().position(|known| known == name) =>
                    {
                        matcher.keyed.push((trace.field(field)?, place));
                    }
                    Argument::Variable(_) | Argument::Anything => {}
                }
            }
            matcher.keyed.sort_by_key(|&(_, place)| place);
            Some(matcher)
        };
        resolve().unwrap_or_default()
    }

    /// The event, if its name alone decides a match.
    pub fn plain_event(&self) -> Option<EventId> {
        self.event.filter(|_| self.required.is_empty() && self.keyed.is_empty())
    }

    /// Whether the occurrence matches. If so, `key` holds the values that it gives the variables.
    #[inline]
    pub fn matches(&self, trace: &Trace, occurrence: usize, key: &mut Vec<ValueId>) -> bool {
        if Some(trace.events()[occurrence]) != self.event {
            return false;
        }
        key.clear();
        self.required.iter().all(|&(field, value)| trace.datum(occurrence, field) == Some(value))
            && self.keyed.iter().all(|&(field, place)| {
                trace.datum(occurrence, field).is_some_and(|value| {
                    if place == key.len() {
                        key.push(value);
                    }
                    key[place] == value
                })
            })
    }

    /// Calls `visit` with the position, occurrence and key of each match, in order.
    pub fn for_each(&self, trace: &Trace, mut visit: impl FnMut(usize, usize, &[ValueId])) {
        let mut key = Vec::new();
        for position in self.event.map_or(0..0, |_| 0..trace.times().len()) {
            for occurrence in trace.occurrences_at(position) {
                if self.matches(trace, occurrence, &mut key) {
                    visit(position, occurrence, &key);
                }
            }
        }
    }

    /// The position of each match, with repeats.
    pub fn positions(&self, trace: &Trace) -> Vec<u32> {
        let Some(event) = self.plain_event() else {
            let mut positions = Vec::new();
            self.for_each(trace, |position, _, _| positions.push(position as u32));
            return positions;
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
