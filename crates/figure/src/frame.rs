//! A drawn figure, with what a page needs to label its rows and find what is under the pointer.

use serde::{Deserialize, Serialize};
use soloist_core::math::Math;

use crate::bound::BoundLine;
use crate::camera::Camera;
use crate::view::Focus;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Frame {
    pub camera: Camera,
    /// Groups of SVG.
    pub svg: Vec<String>,
    pub overview: Overview,
    pub height: f64,
    pub rows: Vec<Row>,
    /// What their labels need, if there is room for it.
    pub label_width: u32,
    /// The label of each subformula's row, whether or not it is hidden.
    pub subformulas: Vec<Math>,
    /// From left to right.
    pub columns: Vec<Column>,
    /// The names written over the timed word.
    pub tags: Vec<Tag>,
    pub selected: String,
    /// Where the camera has the selected instant, if it is in sight.
    pub selected_x: Option<f64>,
    pub focus: Focus,
    /// Whether a column is one instant, so that a click can add an event to it.
    pub is_detailed: bool,
    /// Whether it is zoomed out on an axis with long gaps, so that squeezing them makes a difference.
    pub may_squeeze: bool,
    pub bounds: Vec<BoundLine>,
    /// The numbers on the plots' value axes, each with its height.
    pub scale_marks: Vec<(f64, String)>,
}

/// The whole axis in small.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Overview {
    pub svg: Vec<String>,
    /// The left edge and the width of the part in sight.
    pub lens: (f64, f64),
    /// The slots at evenly spaced points, from the left edge to the right.
    pub slots: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub top: f64,
    pub height: f64,
    pub label: Math,
    pub depth: usize,
    pub kind: RowKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum RowKind {
    TimedWord,
    Plain,
    Selectable(Focus),
    /// Belongs to the row above.
    Plot(Focus),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Column {
    pub x: f64,
    /// Where the camera has it, which is what to zoom around. In true time that is not `x`.
    pub camera_x: f64,
    pub time: String,
    /// The first few, with their data.
    pub events: String,
    /// The names of the events, once each.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tag {
    pub centre: (f64, f64),
    pub width: f64,
    pub time: String,
    pub event: String,
}
