//! Tells the formats of telemetry from each other, and from tables in JSON, by their keys.

use soloist_core::diagnostic::Result;

use super::keys::{self, Key};
use crate::{Format, about_log};

/// The first objects may be empty, or be the late parts of spans.
const OBJECTS_TO_RECOGNISE: usize = 5;

const OTLP_LISTS: [&str; 12] = [
    "resourceSpans",
    "resource_spans",
    "scopeSpans",
    "scope_spans",
    "instrumentationLibrarySpans",
    "instrumentation_library_spans",
    "resourceLogs",
    "resource_logs",
    "scopeLogs",
    "resourceMetrics",
    "resource_metrics",
    "resourceProfiles",
];

const ZIPKIN_KEYS: [&str; 12] = [
    "traceId",
    "parentId",
    "id",
    "kind",
    "name",
    "timestamp",
    "duration",
    "debug",
    "shared",
    "remoteEndpoint",
    "annotations",
    "tags",
];

/// The format of telemetry that a JSON text starts in, if any.
pub(in crate::formats) fn recognise(head: &str) -> Option<Format> {
    first_objects(head).find_map(|object| match () {
        () if object.is_otlp() => Some(Format::Otlp),
        () if object.is_jaeger() => Some(Format::Jaeger),
        () if object.is_zipkin() || object.is_zipkin_v1() => Some(Format::Zipkin),
        () if object.is_har() => Some(Format::Har),
        // Claimed so that it is refused by name. As a table it would be misread.
        () if object.is_chrome_trace() => Some(Format::Otlp),
        () => None,
    })
}

pub(super) fn refuse_look_alikes(head: &str) -> Result<()> {
    if first_objects(head).any(|object| object.is_chrome_trace()) {
        return Err(about_log("this is Chrome's trace-event format, whose spans are not read")
            .hint(
                "read each entry as one event, such as \"load B\", with \
             --input-format json --time-column ts --unit us --event-column name+ph",
            ));
    }
    if first_objects(head).any(|object| object.is_zipkin_v1()) {
        return Err(about_log("these are Zipkin's spans of version 1, and only version 2 is read")
            .hint("export them from /api/v2/traces"));
    }
    Ok(())
}

fn first_objects(head: &str) -> impl Iterator<Item = Object<'_>> {
    keys::by_object(head).take(OBJECTS_TO_RECOGNISE).map(Object)
}

struct Object<'a>(Vec<Key<'a>>);

impl Object<'_> {
    fn value(&self, depth: usize, name: &str) -> Option<&str> {
        self.0.iter().find(|key| key.depth == depth && key.name == name).map(|key| key.value)
    }

    fn has(&self, depth: usize, names: &[&str]) -> bool {
        names.iter().all(|name| self.value(depth, name).is_some())
    }

    fn is_otlp(&self) -> bool {
        self.0.iter().any(|key| OTLP_LISTS.contains(&key.name) && key.value.starts_with('['))
    }

    fn is_jaeger(&self) -> bool {
        let counts_time = |depth| self.value(depth, "startTime").is_some_and(is_microseconds);
        let is_span = |depth| self.has(depth, &["traceID", "spanID", "operationName"]);
        let is_in_trace = |depth| self.has(depth - 1, &["spans"]) && is_span(depth);
        is_in_trace(3) || is_in_trace(2) || is_span(1) && counts_time(1)
    }

    /// A service's own log may have a `traceId`, an `id` and a `timestamp` as well.
    fn is_zipkin(&self) -> bool {
        let mut own_keys = self.0.iter().filter(|key| key.depth == 1);
        let is_plain_span = own_keys.all(|key| ZIPKIN_KEYS.contains(&key.name))
            && self.value(1, "timestamp").is_some_and(is_microseconds);
        self.has(1, &["traceId", "id"]) && (self.has(1, &["localEndpoint"]) || is_plain_span)
    }

    fn is_zipkin_v1(&self) -> bool {
        self.has(1, &["traceId", "id"])
            && (self.has(1, &["binaryAnnotations"])
                || self.has(1, &["annotations"]) && self.has(2, &["endpoint", "value"]))
    }

    /// The pages may fill the head, and an archive may have no entries.
    fn is_har(&self) -> bool {
        self.has(1, &["log"])
            && (self.has(3, &["startedDateTime"]) || self.has(2, &["creator", "entries"]))
    }

    fn is_chrome_trace(&self) -> bool {
        let is_phase = |value: &str| matches!(value.as_bytes(), [b'"', _, b'"', ..]);
        let is_entry = self.value(1, "ph").is_some_and(is_phase)
            && (self.has(1, &["pid"]) || self.has(1, &["ts", "name"]));
        self.has(1, &["traceEvents"]) || is_entry
    }
}

/// Since 1970, any date from 2001 on has 16 digits.
fn is_microseconds(value: &str) -> bool {
    value.trim_start_matches('"').bytes().take_while(u8::is_ascii_digit).count() == 16
}
