//! The names of the encodings.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Kind};

/// How a trace and a formula become SMT terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Encoding {
    /// `dense` or `sparse`, whichever suits the trace.
    #[default]
    Auto,
    /// A position per tick, as in the paper.
    Dense,
    /// A position per event instant.
    Sparse,
    /// A position per tick and no counters: aggregates are spelled out propositionally.
    Ltl,
}

impl Encoding {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Dense, Self::Sparse, Self::Ltl];

    pub fn name(self) -> &'static str {
        ["auto", "dense", "sparse", "ltl"][self as usize]
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Encoding {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::ALL.into_iter().find(|encoding| encoding.name() == text).ok_or_else(|| {
            Diagnostic::new(Kind::Setting, format!("`{text}` is not an encoding"))
                .hint("the encodings are auto, dense, sparse and ltl")
        })
    }
}
