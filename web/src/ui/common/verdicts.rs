//! The overall verdict, and a verdict per property.

use soloist_workbench::protocol::{Move, Outcome, Report, Verdict};
use yew::prelude::*;

use super::page::{Answer, use_overdue, use_page, use_report};
use super::seek::use_seek;
use super::widgets::{silent_mark, symbol_button};
use crate::state::Action;
use crate::wording::{counted, grouped, times};

#[function_component]
pub fn Verdicts() -> Html {
    let (page, answer, seek) = (use_page(), use_report(), use_seek());
    let is_overdue = use_overdue(answer.is_current);
    let report = answer.value.as_deref().filter(|_| answer.error.is_none() && !is_overdue);
    let outcome = report.and_then(Report::checked);
    let holds = outcome.map(|outcome| outcome.verdicts.iter().all(|verdict| verdict.holds));
    let class = holds.map(|holds| if holds { "holds" } else { "violated" });
    let listed = outcome.filter(|outcome| outcome.verdicts.len() > 1);
    let item = |(index, verdict): (usize, &Verdict)| {
        let is_shown = listed.is_some_and(|outcome| outcome.shown == index);
        let onclick = page.on(move |_| Action::ShowProperty(index));
        entry(&verdict.title, verdict.holds, &wording(verdict), is_shown, onclick)
    };
    html! {
        <>
            <div class={classes!("verdict", class)}>
                <p role="status" aria-busy={(!answer.is_current).to_string()}>
                    { for holds.map(silent_mark) }
                    { outcome.map_or_else(|| why_unchecked(&answer, is_overdue).to_owned(), overall) }
                </p>
                if outcome.is_some_and(|outcome| !outcome.verdicts[outcome.shown].holds) {
                    { symbol_button("‹", "Previous violation", seek.reform(|_| Move::PreviousViolation)) }
                    { symbol_button("›", "Next violation", seek.reform(|_| Move::NextViolation)) }
                }
            </div>
            if let Some(outcome) = listed {
                <ul class="verdicts" aria-label="Verdicts">{ for outcome.verdicts.iter().enumerate().map(item) }</ul>
            }
        </>
    }
}

/// An item in a list of verdicts, which a click puts on show.
pub fn entry(
    name: &str,
    holds: bool,
    note: &str,
    is_shown: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <li>
            <button type="button" aria-current={is_shown.to_string()} title={name.to_owned()} {onclick}>
                { silent_mark(holds) }
                <span class="name">{ name.to_owned() }</span>{ " " }<span class="note">{ note.to_owned() }</span>
            </button>
        </li>
    }
}

pub fn plain_wording(holds: bool, violations: usize) -> String {
    match (holds, violations) {
        (true, _) => "holds".to_owned(),
        (false, 0) => "violated".to_owned(),
        (false, _) => format!("violated {}", times(violations)),
    }
}

fn wording(verdict: &Verdict) -> String {
    match verdict.cases {
        Some((0, cases)) => format!("holds in {}", counted(cases, "case")),
        Some((failing, cases)) => {
            format!("violated in {} of {}", grouped(failing), counted(cases, "case"))
        }
        None => plain_wording(verdict.holds, verdict.violations),
    }
}

fn overall(outcome: &Outcome) -> String {
    let failing = outcome.verdicts.iter().filter(|verdict| !verdict.holds).count();
    let verdict = match (&outcome.verdicts[..], failing) {
        ([only], _) => wording(only),
        (all, 0) => format!("each of {} holds", all.len()),
        (all, _) => format!("{failing} of {} violated", all.len()),
    };
    match &outcome.at {
        None => verdict,
        Some(at) if verdict.contains(' ') => format!("{verdict}, checked at {at}"),
        Some(at) => format!("{verdict} at {at}"),
    }
}

fn why_unchecked(answer: &Answer<Report>, is_overdue: bool) -> &'static str {
    match answer.value.as_deref() {
        _ if is_overdue => "checking…",
        _ if answer.error.is_some() => "not checked",
        None => "checking…",
        Some(report) if report.formula.is_err() => "not checked: see the property",
        Some(report) if report.trace.is_err() => "not checked: see the trace",
        Some(_) => "not checked",
    }
}
