//! Verdicts in words. Only a property that the trace tests and decides just "holds".

use soloist_workbench::protocol::{Outcome, Standing, Tally, Verdict};

use crate::wording::{counted, grouped, times};

pub fn plain(standing: Standing, violations: usize) -> String {
    match standing {
        Standing::Holds => "holds".to_owned(),
        Standing::Vacuous => "holds vacuously".to_owned(),
        Standing::Undecided => "no violation so far".to_owned(),
        Standing::Violated if violations == 0 => "violated".to_owned(),
        Standing::Violated => format!("violated {}", times(violations)),
    }
}

pub fn of_property(verdict: &Verdict) -> String {
    let Some(tally) = verdict.cases else { return plain(verdict.standing, verdict.violations) };
    let cases = counted(tally.total(), "case");
    match tally.of(Standing::Violated) {
        0 => format!("{} in {cases}", plain(verdict.standing, 0)),
        violated => format!("violated in {} of {cases}", grouped(violated)),
    }
}

pub fn overall(outcome: &Outcome) -> String {
    let tally: Tally = outcome.verdicts.iter().map(|verdict| verdict.standing).collect();
    let all = tally.total();
    let counts =
        [Standing::Violated, Standing::Undecided, Standing::Vacuous].map(|it| tally.of(it));
    let verdict = match counts {
        _ if all == 1 => of_property(&outcome.verdicts[0]),
        [0, 0, 0] => format!("each of {all} holds"),
        [0, 0, vacuous] => format!("each of {all} holds, {vacuous} vacuously"),
        [0, ..] => plain(Standing::Undecided, 0),
        [violated, ..] => format!("{violated} of {all} violated"),
    };
    match &outcome.at {
        None => verdict,
        Some(at) if verdict.contains(' ') => format!("{verdict}, checked at {at}"),
        Some(at) => format!("{verdict} at {at}"),
    }
}

/// `7 hold, 2 undecided, 1 violated`
pub fn of_tally(tally: Tally) -> String {
    let words = [
        (Standing::Holds, "hold"),
        (Standing::Vacuous, "hold vacuously"),
        (Standing::Undecided, "undecided"),
        (Standing::Violated, "violated"),
    ];
    // That none is violated is worth saying.
    let told = words.into_iter().filter(|&(it, _)| it == Standing::Violated || tally.of(it) > 0);
    let parts = told.map(|(standing, word)| format!("{} {word}", grouped(tally.of(standing))));
    parts.collect::<Vec<_>>().join(", ")
}

/// What an open log leaves undecided, if anything.
pub fn undecided(verdict: &Verdict) -> Option<String> {
    let gaps = verdict.why_undecided.join(", and ");
    match verdict.undecided_count {
        _ if gaps.is_empty() => None,
        0 => Some(format!("The verdict depends on {gaps}.")),
        count => Some(format!("Undecided at {}, because of {gaps}.", counted(count, "instant"))),
    }
}
