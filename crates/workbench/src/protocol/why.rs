//! The selected cell in words and numbers.

use serde::{Deserialize, Serialize};
use soloist_core::Options;
use soloist_core::math::Math;
use soloist_figure::{Focus, Truth};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Why {
    /// A tree, each before those that it rests on.
    pub reasons: Vec<Reason>,
    /// The arithmetic of each aggregate, or the axiom that set a counter.
    pub sums: Vec<Sum>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reason {
    pub depth: usize,
    pub claim: Math,
    /// `None` for a counter.
    pub truth: Option<Truth>,
    pub time: String,
    pub focus: Option<Focus>,
    pub because: String,
    /// What to offer, and the options that it puts in force.
    pub remedies: Vec<(String, Options)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sum {
    pub note: String,
    /// In symbols, and then in numbers with whether it holds.
    pub lines: Vec<(Math, Option<(Math, bool)>)>,
}
