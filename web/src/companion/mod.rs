//! The companion, which runs Z3: finding it, asking it, and why it may be out of reach.

mod obstacle;
mod reach;
mod request;

pub use obstacle::Obstacle;
pub use reach::{Companion, Unreachable, address};
