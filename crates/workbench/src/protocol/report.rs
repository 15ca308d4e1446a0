//! What is known of the work as a whole: how it was read, and its verdicts.

use serde::{Deserialize, Serialize};
use soloist_core::Options;
use soloist_core::diagnostic::{Diagnostic, Result, Span};
use soloist_core::math::Math;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    /// The property on show.
    pub formula: Result<Reading>,
    /// Those in force, if the properties could be read.
    pub options: Option<Options>,
    pub trace: Result<TraceFacts>,
    /// The id of the log, if the trace is from one.
    pub log: Option<String>,
    /// How that was understood, even if it could not be read.
    pub layout: soloist_logs::Layout,
    /// `None` unless both the properties and the trace could be read.
    pub outcome: Option<Result<Outcome>>,
}

impl Report {
    pub fn event_names(&self) -> Vec<&str> {
        self.trace.iter().flat_map(|facts| &facts.names).map(|(name, _)| name.as_str()).collect()
    }

    pub fn checked(&self) -> Option<&Outcome> {
        self.outcome.as_ref()?.as_ref().ok()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reading {
    pub math: Math,
    pub english: String,
    /// The span of each subformula.
    pub parts: Vec<Span>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TraceFacts {
    pub events: usize,
    pub instants: usize,
    pub first: String,
    pub last: String,
    /// What a bare number in a formula counts.
    pub unit: String,
    /// The most frequent event names, with their counts.
    pub names: Vec<(String, usize)>,
    pub name_count: usize,
    /// The names of the data fields, as a list to show.
    pub fields: String,
    pub cases: Option<usize>,
    pub notes: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    /// One per property.
    pub verdicts: Vec<Verdict>,
    pub shown: usize,
    /// The time of the check, if it is not the first event instant.
    pub at: Option<String>,
    pub warnings: Vec<Diagnostic>,
    /// For the property on show, those that fail first.
    pub cases: Listing,
    /// The values of its outermost quantifiers, in the case on show.
    pub values: Listing,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Verdict {
    pub title: String,
    pub holds: bool,
    pub violations: usize,
    /// How many cases fail, and how many there are.
    pub cases: Option<(usize, usize)>,
}

/// The start of a list of things that the figure can show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub entries: Vec<Entry>,
    pub failing: usize,
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// A case's name, or a value per quantifier.
    pub key: Vec<String>,
    pub holds: bool,
    pub violations: usize,
    pub is_shown: bool,
}
