//! What to draw: the selected cell, and the part of the axis in sight.

use serde::{Deserialize, Serialize};

/// A row of the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Focus {
    /// A subformula, counted from the root in the order of the text.
    Formula(usize),
    Counter(usize),
}

/// The selected cell. What is left open is filled in with a telling choice.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cursor {
    pub time: Option<String>,
    pub focus: Option<Focus>,
}

/// Which part of the axis to draw.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub cursor: Cursor,
    /// In pixels.
    pub width: u32,
    /// The slot at the left edge. Without one, the selected instant is in sight.
    pub left: Option<f64>,
    /// Pixels per slot. Without it, enough to read every cell.
    pub pitch: Option<f64>,
    /// Whether `left` gives way when it hides the selected instant.
    pub reveal: bool,
}
