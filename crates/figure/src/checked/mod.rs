//! What the figure is of: a checked property, and the cell selected in it.

mod axis;
mod outline;
mod property;
mod selection;

pub use axis::Slot;
pub use outline::label;
pub use property::{CheckedProperty, Line};
pub use selection::Selection;
