//! A plot of an aggregate's value against its bound.

use soloist_core::diagnostic::Result;
use soloist_core::direct::Reading;
use soloist_core::math::Math;

use super::sheet::Sheet;
use crate::bound::{BoundLine, rounded};
use crate::checked::{CheckedProperty, Selection};
use crate::frame::RowKind;
use crate::scene::{Font, Ink, Paint, Shape};
use crate::view::Focus;

const HEIGHT: f64 = 58.0;
/// Room for the selected value, which is written over its dot.
const HEADROOM: f64 = 17.0;

/// The values within a column.
struct Sample {
    x: f64,
    low: f64,
    high: f64,
    is_event: bool,
    /// The window is short, so the value may not decide the verdict.
    is_short: bool,
}

pub fn draw(
    sheet: &mut Sheet,
    checked: &mut CheckedProperty,
    selection: &Selection,
    line: usize,
) -> Result<()> {
    let row = &checked.lines[line];
    let Some(aggregate) = &row.aggregate else { return Ok(()) };
    let (node, bound) = (row.node, aggregate.bound);
    let label = Math::word(&aggregate.plot_label);
    let base = sheet.add_row(RowKind::Plot(Focus::Formula(node)), label, row.depth + 1, HEIGHT)
        + HEIGHT / 2.0
        - 6.0;

    let (samples, peak) = (sample(sheet, checked, line)?, checked.peak(line)?);
    // The scale takes in 0 and the bound, whichever side of them the values are on.
    let bottom = samples.iter().flatten().map(|sample| sample.low).fold(bound.min(0.0), f64::min);
    let top = samples.iter().flatten().map(|sample| sample.high).fold(bound.max(0.0), f64::max);
    let top = if top > bottom { top } else { bottom + 1.0 };
    let range = top - bottom;
    let y = |value: f64| base - (value - bottom) / range * (HEIGHT - HEADROOM - 6.0);
    let (half, right) = (sheet.column_width() / 2.0, sheet.right());
    sheet.scene.line(Paint::Stroke(Ink::Rule, 1.0), (0.0, y(0.0)), (right, y(0.0)));
    if !sheet.is_detailed() {
        for sample in samples.iter().flatten() {
            let (from, to) =
                ((sample.x - half, y(sample.high) - 0.7), (sample.x + half, y(sample.low) + 0.7));
            sheet.scene.block(if sample.is_short { Ink::Faint } else { Ink::Accent }, from, to);
        }
    } else {
        let continues = |a: &Option<Sample>, b: &Option<Sample>| {
            a.as_ref().zip(b.as_ref()).is_some_and(|(a, b)| a.is_short == b.is_short)
        };
        for run in samples.chunk_by(continues) {
            let Some(first) = &run[0] else { continue };
            let steps = run
                .iter()
                .flatten()
                .flat_map(|it| [(it.x - half, y(it.high)), (it.x + half, y(it.high))]);
            let paint = if first.is_short {
                Paint::Stroke(Ink::Faint, 1.3)
            } else {
                Paint::Stroke(Ink::Accent, 1.4)
            };
            sheet.scene.add(paint, Shape::Line(steps.collect()));
        }
        for sample in samples.iter().flatten().filter(|sample| sample.is_event && half > 5.0) {
            let ink = if sample.is_short { Ink::Faint } else { Ink::Accent };
            sheet.scene.add(Paint::Fill(ink), Shape::Circle((sample.x, y(sample.high)), 2.3));
        }
    }
    sheet.scene.line(Paint::Dashed(Ink::Warn, 1.1), (0.0, y(bound)), (right, y(bound)));

    let mut texts = Vec::new();
    if let Some((time, window)) = selection.window_of(line)
        && let Some((value, text)) =
            signed(&checked.readings(node, &[time])?[0]).zip(window.value.clone())
        && peak.as_ref().is_none_or(|peak| peak.time != time)
    {
        texts.push((
            sheet.x_of(checked, time),
            y(value.clamp(bottom, top)) - 10.0,
            Ink::Accent,
            text,
        ));
    }
    let Some(aggregate) = &checked.lines[line].aggregate else { return Ok(()) };
    if let Some(peak) = peak {
        let (x, word) =
            (sheet.x_of(checked, peak.time), if aggregate.is_floor { "lowest" } else { "peak" });
        let (text, value) = match x {
            ..0.0 => (format!("← {word} {}", peak.text), top),
            _ if x > sheet.camera.width => (format!("{word} {} →", peak.text), top),
            _ => (format!("{word} {}", peak.text), peak.value.clamp(bottom, top)),
        };
        texts.push((
            sheet.kept_inside(x, Font::Small.width(&text)),
            y(value) - 10.0,
            Ink::Accent,
            text,
        ));
    }
    write_apart(sheet, texts);

    let step_power = step_power(range * aggregate.per_reading, aggregate.is_whole);
    let mark_power = if aggregate.is_whole { 0 } else { step_power - 1 };
    let shown = |value: f64| rounded(value * aggregate.per_reading, mark_power, aggregate.suffix);
    sheet.add_scale([top, bottom].map(|value| (y(value), shown(value))));
    sheet.bounds.extend(aggregate.written_bound.clone().map(|written| BoundLine {
        focus: Focus::Formula(node),
        y: y(bound),
        written,
        per_pixel: range * aggregate.per_reading / (HEIGHT - HEADROOM - 6.0),
        step_power,
        may_be_negative: bottom < 0.0,
    }));
    Ok(())
}

