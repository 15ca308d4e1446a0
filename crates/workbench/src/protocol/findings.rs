//! From a log to a finding: suggestions, tables of violations, and an example cut from the log.

use serde::{Deserialize, Serialize};
pub use soloist_check::findings::{Column, Finding, Kind as TableKind, Record, Records};
pub use soloist_check::suggest::Suggestion;

use super::report::{Standing, Tally};

/// A table, and how it is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sorting {
    pub table: TableKind,
    pub column: Column,
    pub is_reversed: bool,
}

/// The first rows of a table, and the one that is on show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub rows: Vec<(Standing, Finding)>,
    /// Of all rows that are known.
    pub tally: Tally,
    /// More than those, if there were too many to explain.
    pub total: usize,
}

/// One of a log's suggestions. They are fitted one by one, so that the figure need not wait for all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suggested {
    /// `None` if this one came to nothing.
    pub suggestion: Option<Suggestion>,
    pub is_last: bool,
    /// The `option` lines that go with each.
    pub options: String,
}
