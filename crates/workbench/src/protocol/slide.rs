//! A slide of the stepper.

use serde::{Deserialize, Serialize};
use soloist_core::cltl::Listing;
use soloist_core::diagnostic::Result;
use soloist_core::math::Math;
use soloist_core::translate::{Rule, Step};

#[derive(Debug, Serialize, Deserialize)]
pub struct Slide {
    /// The rule of each step. Step `n` is slide `n + 1`.
    pub rules: Vec<Rule>,
    pub index: usize,
    /// The log is open, so this is the translation of "possibly".
    pub is_open: bool,
    pub content: Content,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Content {
    Start { formula: Math, tick: Option<String>, omitted: usize },
    Step(Step),
    Result { listing: Listing, cut: usize },
    Smtlib { goal: Math, script: Result<Script> },
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Script {
    /// Its start and its end.
    pub text: String,
    pub lines: usize,
}

impl Slide {
    pub fn last_index(&self) -> usize {
        self.rules.len() + 2
    }
}
