//! One span of OTLP.

use serde::Deserialize;
use soloist_core::diagnostic::Result;
use soloist_core::time::Unit::Nanosecond;

use super::attributes::{Attribute, data_of};
use crate::about_log;
use crate::formats::spans::data::Data;
use crate::formats::spans::documents::parse;
use crate::formats::spans::scalar::{List, Scalar};
use crate::formats::spans::span::{Span, SpanEvent, Status};
use crate::part::Part;

/// By their numbers. 0 is a kind that is not known.
const KINDS: [&str; 6] = ["", "internal", "server", "client", "producer", "consumer"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written<'a> {
    #[serde(borrow)]
    name: Scalar<'a>,
    #[serde(alias = "trace_id")]
    trace_id: Scalar<'a>,
    #[serde(alias = "span_id")]
    span_id: Scalar<'a>,
    #[serde(alias = "parent_span_id")]
    parent_span_id: Scalar<'a>,
    #[serde(alias = "start_time_unix_nano")]
    start_time_unix_nano: Scalar<'a>,
    #[serde(alias = "end_time_unix_nano")]
    end_time_unix_nano: Scalar<'a>,
    kind: Scalar<'a>,
    status: Option<WrittenStatus<'a>>,
    attributes: List<Attribute<'a>>,
    events: List<WrittenEvent<'a>>,
}

#[derive(Deserialize)]
struct WrittenStatus<'a> {
    #[serde(borrow)]
    code: Scalar<'a>,
}

#[derive(Deserialize)]
struct WrittenEvent<'a> {
    #[serde(borrow)]
    name: Scalar<'a>,
    #[serde(rename = "timeUnixNano", alias = "time_unix_nano")]
    time: Scalar<'a>,
    attributes: List<Attribute<'a>>,
}

pub(super) fn span_of(json: &str, resource: &Data, line: u64, part: &mut Part) -> Result<Span> {
    let written: Written = parse(json)?;
    let (name, span_id) = (written.name.text().into_owned(), written.span_id.id());
    if name.is_empty() || span_id.is_empty() {
        return Err(about_log("the span needs a name and a spanId"));
    }
    let start = written.start_time_unix_nano.time("startTimeUnixNano", Nanosecond)?;
    let mut attributes = data_of(&written.attributes, part);
    attributes.fill_from(resource);
    let events = written.events.iter().flatten().map(|event| event_of(event, part));
    Ok(Span {
        line,
        name,
        trace_id: written.trace_id.id(),
        span_id,
        parent_id: written.parent_span_id.optional_id(),
        start: start.ok_or_else(|| about_log("the span has no startTimeUnixNano"))?,
        end: written.end_time_unix_nano.time("endTimeUnixNano", Nanosecond)?,
        status: written.status.map_or(Status::Unset, |status| status_of(&status.code.text())),
        kind: kind_of(&written.kind.text()).into(),
        attributes,
        events: events.collect::<Result<_>>()?,
    })
}

fn event_of(written: &WrittenEvent, part: &mut Part) -> Result<SpanEvent> {
    Ok(SpanEvent {
        name: written.name.text().into_owned(),
        time: written.time.time("timeUnixNano", Nanosecond)?,
        attributes: data_of(&written.attributes, part),
    })
}

fn status_of(code: &str) -> Status {
    match code.to_ascii_uppercase().trim_start_matches("STATUS_CODE_") {
        "1" | "OK" => Status::Ok,
        "2" | "ERROR" => Status::Error,
        _ => Status::Unset,
    }
}

fn kind_of(written: &str) -> &'static str {
    let name = written.trim_start_matches("SPAN_KIND_");
    let by_number = written.parse().ok().and_then(|number: usize| KINDS.get(number));
    let by_name = || KINDS.iter().find(|kind| kind.eq_ignore_ascii_case(name));
    by_number.or_else(by_name).unwrap_or(&"")
}
