//! Checks the page's work, and words the report for it.

use soloist_check::findings::{Column, Table};
use soloist_check::{Check, PropertyReport};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::{At, PropertyFile};
use soloist_figure::CheckedProperty;
use soloist_figure::wording::shortened;

use super::source::Source;
use crate::answers::findings::{Findings, standing};
use crate::link::Snapshot;
use crate::protocol::{Outcome, TableKind, Verdict};

/// As on the command line, so that the warnings which rest on reasons are the same.
const EXPLAINED: usize = 10;
const MOST_WARNINGS: usize = 5;

/// Which property is on show.
pub fn shown(file: &PropertyFile, snapshot: &Snapshot) -> usize {
    snapshot.property.min(file.properties.len() - 1)
}

pub fn check(
    file: &PropertyFile,
    source: &Source,
    snapshot: &Snapshot,
) -> Result<(Outcome, CheckedProperty, Findings)> {
    let (options, shown) = (file.settings.over(snapshot.options), shown(file, snapshot));
    let at = snapshot.checked_at();
    let check = Check::new(file).with_options(options).at(at.clone()).explaining(EXPLAINED);

    // A log that is not split may be large, so its evaluation is kept for the figure.
    let (mut kept, mut has_invariants) = (None, vec![false; file.properties.len()]);
    let mut report = check.run_keeping(&source.runs, |property, evaluation| {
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
    let verdicts = verdicts.map(|(property, &is_counted)| verdict(property, is_counted, case));
    let (property, is_counted) = (&report.properties[shown], has_invariants[shown]);
    let on_show = &property.outcomes[case];
    let outcome = Outcome {
        verdicts: verdicts.collect(),
        shown,
        at: match at {
            At::Start => None,
            At::End => Some("the end".to_owned()),
            At::Written(time) => Some(time),
        },
        warnings,
        notes: report.notes.into_iter().take(MOST_WARNINGS).collect(),
        case: on_show.case.clone(),
        tables: tables(on_show, snapshot),
        is_counted,
    };
    Ok((outcome, checked, Findings::new(report.properties.swap_remove(shown))))
}

fn tables(outcome: &soloist_check::Outcome, snapshot: &Snapshot) -> Vec<TableKind> {
    // Episodes are of all values together, and would lead astray in the rows of one.
    let has_episodes = outcome.violation_count > 1 && snapshot.values.is_empty();
    let tables = [
        (TableKind::Cases, outcome.case.is_some()),
        (TableKind::Values, !outcome.offenders.is_empty()),
        (TableKind::Episodes, has_episodes),
    ];
    tables.into_iter().filter(|table| table.1).map(|table| table.0).collect()
}

/// The case that the user named, or else the worst.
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
    let table = Table::of_cases(property);
    let worst = table.sorted(Column::Severity, false).next().map(|row| &row.name);
    outcomes.iter().position(|outcome| outcome.case.as_ref() == worst).unwrap_or(0)
}

fn verdict(property: &PropertyReport, is_counted: bool, case: usize) -> Verdict {
    let outcomes = &property.outcomes;
    let own_standing = |it: &soloist_check::Outcome| standing(it.verdict, it.vacuous);
    let mut why_undecided: Vec<String> = Vec::new();
    for &gap in outcomes.iter().flat_map(|outcome| &outcome.why_undecided) {
        if !why_undecided.iter().any(|known| known == gap) {
            why_undecided.push(gap.to_owned());
        }
    }
    Verdict {
        title: shortened(&property.title, 200),
        standing: standing(property.verdict(), property.is_vacuous()),
        standing_on_show: own_standing(&outcomes[case]),
        violations: if is_counted { outcomes[0].violation_count } else { 0 },
        cases: property.has_cases().then(|| outcomes.iter().map(own_standing).collect()),
        undecided_count: outcomes.iter().map(|outcome| outcome.undecided_count).sum(),
        why_undecided,
    }
}
