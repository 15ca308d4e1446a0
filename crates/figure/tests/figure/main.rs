//! The figure, read back from the SVG and TikZ that it prints.

mod drawn;
mod paper;
mod random;
mod selection;
