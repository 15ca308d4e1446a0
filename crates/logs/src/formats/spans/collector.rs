//! Makes events of spans, and counts a span once however often it was sent.

use std::collections::{BTreeMap, HashMap};

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{EventId, Stamp, excerpt};
use soloist_core::wording::counted;

use super::data::{DURATION, Data, in_seconds, set_unit_of_duration};
use super::span::Span;
use crate::about_log;
use crate::part::{Part, Tally};

/// The field that ties a span's start to its end.
const PAIRING: &str = "span";
const KIND: &str = "kind";
const UNNAMED_EVENT: &str = "log";

/// Names the fields that every span has, so that reports show them before its attributes.
pub(super) fn name_fields(part: &mut Part) {
    for name in [PAIRING, "trace_id", "span_id", "parent_id", "status"] {
        part.builder.field(name);
    }
}

#[derive(Default)]
pub(super) struct Collector {
    /// Every span so far, by its value of [`PAIRING`].
    known: HashMap<String, Identity>,
    /// Spans without an end wait, since a finished copy may follow.
    open: BTreeMap<String, Span>,
    resent: Tally,
    untimed_events: Tally,
    /// The spans in which an attribute takes the place of a field of ours.
    own_durations: Tally,
    own_kinds: Tally,
}

/// What two spans of one id must share to be the same. Zipkin's client and server share an id.
#[derive(PartialEq, Eq)]
struct Identity {
    start_event: EventId,
    start: i64,
    kind: String,
}

impl Collector {
    pub fn add(&mut self, mut span: Span, part: &mut Part) -> Result<()> {
        if span.end.is_some_and(|end| end < span.start) {
            let name = excerpt(&span.name);
            return Err(about_log(format!("the span `{name}` ends before it starts")));
        }
        let (pairing, is_new) = self.identify(&span, part)?;
        if !is_new {
            self.resent.add(span.line);
            let Some(earlier) = self.open.remove(&pairing) else { return Ok(()) };
            span.attributes.fill_from(&earlier.attributes);
            span.status = span.status.max(earlier.status);
            if span.events.is_empty() {
                span.events = earlier.events;
            }
        }
        if span.end.is_some() {
            return self.record(&span, &pairing, part);
        }
        self.open.insert(pairing, span);
        Ok(())
    }

    pub fn finish(mut self, part: &mut Part) -> Result<()> {
        for (pairing, span) in std::mem::take(&mut self.open) {
            let outcome = self.record(&span, &pairing, part);
            part.settle(outcome, span.line)?;
        }
        if !self.known.is_empty() && self.own_durations.count == 0 {
            set_unit_of_duration(part);
        }
        part.notes.extend(self.notes());
        Ok(())
    }

    /// The span's value of [`PAIRING`], and whether this is its first copy.
    fn identify(&mut self, span: &Span, part: &mut Part) -> Result<(String, bool)> {
        let Span { name, trace_id, span_id, start, kind, .. } = span;
        let start_event = part.event_with(name, "start")?;
        let identity = Identity { start_event, start: *start, kind: kind.clone() };
        // A span's id is unique only within its trace.
        let mut pairing = format!("{trace_id}/{span_id}");
        if self.known.get(&pairing).is_some_and(|first| *first != identity) {
            pairing = format!("{pairing}/{name}/{kind}/{start}");
        }
        let is_new = self.known.insert(pairing.clone(), identity).is_none();
        Ok((pairing, is_new))
    }

    fn record(&mut self, span: &Span, pairing: &str, part: &mut Part) -> Result<()> {
        let pairing_field = part.builder.field(PAIRING);
        part.builder.pair_spans_by(pairing_field);
        let data = self.data_of(span, part);
        for (suffix, time) in [("start", Some(span.start)), ("end", span.end)] {
            let Some(time) = time else { continue };
            let event = part.event_with(&span.name, suffix)?;
            part.builder.push(Stamp::Date(time), event, span.line)?;
            part.value(pairing_field, pairing);
            data.give(part);
        }
        for event in &span.events {
            if event.time.is_none() {
                self.untimed_events.add(span.line);
            }
            let name = if event.name.is_empty() { UNNAMED_EVENT } else { &event.name };
            let (id, time) = (part.event(name)?, event.time.unwrap_or(span.start));
            part.builder.push(Stamp::Date(time), id, span.line)?;
            part.value(pairing_field, pairing);
            event.attributes.give(part);
            Data::of(&[("span_name", &span.name)], part).give(part);
            data.give(part);
        }
        Ok(())
    }

    fn data_of(&mut self, span: &Span, part: &mut Part) -> Data {
        let fixed = [
            ("trace_id", span.trace_id.as_str()),
            ("span_id", &span.span_id),
            ("parent_id", &span.parent_id),
            ("status", span.status.name()),
        ];
        let mut data = Data::of(&fixed, part);
        data.fill_from(&span.attributes);
        let duration = span.end.map(|end| in_seconds(end.abs_diff(span.start)));
        for (name, value, hidden) in [
            (DURATION, &duration.unwrap_or_default(), &mut self.own_durations),
            (KIND, &span.kind, &mut self.own_kinds),
        ] {
            let Some(field) = part.field(name) else { continue };
            if data.has(field) || span.events.iter().any(|event| event.attributes.has(field)) {
                hidden.add(span.line);
            }
            if !data.has(field) {
                data.add(name, value, part);
            }
        }
        data
    }

    fn notes(&self) -> impl Iterator<Item = Diagnostic> {
        let note = |tally: Tally, noun: &str, cause: fn(String) -> String| {
            let line = tally.first_line?;
            Some(about_log(cause(counted(tally.count as usize, noun))).on_line(line))
        };
        let resent = note(self.resent, "repeat", |repeats| {
            format!("a span that was sent again counts once ({repeats} in all)")
        });
        let untimed = note(self.untimed_events, "event", |events| {
            format!("an event without a time is put at the start of its span ({events} in all)")
        });
        let kinds = note(self.own_kinds, "span", |spans| {
            format!("`{KIND}` is an attribute in {spans}, and the span's kind in any other")
        });
        let durations = note(self.own_durations, "span", |spans| {
            format!(
                "`{DURATION}` is an attribute in {spans}, \
                 and the span's length in seconds in any other"
            )
        });
        let hint = "for lengths alone, measure from NAME_start to NAME_end";
        [resent, untimed, kinds, durations.map(|note| note.hint(hint))].into_iter().flatten()
    }
}
