//! What checking found, in the words that every form of report shares.

use serde::{Deserialize, Serialize};
use soloist_core::explain::Cause;
use soloist_core::{Diagnostic, Property, Trace};

use crate::runs::Run;

/// A later one outweighs an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    Holds,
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
    pub violation_count: usize,
    /// The first ones, as many as [`crate::Check::explaining`] asked for.
    pub violations: Vec<Violation>,
    /// By variable, and then by the time at which each first fails.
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
    /// The reasons and then the causes, each with its depth in their tree.
    pub outline: Vec<(usize, String)>,
    /// The same on one line.
    pub summary: String,
    /// Any of `short_window`, `empty_average` and `end_of_trace`.
    pub causes: Vec<&'static str>,
    /// Of the first aggregate among the reasons.
    pub value: Option<String>,
    pub bound: Option<String>,
}

/// A value of a `forall` for which a property fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offender {
    pub variable: String,
    pub value: String,
    /// When it first fails, as the log wrote it.
    pub first: String,
}

impl Verdict {
    /// As JSON has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Unknown => "unknown",
            Self::Violated => "violated",
        }
    }

    fn worst(verdicts: impl Iterator<Item = Self>) -> Self {
        verdicts.max().unwrap_or(Self::Holds)
    }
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

    pub fn has_cases(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.case.is_some())
    }

    /// The outcomes that have this verdict.
    pub fn with(&self, verdict: Verdict) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(move |outcome| outcome.verdict == verdict)
    }
}

impl Outcome {
    pub(crate) fn of(run: &Run, report: &soloist_core::Report, trace: &Trace) -> Self {
        let offenders = report.offenders.iter().flat_map(|offenders| {
            offenders.values.iter().map(|offender| Offender {
                variable: offenders.variable.clone(),
                value: offender.value.clone(),
                first: trace.show_time(offender.first),
            })
        });
        let violations = report.violations.iter().map(|violation| Violation::of(violation, trace));
        Self {
            case: run.case.clone(),
            verdict: if report.holds { Verdict::Holds } else { Verdict::Violated },
            why_unknown: None,
            violation_count: report.violation_count,
            violations: violations.collect(),
            offenders: offenders.collect(),
        }
    }

    pub(crate) fn unknown(run: &Run, why: &str) -> Self {
        Self {
            case: run.case.clone(),
            verdict: Verdict::Unknown,
            why_unknown: Some(why.to_owned()),
            violation_count: 0,
            violations: Vec::new(),
            offenders: Vec::new(),
        }
    }
}

impl Violation {
    /// Leaves out the detail that only a drawing needs, which would be most of a report's memory.
    fn of(violation: &soloist_core::Violation, trace: &Trace) -> Self {
        let (reason, window) = (&violation.reason, violation.window());
        let causes = reason.causes();
        let reasons = reason.outline(true).into_iter();
        let reasons = reasons.map(|(depth, reason)| (depth, reason.sentence.clone()));
        let advice = causes.iter().map(|cause| (0, format!("the cause is {}", cause.advice())));
        Self {
            time: trace.clock().show(violation.time),
            written_time: violation.written_time.clone(),
            line: violation.line,
            outline: reasons.chain(advice).collect(),
            summary: reason.summary(),
            causes: causes.into_iter().map(Cause::code).collect(),
            value: window.and_then(|window| window.value.clone()),
            bound: window.map(|window| window.bound.clone()),
        }
    }
}
