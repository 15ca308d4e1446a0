//! Plain shapes, and their printers.

mod glyphs;
mod shapes;
pub mod svg;
pub mod tikz;

pub use glyphs::Glyphs;
pub use shapes::{Font, Ink, Paint, Point, Scene, Shape};
