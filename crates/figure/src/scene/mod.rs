//! Plain shapes, and their printers.

mod shapes;
pub mod svg;
pub mod tikz;

pub use shapes::{Font, Ink, Paint, Point, Scene, Shape};
