//! What checking found, in the words that every form of report shares.

use serde::Serialize;
use soloist_core::explain::Cause;
use soloist_core::{Diagnostic, Property, Report, Trace, Violation};

/// A later one outweighs an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Holds,
    Unknown,
    Violated,
}

/// One property on one run.
pub struct Outcome<'a> {
    pub case: Option<&'a str>,
    pub verdict: Verdict,
    pub why_unknown: Option<String>,
    pub violation_count: usize,
    pub violations: Vec<Finding>,
    pub offenders: Vec<Offender>,
    pub warnings: Vec<Diagnostic>,
}

/// A violation, without the detail that only a drawing needs.
pub struct Finding {
    /// A number in the log's unit, or a date in UTC.
    pub time: String,
    pub written_time: String,
    pub line: Option<u64>,
    /// Each reason, with its depth.
    pub outline: Vec<(usize, String)>,
    pub summary: String,
    pub causes: Vec<Cause>,
    /// Of the first aggregate among the reasons.
    pub value: Option<String>,
    pub bound: Option<String>,
}

pub struct Offender {
    pub variable: String,
    pub value: String,
    /// When it first fails, as the log wrote it.
    pub first: String,
}

/// One property on every run.
pub struct Checked<'a> {
    pub property: &'a Property,
    pub outcomes: &'a [Outcome<'a>],
}

impl<'a> Outcome<'a> {
    pub fn of(
        case: Option<&'a str>,
        report: &Report,
        trace: &Trace,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        let offenders = report.offenders.iter().flat_map(|offenders| {
            offenders.values.iter().map(|offender| Offender {
                variable: offenders.variable.clone(),
                value: offender.value.clone(),
                first: trace.show_time(offender.first),
            })
        });
        Self {
            case,
            verdict: if report.holds { Verdict::Holds } else { Verdict::Violated },
            why_unknown: None,
            violation_count: report.violation_count,
            violations: report
                .violations
                .iter()
                .map(|violation| Finding::of(violation, trace))
                .collect(),
            offenders: offenders.collect(),
            warnings,
        }
    }

    pub fn unknown(case: Option<&'a str>, why: &str) -> Self {
        Self {
            case,
            verdict: Verdict::Unknown,
            why_unknown: Some(why.trim_start_matches("unknown: ").to_owned()),
            violation_count: 0,
            violations: Vec::new(),
            offenders: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

impl Finding {
    fn of(violation: &Violation, trace: &Trace) -> Self {
        let outline = violation.reason.outline(true).into_iter();
        Self {
            time: trace.clock().show(violation.time),
            written_time: violation.written_time.clone(),
            line: violation.line,
            outline: outline.map(|(depth, reason)| (depth, reason.sentence.clone())).collect(),
            summary: violation.reason.summary(),
            causes: violation.reason.causes().into_iter().cloned().collect(),
            value: violation.window().and_then(|window| window.value.clone()),
            bound: violation.window().map(|window| window.bound.clone()),
        }
    }

    /// "at 16 (line 4)"
    pub fn place(&self) -> String {
        let line = self.line.map_or_else(String::new, |line| format!(" (line {line})"));
        format!("at {}{line}", self.written_time)
    }

    /// The reasons and then the causes, each with its depth.
    pub fn lines(&self) -> impl Iterator<Item = (usize, String)> {
        let causes =
            self.causes.iter().map(|cause| (0, format!("the cause is {}", cause.advice())));
        self.outline.iter().cloned().chain(causes)
    }
}

impl Checked<'_> {
    pub fn verdict(&self) -> Verdict {
        self.outcomes.iter().map(|outcome| outcome.verdict).max().unwrap_or(Verdict::Holds)
    }

    pub fn has_cases(&self) -> bool {
        self.outcomes[0].case.is_some()
    }

    pub fn with(&self, verdict: Verdict) -> impl Iterator<Item = &Outcome<'_>> {
        self.outcomes.iter().filter(move |outcome| outcome.verdict == verdict)
    }
}
