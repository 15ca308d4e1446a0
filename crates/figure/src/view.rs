//! What to draw: the selected cell, and the part of the axis in sight.

use serde::{Deserialize, Serialize};

/// A row of the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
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
    /// The rows to leave out: a name from [`ROW_GROUPS`], or a subformula's label as text.
    pub hidden: Vec<String>,
    pub concealed: Concealed,
    /// Whether long gaps stay squeezed when zoomed out, in place of an axis in true time.
    pub squeezes_gaps: bool,
    /// The most pixels that a row's label gets before it takes a further line. 0 is no limit.
    pub label_room: u32,
}

/// The names of the rows that can be hidden together, and what a reader calls them.
pub const ROW_GROUPS: [(&str, &str); 3] =
    [("omega", "ω-word and e"), ("values", "values of measures"), ("counters", "counters")];

/// What a student is yet to work out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Concealed {
    #[default]
    Nothing,
    /// All but the trace.
    Verdicts,
    /// The cells of the counter with this name, at these times.
    Cells(String, Vec<u64>),
}

impl View {
    pub fn hides(&self, row: &str) -> bool {
        self.hidden.iter().any(|own| own == row)
    }
}
