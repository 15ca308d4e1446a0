//! Checks the page's work, and words the report for it.

use soloist_check::{Check, PropertyReport};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::{At, PropertyFile};
use soloist_figure::CheckedProperty;
use soloist_figure::wording::shortened;

use super::source::Source;
use crate::link::Snapshot;
use crate::protocol::{Entry, Listing, Outcome, Verdict};

/// The most cases or values that the page lists.
const MOST_LISTED: usize = 500;
const MOST_WARNINGS: usize = 5;

/// Which property is on show.
pub fn shown(file: &PropertyFile, snapshot: &Snapshot) -> usize {
    snapshot.property.min(file.properties.len() - 1)
}

pub fn check(
    file: &PropertyFile,
    source: &Source,
    snapshot: &Snapshot,
) -> Result<(Outcome, CheckedProperty)> {
    let (options, shown) = (file.settings.over(snapshot.options), shown(file, snapshot));
    let at = snapshot.at.as_deref().filter(|at| !at.trim().is_empty()).map_or(At::Start, At::from);
    let check = Check::new(file).with_options(options).at(at.clone()).explaining(0);

    // A log that is not split may be large, so its evaluation is kept for the figure.
    let (mut kept, mut has_invariants) = (None, vec![false; file.properties.len()]);
    let report = check.run_keeping(&source.runs, |property, evaluation| {
        has_invariants[property] = !evaluation.invariants().is_empty();
        if property == shown && !source.runs.has_cases() {
            kept = Some(evaluation);
        }
    })?;
    let mut warnings = report.warnings;
    let case = shown_case(&report.properties[shown], snapshot, &mut warnings);
    warnings.truncate(MOST_WARNINGS);
    let evaluation = match kept {
        Some(evaluation) => evaluation,
        None => check.evaluation(shown, &source.runs.all()[case].trace)?,
    };
    let checked = CheckedProperty::new(evaluation, &snapshot.values)?;

    let verdicts = report.properties.iter().zip(&has_invariants);
    let verdicts = verdicts.map(|(property, &is_counted)| verdict(property, is_counted)).collect();
    let cases = cases(&report.properties[shown], has_invariants[shown], case);
    let offender = |value: &String| {
        let is_shown = snapshot.values.first() == Some(value);
        Entry { key: vec![value.clone()], holds: false, violations: 0, is_shown }
    };
    let values = listing(checked.offenders().iter().map(|it| offender(&it.value)).collect());
    let at = match at {
        At::Start => None,
        At::End => Some("the end".to_owned()),
        At::Written(time) => Some(time),
    };
    Ok((Outcome { verdicts, shown, at, warnings, cases: listing(cases), values }, checked))
}

/// The case that the user named; or else the first that fails, or the first of all.
fn shown_case(
    property: &PropertyReport,
    snapshot: &Snapshot,
    warnings: &mut Vec<Diagnostic>,
) -> usize {
    let outcomes = &property.outcomes;
    if let Some(name) = snapshot.case.as_ref().filter(|name| !name.is_empty() && outcomes.len() > 1)
    {
        match outcomes.iter().position(|outcome| outcome.case.as_ref() == Some(name)) {
            Some(named) => return named,
            None => warnings
                .insert(0, Diagnostic::new(Kind::Setting, format!("there is no case `{name}`"))),
        }
    }
    outcomes.iter().position(|outcome| !holds(outcome)).unwrap_or(0)
}

fn holds(outcome: &soloist_check::Outcome) -> bool {
    outcome.verdict == soloist_check::Verdict::Holds
}

/// Without a `G` or `H` there is one verdict, and nothing to count.
fn violations(outcome: &soloist_check::Outcome, is_counted: bool) -> usize {
    if is_counted { outcome.violation_count } else { 0 }
}

fn verdict(property: &PropertyReport, is_counted: bool) -> Verdict {
    let failing = property.outcomes.iter().filter(|outcome| !holds(outcome)).count();
    Verdict {
        title: shortened(&property.title, 200),
        holds: failing == 0,
        violations: violations(&property.outcomes[0], is_counted),
        cases: property.has_cases().then_some((failing, property.outcomes.len())),
    }
}

fn cases(property: &PropertyReport, is_counted: bool, shown: usize) -> Vec<Entry> {
    let entry = |(index, outcome): (usize, &soloist_check::Outcome)| {
        Some(Entry {
            key: vec![outcome.case.clone()?],
            holds: holds(outcome),
            violations: violations(outcome, is_counted),
            is_shown: index == shown,
        })
    };
    property.outcomes.iter().enumerate().filter_map(entry).collect()
}

fn listing(entries: Vec<Entry>) -> Listing {
    let (total, failing) = (entries.len(), entries.iter().filter(|entry| !entry.holds).count());
    let (failed, held): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| !entry.holds);
    let is_listed =
        |(index, entry): (usize, Entry)| (index < MOST_LISTED || entry.is_shown).then_some(entry);
    Listing {
        entries: failed.into_iter().chain(held).enumerate().filter_map(is_listed).collect(),
        failing,
        total,
    }
}
