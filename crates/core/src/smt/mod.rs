//! Bounded satisfiability checking: a formula and a trace as SMT terms. Z3 itself is not linked here.

pub mod api;
mod encoding;

pub use encoding::Encoding;
