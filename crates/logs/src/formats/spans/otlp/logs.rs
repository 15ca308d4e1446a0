//! One log record of OTLP, with the event and the data of a line log.

use serde::Deserialize;
use soloist_core::diagnostic::Result;
use soloist_core::time::Unit::Nanosecond;
use soloist_core::trace::Stamp;

use super::attributes::{AnyValue, Attribute, data_of};
use crate::about_log;
use crate::formats::spans::data::Data;
use crate::formats::spans::documents::parse;
use crate::formats::spans::scalar::{List, Scalar};
use crate::part::Part;

/// Each has four severity numbers, from 1 on.
const LEVELS: [&str; 6] = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];
const NO_LEVEL: &str = "line";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written<'a> {
    #[serde(borrow, alias = "time_unix_nano")]
    time_unix_nano: Scalar<'a>,
    #[serde(alias = "observed_time_unix_nano")]
    observed_time_unix_nano: Scalar<'a>,
    #[serde(alias = "severity_number")]
    severity_number: Scalar<'a>,
    #[serde(alias = "severity_text")]
    severity_text: Scalar<'a>,
    #[serde(alias = "event_name")]
    event_name: Scalar<'a>,
    #[serde(alias = "trace_id")]
    trace_id: Scalar<'a>,
    #[serde(alias = "span_id")]
    span_id: Scalar<'a>,
    body: Option<AnyValue<'a>>,
    attributes: List<Attribute<'a>>,
}

pub(super) fn add(json: &str, resource: &Data, line: u64, part: &mut Part) -> Result<()> {
    let written: Written = parse(json)?;
    let (time, level) = (written.time()?, written.level());
    let event = part.event(level.as_deref().unwrap_or(NO_LEVEL))?;
    part.builder.push(Stamp::Date(time), event, line)?;
    written.data(level.as_deref(), part).give(part);
    data_of(&written.attributes, part).give(part);
    resource.give(part);
    Ok(())
}

impl Written<'_> {
    /// A record that has no time of its own takes the time at which it was collected.
    fn time(&self) -> Result<i64> {
        let own = self.time_unix_nano.time("timeUnixNano", Nanosecond)?;
        let observed = self.observed_time_unix_nano.time("observedTimeUnixNano", Nanosecond)?;
        own.or(observed).ok_or_else(|| about_log("the log record has no timeUnixNano"))
    }

    /// The number comes first, since it means the same for every logger.
    fn level(&self) -> Option<String> {
        let standard = standard_level(&self.severity_number.text()).map(str::to_owned);
        let own = self.severity_text.text().to_uppercase();
        standard.or(Some(own).filter(|own| !own.is_empty()))
    }

    fn data(&self, level: Option<&str>, part: &mut Part) -> Data {
        let fixed = [
            ("level", level.unwrap_or_default()),
            ("trace_id", &self.trace_id.optional_id()),
            ("span_id", &self.span_id.optional_id()),
            ("event_name", &self.event_name.text()),
        ];
        let mut data = Data::of(&fixed, part);
        match &self.body {
            Some(body) if body.is_map() => data.fill_from(&body.members(part)),
            Some(body) => body.add_to(&mut data, "message", part),
            None => {}
        }
        data
    }
}

/// From `17`, or from its name `SEVERITY_NUMBER_ERROR`.
fn standard_level(severity: &str) -> Option<&'static str> {
    match severity.strip_prefix("SEVERITY_NUMBER_") {
        Some(name) => LEVELS.into_iter().find(|level| name.starts_with(level)),
        None => LEVELS.get(severity.parse::<usize>().ok()?.checked_sub(1)? / 4).copied(),
    }
}
