//! Draws what a verdict rests on: the window, its steps, the pairs, and the times searched.

use soloist_core::explain::{Evidence, PairArc, Reason, Standing};
use soloist_core::math::Math;

use super::sheet::Sheet;
use crate::checked::{CheckedProperty, Selection};
use crate::frame::{Row, RowKind};
use crate::scene::{Font, Ink, Paint, Scene, Shape};
use crate::view::Focus;

const PAIRS_HEIGHT: f64 = 38.0;
const STEPS_HEIGHT: f64 = 24.0;

/// The row of `D`'s pairs, or of the steps of `A` and `M`. It is empty unless they are selected.
pub fn draw(sheet: &mut Sheet, checked: &CheckedProperty, selection: &Selection, line: usize) {
    let row = &checked.lines[line];
    let Some(aggregate) = &row.aggregate else { return };
    let (kind, window) =
        (RowKind::Plot(Focus::Formula(row.node)), selection.window_of(line).map(|it| it.1));
    if aggregate.is_distance {
        let y = sheet.add_row(kind, Math::word("pairs"), row.depth + 1, PAIRS_HEIGHT);
        draw_pairs(
            sheet,
            checked,
            window.map_or(&[], |window| &window.pairs),
            y + PAIRS_HEIGHT / 2.0 - 4.0,
        );
    } else if aggregate.has_steps {
        let y = sheet.add_row(kind, Math::word("steps"), row.depth + 1, STEPS_HEIGHT);
        let mut counts = Vec::new();
        for step in window.iter().flat_map(|window| &window.steps) {
            let (left, right) = sheet.extent(checked, step.first, step.last);
            // Within a folded gap, a step has no width.
            if right - left > 4.0 {
                let (left, right, top) = (left + 1.5, right - 1.5, y + 3.0);
                let paint = if step.ignored {
                    Paint::Dashed(Ink::Quiet, 1.0)
                } else {
                    Paint::Stroke(Ink::Accent, 1.2)
                };
                sheet.scene.add(
                    paint,
                    Shape::Line(vec![
                        (left, top),
                        (left, top + 5.0),
                        (right, top + 5.0),
                        (right, top),
                    ]),
                );
                let (ink, text) = if step.ignored {
                    (Ink::Quiet, "left out".to_owned())
                } else {
                    (Ink::Accent, step.count.to_string())
                };
                counts.push(((left + right) / 2.0, ink, text));
            }
        }
        sheet.write(y - 1.0, Font::Small, counts);
    }
}

fn draw_pairs(sheet: &mut Sheet, checked: &CheckedProperty, pairs: &[PairArc], base: f64) {
    let mut labels = Vec::new();
    for pair in pairs {
        let from = sheet.x_of(checked, pair.start);
        let to = pair.end.map_or(sheet.right() + 12.0, |end| sheet.x_of(checked, end));
        let (paint, ink, label) = match (pair.standing, pair.end) {
            (Standing::Counted, Some(end)) => {
                let distance = checked.trace().clock().in_units(end.distance(pair.start).0.into());
                (Paint::Stroke(Ink::Accent, 1.4), Ink::Accent, distance.to_string())
            }
            (Standing::LeftOpen, _) => {
                (Paint::Dashed(Ink::Quiet, 1.2), Ink::Quiet, "left-open".to_owned())
            }
            _ => (Paint::Dashed(Ink::Quiet, 1.2), Ink::Quiet, "right-open".to_owned()),
        };
        // A pair within one instant is a small loop.
        let (top, lean) =
            (base - 20.0, if to - from < 4.0 { -9.0 } else { (to - from).min(120.0) / 6.0 });
        let landing = if pair.end.is_some() { base } else { top + 4.0 };
        sheet.scene.add(
            paint,
            Shape::Curve([(from, base), (from + lean, top), (to - lean, top), (to, landing)]),
        );
        for x in [from].into_iter().chain(pair.end.map(|_| to)) {
            sheet.scene.add(Paint::Fill(ink), Shape::Circle((x, base), 2.0));
        }
        if to > 0.0 && from < sheet.camera.width {
            let middle = (from.max(0.0) + to.min(sheet.camera.width)) / 2.0;
            labels.push((sheet.kept_inside(middle, Font::Small.width(&label)), ink, label));
        }
    }
    sheet.write(base - 24.0, Font::Small, labels);
}

/// The times that a reason looked at.
fn looked_at(sheet: &Sheet, checked: &CheckedProperty, reason: &Reason) -> Option<(f64, f64)> {
    let (first, last) = match &reason.evidence {
        Evidence::Window(window) => (window.first, reason.time),
        &Evidence::Search { first, last, .. } => (first, last),
        _ => return None,
    };
    (first <= last && first <= checked.axis.end()).then(|| sheet.extent(checked, first, last))
}

/// Shades, behind all else, one window or interval from top to bottom, and others in their rows.
pub fn shade(sheet: &mut Sheet, checked: &CheckedProperty, selection: &Selection) {
    let mut behind = Scene::default();
    let height = sheet.scene.height;
    let windows = selection.windows.iter().map(|(_, reason, _)| reason);
    let searches =
        selection.reason.iter().flat_map(|reason| reason.outline(false)).map(|(_, reason)| reason);
    let searches = searches
        .filter(|it| matches!(it.evidence, Evidence::Search { .. }) && checked.is_on_show(it));
    let bands: Vec<_> = windows
        .chain(searches)
        .filter_map(|it| Some((it.node, looked_at(sheet, checked, it)?)))
        .collect();
    for (index, &(node, (left, right))) in bands.iter().enumerate() {
        let focus = checked.row_of(node);
        let is_own = |row: &&Row| matches!(row.kind, RowKind::Selectable(own) | RowKind::Plot(own) if Some(own) == focus);
        if index == 0 {
            behind.block(Ink::AccentWash, (left, 0.0), (right.max(left + 1.0), height));
        } else if let Some((first, last)) =
            sheet.rows.iter().find(is_own).zip(sheet.rows.iter().rfind(is_own))
        {
            behind.block(
                Ink::WarnWash,
                (left, first.top + 1.0),
                (right, last.top + last.height - 1.0),
            );
        }
    }
    let (x, half) = (
        sheet.x_of(checked, selection.time),
        (sheet.camera.pitch.min(sheet.column_width()) / 2.0).max(1.0),
    );
    behind.block(Ink::Selected, (x - half, 0.0), (x + half, height));
    sheet.scene.shapes.splice(0..0, behind.shapes);
}
