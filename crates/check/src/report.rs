//! What checking found, in the words that every form of report shares.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};
use soloist_core::{Diagnostic, Property};

/// A later one outweighs an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    Holds,
    /// No violation so far: the log is open, and what it does not show could bring one.
    Undecided,
    /// The solver gave up. The direct engine never does.
    Unknown,
    Violated,
}

/// Every property on every run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// In the order of the file.
    pub properties: Vec<PropertyReport>,
    /// Reasons to doubt that a property says what was meant. Spans lie in the properties' text.
    pub warnings: Vec<Diagnostic>,
    /// What a measure left out, such as values that are no numbers.
    pub notes: Vec<Diagnostic>,
}

/// One property on every run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PropertyReport {
    /// Its name, or else its formula.
    pub title: String,
    pub formula: String,
    /// One for each case, by first event; or one for a log that is not split.
    pub outcomes: Vec<Outcome>,
}

/// One property on one run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// `None` for a log that is not split.
    pub case: Option<String>,
    pub verdict: Verdict,
    pub why_unknown: Option<String>,
    /// It has no violation only because its trigger never occurs.
    pub vacuous: bool,
    /// The instants at which an open log leaves it undecided.
    pub undecided_count: usize,
    /// What those wait for, such as "what comes after the end of the log".
    pub why_undecided: Vec<&'static str>,
    pub violation_count: usize,
    /// The first ones, as many as [`crate::Check::explaining`] asked for.
    pub violations: Vec<Violation>,
    pub episode_count: usize,
    /// The first ones, as many as of the violations.
    pub episodes: Vec<Episode>,
    /// `None` unless the violations come from one measure.
    pub worst: Option<Worst>,
    /// By variable, and then worst first.
    pub offenders: Vec<Offender>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// A number in the log's unit, or a date in UTC.
    pub time: String,
    /// The time as the log wrote it.
    pub written_time: String,
    /// `None` where the time is no event instant.
    pub line: Option<u64>,
    /// The file of that line, if the log has several.
    pub file: Option<String>,
    /// The reasons and then the causes, each with its depth in their tree.
    pub outline: Vec<(usize, String)>,
    /// The same on one line.
    pub summary: String,
    /// Any of `short_window`, `empty_average` and `end_of_trace`.
    pub causes: Vec<&'static str>,
    /// Of the first aggregate among the reasons.
    pub value: Option<String>,
    pub bound: Option<String>,
    pub(crate) lateness: Option<Amount>,
}

/// How bad a violation is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Amount {
    pub text: String,
    /// Greater is worse. For lateness it is in the log's unit, and infinite for "never".
    pub badness: f64,
}

/// Consecutive violations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Episode {
    /// Of its first and its last violation.
    pub start: Moment,
    pub end: Moment,
    pub violation_count: usize,
    pub worst: Option<Worst>,
    /// The violation with the worst value, or else the first.
    pub example: Violation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moment {
    /// A number in the log's unit, or a date in UTC.
    pub time: String,
    /// The time as the log wrote it.
    pub written_time: String,
}

/// The value of a measure that is farthest on the wrong side of its bound.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Worst {
    /// In the unit of the bound.
    pub value: String,
    /// When it is first reached, as the log wrote it.
    pub at: String,
    /// The same as a number, or as a date in UTC.
    pub(crate) time: String,
    /// How far it is from the bound, roughly.
    pub(crate) badness: f64,
}

/// Its number is never NaN.
impl Eq for Worst {}

/// A value of a `forall` for which a property fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offender {
    pub variable: String,
    pub value: String,
    /// When it first fails, as the log wrote it.
    pub first: String,
    pub violation_count: usize,
    pub worst: Option<Worst>,
}

impl Verdict {
    /// As JSON has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Undecided => "undecided",
            Self::Unknown => "unknown",
            Self::Violated => "violated",
        }
    }

    pub(crate) fn worst(verdicts: impl Iterator<Item = Self>) -> Self {
        verdicts.max().unwrap_or(Self::Holds)
    }
}

/// By the worst value, and then by the number of violations.
pub(crate) fn worse_first(a: (&Option<Worst>, usize), b: (&Option<Worst>, usize)) -> Ordering {
    let badness = |worst: &Option<Worst>| worst.as_ref().map_or(f64::MIN, |worst| worst.badness);
    badness(b.0).total_cmp(&badness(a.0)).then(b.1.cmp(&a.1))
}

impl Report {
    pub fn verdict(&self) -> Verdict {
        Verdict::worst(self.properties.iter().map(PropertyReport::verdict))
    }
}

impl PropertyReport {
    pub(crate) fn new(property: &Property, outcomes: Vec<Outcome>) -> Self {
        Self { title: property.title(), formula: property.formula.to_string(), outcomes }
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::worst(self.outcomes.iter().map(|outcome| outcome.verdict))
    }

    /// Whether its trigger occurs in no run.
    pub fn is_vacuous(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.vacuous)
    }

    pub fn has_cases(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.case.is_some())
    }

    /// The outcomes that have this verdict.
    pub fn with(&self, verdict: Verdict) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(move |outcome| outcome.verdict == verdict)
    }

    /// The violated ones by their worst value and then by their number of violations, then the rest.
    pub fn worst_first(&self) -> Vec<&Outcome> {
        let mut outcomes: Vec<_> = self.outcomes.iter().collect();
        outcomes.sort_by(|a, b| {
            b.verdict.cmp(&a.verdict).then_with(|| {
                worse_first((&a.worst, a.violation_count), (&b.worst, b.violation_count))
            })
        });
        outcomes
    }
}
