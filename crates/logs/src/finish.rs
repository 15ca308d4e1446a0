//! Makes the log of all that was read: settles times, splits cases and writes the notes.

use std::collections::HashMap;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::time::{Time, Unit};
use soloist_core::trace::{Builder, Case, Trace, excerpt};

use crate::column_names::usual_case_column;
use crate::job::AUTO;
use crate::part::{Part, Tally};
use crate::table::{PERIOD_FIELD, listed};
use crate::times::epoch_unit;
use crate::{Format, Layout, Log, Settings, about_log, about_setting};

pub(crate) fn finish(mut whole: Part, settings: &Settings, layout: &mut Layout) -> Result<Log> {
    let mut notes = whole.notes;
    notes.extend(whole.spellings.settle(&mut whole.builder, settings, layout.delimiter)?);
    if whole.builder.is_empty() {
        return Err(no_events(whole.bad.first.into_iter().next()));
    }
    let named_unit = settings.unit.or(whole.unit);
    let (trace, note_on_unit) = trace_of(whole.builder, named_unit, settings, layout)?;
    let cases = cases(&trace, settings, layout, &mut notes)?;

    let unshown = whole.bad.count - whole.bad.first.len() as u64;
    notes.extend(whole.bad.first.into_iter().map(as_skipped));
    if unshown > 0 {
        notes.push(about_log(format!("skipped {unshown} more, {} in all", whole.bad.count)));
    }
    notes.extend(about_cut_short(whole.cut_short));
    let out_of_order = match &cases {
        Some(cases) => cases.iter().filter_map(|case| case.trace.first_line_out_of_order()).min(),
        None => trace.first_line_out_of_order(),
    };
    // Spans and requests are written when they end, so their order means nothing.
    let is_telemetry =
        matches!(layout.format, Some(Format::Otlp | Format::Zipkin | Format::Jaeger | Format::Har));
    let has_periods = trace.span_field().is_some_and(|own| trace.field_name(own) == PERIOD_FIELD);
    let has_order = !is_telemetry && !has_periods;
    if let Some(line) = out_of_order.filter(|_| has_order) {
        notes.push(about_log("records are out of order, and were sorted by time").on_line(line));
    }
    notes.extend(look_alikes(&trace));
    notes.extend(note_on_unit);
    Ok(Log {
        trace,
        cases,
        layout: layout.clone(),
        skipped: whole.bad.count,
        notes,
        files: Vec::new(),
    })
}

pub(crate) fn no_events(first_bad: Option<Diagnostic>) -> Diagnostic {
    let Some(mut error) = first_bad else { return about_log("the log has no events") };
    error.cause = format!("no record could be read; the first: {}", error.cause);
    error
}

/// With a note if its unit is a guess.
pub(crate) fn trace_of(
    builder: Builder,
    named_unit: Option<Unit>,
    settings: &Settings,
    layout: &Layout,
) -> Result<(Trace, Option<Diagnostic>)> {
    let epoch_unit = named_unit.is_none().then(|| epoch_unit(&builder)).flatten();
    let unit = named_unit.or(epoch_unit);
    let trace = builder.finish(unit.unwrap_or_default())?;
    let note = match (trace.clock().origin, unit) {
        (None, None) => doubt_about_unit(&trace, layout),
        (Some(_), _) => settings.unit.map(|_| about_setting("--unit has no effect on dates")),
        (None, Some(_)) => epoch_unit.map(|unit| about_epoch(&trace, unit)),
    };
    Ok((trace, note))
}

pub(crate) fn as_skipped(mut error: Diagnostic) -> Diagnostic {
    error.cause = format!("skipped: {}", error.cause);
    error.hint = None;
    error
}

pub(crate) fn about_cut_short(cut_short: Tally) -> Option<Diagnostic> {
    let cause = match cut_short.count {
        1 => "the record is cut short; it counts with what it has".into(),
        count => format!("the first of {count} records cut short; they count with what they have"),
    };
    Some(about_log(cause).on_line(cut_short.first_line?))
}

