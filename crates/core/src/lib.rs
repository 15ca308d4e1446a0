//! SOLOIST: metric temporal logic with aggregates.

pub mod diagnostic;
pub mod link;
pub mod number;
pub mod options;
pub mod smt;
pub mod time;
pub mod trace;
