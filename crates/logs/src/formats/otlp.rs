//! OpenTelemetry traces in OTLP/JSON, whole or one export to a line.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;
use soloist_core::diagnostic::Result;
use soloist_core::number::Ratio;
use soloist_core::time::Unit;
use soloist_core::trace::{FieldId, Stamp, excerpt};
use soloist_core::wording::counted;

use super::json::is_one_per_line;
use super::json::values::{Lines, datum_of, syntax_error, text_of, top_values};
use crate::part::Part;
use crate::source::{Cut, MAX_DOCUMENT_BYTES, Source};
use crate::{about_log, blocks};

const DURATION: &str = "duration";

#[derive(Deserialize)]
struct Export<'a> {
    #[serde(
        borrow,
        default,
        rename = "resourceSpans",
        alias = "resource_spans",
        alias = "batches"
    )]
    resources: Vec<ResourceSpans<'a>>,
}

#[derive(Deserialize)]
struct ResourceSpans<'a> {
    #[serde(borrow)]
    resource: Option<Resource<'a>>,
    #[serde(
        borrow,
        default,
        rename = "scopeSpans",
        alias = "scope_spans",
        alias = "instrumentationLibrarySpans"
    )]
    scopes: Vec<ScopeSpans<'a>>,
}

#[derive(Deserialize)]
struct Resource<'a> {
    #[serde(borrow, default)]
    attributes: Vec<Attribute<'a>>,
}

#[derive(Deserialize)]
struct ScopeSpans<'a> {
    /// Parsed one by one, so that a bad span has a line and costs no other.
    #[serde(borrow, default)]
    spans: Vec<&'a RawValue>,
}

type Scalar<'a> = Option<&'a RawValue>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Span<'a> {
    #[serde(borrow)]
    name: Scalar<'a>,
    #[serde(borrow, alias = "trace_id")]
    trace_id: Scalar<'a>,
    #[serde(borrow, alias = "span_id")]
    span_id: Scalar<'a>,
    #[serde(borrow, alias = "parent_span_id")]
    parent_span_id: Scalar<'a>,
    #[serde(borrow, alias = "start_time_unix_nano")]
    start_time_unix_nano: Scalar<'a>,
    #[serde(borrow, alias = "end_time_unix_nano")]
    end_time_unix_nano: Scalar<'a>,
    #[serde(borrow)]
    status: Option<Status<'a>>,
    #[serde(borrow, default)]
    attributes: Vec<Attribute<'a>>,
}

#[derive(Deserialize)]
struct Status<'a> {
    #[serde(borrow)]
    code: Scalar<'a>,
}

#[derive(Deserialize)]
struct Attribute<'a> {
    #[serde(borrow)]
    key: Cow<'a, str>,
    #[serde(borrow)]
    value: Option<AnyValue<'a>>,
}

#[derive(Deserialize)]
struct AnyValue<'a> {
    #[serde(
        borrow,
        alias = "stringValue",
        alias = "intValue",
        alias = "doubleValue",
        alias = "boolValue"
    )]
    #[serde(
        alias = "string_value",
        alias = "int_value",
        alias = "double_value",
        alias = "bool_value"
    )]
    scalar: Scalar<'a>,
}

type Data<'a> = Vec<(FieldId, Cow<'a, str>)>;

pub(super) fn is_export(head: &str) -> bool {
    let start = &head[..head.floor_char_boundary(4096)];
    ["\"resourceSpans\"", "\"resource_spans\"", "\"scopeSpans\""]
        .iter()
        .any(|key| start.contains(key))
}

pub(super) fn read<'a>(source: &mut Source, mut whole: Part<'a>) -> Result<Part<'a>> {
    let head = source.head();
    // An export may be longer than the head, which then shows no line end.
    if is_one_per_line(source.head_lines()) || head.starts_with('{') && !head.contains('\n') {
        let cut = Cut { longest_record: MAX_DOCUMENT_BYTES, ..Cut::LINES };
        return blocks::read(source, cut, whole, &|block, part| {
            for (line, text) in (1..).zip(block.lines()).filter(|(_, text)| !text.trim().is_empty())
            {
                add_export(text, &mut Lines::new(text, line), part)?;
            }
            part.lines = crate::count_lines(block);
            Ok(())
        });
    }
    let mut document = String::new();
    source.next_block(Cut::NEVER, &mut document)?;
    let mut lines = Lines::new(&document, 1);
    for export in top_values(&document)? {
        add_export(export, &mut lines, &mut whole)?;
    }
    Ok(whole)
}

fn add_export(text: &str, lines: &mut Lines, part: &mut Part) -> Result<()> {
    let export = serde_json::from_str::<Export>(text).map_err(|error| syntax_error(&error));
    let line = lines.of(text)
        + export.as_ref().err().and_then(|error| error.line).map_or(0, |line| line - 1);
    for resource in part.settle(export, line)?.into_iter().flat_map(|export| export.resources) {
        let mut shared = Data::new();
        add_attributes(
            resource.resource.iter().flat_map(|resource| &resource.attributes),
            &mut shared,
            part,
        );
        for span in resource.scopes.iter().flat_map(|scope| &scope.spans) {
            let line = lines.of(span.get());
            let outcome = add_span(span.get(), &shared, line, part);
            part.settle(outcome, line)?;
        }
    }
    Ok(())
}

