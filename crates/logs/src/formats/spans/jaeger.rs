//! Jaeger's traces, as its API and its page's download give them. Times are microseconds.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;
use soloist_core::diagnostic::Result;
use soloist_core::time::Unit::Microsecond;

use super::collector::{Collector, name_fields};
use super::data::Data;
use super::documents::{each_object, open, parse};
use super::scalar::{List, Scalar};
use super::span::{Span, SpanEvent, Status, end_after};
use crate::about_log;
use crate::part::Part;
use crate::source::Source;

/// An answer of the API has `data`, a trace has `spans`, and a span on its own has neither.
#[derive(Deserialize)]
struct Envelope<'a> {
    #[serde(borrow)]
    data: List<Envelope<'a>>,
    spans: List<&'a RawValue>,
    processes: Option<BTreeMap<Cow<'a, str>, Process<'a>>>,
}

#[derive(Deserialize)]
struct Process<'a> {
    #[serde(borrow, rename = "serviceName")]
    service: Scalar<'a>,
    tags: List<Tag<'a>>,
}

#[derive(Deserialize)]
struct Tag<'a> {
    #[serde(borrow)]
    key: Scalar<'a>,
    value: Scalar<'a>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written<'a> {
    #[serde(borrow, rename = "traceID")]
    trace_id: Scalar<'a>,
    #[serde(rename = "spanID")]
    span_id: Scalar<'a>,
    #[serde(rename = "parentSpanID")]
    parent_id: Scalar<'a>,
    operation_name: Scalar<'a>,
    references: List<Reference<'a>>,
    start_time: Scalar<'a>,
    duration: Scalar<'a>,
    tags: List<Tag<'a>>,
    logs: List<Log<'a>>,
    #[serde(rename = "processID")]
    process_id: Scalar<'a>,
    process: Option<Process<'a>>,
}

#[derive(Deserialize)]
struct Reference<'a> {
    #[serde(borrow, rename = "refType")]
    relation: Scalar<'a>,
    #[serde(rename = "traceID")]
    trace_id: Scalar<'a>,
    #[serde(rename = "spanID")]
    span_id: Scalar<'a>,
}

#[derive(Deserialize)]
struct Log<'a> {
    #[serde(borrow)]
    timestamp: Scalar<'a>,
    fields: List<Tag<'a>>,
}

/// The data of each process of a trace, by its id.
type Processes<'a> = BTreeMap<&'a str, Data>;

pub(super) fn read(source: &mut Source, part: &mut Part) -> Result<()> {
    name_fields(part);
    let mut collector = Collector::default();
    each_object(source, part, |text, lines, part| {
        let Some(envelope) = open::<Envelope>(text, lines, part)? else { return Ok(()) };
        let is_span = envelope.data.is_none() && envelope.spans.is_none();
        let mut add = |json: &str, processes: &Processes, part: &mut Part| {
            let line = lines.of(json);
            let span = span_of(json, processes, line, part);
            let outcome = span.and_then(|span| collector.add(span, part));
            part.settle(outcome, line).map(drop)
        };
        if is_span {
            return add(text, &Processes::new(), part);
        }
        for trace in envelope.data.iter().flatten().chain([&envelope]) {
            let processes = trace.processes.iter().flatten();
            let processes = processes.map(|(id, process)| (&**id, process.data(part))).collect();
            trace.spans.iter().flatten().try_for_each(|json| add(json.get(), &processes, part))?;
        }
        Ok(())
    })?;
    collector.finish(part)
}

fn span_of(json: &str, processes: &Processes, line: u64, part: &mut Part) -> Result<Span> {
    let written: Written = parse(json)?;
    let (name, span_id) = (written.operation_name.text().into_owned(), written.span_id.id());
    if name.is_empty() || span_id.is_empty() {
        return Err(about_log("the span needs an operationName and a spanID"));
    }
    let start = written.start_time.time("startTime", Microsecond)?;
    let start = start.ok_or_else(|| about_log("the span has no startTime"))?;
    let mut attributes = data_of(&written.tags, part);
    if let Some(process) = &written.process {
        attributes.fill_from(&process.data(part));
    } else if let Some(process) = processes.get(&*written.process_id.text()) {
        attributes.fill_from(process);
    }
    let tags = written.tags.iter().flatten();
    let statuses = tags.map(|tag| Status::of_tag(&tag.key.text(), &tag.value.text()));
    let events = written.logs.iter().flatten().map(|log| log.event(part));
    Ok(Span {
        line,
        name,
        trace_id: written.trace_id.id(),
        span_id,
        parent_id: written.parent().optional_id(),
        start,
        end: end_after(start, written.duration.length("duration", Microsecond)?)?,
        status: statuses.max().unwrap_or_default(),
        kind: value_of(&written.tags, "span.kind").to_lowercase(),
        attributes,
        events: events.collect::<Result<_>>()?,
    })
}

impl<'a> Written<'a> {
    /// The span of this trace that it is a child of, or else one that it follows from.
    fn parent(&self) -> Scalar<'a> {
        let own_trace = self.trace_id.id();
        let references = self.references.iter().flatten();
        let mut near = references.filter(|reference| reference.trace_id.id() == own_trace);
        let child_of = near.clone().find(|reference| reference.relation.text() == "CHILD_OF");
        child_of.or(near.next()).map_or(self.parent_id, |reference| reference.span_id)
    }
}

impl Process<'_> {
    fn data(&self, part: &mut Part) -> Data {
        let mut data = Data::of(&[("service.name", &self.service.text())], part);
        data.fill_from(&data_of(&self.tags, part));
        data
    }
}

impl Log<'_> {
    fn event(&self, part: &mut Part) -> Result<SpanEvent> {
        Ok(SpanEvent {
            name: value_of(&self.fields, "event").into_owned(),
            time: self.timestamp.time("timestamp", Microsecond)?,
            attributes: data_of(&self.fields, part),
        })
    }
}

fn data_of(tags: &List<Tag>, part: &mut Part) -> Data {
    let mut data = Data::default();
    tags.iter().flatten().for_each(|tag| data.add(&tag.key.datum(), &tag.value.datum(), part));
    data
}

fn value_of<'a>(tags: &List<Tag<'a>>, key: &str) -> Cow<'a, str> {
    let tag = tags.iter().flatten().find(|tag| tag.key.text() == key);
    tag.map_or("".into(), |tag| tag.value.text())
}