pub(crate) fn cases(
    trace: &Trace,
    settings: &Settings,
    layout: &mut Layout,
    notes: &mut Vec<Diagnostic>,
) -> Result<Option<Vec<Case>>> {
    let is_xes = layout.format == Some(Format::Xes);
    if layout.case_column.is_none() {
        layout.case_column = usual_case_column(trace.field_names()).map(str::to_owned);
    }
    let name = match (settings.case.as_deref(), layout.case_column.as_deref()) {
        _ if settings.one_trace => return Ok(None),
        (None, Some(usual)) if is_xes => usual,
        (None, usual) => {
            notes.extend(usual.filter(|_| !layout.columns.is_empty()).map(|usual| {
                about_log(format!(
                    "the log is read as one trace, though `{}` may name cases",
                    excerpt(usual)
                ))
                .hint("--case auto checks each case by itself; --one-trace keeps the log whole")
            }));
            return Ok(None);
        }
        // A table has found the user's column already, perhaps by its number.
        (Some(given), Some(found)) if given == AUTO || !layout.columns.is_empty() => found,
        (Some(given), _) => given,
    };
    let field = trace.field(name).ok_or_else(|| {
        let error = match name {
            AUTO => about_setting("no field has one of the usual names for cases"),
            _ => about_setting(format!("the log has no field `{}` to name cases", excerpt(name))),
        };
        match trace.field_names().next() {
            Some(_) => error.hint(format!("give --case one of {}", listed(trace.field_names()))),
            None => error.hint("its events carry no data, so leave out --case"),
        }
    })?;
    layout.case_column = Some(trace.field_name(field).to_owned());
    trace.cases(field).map(Some)
}

/// Two names that a reader would take for one event.
pub(crate) fn look_alikes(trace: &Trace) -> Option<Diagnostic> {
    let mut seen = HashMap::new();
    let mut words = trace.names().filter(|name| name.len() > 2);
    let (one, other) = words.find_map(|name| {
        Some((seen.insert(name.trim_end_matches('.').to_lowercase(), name)?, name))
    })?;
    let cause = format!("`{}` and `{}` are different events", excerpt(one), excerpt(other));
    Some(about_log(cause).hint("a formula can take either with `|`"))
}

fn about_epoch(trace: &Trace, unit: Unit) -> Diagnostic {
    let example = trace.show_position(trace.times().len() / 2);
    about_log(format!("times such as {example} are read as {}s since 1970", unit.word()))
        .hint(format!("--unit {} confirms that; another --unit corrects it", unit.symbol()))
}

/// Numbers are seconds unless the user says otherwise, and some clearly are not.
fn doubt_about_unit(trace: &Trace, layout: &Layout) -> Option<Diagnostic> {
    let whole = |time: Time| time.0 / trace.clock().ticks_per_unit;
    let ends = [whole(trace.first_time()), whole(trace.last_time())];
    let all_within = |low: u64, high: u64| ends.iter().all(|time| (low..high).contains(time));
    let doubt = |what: &str, flag: &str| {
        let cause = format!(
            "times such as {} are read as seconds, but look like {what}",
            trace.show_position(0)
        );
        about_log(cause).hint(format!("if so, give {flag}; if not, --unit s"))
    };
    let column = layout.time_column.as_ref()?.to_lowercase();
    let looks_like_date = |scale: u64| {
        let is_day =
            |day: u64| (1..=12).contains(&(day / 100 % 100)) && (1..=31).contains(&(day % 100));
        all_within(19_950_000 * scale, 21_000_000 * scale)
            && ends.iter().all(|time| is_day(time / scale))
    };
    if looks_like_date(1) {
        Some(doubt("dates", "--time-format %Y%m%d"))
    } else if looks_like_date(1_000_000) {
        Some(doubt("dates", "--time-format %Y%m%d%H%M%S"))
    } else {
        // A spreadsheet counts days from 1900.
        let may_be_days = column.contains("date")
            || column.contains("stamp")
            || trace.clock().ticks_per_unit > 1000;
        (may_be_days && all_within(34_700, 55_000))
            .then(|| doubt("a spreadsheet's day numbers", "--unit d"))
    }
}
