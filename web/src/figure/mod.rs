//! Draws the figure, after the paper's: squares for the timed word, dots for the ω-word, rows of
//! verdicts and counters beneath, and a marker around each cell that a formula reads.

pub mod axis;
mod camera;
mod counters;
mod evidence;
mod minimap;
mod names;
mod plot;
pub mod scene;
mod sheet;
pub mod svg;
pub mod tikz;
mod verdicts;
mod words;

use scene::{Font, Ink, Paint, Scene, Shape};
use sheet::Sheet;
use soloist_core::diagnostic::Result;
use soloist_core::math::Math;

use crate::protocol::{Camera, Frame, RowKind, View};
use crate::worker::{Line, Selection, Subject};

/// The least pitch at which every row can be read.
const TIGHT_PITCH: f64 = 17.0;
const MAX_NATURAL_PITCH: f64 = 72.0;

/// What the page shows.
pub fn frame(subject: &mut Subject, selection: &Selection, view: &View) -> Result<Frame> {
    let sheet = draw(subject, selection, view)?;
    let (camera, selected_x) = (sheet.camera, sheet.x_of(subject, selection.time));
    Ok(Frame {
        camera,
        svg: svg::for_page(&sheet.scene),
        minimap: svg::for_page(&minimap::draw(subject, selection, camera)),
        height: sheet.scene.height,
        columns: sheet.columns.iter().map(|column| words::describe(subject, column)).collect(),
        selected: subject.show(selection.time),
        selected_x: (0.0..camera.width).contains(&selected_x).then_some(selected_x),
        focus: selection.focus,
        is_detailed: sheet.is_detailed(),
        rows: sheet.rows,
        tags: sheet.tags,
    })
}

/// The same picture with its row labels, for an export.
pub fn labelled(subject: &mut Subject, selection: &Selection, view: &View) -> Result<Scene> {
    let Sheet { mut scene, rows, .. } = draw(subject, selection, view)?;
    let indent = |depth: usize| 4.0 + 8.0 * depth.min(5) as f64;
    let widths =
        rows.iter().map(|row| indent(row.depth) + Font::Upright.width(&row.label.to_string()));
    scene.margin = widths.fold(0.0, f64::max) + 16.0;
    // Covers what runs off the left edge of the picture.
    scene.block(Ink::Paper, (-scene.margin, 0.0), (0.0, scene.height));
    for row in rows {
        let ink = if matches!(row.kind, RowKind::Selectable(_)) { Ink::Text } else { Ink::Quiet };
        let at = (indent(row.depth) - scene.margin, row.top + row.height / 2.0);
        scene.add(Paint::Fill(ink), Shape::Label(at, row.label));
    }
    Ok(scene)
}

fn draw(subject: &mut Subject, selection: &Selection, view: &View) -> Result<Sheet> {
    let pins = selection.pins();
    let camera = aim(subject, selection, view);
    let mut sheet = Sheet::new(subject, camera, pins);
    words::draw(&mut sheet, subject, selection);
    for line in 0..subject.lines.len() {
        verdicts::draw(&mut sheet, subject, selection, line)?;
        evidence::draw(&mut sheet, subject, selection, line);
        plot::draw(&mut sheet, subject, selection, line)?;
        let Line { binding, depth, .. } = &subject.lines[line];
        if let Some(binding) = binding {
            sheet.add_row(
                RowKind::Plain,
                Math::Row(vec![Math::word("for "), binding.clone()]),
                depth + 1,
                20.0,
            );
        }
    }
    counters::draw(&mut sheet, subject, selection);
    evidence::shade(&mut sheet, subject, selection);
    Ok(sheet)
}

/// Fills in what the view leaves open.
fn aim(subject: &Subject, selection: &Selection, view: &View) -> Camera {
    let (width, slots) = (f64::from(view.width.max(200)), subject.axis.len() as f64);
    let mut camera = Camera { left: view.left.unwrap_or(0.0), pitch: 1.0, width, slots };
    let legible =
        (counters::widest_cell(subject, selection) + 6.0).clamp(TIGHT_PITCH, MAX_NATURAL_PITCH);
    let fitting = camera.fitting_pitch();
    let natural = if fitting >= legible { fitting } else { legible.max(24.0) };
    camera.pitch = view.pitch.map_or(natural, |pitch| pitch.max(fitting));

    let selected = subject.axis.place(selection.time, &selection.pins());
    let x = camera.moved_to(camera.left).x(selected);
    let is_hidden = x < camera.pitch / 2.0 || x > width - 1.5 * camera.pitch;
    if view.left.is_none() || view.reveal && is_hidden {
        // Windows reach back, so most of the room goes to the past.
        camera.left = (selected - 0.7 * camera.slots_in_sight()).round();
    }
    camera.moved_to(camera.left)
}
