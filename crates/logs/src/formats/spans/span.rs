//! A span, whatever format it came in.

use soloist_core::diagnostic::Result;

use super::data::Data;
use crate::about_log;

/// Times are nanoseconds since 1970. A text that is not known is empty.
#[derive(Default)]
pub(super) struct Span {
    pub line: u64,
    pub name: String,
    pub trace_id: String,
    pub span_id: String,
    pub parent_id: String,
    pub start: i64,
    /// `None` while the span is open.
    pub end: Option<i64>,
    pub status: Status,
    /// In small letters, such as `server`.
    pub kind: String,
    /// Its own, and then those of its resource or process.
    pub attributes: Data,
    pub events: Vec<SpanEvent>,
}

/// Something that happened during a span.
pub(super) struct SpanEvent {
    pub name: String,
    pub time: Option<i64>,
    pub attributes: Data,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Unset,
    Ok,
    Error,
}

impl Status {
    /// What a tag of Zipkin or Jaeger tells. Zipkin's `error` holds a message, even an empty one.
    pub fn of_tag(key: &str, value: &str) -> Self {
        match key {
            "error" if !value.eq_ignore_ascii_case("false") => Self::Error,
            "otel.status_code" if value.eq_ignore_ascii_case("error") => Self::Error,
            "otel.status_code" if value.eq_ignore_ascii_case("ok") => Self::Ok,
            _ => Self::Unset,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Unset => "unset",
            Self::Ok => "ok",
            Self::Error => "error",
        }
    }
}

pub(super) fn end_after(start: i64, duration: Option<i64>) -> Result<Option<i64>> {
    let too_late = || about_log("the span ends after the year 2261");
    duration.map(|duration| start.checked_add(duration).ok_or_else(too_late)).transpose()
}
