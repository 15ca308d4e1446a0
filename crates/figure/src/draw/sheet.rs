//! The figure while it is drawn: its columns, and the rows added so far.

use std::ops::Range;

use soloist_core::math::Math;
use soloist_core::time::Time;

use super::labels::{indent, label_lines};
use super::true_time::TrueTime;
use crate::bound::BoundLine;
use crate::camera::Camera;
use crate::checked::{CheckedProperty, Slot};
use crate::frame::{Row, RowKind, Tag};
use crate::scene::{Font, Ink, Paint, Scene, Shape};
use crate::view::View;

/// Narrower slots are gathered into columns of about this width.
const NARROWEST_COLUMN: f64 = 5.0;
/// With a smaller pitch, verdicts are bars and the axis is in true time.
pub const ZOOMED_OUT_PITCH: f64 = 11.0;
const LABEL_LINE_HEIGHT: f64 = 20.0;

/// One slot, or when zoomed out several.
pub struct Column {
    /// Counted from the start of the axis, so that thinned labels stay put during a pan.
    pub index: usize,
    pub x: f64,
    /// Of several: the first violation, or else the first event.
    pub slot: Slot,
    pub positions: Range<usize>,
}

pub struct Sheet {
    pub scene: Scene,
    pub camera: Camera,
    pub columns: Vec<Column>,
    /// `None` where the axis is a row of slots.
    pub true_time: Option<TrueTime>,
    pub may_squeeze: bool,
    pub rows: Vec<Row>,
    pub tags: Vec<Tag>,
    pub bounds: Vec<BoundLine>,
    pub scale_marks: Vec<(f64, String)>,
    column_width: f64,
    is_detailed: bool,
    label_room: f64,
    pins: Vec<Time>,
}

impl Sheet {
    pub fn new(checked: &CheckedProperty, camera: Camera, view: &View, pins: Vec<Time>) -> Self {
        let may_squeeze = camera.pitch < ZOOMED_OUT_PITCH && checked.axis.has_folds();
        let in_sight = camera.left..camera.left + camera.slots_in_sight();
        let true_time = (may_squeeze && !view.squeezes_gaps).then(|| {
            TrueTime::over(&checked.axis, in_sight, camera.slots_in_sight() * camera.pitch)
        });
        let slots_per_column = (NARROWEST_COLUMN / camera.pitch).ceil() as usize;
        let (columns, column_width) = match true_time {
            Some(scale) => (columns_by_time(checked, scale, camera.width), NARROWEST_COLUMN),
            None => (
                columns_by_slot(checked, camera, slots_per_column, &pins),
                camera.pitch * slots_per_column as f64,
            ),
        };
        Self {
            scene: Scene { width: camera.width, ..Scene::default() },
            camera,
            columns,
            true_time,
            may_squeeze,
            rows: Vec::new(),
            tags: Vec::new(),
            bounds: Vec::new(),
            scale_marks: Vec::new(),
            column_width,
            is_detailed: true_time.is_none() && slots_per_column == 1,
            label_room: view.label_room.into(),
            pins,
        }
    }

    /// Whether a column is one instant.
    pub fn is_detailed(&self) -> bool {
        self.is_detailed
    }

    pub fn column_width(&self) -> f64 {
        self.column_width
    }

    /// Where the axis ends, or the picture if that comes first.
    pub fn right(&self) -> f64 {
        self.camera.x(self.camera.slots - 0.5).min(self.camera.width)
    }

    /// A time that is far out of sight is brought nearer, as printers dislike huge coordinates.
    pub fn x_of(&self, checked: &CheckedProperty, time: Time) -> f64 {
        let x = self.true_time.map_or_else(|| self.camera_x(checked, time), |scale| scale.x(time));
        x.clamp(-400.0, self.camera.width + 400.0)
    }

    pub fn camera_x(&self, checked: &CheckedProperty, time: Time) -> f64 {
        self.camera.x(checked.axis.place(time, &self.pins))
    }

    /// The left and right edge of a range of times, both included.
    pub fn extent(&self, checked: &CheckedProperty, first: Time, last: Time) -> (f64, f64) {
        let edge = |time: Time, side: f64| {
            let time = time.min(checked.axis.end());
            let has_slot =
                self.true_time.is_none() && checked.axis.place(time, &self.pins).fract() == 0.0;
            self.x_of(checked, time) + if has_slot { side * self.camera.pitch / 2.0 } else { 0.0 }
        };
        (edge(first, -1.0), edge(last, 1.0))
    }

    pub fn column_at(&self, time: Time) -> Option<&Column> {
        self.columns.iter().find(|column| column.slot.time == time)
    }