/// The power of ten that cuts a range into 10 to 100 steps.
fn step_power(range: f64, is_whole: bool) -> i32 {
    let least = if is_whole { 0 } else { -9 };
    (least..20).find(|&power| range < 10f64.powi(power + 2)).unwrap_or(20)
}

/// A later text moves aside for an earlier one that is near.
fn write_apart(sheet: &mut Sheet, texts: Vec<(f64, f64, Ink, String)>) {
    let mut earlier: Option<(f64, f64, f64)> = None;
    for (mut x, y, ink, text) in texts {
        let width = Font::Small.width(&text);
        if let Some((other, other_y, other_width)) = earlier.replace((x, y, width)) {
            let least = (width + other_width) / 2.0 + 4.0;
            let has_room_after = other + least + width / 2.0 < sheet.camera.width;
            let side = if x >= other && has_room_after || other - least < width / 2.0 {
                1.0
            } else {
                -1.0
            };
            if (x - other).abs() < least && (y - other_y).abs() < 12.0 {
                x = other + side * least;
            }
        }
        sheet.write(y, Font::Small, vec![(x, ink, text)]);
    }
}

fn signed(reading: &Reading) -> Option<f64> {
    let size = reading.value?.approximate();
    Some(if reading.is_negative { -size } else { size })
}

fn sample(
    sheet: &Sheet,
    checked: &mut CheckedProperty,
    line: usize,
) -> Result<Vec<Option<Sample>>> {
    let times: Vec<_> = sheet.columns.iter().map(|column| column.slot.time).collect();
    let readings = checked.readings(checked.lines[line].node, &times)?;
    let all = if sheet.is_detailed() { &[][..] } else { checked.values_by_position(line)? };
    let samples = sheet.columns.iter().zip(readings).map(|(column, reading)| {
        let others = all
            .get(column.positions.clone())
            .unwrap_or_default()
            .iter()
            .map(|&value| f64::from(value));
        let values = others.chain(signed(&reading));
        // `min` and `max` pass over the NaN that stands for no value.
        let (low, high) =
            values.fold((f64::NAN, f64::NAN), |(low, high), it| (low.min(it), high.max(it)));
        let is_event = !column.positions.is_empty();
        (!low.is_nan()).then_some(Sample {
            x: column.x,
            low,
            high,
            is_event,
            is_short: reading.short,
        })
    });
    Ok(samples.collect())
}
