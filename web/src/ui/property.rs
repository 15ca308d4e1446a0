//! The property card: the editor, what is wrong with its text, what it says, and the options.

use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::syntax::holes;
use soloist_figure::Concealed;
use soloist_workbench::exercise::Progress;
use soloist_workbench::link::Tab;
use soloist_workbench::protocol::{Reading, Report};
use yew::prelude::*;

use super::common::fix::fix_button;
use super::common::math::Typeset;
use super::common::messages::message_with_offer;
use super::common::page::{Page, use_overdue, use_page, use_report};
use super::common::verdicts::Verdicts;
use super::editor::FormulaEditor;
use super::editor::caret::place_button;
use super::later::{Later, View};
use super::options::OptionControls;
use crate::content::course::exercise_of;
use crate::dom::is_embedded;

#[function_component]
pub fn PropertyCard() -> Html {
    let (page, answer) = (use_page(), use_report());
    let report = answer.value.as_deref().filter(|_| answer.error.is_none());
    let last_good = use_mut_ref(|| None::<Reading>);
    let reading = report.and_then(|report| report.formula.as_ref().ok());
    if let Some(reading) = reading {
        last_good.replace(Some(reading.clone()));
    }

    let is_overdue = use_overdue(reading.is_some());
    let error = answer.error.as_deref().or_else(|| report.and_then(error_in));
    let has_hole = error.is_some_and(|error| is_at_hole(error, &page.snapshot().properties));
    // Warnings are about the trace, which Solve does without.
    let may_warn = page.state.tab() != Tab::Solve && !is_as_set(&page);
    let outcome = report.and_then(Report::checked).filter(|_| may_warn);
    let warnings = outcome.into_iter().flat_map(|outcome| &outcome.warnings);
    let notes = outcome.into_iter().flat_map(|outcome| &outcome.notes);
    let messages: Vec<_> = error
        .filter(|_| !has_hole)
        .map(|it| (it, "error", "wrong"))
        .into_iter()
        .chain(warnings.map(|it| (it, "warning", "doubtful")))
        .chain(notes.map(|it| (it, "info", "noted")))
        .collect();
    let span = |diagnostic: &Diagnostic| diagnostic.span.filter(|_| diagnostic.kind != Kind::Trace);
    let marks: Vec<_> =
        messages.iter().filter_map(|&(it, _, mark)| Some((span(it)?, mark))).collect();
    let show = |&(diagnostic, class, _): &(&Diagnostic, &'static str, &str)| {
        let place = span(diagnostic)
            .map(|span| place_button("properties", &page.snapshot().properties, span));
        let offer = fix_button(&page, diagnostic, answer.is_current);
        message_with_offer(class, place.unwrap_or_default(), diagnostic, offer)
    };
    let work = &page.state.work;
    let suggested_for = work.log.as_ref().filter(|_| work.lesson.is_none() && !is_embedded());
    html! {
        <section class="card property" aria-label="Checking">
            <label class="unseen" for="properties">{ "Property" }</label>
            <div class="stack">
                <FormulaEditor {marks} parts={reading.map(|it| it.parts.clone()).unwrap_or_default()}/>
                if let Some(log) = suggested_for { <Later view={View::Suggestions(log.clone())}/> }
                <div id="property-messages" class="stack" aria-live="polite">
                    if has_hole { <Later view={View::FitOffer}/> }
                    { for messages.iter().map(show) }
                </div>
                if let Some(shown) = &*last_good.borrow() {
                    <div class={classes!("reading", is_overdue.then_some("stale"))} tabindex="0">
                        <p class="formula"><Typeset math={shown.math.clone()}/></p>
                        <p class="english">{ for shown.english.lines().map(clause) }</p>
                    </div>
                }
            </div>
            <div class="stack side">
                <Verdicts/>
                <OptionControls/>
            </div>
        </section>
    }
}

/// Whether the formula is an exercise's own. A warning would distract from the task, or solve it.
fn is_as_set(page: &Page) -> bool {
    let exercise = page.state.work.lesson.as_ref().and_then(exercise_of);
    exercise.is_some_and(|exercise| {
        let is_same_text = exercise.start.properties == page.snapshot().properties;
        page.state.progress != Progress::Astray
            && (is_same_text || page.state.concealed != Concealed::Nothing)
    })
}

/// A line of English, which keeps its indentation where it wraps.
fn clause(line: &str) -> Html {
    let words = line.trim_start();
    html! { <span style={format!("--indent:{}", line.len() - words.len())}>{ words.to_owned() }</span> }
}

/// The trace's own errors show beside the trace.
fn error_in(report: &Report) -> Option<&Diagnostic> {
    report.formula.as_ref().err().or_else(|| report.outcome.as_ref()?.as_ref().err())
}

/// Whether all that is known to be wrong is a `?`, which stands for a value yet to be found.
fn is_at_hole(error: &Diagnostic, text: &str) -> bool {
    error.span.is_some_and(|span| holes(text).first() == Some(&span))
}
