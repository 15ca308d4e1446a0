//! The top of the figure: the timed word, its ω-word and `e`.

use soloist_core::math::Math;

use super::names::{Naming, draw_names, names_at};
use super::sheet::{Column, Sheet};
use super::times::draw_times;
use crate::checked::{CheckedProperty, Selection};
use crate::frame::{self, RowKind};
use crate::scene::{Font, Ink, Paint, Shape};
use crate::wording::{counted, shortened};

/// With a smaller pitch, names and `e` would run together.
const WRITING_PITCH: f64 = 14.0;
/// Zoomed out, a trace with more instants has no room for names.
const MOST_NAMED_FROM_AFAR: usize = 150;
const DESCRIBED_RECORDS: usize = 3;
const LONGEST_DESCRIPTION: usize = 600;

pub fn draw(sheet: &mut Sheet, checked: &CheckedProperty, selection: &Selection, with_omega: bool) {
    let has_names = sheet.is_detailed() || checked.trace().times().len() <= MOST_NAMED_FROM_AFAR;
    let naming = has_names.then(|| Naming::new(checked, sheet.camera.pitch));
    sheet.scene.height += naming.as_ref().map_or(0.0, Naming::height);
    let is_squeezed = sheet.may_squeeze && sheet.true_time.is_none();
    let label = if is_squeezed { "gaps squeezed" } else { "timed word" };
    let y = sheet.add_row(RowKind::TimedWord, Math::word(label), 0, 26.0);
    draw_axis(sheet, y);
    draw_squares(sheet, y);
    draw_breaks(sheet, checked, y);
    if let Some(naming) = &naming {
        draw_names(sheet, checked, selection, y, naming);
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

/// Two slashes across each squeezed gap that is far longer than most.
fn draw_breaks(sheet: &mut Sheet, checked: &CheckedProperty, y: f64) {
    let in_column =
        |column: &Column| checked.axis.long_gaps_before(column.positions.clone()).next();
    let squeezed = sheet.columns.iter().filter(|_| sheet.true_time.is_none());
    let places: Vec<_> = squeezed.filter_map(in_column).map(|slot| sheet.camera.x(slot)).collect();
    let slash = |x: f64| Shape::Line(vec![(x - 2.5, y + 12.0), (x + 2.5, y - 12.0)]);
    places.iter().for_each(|&x| sheet.scene.add(Paint::Stroke(Ink::Paper, 4.0), slash(x)));
    for x in places.into_iter().flat_map(|x| [x - 2.0, x + 2.0]) {
        sheet.scene.add(Paint::Stroke(Ink::Text, 1.0), slash(x));
    }
}

fn draw_squares(sheet: &mut Sheet, y: f64) {
    let half = (sheet.column_width() * 0.4).min(4.0);
    let ink = if sheet.is_detailed() { Ink::Text } else { Ink::Faint };
    let fullest = sheet.columns.iter().map(|column| column.positions.len()).max().unwrap_or(1);
    for column in sheet.columns.iter().filter(|column| !column.positions.is_empty()) {
        // Zoomed out, a bar's height tells how many event instants it has.
        let share = column.positions.len() as f64 / fullest as f64;
        let height = if sheet.is_detailed() { half } else { 2.0 + 9.0 * share };
        sheet.scene.block(ink, (column.x - half, y - height), (column.x + half, y + height));
    }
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
pub fn describe(sheet: &Sheet, checked: &CheckedProperty, column: &Column) -> frame::Column {
    let (trace, time) = (checked.trace(), column.slot.time);
    let (names, events) = match column.slot.position {
        None => (Vec::new(), String::new()),
        Some(_) if column.positions.len() > 1 => {
            (Vec::new(), format!("and {} more", counted(column.positions.len() - 1, "instant")))
        }
        Some(position) => {
            let mut records = trace.heads(trace.occurrences_at(position));
            let shown = |head| shortened(&trace.show_event(head), LONGEST_DESCRIPTION);
            let mut events: Vec<_> = records.by_ref().take(DESCRIBED_RECORDS).map(shown).collect();
            events.extend(
                Some(records.count())
                    .filter(|&more| more > 0)
                    .map(|more| format!("and {more} more")),
            );
            let names = names_at(checked, position).into_iter().map(|(name, _)| name.to_owned());
            (names.collect(), events.join(" "))
        }
    };
    let camera_x = sheet.camera_x(checked, time);
    frame::Column { x: column.x, camera_x, time: checked.show(time), events, names }
}
