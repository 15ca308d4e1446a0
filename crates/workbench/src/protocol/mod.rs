//! What the page asks the worker, and what it gets back: only ever what is on show.
//!
//! Each batch of queries comes with the whole input, so a new worker can take over at any time.
//! Times cross as text or as `Time`, never as floating-point numbers.

mod findings;
mod query;
mod report;
mod slide;
mod table;
mod why;
mod wire;

pub use findings::{
    Column, Finding, Listing, Record, Records, Sorting, Suggested, Suggestion, TableKind,
};
pub use query::{Export, Move, Query};
pub use report::{FieldFacts, Outcome, Reading, Report, Standing, Tally, TraceFacts, Verdict};
pub use slide::{Content, Rewriting, Script, Slide, SlideName, Strip, StripCell};
pub use table::{CounterRow, Table};
pub use why::{Reason, Sum, Why};
pub use wire::{decode_answer, encode_batch};
pub(crate) use wire::{decode_batch, encode_answer};
