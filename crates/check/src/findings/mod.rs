//! From a violation to its records: tables of what went wrong, and the log's records behind a row.

mod example;
mod records;
mod table;

pub use crate::report::Amount;
pub use example::{Example, example};
pub use records::{Record, Records, has_own_lines};
pub use table::{Column, Finding, Kind, Table};
