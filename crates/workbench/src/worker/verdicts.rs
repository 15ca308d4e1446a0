//! The verdict of each property on each case.

use std::sync::Arc;

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::direct::Evaluation;
use soloist_core::problem::{At, Problem, unknown_names};
use soloist_core::syntax::{Formula, PropertyFile};
use soloist_core::trace::Trace;
use soloist_figure::wording::shortened;
use soloist_figure::{CheckedProperty, duties};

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
    let evaluate = |formula: &Arc<Formula>, trace: &Arc<Trace>| {
        Evaluation::new(&Problem::new(formula.clone(), trace.clone(), options, &at)?)
    };
    let whole = [(String::new(), source.trace.clone())];
    let traces = if source.cases.is_empty() { &whole[..] } else { &source.cases };

    let (mut verdicts, mut warnings, mut on_show) = (Vec::new(), Vec::new(), None);
    for (index, property) in file.properties.iter().enumerate() {
        let formula = Arc::new(property.formula.clone());
        // Without a `G` or `H` there is one verdict, and nothing to count.
        let is_counted = !duties(&formula).is_empty();
        let (mut cases, mut last) = (Vec::new(), None);
        for (name, trace) in traces {
            let report = last.insert(evaluate(&formula, trace)?).report(0)?;
            let (holds, violations) =
                (report.holds, if is_counted { report.violation_count } else { 0 });
            cases.push(Entry { key: vec![name.clone()], holds, violations, is_shown: false });
        }
        let failing = cases.iter().filter(|case| !case.holds).count();
        verdicts.push(Verdict {
            title: shortened(&property.title(), 200),
            holds: failing == 0,
            violations: cases[0].violations,
            cases: (!source.cases.is_empty()).then_some((failing, cases.len())),
        });
        warnings.extend(unknown_names(&formula, &source.trace));
        if index == shown {
            let named = cases.iter().position(|case| Some(&case.key[0]) == snapshot.case.as_ref());
            if let Some(name) = snapshot
                .case
                .as_ref()
                .filter(|name| named.is_none() && !name.is_empty() && cases.len() > 1)
            {
                warnings.push(Diagnostic::new(Kind::Setting, format!("there is no case `{name}`")));
            }
            let case = named.or(cases.iter().position(|case| !case.holds)).unwrap_or(0);
            cases[case].is_shown = true;
            let kept = last.filter(|_| case + 1 == cases.len());
            on_show = Some((kept.map_or_else(|| evaluate(&formula, &traces[case].1), Ok)?, cases));
        }
    }

    let (mut evaluation, mut cases) = on_show.expect("one property is on show");
    warnings.extend(evaluation.overlap_warnings()?);
    warnings.truncate(MOST_WARNINGS);
    cases.truncate(source.cases.len());
    let checked = CheckedProperty::new(evaluation, &snapshot.values)?;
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
