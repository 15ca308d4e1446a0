//! A row of verdicts for a subformula.

use soloist_core::diagnostic::Result;

use super::sheet::{Sheet, ZOOMED_OUT_PITCH};
use crate::checked::{CheckedProperty, Selection};
use crate::frame::RowKind;
use crate::scene::{Ink, Paint, Shape};
use crate::truth::Truth;
use crate::view::Focus;

const HEIGHT: f64 = 24.0;

pub fn draw(
    sheet: &mut Sheet,
    checked: &mut CheckedProperty,
    selection: &Selection,
    line: usize,
) -> Result<()> {
    let row = &checked.lines[line];
    let (node, verdicts) = (row.node, row.verdicts.clone());
    let y = sheet.add_row(
        RowKind::Selectable(Focus::Formula(node)),
        row.label.clone(),
        row.depth,
        HEIGHT,
    );
    // Most subformulas are false most of the time, which is no cause for red.
    let has_to_hold = checked.required.contains(&node) || checked.required.is_empty() && node == 0;
    let crosses = if has_to_hold { Ink::No } else { Ink::Faint };
    // Bars: above the line for true, below it for false, and a thin one on the line for undecided.
    if sheet.camera.pitch < ZOOMED_OUT_PITCH {
        let half = sheet.column_width() * 0.45;
        let bars = [
            (Truth::True, Ink::Yes, -7.0, -2.0),
            (Truth::Undecided, Ink::Warn, -1.0, 1.0),
            (Truth::False, crosses, 2.0, 10.0),
        ];
        for (truth, ink, from, to) in bars {
            for column in
                sheet.columns.iter().filter(|it| verdicts.has(truth, it.positions.clone()))
            {
                sheet.scene.block(ink, (column.x - half, y + from), (column.x + half, y + to));
            }
        }
        return Ok(());
    }

    // A formula has a value at idle times too, which is shown where it is asked for.
    let mut cells = Vec::new();
    for column in &sheet.columns {
        let time = column.slot.time;
        let is_reason = selection
            .reasons
            .iter()
            .any(|&(other, at)| at == time && checked.line_of(other) == Some(line));
        let truth = match column.slot.position {
            Some(position) => verdicts.get(position),
            None if is_reason || time == selection.time => checked.truth_at(node, time)?,
            None => continue,
        };
        cells.push((is_reason, truth, column.x));
    }
    // Shapes of one paint print as one path.
    let of_kind = |kind| cells.iter().filter(move |cell| (cell.0, cell.1) == kind);
    let truths = [Truth::False, Truth::Undecided, Truth::True];
    let kinds = [false, true].into_iter().flat_map(|is_reason| truths.map(|it| (is_reason, it)));
    let radius = (sheet.camera.pitch / 2.0).min(10.0);
    let in_order: Vec<_> = kinds.flat_map(of_kind).collect();
    for is_wash in [true, false] {
        for &&(_, truth, x) in in_order.iter().filter(|cell| cell.0) {
            let (ink, wash) = Ink::of(truth);
            let paint = if is_wash { Paint::Fill(wash) } else { Paint::Stroke(ink, 1.0) };
            sheet.scene.add(paint, Shape::Circle((x, y), radius));
        }
    }
    for &(is_reason, truth, x) in in_order {
        let ink = if truth == Truth::False && !is_reason { crosses } else { Ink::of(truth).0 };
        sheet.scene.mark(ink, truth, (x, y));
    }
    Ok(())
}
