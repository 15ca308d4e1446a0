//! OpenTelemetry's spans and logs in OTLP/JSON, also as Tempo, Grafana and Jaeger wrap them.

mod attributes;
mod logs;
mod spans;

use attributes::{Attribute, data_of};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use soloist_core::diagnostic::Result;
use soloist_core::wording::counted;

use super::collector::{Collector, name_fields};
use super::documents::{each_object, open};
use super::scalar::List;
use crate::about_log;
use crate::formats::json::values::Lines;
use crate::part::{Part, Tally};
use crate::source::Source;

/// An export, a wrapper around one, or one resource of it. Writers differ on which they give.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Envelope<'a> {
    #[serde(borrow, rename = "trace", alias = "result")]
    wrapped: Option<Box<Envelope<'a>>>,
    #[serde(alias = "resource_spans", alias = "batches")]
    resource_spans: List<Envelope<'a>>,
    #[serde(alias = "resource_logs")]
    resource_logs: List<Envelope<'a>>,
    #[serde(alias = "resource_metrics", alias = "resourceProfiles")]
    resource_metrics: Option<IgnoredAny>,
    resource: Option<Resource<'a>>,
    #[serde(alias = "scope_spans")]
    #[serde(alias = "instrumentationLibrarySpans", alias = "instrumentation_library_spans")]
    scope_spans: List<Scope<'a>>,
    #[serde(alias = "scope_logs")]
    #[serde(alias = "instrumentationLibraryLogs", alias = "instrumentation_library_logs")]
    scope_logs: List<Scope<'a>>,
}

#[derive(Deserialize)]
struct Resource<'a> {
    #[serde(borrow)]
    attributes: List<Attribute<'a>>,
}

/// Records are parsed one by one, so that a bad one has a line and costs no other.
#[derive(Deserialize)]
struct Scope<'a> {
    #[serde(borrow)]
    spans: List<&'a RawValue>,
    #[serde(rename = "logRecords", alias = "log_records", alias = "logs")]
    log_records: List<&'a RawValue>,
}

impl Envelope<'_> {
    fn is_otlp(&self) -> bool {
        self.wrapped.as_ref().is_some_and(|wrapped| wrapped.is_otlp())
            || self.resource_spans.is_some()
            || self.resource_logs.is_some()
            || self.resource_metrics.is_some()
            || self.scope_spans.is_some()
            || self.scope_logs.is_some()
    }
}

pub(super) fn read(source: &mut Source, part: &mut Part) -> Result<()> {
    let mut reader = Reader::default();
    each_object(source, part, |text, lines, part| {
        let Some(envelope) = open::<Envelope>(text, lines, part)? else { return Ok(()) };
        let line = lines.of(text);
        // An export with nothing in it is written as `{}`.
        if !envelope.is_otlp() && text.contains(':') {
            let error = about_log("the object has neither resourceSpans nor resourceLogs")
                .hint("--input-format json reads other JSON as a table");
            return part.bad.report(error.on_line(line));
        }
        if envelope.resource_metrics.is_some() {
            reader.metrics.add(line);
        }
        reader.add(&envelope, lines, part)
    })?;
    reader.finish(part)
}

#[derive(Default)]
struct Reader {
    collector: Collector,
    metrics: Tally,
}

impl Reader {
    fn add(&mut self, envelope: &Envelope, lines: &mut Lines, part: &mut Part) -> Result<()> {
        let resources = envelope.resource_spans.iter().chain(&envelope.resource_logs).flatten();
        for inner in resources.chain(envelope.wrapped.as_deref()) {
            self.add(inner, lines, part)?;
        }
        let resource = envelope.resource.as_ref().map(|own| data_of(&own.attributes, part));
        let resource = resource.unwrap_or_default();
        if envelope.scope_spans.is_some() {
            name_fields(part);
        }
        for scope in envelope.scope_spans.iter().chain(&envelope.scope_logs).flatten() {
            for json in scope.spans.iter().flatten() {
                let line = lines.of(json.get());
                let span = spans::span_of(json.get(), &resource, line, part);
                let outcome = span.and_then(|span| self.collector.add(span, part));
                part.settle(outcome, line)?;
            }
            for json in scope.log_records.iter().flatten() {
                let line = lines.of(json.get());
                let outcome = logs::add(json.get(), &resource, line, part);
                part.settle(outcome, line)?;
            }
        }
        Ok(())
    }

    fn finish(self, part: &mut Part) -> Result<()> {
        self.collector.finish(part)?;
        let Some(line) = self.metrics.first_line else { return Ok(()) };
        if part.builder.is_empty() && part.bad.count == 0 {
            return Err(about_log("these are OTLP metrics or profiles, which are not events")
                .hint("export spans or logs, or write the measurements as a table"));
        }
        let exports = counted(self.metrics.count as usize, "export");
        let cause = format!("metrics and profiles are left out ({exports})");
        part.notes.push(about_log(cause).on_line(line));
        Ok(())
    }
}
