//! CLTLB(D): temporal logic with integer counters, the target of the translation.
//!
//! Formulas are read at the times `0..=last`. Counters also have a value at `last + 1`.

mod atom;
mod formula;
mod notation;
mod system;
mod term;
mod word;

pub(crate) use atom::{Amount, Atom, Weight};
pub(crate) use formula::{AtomId, Cltl, Metric};
pub use formula::{CounterId, Id};
pub use notation::Listing;
pub(crate) use system::{Counted, Family, Kind, Lookahead, PairCounters};
pub use system::{Counter, System};
pub(crate) use term::{Shift, Term};
pub use word::Word;