    /// Adds a row at the bottom, and returns the height of its middle.
    pub fn add_row(&mut self, kind: RowKind, label: Math, depth: usize, height: f64) -> f64 {
        let top = self.scene.height;
        let lines = match kind {
            RowKind::Selectable(_) | RowKind::Plain if self.label_room > 0.0 => {
                label_lines(&label, self.label_room - indent(depth))
            }
            _ => 1.0,
        };
        let height = height + LABEL_LINE_HEIGHT * (lines - 1.0);
        self.rows.push(Row { top, height, label, depth, kind });
        self.scene.height += height;
        top + height / 2.0
    }

    /// The ends of a value axis, each with its height. They stand left of the picture.
    pub fn add_scale(&mut self, ends: [(f64, String); 2]) {
        let (top, bottom) = (ends[0].0, ends[1].0);
        let axis = vec![(4.0, top), (0.5, top), (0.5, bottom), (4.0, bottom)];
        self.scene.add(Paint::Stroke(Ink::Quiet, 1.0), Shape::Line(axis));
        self.scale_marks.extend(ends);
    }

    pub fn add_rule(&mut self) {
        let y = self.scene.height + 4.5;
        self.scene.line(Paint::Stroke(Ink::Rule, 1.0), (0.0, y), (self.right(), y));
        self.scene.height += 9.0;
    }

    /// Every how many columns there is room for a text of this width.
    pub fn stride_for(&self, width: f64) -> usize {
        ((width + 2.0) / self.column_width()).ceil().max(1.0) as usize
    }

    /// Writes texts along a row, the most important first, leaving out those that would overlap.
    pub fn write(&mut self, y: f64, font: Font, texts: Vec<(f64, Ink, String)>) {
        let mut lane = Lane::default();
        for (x, ink, text) in texts {
            let width = font.width(&text);
            if self.has_room_for(x, width) && lane.take(x, width + 1.9) {
                self.scene.text(ink, font, (self.kept_inside(x, width), y), text);
            }
        }
    }

    /// A number cut by the edge would read as another number.
    fn has_room_for(&self, x: f64, width: f64) -> bool {
        (self.kept_inside(x, width) - x).abs() <= 3.0
    }

    pub fn kept_inside(&self, x: f64, width: f64) -> f64 {
        x.min(self.camera.width - width / 2.0).max(width / 2.0)
    }
}

fn columns_by_slot(
    checked: &CheckedProperty,
    camera: Camera,
    size: usize,
    pins: &[Time],
) -> Vec<Column> {
    let axis = &checked.axis;
    let end = ((camera.left + camera.width / camera.pitch) as usize + 1).min(axis.len());
    let column = |index: usize| {
        let slots = index * size..((index + 1) * size).min(axis.len());
        let positions = axis.positions_in(slots.clone());
        let slot =
            telling_slot(checked, &positions).unwrap_or_else(|| axis.slot(slots.start, pins));
        Column { index, x: camera.x(slots.start as f64 + (size - 1) as f64 / 2.0), slot, positions }
    };
    (camera.left as usize / size..end.div_ceil(size)).map(column).collect()
}

fn columns_by_time(checked: &CheckedProperty, scale: TrueTime, width: f64) -> Vec<Column> {
    let times = checked.trace().times();
    let column = |index: usize| {
        let left = index as f64 * NARROWEST_COLUMN;
        let (first, last) = scale.between(left, left + NARROWEST_COLUMN)?;
        let positions = times.partition_point(|&time| time < first)
            ..times.partition_point(|&time| time <= last);
        let slot =
            telling_slot(checked, &positions).unwrap_or(Slot { time: first, position: None });
        Some(Column { index, x: left + NARROWEST_COLUMN / 2.0, slot, positions })
    };
    (0..(width / NARROWEST_COLUMN) as usize).filter_map(column).collect()
}

/// The first violation, or else the first event.
fn telling_slot(checked: &CheckedProperty, positions: &Range<usize>) -> Option<Slot> {
    let violation = checked.violations_in(positions.clone()).first().copied();
    let position = violation.or(positions.clone().next())?;
    Some(Slot { time: checked.trace().times()[position], position: Some(position) })
}

/// The parts of a line that texts have taken.
#[derive(Clone, Default)]
pub struct Lane(Vec<(f64, f64)>);

impl Lane {
    /// Takes the room around `x`, if it is free.
    pub fn take(&mut self, x: f64, width: f64) -> bool {
        let is_free =
            self.0.iter().all(|&(other, taken)| (other - x).abs() >= (taken + width) / 2.0);
        if is_free {
            self.0.push((x, width));
        }
        is_free
    }
}
