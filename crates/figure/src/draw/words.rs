//! The top of the figure: the timed word, its ω-word and `e`.

use soloist_core::math::Math;
use soloist_core::time::Time;

use super::names::{Naming, draw_names, names_at};
use super::sheet::{Column, Sheet};
use crate::checked::{CheckedProperty, Selection};
use crate::frame::{self, RowKind};
use crate::scene::{Font, Ink, Paint, Shape};
use crate::wording::{counted, shortened};

/// With a smaller pitch, names and `e` would run together.
const WRITING_PITCH: f64 = 14.0;

pub fn draw(sheet: &mut Sheet, checked: &CheckedProperty, selection: &Selection, with_omega: bool) {
    let naming = Naming::new(checked, sheet.camera.pitch);
    sheet.scene.height += naming.height();
    let y = sheet.add_row(RowKind::TimedWord, Math::word("timed word"), 0, 26.0);
    draw_axis(sheet, y);
    draw_squares(sheet, y);
    if sheet.camera.pitch >= WRITING_PITCH / 2.0 {
        draw_names(sheet, checked, selection, y, &naming);
    }

    sheet.scene.height += if checked.trace().clock().origin.is_some() { 14.0 } else { 0.0 };
    if !with_omega {
        let y = sheet.add_row(RowKind::Plain, Math::word("time"), 0, 16.0);
        draw_times(sheet, checked, selection, y - 1.0);
        return sheet.add_rule();
    }
    let y = sheet.add_row(RowKind::Plain, Math::word("ω-word"), 0, 50.0);
    draw_axis(sheet, y);
    if sheet.is_detailed() {
        let radius = (sheet.camera.pitch / 4.0).min(2.6);
        for column in &sheet.columns {
            sheet.scene.add(Paint::Fill(Ink::Text), Shape::Circle((column.x, y), radius));
        }
    }
    draw_times(sheet, checked, selection, y - 15.0);

    sheet.scene.height -= 15.0;
    let y = sheet.add_row(RowKind::Plain, Math::variable("e"), 0, 20.0);
    draw_e(sheet, y);
    sheet.add_rule();
}

/// An arrow, dotted where it skips idle time.
fn draw_axis(sheet: &mut Sheet, y: f64) {
    let tip = (sheet.right() + 14.0).min(sheet.camera.width - 1.0);
    let skips =
        |pair: &&[Column]| sheet.is_detailed() && pair[1].slot.time.0 - pair[0].slot.time.0 > 1;
    let folds: Vec<_> =
        sheet.columns.windows(2).filter(skips).map(|pair| (pair[0].x, pair[1].x)).collect();
    let mut from = 0.0;
    for &(start, end) in folds.iter().chain(&[(tip - 6.0, tip)]) {
        sheet.scene.line(Paint::Stroke(Ink::Text, 1.2), (from, y), (start, y));
        from = end;
    }
    for (start, end) in folds {
        sheet.scene.line(Paint::Dashed(Ink::Quiet, 1.0), (start, y), (end, y));
    }
    let head = vec![(tip, y), (tip - 9.0, y - 3.5), (tip - 7.0, y), (tip - 9.0, y + 3.5)];
    sheet.scene.add(Paint::Fill(Ink::Text), Shape::Polygon(head));
}

fn draw_squares(sheet: &mut Sheet, y: f64) {
    let half = (sheet.column_width() * 0.4).min(4.0);
    let ink = if sheet.is_detailed() { Ink::Text } else { Ink::Faint };
    for column in sheet.columns.iter().filter(|column| !column.positions.is_empty()) {
        // Zoomed out, a bar's height tells how many of its slots are event instants.
        let share = column.positions.len() as f64 / sheet.slots_per_column as f64;
        let height = if sheet.slots_per_column == 1 { half } else { 2.0 + 9.0 * share };
        sheet.scene.block(ink, (column.x - half, y - height), (column.x + half, y + height));
    }
}

