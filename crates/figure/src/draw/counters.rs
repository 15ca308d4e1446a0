//! The counter rows, with a marker around each cell that a formula reads.

use soloist_core::cltl::CounterId;
use soloist_core::math::Math;
use soloist_core::time::Time;

use super::sheet::Sheet;
use crate::checked::{CheckedProperty, Selection};
use crate::frame::RowKind;
use crate::scene::{Font, Ink, Paint, Point, Shape};
use crate::view::{Concealed, Focus};
use crate::wording::{counted, sentence, shortened};

const HEIGHT: f64 = 26.0;
const MOST_ROWS: usize = 24;

fn cell(checked: &CheckedProperty, counter: usize, time: Time) -> String {
    let value = checked.table().ok().and_then(|table| table.value(CounterId(counter), time));
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn count(checked: &CheckedProperty) -> usize {
    checked.table().map_or(0, |table| table.system().counters.len())
}

/// Counters mostly grow, so their widest cells are near the end.
pub fn widest_cell(checked: &CheckedProperty, selection: &Selection) -> f64 {
    let times = [checked.trace().last_time(), selection.time];
    let cells = (0..count(checked).min(MOST_ROWS))
        .flat_map(|counter| times.map(|time| cell(checked, counter, time)));
    cells.map(|text| Font::Upright.width(&text)).fold(0.0, f64::max)
}

pub fn draw(
    sheet: &mut Sheet,
    checked: &CheckedProperty,
    selection: &Selection,
    concealed: &Concealed,
) {
    let counters = match checked.table() {
        Ok(table) if table.system().counters.is_empty() => return,
        Ok(table) => &table.system().counters,
        Err(error) => {
            sheet.add_rule();
            return remark(sheet, &sentence(&error.cause));
        }
    };
    sheet.add_rule();
    for (index, counter) in counters.iter().enumerate().take(MOST_ROWS) {
        let y = sheet.add_row(
            RowKind::Selectable(Focus::Counter(index)),
            counter.math.clone(),
            0,
            HEIGHT,
        );
        let asked = match concealed {
            Concealed::Cells(name, times) if *name == counter.name => &times[..],
            _ => &[],
        };
        let cell = |checked, index, time: Time| match asked.contains(&time.0) {
            true => "?".to_owned(),
            false => cell(checked, index, time),
        };
        for &time in asked {
            let Some(x) = sheet.column_at(Time(time)).map(|column| column.x) else { continue };
            let half = sheet.camera.pitch.min(24.0) / 2.0 - 1.0;
            sheet.scene.block(Ink::WarnWash, (x - half, y - 11.0), (x + half, y + 11.0));
        }
        let mut texts = Vec::new();
        for &(marked, marker) in
            selection.cells.iter().filter(|(marked, _)| marked.counter == index)
        {
            if let Some(x) =
                sheet.column_at(marked.time).map(|column| column.x).filter(|_| sheet.is_detailed())
            {
                let text = cell(checked, index, marked.time);
                let shape =
                    marker_shape(marker, (x, y), Font::Upright.width(&text), sheet.camera.pitch);
                sheet.scene.add(Paint::Stroke(Ink::No, 1.4), shape);
                texts.push((x, Ink::Text, text));
            }
        }
        texts.push((
            sheet.x_of(checked, selection.time),
            Ink::Text,
            cell(checked, index, selection.time),
        ));
        let cells: Vec<_> =
            sheet.columns.iter().map(|column| cell(checked, index, column.slot.time)).collect();
        let widest = cells.iter().map(|text| Font::Upright.width(text)).fold(0.0, f64::max);
        let stride = sheet.stride_for(if sheet.is_detailed() { widest } else { widest + 30.0 });
        let spaced =
            sheet.columns.iter().zip(cells).filter(|(column, _)| column.index % stride == 0);
        texts.extend(spaced.map(|(column, text)| (column.x, Ink::Text, text)));
        texts.retain(|text| !text.2.is_empty());
        sheet.write(y, Font::Upright, texts);
    }
    if let Some(error) = checked.untranslated() {
        remark(sheet, &sentence(&error.cause));
    }
    if counters.len() > MOST_ROWS {
        remark(
            sheet,
            &format!(
                "{} more are in the CSV export.",
                counted(counters.len() - MOST_ROWS, "counter")
            ),
        );
    }
}

fn remark(sheet: &mut Sheet, text: &str) {
    let y = sheet.add_row(RowKind::Plain, Math::word("counters"), 0, HEIGHT);
    let text = shortened(&text.replace('`', ""), (sheet.camera.width / 5.6) as usize);
    sheet.scene.text(Ink::Quiet, Font::Small, (sheet.camera.width / 2.0, y), text);
}

const STEPS_IN_A_TURN: usize = 24;

/// By 15 degrees. Calling `sin` and `cos` would add their code to the page's first load.
fn turned_a_step((x, y): Point) -> Point {
    let (cosine, sine) = (0.965_925_826_289_068_3, 0.258_819_045_102_520_74);
    (x * cosine - y * sine, x * sine + y * cosine)
}

/// The paper's markers, in its order: diamond, circle, square, triangle, hexagon.
fn marker_shape(marker: usize, (x, y): Point, text_width: f64, pitch: f64) -> Shape {
    let (corners, first_step, radius) =
        [(4, 0, 12.5), (24, 0, 10.5), (4, 3, 13.5), (3, 18, 14.0), (6, 0, 11.5)][marker % 5];
    let radius = radius * (pitch / 25.0).clamp(0.8, 1.0);
    let stretch = (text_width - 10.0).max(0.0) / 2.0;
    let corner = |index: usize| {
        let steps = first_step + index * STEPS_IN_A_TURN / corners;
        let (cosine, sine) = (0..steps).fold((1.0, 0.0), |point, _| turned_a_step(point));
        (x + cosine * (radius + stretch), y + sine * radius)
    };
    Shape::Polygon((0..corners).map(corner).collect())
}
