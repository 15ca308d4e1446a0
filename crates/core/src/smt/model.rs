//! The counter table as a solver's model gives it.

use serde::{Deserialize, Serialize};

use crate::time::Time;

/// Times in ticks, both included. The table stops where the ω-word does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TableRange {
    pub from: Time,
    pub to: Time,
}

/// The counters as Z3 derived them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelTable {
    pub from: Time,
    pub counters: Vec<ModelCounter>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelCounter {
    /// As in the counter table: `c_p`, `g_p_q`.
    pub name: String,
    /// One per tick from [`ModelTable::from`]. `None` where the axioms leave the counter free.
    pub values: Vec<Option<i128>>,
}
