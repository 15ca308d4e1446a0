//! The whole figure: aims the camera, and stacks the rows.

use soloist_core::diagnostic::Result;
use soloist_core::math::Math;

use super::labels::{column_width, indent};
use super::sheet::Sheet;
use super::{counters, evidence, minimap, plot, verdicts, words};
use crate::camera::Camera;
use crate::checked::{CheckedProperty, Line, Selection};
use crate::frame::{Frame, RowKind};
use crate::scene::{Font, Glyphs, Ink, Paint, Scene, Shape, svg, tikz};
use crate::view::{Concealed, View};

/// The least pitch at which every row can be read.
const TIGHT_PITCH: f64 = 17.0;
const MAX_NATURAL_PITCH: f64 = 72.0;
/// A whole trace in sight is worth leaving out some numbers, down to this pitch.
const WHOLE_TRACE_PITCH: f64 = 13.0;
/// TeX sets a formula wider than the page does.
const LABEL_SLACK: f64 = 1.12;

/// The figure for a page, which sets the row labels and the colours itself.
pub fn frame(checked: &mut CheckedProperty, selection: &Selection, view: &View) -> Result<Frame> {
    let sheet = draw(checked, selection, view)?;
    let (camera, selected_x) = (sheet.camera, sheet.camera_x(checked, selection.time));
    Ok(Frame {
        camera,
        svg: svg::for_page(&sheet.scene),
        overview: minimap::draw(checked, selection, camera, view.squeezes_gaps),
        height: sheet.scene.height,
        columns: sheet
            .columns
            .iter()
            .map(|column| words::describe(&sheet, checked, column))
            .collect(),
        selected: checked.show(selection.time),
        selected_x: (0.0..camera.width).contains(&selected_x).then_some(selected_x),
        focus: selection.focus,
        is_detailed: sheet.is_detailed(),
        subformulas: checked.lines.iter().map(|line| line.label.clone()).collect(),
        may_squeeze: sheet.may_squeeze,
        bounds: sheet.bounds,
        scale_marks: sheet.scale_marks,
        label_width: column_width(&sheet.rows),
        rows: sheet.rows,
        tags: sheet.tags,
    })
}

/// The figure as an SVG file, in the light theme.
pub fn to_svg(checked: &mut CheckedProperty, selection: &Selection, view: &View) -> Result<String> {
    Ok(svg::for_export(&labelled(checked, selection, view)?))
}

/// The figure as a TikZ picture.
pub fn to_tikz(
    checked: &mut CheckedProperty,
    selection: &Selection,
    view: &View,
) -> Result<String> {
    Ok(tikz::print(&labelled(checked, selection, view)?))
}

/// The picture with its row labels.
fn labelled(checked: &mut CheckedProperty, selection: &Selection, view: &View) -> Result<Scene> {
    let Sheet { mut scene, rows, scale_marks, .. } =
        draw(checked, selection, &View { label_room: 0, ..view.clone() })?;
    let mut glyphs = Glyphs::new();
    let widths = rows.iter().map(|row| {
        let estimate = || Font::Upright.width(&row.label.to_string());
        let width = glyphs.of_math(&row.label).map_or_else(estimate, |run| run.width);
        indent(row.depth) + LABEL_SLACK * width
    });
    scene.margin = widths.fold(0.0, f64::max) + 16.0;
    // Covers what runs off the left edge of the picture.
    scene.block(Ink::Paper, (-scene.margin, 0.0), (0.0, scene.height));
    for (y, text) in scale_marks {
        scene.text(Ink::Quiet, Font::Small, (-4.0 - Font::Small.width(&text) / 2.0, y), text);
    }
    for row in rows {
        let ink = if matches!(row.kind, RowKind::Selectable(_)) { Ink::Text } else { Ink::Quiet };
        let at = (indent(row.depth) - scene.margin, row.top + row.height / 2.0);
        scene.add(Paint::Fill(ink), Shape::Label(at, row.label));
    }
    Ok(scene)
}

fn draw(checked: &mut CheckedProperty, selection: &Selection, view: &View) -> Result<Sheet> {
    let pins = selection.pins();
    let camera = aim(checked, selection, view);
    let mut sheet = Sheet::new(checked, camera, view, pins);
    words::draw(&mut sheet, checked, selection, !view.hides("omega"));
    if view.concealed == Concealed::Verdicts {
        return Ok(sheet);
    }
    for line in 0..checked.lines.len() {
        if view.hides(&checked.lines[line].label.to_string()) {
            continue;
        }
        verdicts::draw(&mut sheet, checked, selection, line)?;
        evidence::draw(&mut sheet, checked, selection, line);
        if !view.hides("values") {
            plot::draw(&mut sheet, checked, selection, line)?;
        }
        let Line { binding, depth, .. } = &checked.lines[line];
        if let Some(binding) = binding {
            sheet.add_row(
                RowKind::Plain,
                Math::Row(vec![Math::word("for "), binding.clone()]),
                depth + 1,
                20.0,
            );
        }
    }
    if !view.hides("counters") {
        counters::draw(&mut sheet, checked, selection, &view.concealed);
    }
    evidence::shade(&mut sheet, checked, selection);
    Ok(sheet)
}

/// Fills in what the view leaves open.
fn aim(checked: &CheckedProperty, selection: &Selection, view: &View) -> Camera {
    let (width, slots) = (f64::from(view.width.max(200)), checked.axis.len() as f64);
    let mut camera = Camera { left: view.left.unwrap_or(0.0), pitch: 1.0, width, slots };
    let legible =
        (counters::widest_cell(checked, selection) + 6.0).clamp(TIGHT_PITCH, MAX_NATURAL_PITCH);
    let fitting = camera.fitting_pitch();
    let natural = if fitting >= WHOLE_TRACE_PITCH { fitting } else { legible.max(24.0) };
    camera.pitch = view.pitch.map_or(natural, |pitch| pitch.max(fitting));

    let selected = checked.axis.place(selection.time, &selection.pins());
    let x = camera.moved_to(camera.left).x(selected);
    let is_hidden = x < camera.pitch / 2.0 || x > width - 1.5 * camera.pitch;
    if view.left.is_none() || view.reveal && is_hidden {
        // Windows reach back, so most of the room goes to the past.
        camera.left = (selected - 0.7 * camera.slots_in_sight()).round();
        let pins = selection.pins();
        let places = || pins.iter().map(|&time| checked.axis.place(time, &pins));
        let (first, last) = (places().fold(selected, f64::min), places().fold(selected, f64::max));
        // The selection's windows and cells too, if there is room for them.
        if last - first + 1.0 <= camera.slots_in_sight() {
            camera.left = camera.left.min(first.floor()).max(last + 1.0 - camera.slots_in_sight());
        }
    }
    camera.moved_to(camera.left)
}
