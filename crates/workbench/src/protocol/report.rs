//! What is known of the work as a whole: how it was read, and its verdicts.

use serde::{Deserialize, Serialize};
use soloist_check::findings::Kind as TableKind;
use soloist_core::diagnostic::{Diagnostic, Result, Span};
use soloist_core::math::Math;
use soloist_logs::Layout;

use crate::work::Fingerprint;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    /// The property on show.
    pub formula: Result<Reading>,
    pub trace: Result<TraceFacts>,
    /// The id of the log, if the trace is from one.
    pub log: Option<String>,
    /// How that was understood, even if it could not be read.
    pub layout: Layout,
    /// `None` unless both the properties and the trace could be read.
    pub outcome: Option<Result<Outcome>>,
}

impl Report {
    pub fn event_names(&self) -> Vec<&str> {
        self.trace.iter().flat_map(|facts| &facts.names).map(|(name, _)| name.as_str()).collect()
    }

    pub fn fields(&self) -> &[FieldFacts] {
        self.trace.as_ref().map_or(&[], |facts| &facts.fields)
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
    /// The first data fields.
    pub fields: Vec<FieldFacts>,
    pub cases: Option<usize>,
    pub notes: Vec<Diagnostic>,
    /// The name and layout of each file, if there are several.
    pub files: Vec<(String, Layout)>,
    /// `None` for typed text.
    pub fingerprint: Option<Fingerprint>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FieldFacts {
    pub name: String,
    /// The most frequent, with their counts.
    pub values: Vec<(String, usize)>,
    pub is_numeric: bool,
    /// The events that a sample shows to have it, by their place in [`TraceFacts::names`].
    pub events: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    /// One per property.
    pub verdicts: Vec<Verdict>,
    pub shown: usize,
    /// The time of the check, if it is not the first event instant.
    pub at: Option<String>,
    pub warnings: Vec<Diagnostic>,
    /// What the measures left out.
    pub notes: Vec<Diagnostic>,
    /// The case on show, if the log is split.
    pub case: Option<String>,
    /// The tables that have something to say about the property on show.
    pub tables: Vec<TableKind>,
    /// Whether it has a `G` or `H`. Without one there is one verdict, and nothing to count.
    pub is_counted: bool,
}

/// How a property has fared. A later one outweighs an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Standing {
    Holds,
    /// It holds only because its trigger never occurs.
    Vacuous,
    Undecided,
    Violated,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Verdict {
    pub title: String,
    pub standing: Standing,
    /// The same for the case on show, which is all that Z3 is asked about.
    pub standing_on_show: Standing,
    pub violations: usize,
    pub cases: Option<Tally>,
    /// The instants that an open log leaves undecided, in all cases.
    pub undecided_count: usize,
    /// What those, or the verdict as a whole, wait for.
    pub why_undecided: Vec<String>,
}

/// How many cases, values or properties have each standing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally([usize; 4]);

impl Tally {
    pub fn of(self, standing: Standing) -> usize {
        self.0[standing as usize]
    }

    pub fn total(self) -> usize {
        self.0.iter().sum()
    }
}

impl FromIterator<Standing> for Tally {
    fn from_iter<I: IntoIterator<Item = Standing>>(standings: I) -> Self {
        let mut tally = Self::default();
        standings.into_iter().for_each(|standing| tally.0[standing as usize] += 1);
        tally
    }
}
