//! The report as JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use soloist_check::{Outcome, PropertyReport, Verdict};

#[derive(Serialize)]
struct Document<'a> {
    results: Vec<PropertyResult<'a>>,
}

#[derive(Serialize)]
struct PropertyResult<'a> {
    name: &'a str,
    formula: &'a str,
    verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    why_unknown: Option<&'a str>,
    violation_count: usize,
    violations: Vec<Violation<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    offenders: Vec<Offender<'a>>,
    #[serde(flatten)]
    cases: Option<Cases<'a>>,
}

#[derive(Serialize)]
struct Violation<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<&'a str>,
    time: Box<RawValue>,
    written_time: &'a str,
    line: Option<u64>,
    reason: &'a str,
    value: Option<&'a str>,
    bound: Option<&'a str>,
    causes: &'a [&'static str],
}

#[derive(Serialize)]
struct Offender<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<&'a str>,
    variable: &'a str,
    value: &'a str,
    first: &'a str,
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
    unknown: Option<usize>,
}

pub fn write(out: &mut impl Write, properties: &[PropertyReport], limit: usize) -> io::Result<()> {
    let results =
        properties.iter().map(|property| result(property, limit)).collect::<Result<_, _>>()?;
    serde_json::to_writer_pretty(&mut *out, &Document { results })?;
    writeln!(out)
}

fn result<'a>(
    property: &'a PropertyReport,
    limit: usize,
) -> serde_json::Result<PropertyResult<'a>> {
    let outcomes = || property.outcomes.iter();
    let violations = outcomes()
        .flat_map(|outcome| outcome.violations.iter().map(|found| violation(outcome, found)));
    let offenders = outcomes().flat_map(|outcome| {
        outcome.offenders.iter().map(|offender| Offender {
            case: outcome.case.as_deref(),
            variable: &offender.variable,
            value: &offender.value,
            first: &offender.first,
        })
    });
    let count = |verdict| property.with(verdict).count();
    Ok(PropertyResult {
        name: &property.title,
        formula: &property.formula,
        verdict: property.verdict(),
        why_unknown: outcomes().find_map(|outcome| outcome.why_unknown.as_deref()),
        violation_count: outcomes().map(|outcome| outcome.violation_count).sum(),
        violations: violations.take(limit).collect::<Result<_, _>>()?,
        offenders: offenders.collect(),
        cases: property.has_cases().then(|| Cases {
            cases: CaseCounts {
                holds: count(Verdict::Holds),
                violated: count(Verdict::Violated),
                unknown: Some(count(Verdict::Unknown)).filter(|&unknown| unknown > 0),
            },
            violated_cases: property
                .with(Verdict::Violated)
                .filter_map(|outcome| outcome.case.as_deref())
                .collect(),
        }),
    })
}

fn violation<'a>(
    outcome: &'a Outcome,
    found: &'a soloist_check::Violation,
) -> serde_json::Result<Violation<'a>> {
    Ok(Violation {
        case: outcome.case.as_deref(),
        // A number keeps every digit, which a float would not. A date is a string.
        time: RawValue::from_string(found.time.clone()).or_else(|_| to_raw_value(&found.time))?,
        written_time: &found.written_time,
        line: found.line,
        reason: &found.summary,
        value: found.value.as_deref(),
        bound: found.bound.as_deref(),
        causes: &found.causes,
    })
}
