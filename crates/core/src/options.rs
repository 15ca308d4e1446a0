//! The options that decide how a formula is read.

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
    /// What a measure of nothing is worth, such as an average with no value in its window.
    pub empty: bool,
}

/// The sides on which a log is only a piece of a longer run. What it does not show is undecided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Open {
    #[default]
    None,
    Start,
    End,
    Both,
}

/// Whether `U S R T W` look at the present.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Until {
    /// As in the paper, they do not.
    #[default]
    Strict,
    /// As in textbooks.
    Inclusive,
}

/// Every option, the two of [`Options`] among them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Semantics {
    pub options: Options,
    pub open: Open,
    pub until: Until,
    /// Each record's time is its place in the trace, from 0.
    pub by_position: bool,
}

impl From<Options> for Semantics {
    fn from(options: Options) -> Self {
        Self { options, ..Self::default() }
    }
}

impl Open {
    pub fn at_start(self) -> bool {
        matches!(self, Self::Start | Self::Both)
    }

    pub fn at_end(self) -> bool {
        matches!(self, Self::End | Self::Both)
    }
}

/// Reads and prints the values of an option by their names.
macro_rules! named_values {
    ($option:ident, $name:literal is $all:literal: $($text:literal => $value:ident),*) => {
        impl FromStr for $option {
            type Err = Diagnostic;

            fn from_str(text: &str) -> Result<Self, Diagnostic> {
                match text {
                    $($text => Ok(Self::$value),)*
                    _ => Err(Diagnostic::new(Kind::Setting, format!("`{text}` is not a value of {}", $name))
                        .hint(concat!($name, " is ", $all))),
                }
            }
        }

        impl fmt::Display for $option {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$value => $text,)* })
            }
        }
    };
}

named_values!(Warmup, "warmup" is "false, true or partial": "false" => False, "true" => True, "partial" => Partial);
named_values!(Open, "open" is "both, start, end or none": "none" => None, "start" => Start, "end" => End, "both" => Both);
named_values!(Until, "until" is "strict or inclusive": "strict" => Strict, "inclusive" => Inclusive);
