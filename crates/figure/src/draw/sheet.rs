//! The figure while it is drawn: its columns, and the rows added so far.

use std::ops::Range;

use soloist_core::math::Math;
use soloist_core::time::Time;

use crate::camera::Camera;
use crate::checked::{CheckedProperty, Slot};
use crate::frame::{Row, RowKind, Tag};
use crate::scene::{Font, Ink, Paint, Scene};

/// Narrower slots are gathered into columns of about this width.
const NARROWEST_COLUMN: f64 = 5.0;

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
    pub slots_per_column: usize,
    pub rows: Vec<Row>,
    pub tags: Vec<Tag>,
    pins: Vec<Time>,
}

impl Sheet {
    pub fn new(checked: &CheckedProperty, camera: Camera, pins: Vec<Time>) -> Self {
        let (axis, size) = (&checked.axis, (NARROWEST_COLUMN / camera.pitch).ceil() as usize);
        let end = ((camera.left + camera.width / camera.pitch) as usize + 1).min(axis.len());
        let column = |index: usize| {
            let slots = index * size..((index + 1) * size).min(axis.len());
            let positions = axis.positions_in(slots.clone());
            let telling = checked
                .violations_in(positions.clone())
                .first()
                .copied()
                .or(positions.clone().next());
            let slot = telling.map_or(slots.start, |position| axis.slot_of_position(position));
            let x = camera.x(slots.start as f64 + (size - 1) as f64 / 2.0);
            Column { index, x, slot: axis.slot(slot, &pins), positions }
        };
        let columns = (camera.left as usize / size..end.div_ceil(size)).map(column).collect();
        let scene = Scene { width: camera.width, ..Scene::default() };
        Self {
            scene,
            camera,
            columns,
            slots_per_column: size,
            rows: Vec::new(),
            tags: Vec::new(),
            pins,
        }
    }

    pub fn is_detailed(&self) -> bool {
        self.slots_per_column == 1
    }

    pub fn column_width(&self) -> f64 {
        self.camera.pitch * self.slots_per_column as f64
    }

    /// Where the axis ends, or the picture if that comes first.
    pub fn right(&self) -> f64 {
        self.camera.x(self.camera.slots - 0.5).min(self.camera.width)
    }

    /// A time that is far out of sight is brought nearer, as printers dislike huge coordinates.
    pub fn x_of(&self, checked: &CheckedProperty, time: Time) -> f64 {
        self.camera.x(checked.axis.place(time, &self.pins)).clamp(-400.0, self.camera.width + 400.0)
    }

    /// The left and right edge of a range of times, both included.
    pub fn extent(&self, checked: &CheckedProperty, first: Time, last: Time) -> (f64, f64) {
        let edge = |time: Time, side: f64| {
            let time = time.min(checked.axis.end());
            let has_slot = checked.axis.place(time, &self.pins).fract() == 0.0;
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
        self.rows.push(Row { top, height, label, depth, kind });
        self.scene.height += height;
        top + height / 2.0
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