/// As many times as fit: the selected one, then those of events, then the rest.
fn draw_times(sheet: &mut Sheet, checked: &CheckedProperty, selection: &Selection, y: f64) {
    let parts = |time: Time| {
        let shown = checked.show(time);
        match shown.trim_end_matches('Z').split_once('T') {
            Some((day, clock)) => (format!("{day} UTC"), clock.to_owned()),
            None => (String::new(), shown),
        }
    };
    let widest = sheet
        .columns
        .iter()
        .rev()
        .take(4)
        .map(|it| Font::Small.width(&parts(it.slot.time).1))
        .fold(0.0, f64::max);
    let stride = sheet.stride_for(if sheet.is_detailed() { widest * 1.15 } else { widest + 30.0 });
    let slots_per_event = (checked.axis.len() / checked.trace().times().len()).max(1);
    let is_wanted = |column: &&Column| match column.slot.position {
        _ if stride == 1 => true,
        Some(position) if sheet.is_detailed() => position % stride.div_ceil(slots_per_event) == 0,
        _ => !sheet.is_detailed() && column.index.is_multiple_of(stride),
    };
    let mut x = sheet.x_of(checked, selection.time);
    if (0.0..sheet.camera.width).contains(&x) {
        x = sheet.kept_inside(x, Font::Small.width(&parts(selection.time).1));
    }
    let selected = (x, Ink::Accent, selection.time);
    let ink = |column: &Column| if column.slot.position.is_some() { Ink::Text } else { Ink::Quiet };
    let others = sheet
        .columns
        .iter()
        .filter(is_wanted)
        .map(|column| (column.x, ink(column), column.slot.time));
    let labels: Vec<_> =
        [selected].into_iter().chain(others).map(|(x, ink, time)| (x, ink, parts(time))).collect();

    let mut days: Vec<_> = labels
        .iter()
        .skip(1)
        .map(|(x, _, (day, _))| (x.max(45.0), Ink::Quiet, day.clone()))
        .collect();
    days.dedup_by(|later, earlier| later.2 == earlier.2);
    days.retain(|day| !day.2.is_empty());
    sheet.write(y - 14.0, Font::Small, days);
    sheet.write(
        y,
        Font::Small,
        labels.into_iter().map(|(x, ink, (_, clock))| (x, ink, clock)).collect(),
    );
}

fn draw_e(sheet: &mut Sheet, y: f64) {
    let width = sheet.column_width();
    let (events, idle): (Vec<_>, Vec<_>) =
        sheet.columns.iter().partition(|it| !it.positions.is_empty());
    for column in events {
        match sheet.camera.pitch >= WRITING_PITCH {
            true => sheet.scene.text(Ink::Text, Font::Italic, (column.x, y), "e"),
            false => sheet.scene.block(
                Ink::Quiet,
                (column.x - 0.4 * width, y - 2.0),
                (column.x + 0.4 * width, y + 2.0),
            ),
        }
    }
    for column in idle.iter().filter(|_| sheet.camera.pitch >= WRITING_PITCH) {
        sheet.scene.text(Ink::Quiet, Font::SmallItalic, (column.x, y + 1.0), "¬e");
    }
}

/// A column for the page, which finds what is under the pointer.
pub fn describe(checked: &CheckedProperty, column: &Column) -> frame::Column {
    let trace = checked.trace();
    let (names, events) = match column.slot.position {
        None => (Vec::new(), String::new()),
        Some(_) if column.positions.len() > 1 => {
            (Vec::new(), format!("and {} more", counted(column.positions.len() - 1, "instant")))
        }
        Some(position) => {
            let events: Vec<_> =
                trace.occurrences_at(position).take(8).map(|it| trace.show_event(it)).collect();
            let names = names_at(checked, position).into_iter().map(|(name, _)| name.to_owned());
            (names.collect(), shortened(&events.join(" "), 160))
        }
    };
    frame::Column { x: column.x, time: checked.show(column.slot.time), events, names }
}
