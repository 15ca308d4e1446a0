//! The room that a row's label takes on the page, which sets the label itself.

use soloist_core::math::{Math, Role};

use crate::frame::{Row, RowKind};
use crate::scene::Font;

const MOST_LINES: f64 = 16.0;
/// A line ends where the next word does not fit.
const LOST_BY_WRAPPING: f64 = 45.0;
const WIDTH_STEP: f64 = 30.0;
/// For the numbers of a value axis.
const SCALE_WIDTH: f64 = 36.0;

/// How far a row's label is from the left edge.
pub fn indent(depth: usize) -> f64 {
    6.0 + 8.0 * depth.min(5) as f64
}

/// What the labels need, in large steps, so that an edit seldom changes the picture's width.
pub fn column_width(rows: &[Row]) -> u32 {
    let needed = |row: &Row| {
        let scale = if matches!(row.kind, RowKind::Plot(_)) { SCALE_WIDTH } else { 0.0 };
        indent(row.depth) + width_of(&row.label) + scale + 8.0
    };
    ((rows.iter().map(needed).fold(0.0, f64::max) / WIDTH_STEP).ceil() * WIDTH_STEP) as u32
}

/// A generous estimate: a line to spare is better than a label that is cut.
pub fn label_lines(label: &Math, room: f64) -> f64 {
    let (width, room) = (width_of(label), (room - 8.0).max(20.0));
    if width <= room {
        return 1.0;
    }
    (width / (room - LOST_BY_WRAPPING).max(room / 2.0)).ceil().min(MOST_LINES)
}

fn width_of(math: &Math) -> f64 {
    let of_script =
        |script: &Option<Box<Math>>| script.as_deref().map_or(0.0, |it| 0.7 * width_of(it) + 2.0);
    match math {
        Math::Token(Role::Operator, _) => 22.0,
        Math::Token(Role::Aggregate, text) => Font::Italic.width(text).max(14.0),
        Math::Token(_, text) => Font::Italic.width(text),
        Math::Row(items) => items.iter().map(width_of).sum(),
        Math::Scripts { base, below, above } => {
            width_of(base) + of_script(below).max(of_script(above))
        }
        Math::Fraction(upper, lower) => width_of(upper).max(width_of(lower)),
        Math::Linked(_, inner) | Math::Marked(inner) => width_of(inner),
    }
}
