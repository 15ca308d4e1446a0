//! The report as JSON.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use soloist_check::{Diagnostic, Fix, Outcome, PropertyReport, Report, Verdict};

#[derive(Serialize)]
struct Document<'a> {
    results: Vec<PropertyResult<'a>>,
    warnings: Vec<Warning<'a>>,
}

#[derive(Serialize)]
pub struct Warning<'a> {
    message: &'a str,
    hint: Option<&'a str>,
    fix: Option<&'a Fix>,
}

#[derive(Serialize)]
struct PropertyResult<'a> {
    name: &'a str,
    formula: &'a str,
    verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    why_unknown: Option<&'a str>,
    vacuous: bool,
    undecided_count: usize,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    why_undecided: BTreeSet<&'static str>,
    violation_count: usize,
    episode_count: usize,
    worst: Option<&'a str>,
    episodes: Vec<Episode<'a>>,
    violations: Vec<Violation<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    offenders: Vec<Offender<'a>>,
    #[serde(flatten)]
    cases: Option<Cases<'a>>,
}

#[derive(Serialize)]
pub struct Violation<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<&'a str>,
    time: Box<RawValue>,
    written_time: &'a str,
    line: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    reason: &'a str,
    value: Option<&'a str>,
    bound: Option<&'a str>,
    causes: &'a [&'static str],
}

#[derive(Serialize)]
struct Episode<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<&'a str>,
    start: Box<RawValue>,
    end: Box<RawValue>,
    violation_count: usize,
    worst: Option<&'a str>,
    example: Violation<'a>,
}

#[derive(Serialize)]
struct Offender<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<&'a str>,
    variable: &'a str,
    value: &'a str,
    first: &'a str,
    violation_count: usize,
    worst: Option<&'a str>,
}

#[derive(Serialize)]
struct Cases<'a> {
    cases: CaseCounts,
    violated_cases: Vec<&'a str>,
}

#[derive(Serialize)]
struct CaseCounts {
    holds: usize,
    violated: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unknown: Option<usize>,
}

pub fn write(out: &mut impl Write, report: &Report, limit: usize) -> io::Result<()> {
    let results = report
        .properties
        .iter()
        .map(|property| result(property, limit))
        .collect::<Result<_, _>>()?;
    let warnings = report.warnings.iter().map(warning).collect();
    serde_json::to_writer_pretty(&mut *out, &Document { results, warnings })?;
    writeln!(out)
}

pub fn warning(warning: &Diagnostic) -> Warning<'_> {
    Warning { message: &warning.cause, hint: warning.hint.as_deref(), fix: warning.fix.as_deref() }
}

fn result<'a>(
    property: &'a PropertyReport,
    limit: usize,
) -> serde_json::Result<PropertyResult<'a>> {
    let worst_first = property.worst_first();
    let outcomes = || worst_first.iter().copied();
    let episodes =
        outcomes().flat_map(|outcome| outcome.episodes.iter().map(|found| episode(outcome, found)));
    let violations = outcomes().flat_map(|outcome| {
        outcome.violations.iter().map(|found| violation(outcome.case.as_deref(), found))
    });
    let offenders = outcomes().flat_map(|outcome| {
        outcome.offenders.iter().map(|offender| Offender {
            case: outcome.case.as_deref(),
            variable: &offender.variable,
            value: &offender.value,
            first: &offender.first,
            violation_count: offender.violation_count,
            worst: offender.worst.as_ref().map(|worst| worst.value.as_str()),
        })
    });
    let count = |verdict| property.with(verdict).count();
    Ok(PropertyResult {
        name: &property.title,
        formula: &property.formula,
        verdict: property.verdict(),
        why_unknown: outcomes().find_map(|outcome| outcome.why_unknown.as_deref()),
        violation_count: outcomes().map(|outcome| outcome.violation_count).sum(),
        vacuous: property.is_vacuous(),
        undecided_count: outcomes().map(|outcome| outcome.undecided_count).sum(),
        why_undecided: outcomes()
            .flat_map(|outcome| outcome.why_undecided.iter().copied())
            .collect(),
        episode_count: outcomes().map(|outcome| outcome.episode_count).sum(),
        worst: worst_first[0].worst.as_ref().map(|worst| worst.value.as_str()),
        episodes: episodes.take(limit).collect::<Result<_, _>>()?,
        violations: violations.take(limit).collect::<Result<_, _>>()?,
        offenders: offenders.collect(),
        cases: property.has_cases().then(|| Cases {
            cases: CaseCounts {
                holds: count(Verdict::Holds),
                violated: count(Verdict::Violated),
                undecided: Some(count(Verdict::Undecided)).filter(|&undecided| undecided > 0),
                unknown: Some(count(Verdict::Unknown)).filter(|&unknown| unknown > 0),
            },
            violated_cases: outcomes()
                .filter(|outcome| outcome.verdict == Verdict::Violated)
                .filter_map(|outcome| outcome.case.as_deref())
                .collect(),
        }),
    })
}

pub fn violation<'a>(
    case: Option<&'a str>,
    found: &'a soloist_check::Violation,
) -> serde_json::Result<Violation<'a>> {
    Ok(Violation {
        case,
        time: time(&found.time)?,
        written_time: &found.written_time,
        line: found.line,
        file: found.file.as_deref(),
        reason: &found.summary,
        value: found.value.as_deref(),
        bound: found.bound.as_deref(),
        causes: &found.causes,
    })
}

fn episode<'a>(
    outcome: &'a Outcome,
    found: &'a soloist_check::Episode,
) -> serde_json::Result<Episode<'a>> {
    Ok(Episode {
        case: outcome.case.as_deref(),
        start: time(&found.start.time)?,
        end: time(&found.end.time)?,
        violation_count: found.violation_count,
        worst: found.worst.as_ref().map(|worst| worst.value.as_str()),
        example: violation(outcome.case.as_deref(), &found.example)?,
    })
}

/// A number keeps every digit, which a float would not. A date is a string.
fn time(text: &str) -> serde_json::Result<Box<RawValue>> {
    RawValue::from_string(text.to_owned()).or_else(|_| to_raw_value(text))
}
