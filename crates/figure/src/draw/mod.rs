//! Draws the figure as shapes, with a file for each kind of row.

mod counters;
mod evidence;
mod figure;
mod labels;
mod minimap;
mod names;
mod plot;
mod sheet;
mod times;
mod true_time;
mod verdicts;
mod words;

pub use figure::{frame, to_svg, to_tikz};
