//! The figure, read back from the SVG and TikZ that it prints.

mod drawn;
mod measures;
mod paper;
mod random;
mod selection;
mod truthful;
mod undecided;
