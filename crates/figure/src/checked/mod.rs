//! What the figure is of: a checked property, and the cell selected in it.

mod aggregate;
mod axis;
mod outline;
mod property;
mod selection;
mod values;
mod verdicts;

pub use axis::{Axis, Slot};
pub use outline::label;
pub use property::{CheckedProperty, Line};
pub use selection::Selection;
