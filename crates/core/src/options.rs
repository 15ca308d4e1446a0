//! The two options that give an aggregate a value where it has too little data.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Kind};

/// What an aggregate is worth before time `K`, while its window is still short.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Warmup {
    #[default]
    False,
    True,
    /// Use what there is. An average count keeps its divisor.
    Partial,
}

/// The defaults are those of the paper's semantics figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub warmup: Warmup,
    /// What an average distance is worth when its window has no pair.
    pub empty: bool,
}

impl FromStr for Warmup {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        match text {
            "false" => Ok(Self::False),
            "true" => Ok(Self::True),
            "partial" => Ok(Self::Partial),
            _ => Err(Diagnostic::new(Kind::Setting, format!("`{text}` is not a value of warmup"))
                .hint("warmup is false, true or partial")),
        }
    }
}

impl fmt::Display for Warmup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::False => "false",
            Self::True => "true",
            Self::Partial => "partial",
        })
    }
}
