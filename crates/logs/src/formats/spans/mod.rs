//! Telemetry in JSON: OTLP, Zipkin, Jaeger and HAR.
//!
//! A reader per format turns its own JSON into a [`span::Span`], and `collector` makes the events.

mod collector;
mod data;
mod documents;
mod har;
mod jaeger;
mod keys;
mod otlp;
mod recognise;
mod scalar;
mod span;
mod zipkin;

pub(super) use recognise::recognise;
use soloist_core::diagnostic::Result;

use crate::Format;
use crate::part::Part;
use crate::source::Source;

pub(super) fn read<'a>(
    format: Format,
    source: &mut Source,
    mut whole: Part<'a>,
) -> Result<Part<'a>> {
    recognise::refuse_look_alikes(source.head())?;
    match format {
        Format::Zipkin => zipkin::read(source, &mut whole)?,
        Format::Jaeger => jaeger::read(source, &mut whole)?,
        Format::Har => har::read(source, &mut whole)?,
        _ => otlp::read(source, &mut whole)?,
    }
    Ok(whole)
}
