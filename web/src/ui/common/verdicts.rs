//! The overall verdict, and a verdict per property.

use soloist_figure::Concealed;
use soloist_workbench::protocol::{Move, Report, Standing, Verdict};
use yew::prelude::*;

use super::page::{Answer, use_overdue, use_page, use_report};
use super::seek::use_seek;
use super::standing;
use super::widgets::{silent_mark, symbol_button};
use crate::state::Action;

#[function_component]
pub fn Verdicts() -> Html {
    let (page, answer, seek) = (use_page(), use_report(), use_seek());
    let is_overdue = use_overdue(answer.is_current);
    if page.state.concealed == Concealed::Verdicts {
        return html! {
            <div class="verdict"><p role="status" aria-busy={(!answer.is_current).to_string()}>{ "hidden until you answer" }</p></div>
        };
    }
    let report = answer.value.as_deref().filter(|_| answer.error.is_none() && !is_overdue);
    let outcome = report.and_then(Report::checked);
    let worst = outcome.and_then(|outcome| outcome.verdicts.iter().map(|it| it.standing).max());
    let class = worst.map(|worst| match worst {
        Standing::Holds => "holds",
        Standing::Vacuous | Standing::Undecided => "unsettled",
        Standing::Violated => "violated",
    });
    let on_show = outcome.map(|outcome| &outcome.verdicts[outcome.shown]);
    let listed = outcome.filter(|outcome| outcome.verdicts.len() > 1);
    let item = |(index, verdict): (usize, &Verdict)| {
        let is_shown = listed.is_some_and(|outcome| outcome.shown == index);
        let onclick = page.on(move |_| Action::ShowProperty(index));
        entry(&verdict.title, verdict.standing, &standing::of_property(verdict), is_shown, onclick)
    };
    html! {
        <>
            <div class={classes!("verdict", class)}>
                <p role="status" aria-busy={(!answer.is_current).to_string()}>
                    { for worst.map(silent_mark) }
                    { outcome.map_or_else(|| why_unchecked(&answer, is_overdue).to_owned(), standing::overall) }
                </p>
                if on_show.is_some_and(|verdict| verdict.standing == Standing::Violated) {
                    { symbol_button("‹", "Previous violation", seek.reform(|_| Move::PreviousViolation)) }
                    { symbol_button("›", "Next violation", seek.reform(|_| Move::NextViolation)) }
                }
            </div>
            if let Some(outcome) = listed {
                <ul class="verdicts" aria-label="Verdicts">{ for outcome.verdicts.iter().enumerate().map(item) }</ul>
            }
            if let Some(note) = on_show.and_then(standing::undecided) { <p class="note">{ note }</p> }
        </>
    }
}

/// An item in a list of verdicts, which a click puts on show.
pub fn entry(
    name: &str,
    standing: Standing,
    note: &str,
    is_shown: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <li>
            <button type="button" aria-current={is_shown.to_string()} title={name.to_owned()} {onclick}>
                { silent_mark(standing) }
                <span class="name">{ name.to_owned() }</span>{ " " }<span class="note">{ note.to_owned() }</span>
            </button>
        </li>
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
