//! The lists beside the figure: cases, offending values and episodes.

use soloist_check::{Offender, Outcome, PropertyReport, Verdict, Worst};
use soloist_figure::CheckedProperty;

use crate::protocol::{Entry, Episode, Episodes, Listing, Standing};

/// The most cases or values that the page lists.
const MOST_LISTED: usize = 500;

pub fn standing(verdict: Verdict, is_vacuous: bool) -> Standing {
    match verdict {
        Verdict::Violated => Standing::Violated,
        Verdict::Holds if is_vacuous => Standing::Vacuous,
        Verdict::Holds => Standing::Holds,
        // The direct engine never gives up, and a verdict that is unknown here is no success.
        _ => Standing::Undecided,
    }
}

/// Without a `G` or `H` there is one verdict, and nothing to count.
pub fn violations(count: usize, is_counted: bool) -> usize {
    if is_counted { count } else { 0 }
}

pub fn cases(property: &PropertyReport, is_counted: bool, shown: &Outcome) -> Listing {
    let entry = |outcome: &Outcome| {
        Some(Entry {
            key: vec![outcome.case.clone()?],
            standing: standing(outcome.verdict, outcome.vacuous),
            violations: violations(outcome.violation_count, is_counted),
            worst: value_of(outcome.worst.as_ref()),
            is_shown: outcome.case == shown.case,
        })
    };
    listing(property.worst_first().into_iter().filter_map(entry).collect())
}

pub fn offenders(outcome: &Outcome, is_counted: bool, chosen: &[String]) -> Listing {
    let entry = |offender: &Offender| Entry {
        key: vec![offender.value.clone()],
        standing: Standing::Violated,
        violations: violations(offender.violation_count, is_counted),
        worst: value_of(offender.worst.as_ref()),
        is_shown: chosen.first() == Some(&offender.value),
    };
    listing(outcome.offenders.iter().map(entry).collect())
}

/// `None` where a list would only repeat the violations, which the figure already marks.
pub fn episodes(outcome: &Outcome, checked: &CheckedProperty) -> Option<Episodes> {
    let has_runs = outcome.episode_count < outcome.violation_count;
    let has_values = outcome.worst.is_some() && outcome.violation_count > 1;
    let episode = |episode: &soloist_check::Episode| Episode {
        start: episode.start.time.clone(),
        end: episode.end.time.clone(),
        violations: episode.violation_count,
        worst: value_of(episode.worst.as_ref()),
        telling_time: episode.example.time.clone(),
    };
    (has_runs || has_values).then(|| Episodes {
        first: outcome.episodes.iter().map(episode).collect(),
        total: outcome.episode_count,
        worst: value_of(outcome.worst.as_ref())
            .zip(checked.worst_time().map(|it| checked.show(it))),
    })
}

fn value_of(worst: Option<&Worst>) -> Option<String> {
    worst.map(|worst| worst.value.clone())
}

fn listing(entries: Vec<Entry>) -> Listing {
    let tally = entries.iter().map(|entry| entry.standing).collect();
    let is_listed =
        |(index, entry): (usize, Entry)| (index < MOST_LISTED || entry.is_shown).then_some(entry);
    Listing { entries: entries.into_iter().enumerate().filter_map(is_listed).collect(), tally }
}
