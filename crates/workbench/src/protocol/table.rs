//! The part of the counter table that is on show.

use serde::{Deserialize, Serialize};
use soloist_core::diagnostic::Diagnostic;
use soloist_core::math::Math;
use soloist_core::time::Time;

/// The counters at consecutive ticks around the selected instant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {
    pub from: Time,
    /// Each time as it is shown, and whether `e` holds.
    pub times: Vec<(String, bool)>,
    pub selected: usize,
    pub counters: Vec<CounterRow>,
    /// The log is open, so these are the counters of "possibly".
    pub is_open: bool,
    /// Why some aggregate has none.
    pub untranslated: Option<Diagnostic>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CounterRow {
    /// As Z3's table has it.
    pub name: String,
    pub label: Math,
    /// `None` where the axioms leave the counter free.
    pub values: Vec<Option<i128>>,
}
