//! The three values that a cell of verdicts can have.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Truth {
    False,
    /// The log is open, and does not show enough.
    Undecided,
    True,
}

impl Truth {
    /// The engine says that an undecided formula holds, so that answer is looked at last.
    pub fn new(holds: bool, is_undecided: bool) -> Self {
        if is_undecided { Self::Undecided } else { holds.into() }
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}