fn add_span(text: &str, shared: &Data, line: u64, part: &mut Part) -> Result<()> {
    let span: Span = serde_json::from_str(text).map_err(|error| syntax_error(&error))?;
    let (name, span_id) = (scalar(span.name), scalar(span.span_id).to_lowercase());
    if name.is_empty() || span_id.is_empty() {
        return Err(about_log("the span needs a name and a spanId"));
    }
    let start = time(span.start_time_unix_nano, "startTimeUnixNano")?;
    let start = start.ok_or_else(|| about_log("the span has no startTimeUnixNano"))?;
    let end = time(span.end_time_unix_nano, "endTimeUnixNano")?;
    if end.is_some_and(|end| end < start) {
        return Err(about_log(format!("the span `{}` ends before it starts", excerpt(&name))));
    }
    // A span's id is unique only within its trace.
    let (pairing, trace_id) = (part.builder.field("span"), scalar(span.trace_id).to_lowercase());
    part.builder.pair_spans_by(pairing);
    let mut data: Data = vec![(pairing, format!("{trace_id}/{span_id}").into())];
    let status = match &*scalar(span.status.and_then(|status| status.code)) {
        "1" | "STATUS_CODE_OK" => "ok",
        "2" | "STATUS_CODE_ERROR" => "error",
        _ => "unset",
    };
    let parent_id = scalar(span.parent_span_id).to_lowercase();
    for (name, value) in [
        ("trace_id", &*trace_id),
        ("span_id", &span_id),
        ("parent_id", &parent_id),
        ("status", status),
    ] {
        data.extend(part.field(name).map(|field| (field, value.into())));
    }
    add_attributes(span.attributes.iter(), &mut data, part);
    add_duration(end.map(|end| end - start), &mut data, shared, line, part);
    // A span that is still open has no end.
    for (suffix, time) in [("start", Some(start)), ("end", end)] {
        if let Some(time) = time {
            let event = part.event_with(&name, suffix)?;
            part.builder.push(Stamp::Date(time), event, line)?;
            // A span's own attribute hides its resource's.
            data.iter().chain(shared).for_each(|(field, value)| part.value(*field, value));
        }
    }
    Ok(())
}

/// In seconds. An attribute of that name keeps its place.
fn add_duration(
    nanoseconds: Option<i64>,
    data: &mut Data,
    shared: &Data,
    line: u64,
    part: &mut Part,
) {
    let Some(field) = part.field(DURATION) else { return };
    if data.iter().chain(shared).any(|datum| datum.0 == field) {
        part.own_durations.add(line);
    } else if let Some(nanoseconds) = nanoseconds {
        let seconds = Ratio::new(nanoseconds as u128, Unit::Second.nanoseconds().into());
        data.push((field, seconds.to_string().into()));
    }
}

/// `duration` has a known unit only if no attribute has taken its place.
pub(super) fn settle_durations(mut whole: Part) -> Part {
    match whole.own_durations.first_line {
        None if whole.job.wants(DURATION) => {
            let field = whole.builder.field(DURATION);
            whole.builder.set_unit(field, Unit::Second);
        }
        None => {}
        Some(line) => {
            let cause = format!(
                "`{DURATION}` is an attribute in {}, and the span's length in seconds in any other",
                counted(whole.own_durations.count as usize, "span")
            );
            whole.notes.push(
                about_log(cause)
                    .on_line(line)
                    .hint("for lengths alone, measure from NAME_start to NAME_end"),
            );
        }
    }
    whole
}

fn add_attributes<'s, 'a: 's>(
    attributes: impl Iterator<Item = &'s Attribute<'a>>,
    data: &mut Data<'a>,
    part: &mut Part,
) {
    for Attribute { key, value } in attributes {
        data.extend(
            part.field(key).zip(
                value.as_ref().and_then(|value| value.scalar).map(|value| datum_of(value.get())),
            ),
        );
    }
}

fn scalar(value: Scalar<'_>) -> Cow<'_, str> {
    value.map_or("".into(), |value| text_of(value.get()))
}

/// Nanoseconds since 1970. The format writes a missing time as 0.
fn time(value: Scalar, key: &str) -> Result<Option<i64>> {
    let text = scalar(value);
    match Stamp::number(&text) {
        _ if text.is_empty() => Ok(None),
        Some(Ok(Stamp::Number { digits, decimals: 0 })) if i64::try_from(digits).is_ok() => {
            Ok((digits > 0).then_some(digits as i64))
        }
        _ => Err(about_log(format!("{key} is `{}`, not a number of nanoseconds", excerpt(&text)))),
    }
}

/// The format of telemetry that a JSON text starts in, if any.
pub(super) fn recognise(head: &str) -> Option<crate::Format> {
    is_export(head).then_some(crate::Format::Otlp)
}

pub(super) fn read_any<'a>(
    _: crate::Format,
    source: &mut Source,
    whole: Part<'a>,
) -> Result<Part<'a>> {
    read(source, whole).map(settle_durations)
}
