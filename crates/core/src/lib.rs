//! SOLOIST: metric temporal logic with aggregates.

pub mod cltl;
pub mod counters;
pub mod diagnostic;
pub mod direct;
pub mod english;
pub mod explain;
pub mod graph;
pub mod link;
pub mod math;
pub mod number;
pub mod options;
pub mod problem;
pub mod smt;
pub mod syntax;
pub mod time;
pub mod trace;
pub mod translate;
