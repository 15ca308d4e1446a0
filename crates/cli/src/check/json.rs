//! The report as JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::outcome::{Checked, Finding, Outcome, Verdict};

#[derive(Serialize)]
struct Document<'a> {
    results: Vec<PropertyResult<'a>>,
}

#[derive(Serialize)]
struct PropertyResult<'a> {
    name: String,
    formula: String,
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
    causes: Vec<&'static str>,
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

pub fn write(out: &mut impl Write, properties: &[Checked], limit: usize) -> io::Result<()> {
    let results =
        properties.iter().map(|checked| result(checked, limit)).collect::<Result<_, _>>()?;
    serde_json::to_writer_pretty(&mut *out, &Document { results })?;
    writeln!(out)
}

fn result<'a>(checked: &'a Checked, limit: usize) -> serde_json::Result<PropertyResult<'a>> {
    let outcomes = || checked.outcomes.iter();
    let violations = outcomes()
        .flat_map(|outcome| outcome.violations.iter().map(|finding| violation(outcome, finding)));
    let offenders = outcomes().flat_map(|outcome| {
        outcome.offenders.iter().map(|offender| Offender {
            case: outcome.case,
            variable: &offender.variable,
            value: &offender.value,
            first: &offender.first,
        })
    });
    let count = |verdict| checked.with(verdict).count();
    Ok(PropertyResult {
        name: checked.property.title(),
        formula: checked.property.formula.to_string(),
        verdict: checked.verdict(),
        why_unknown: outcomes().find_map(|outcome| outcome.why_unknown.as_deref()),
        violation_count: outcomes().map(|outcome| outcome.violation_count).sum(),
        violations: violations.take(limit).collect::<Result<_, _>>()?,
        offenders: offenders.collect(),
        cases: checked.has_cases().then(|| Cases {
            cases: CaseCounts {
                holds: count(Verdict::Holds),
                violated: count(Verdict::Violated),
                unknown: Some(count(Verdict::Unknown)).filter(|&unknown| unknown > 0),
            },
            violated_cases: checked
                .with(Verdict::Violated)
                .filter_map(|outcome| outcome.case)
                .collect(),
        }),
    })
}

fn violation<'a>(outcome: &Outcome<'a>, finding: &'a Finding) -> serde_json::Result<Violation<'a>> {
    Ok(Violation {
        case: outcome.case,
        // A number keeps every digit, which a float would not. A date is a string.
        time: RawValue::from_string(finding.time.clone())
            .or_else(|_| to_raw_value(&finding.time))?,
        written_time: &finding.written_time,
        line: finding.line,
        reason: &finding.summary,
        value: finding.value.as_deref(),
        bound: finding.bound.as_deref(),
        causes: finding.causes.iter().map(|cause| cause.code()).collect(),
    })
}
