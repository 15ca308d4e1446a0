//! Zipkin's spans, version 2. Times are microseconds.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;
use soloist_core::diagnostic::Result;
use soloist_core::time::Unit::Microsecond;

use super::collector::{Collector, name_fields};
use super::data::Data;
use super::documents::{each_object, parse};
use super::scalar::{List, Scalar};
use super::span::{Span, SpanEvent, Status, end_after};
use crate::about_log;
use crate::part::Part;
use crate::source::Source;

/// As Zipkin shows a span without a name.
const UNNAMED: &str = "unknown";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written<'a> {
    #[serde(borrow)]
    trace_id: Scalar<'a>,
    id: Scalar<'a>,
    parent_id: Scalar<'a>,
    name: Scalar<'a>,
    kind: Scalar<'a>,
    timestamp: Scalar<'a>,
    duration: Scalar<'a>,
    shared: Option<bool>,
    local_endpoint: Option<Endpoint<'a>>,
    remote_endpoint: Option<Endpoint<'a>>,
    annotations: List<Annotation<'a>>,
    tags: Option<BTreeMap<Cow<'a, str>, Scalar<'a>>>,
}

#[derive(Deserialize)]
struct Endpoint<'a> {
    #[serde(borrow, rename = "serviceName")]
    service: Scalar<'a>,
}

#[derive(Deserialize)]
struct Annotation<'a> {
    #[serde(borrow)]
    timestamp: Scalar<'a>,
    value: Scalar<'a>,
}

/// What one report tells of a span. The rest may come in reports that have no timestamp.
struct Report {
    span: Span,
    start: Option<i64>,
    duration: Option<i64>,
    /// It is the server's half of an id that its client has too.
    is_shared: bool,
}

pub(super) fn read(source: &mut Source, part: &mut Part) -> Result<()> {
    name_fields(part);
    let mut reports = Vec::new();
    each_object(source, part, |json, lines, part| {
        let line = lines.of(json);
        let report = report_of(json, line, part);
        reports.extend(part.settle(report, line)?);
        Ok(())
    })?;
    let mut collector = Collector::default();
    for report in with_late_data_joined(reports) {
        let line = report.span.line;
        let outcome = report.into_span().and_then(|span| collector.add(span, part));
        part.settle(outcome, line)?;
    }
    collector.finish(part)
}

fn report_of(json: &str, line: u64, part: &mut Part) -> Result<Report> {
    let written: Written = parse(json)?;
    let mut span = Span {
        line,
        name: written.name.text().into_owned(),
        trace_id: written.trace_id.id(),
        span_id: written.id.id(),
        parent_id: written.parent_id.optional_id(),
        kind: written.kind.text().to_lowercase(),
        ..Span::default()
    };
    if span.span_id.is_empty() {
        return Err(about_log("the span has no id"));
    }
    for (key, value) in written.tags.iter().flatten() {
        span.status = span.status.max(Status::of_tag(key, &value.text()));
        span.attributes.add(key, &value.datum(), part);
    }
    let ends =
        [("service.name", written.local_endpoint), ("peer.service", written.remote_endpoint)];
    for (name, endpoint) in ends {
        let Some(Endpoint { service }) = endpoint else { continue };
        span.attributes.fill_from(&Data::of(&[(name, &service.text())], part));
    }
    for annotation in written.annotations.iter().flatten() {
        span.events.push(annotation.event()?);
    }
    Ok(Report {
        span,
        start: written.timestamp.time("timestamp", Microsecond)?,
        duration: written.duration.length("duration", Microsecond)?,
        is_shared: written.shared.unwrap_or(false),
    })
}

impl Annotation<'_> {
    /// OpenTelemetry writes a span event that has attributes as `"NAME":{…}` or `NAME: {…}`.
    fn event(&self) -> Result<SpanEvent> {
        let value = self.value.text();
        let before_attributes = value.split_once('{').filter(|_| value.ends_with('}'));
        let name = before_attributes.and_then(|(name, _)| name.trim_end().strip_suffix([':', '|']));
        Ok(SpanEvent {
            name: name.map_or(&*value, |name| name.trim_matches('"')).to_owned(),
            time: self.timestamp.time("timestamp", Microsecond)?,
            attributes: Data::default(),
        })
    }
}

fn with_late_data_joined(reports: Vec<Report>) -> Vec<Report> {
    let (mut joined, late): (Vec<_>, Vec<_>) =
        reports.into_iter().partition(|report| report.start.is_some());
    if late.is_empty() {
        return joined;
    }
    // Backwards, so that the first of several copies is the one that stays in the map.
    let places: HashMap<_, _> =
        joined.iter().enumerate().rev().map(|(place, report)| (report.key(), place)).collect();
    for report in late {
        match places.get(&report.key()) {
            Some(&place) => joined[place].absorb(report),
            None => joined.push(report),
        }
    }
    joined
}

impl Report {
    fn key(&self) -> (String, String, bool) {
        (self.span.trace_id.clone(), self.span.span_id.clone(), self.is_shared)
    }

    fn absorb(&mut self, late: Self) {
        let span = &mut self.span;
        for (own, other) in [
            (&mut span.name, late.span.name),
            (&mut span.kind, late.span.kind),
            (&mut span.parent_id, late.span.parent_id),
        ] {
            if own.is_empty() {
                *own = other;
            }
        }
        span.status = span.status.max(late.span.status);
        span.attributes.fill_from(&late.span.attributes);
        span.events.extend(late.span.events);
        self.duration = self.duration.or(late.duration);
    }

    fn into_span(self) -> Result<Span> {
        let start = self.start.ok_or_else(|| about_log("the span has no timestamp"))?;
        let mut span = Span { start, end: end_after(start, self.duration)?, ..self.span };
        if span.name.is_empty() {
            span.name = UNNAMED.into();
        }
        Ok(span)
    }
}
