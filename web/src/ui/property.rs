//! The property card: the editor, what is wrong with its text, what it says, and the options.

use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::{Options, Warmup};
use soloist_workbench::link::Tab;
use soloist_workbench::protocol::{Reading, Report};
use yew::prelude::*;

use super::common::math::Typeset;
use super::common::page::{Page, use_overdue, use_page, use_report};
use super::common::verdicts::Verdicts;
use super::common::widgets::{choice, message, text_field};
use super::editor::FormulaEditor;
use super::editor::caret::place_button;
use crate::state::Action;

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
    // Warnings are about the trace, which Solve does without.
    let outcome = report.and_then(Report::checked).filter(|_| page.snapshot().tab != Tab::Solve);
    let warnings = outcome.into_iter().flat_map(|outcome| &outcome.warnings);
    let messages: Vec<_> = error
        .map(|it| (it, "error", "wrong"))
        .into_iter()
        .chain(warnings.map(|it| (it, "warning", "doubtful")))
        .collect();
    let span = |diagnostic: &Diagnostic| diagnostic.span.filter(|_| diagnostic.kind != Kind::Trace);
    let marks: Vec<_> =
        messages.iter().filter_map(|&(it, _, mark)| Some((span(it)?, mark))).collect();
    let show = |&(diagnostic, class, _): &(&Diagnostic, &'static str, &str)| {
        let place = span(diagnostic)
            .map(|span| place_button("properties", &page.snapshot().properties, span));
        message(class, place.unwrap_or_default(), diagnostic)
    };
    let options = report.and_then(|report| report.options).filter(|_| answer.is_current);
    html! {
        <section class="card property" aria-label="Checking">
            <label class="caption" for="properties">{ "Property" }</label>
            <div class="stack">
                <FormulaEditor {marks} parts={reading.map(|it| it.parts.clone()).unwrap_or_default()}/>
                <div id="property-messages" class="stack" aria-live="polite">{ for messages.iter().map(show) }</div>
                if let Some(shown) = &*last_good.borrow() {
                    <div class={classes!("reading", is_overdue.then_some("stale"))} tabindex="0">
                        <p class="formula"><Typeset math={shown.math.clone()}/></p>
                        <p class="english">{ &shown.english }</p>
                    </div>
                }
            </div>
            <div class="stack side">
                <Verdicts/>
                <OptionControls {options}/>
            </div>
        </section>
    }
}

/// The trace's own errors show beside the trace.
fn error_in(report: &Report) -> Option<&Diagnostic> {
    report.formula.as_ref().err().or_else(|| report.outcome.as_ref()?.as_ref().err())
}

#[derive(Properties, PartialEq)]
struct OptionProps {
    /// Those in force, once the worker has said.
    options: Option<Options>,
}

#[function_component]
fn OptionControls(props: &OptionProps) -> Html {
    let page = use_page();
    // The properties' own option lines win, and until the worker has read them they count as unchanged.
    let known = use_mut_ref(|| (page.snapshot().options, page.snapshot().options));
    let own = page.snapshot().options;
    if props.options.is_some() || known.borrow().0 != own {
        known.replace((own, props.options.unwrap_or(own)));
    }
    let options = known.borrow().1;
    let warmups = [Warmup::False, Warmup::True, Warmup::Partial].map(|value| (value, value));
    let set_warmup = page.on(move |text: String| {
        Action::SetOptions(Options { warmup: text.parse().unwrap_or_default(), ..options })
    });
    let set_empty =
        page.on(move |text| Action::SetOptions(Options { empty: text == "true", ..options }));
    html! {
        <div class="options">
            <div title="What an aggregate is worth before time K, while its window is still short">
                { choice("warmup", warmups, &options.warmup.to_string(), set_warmup) }
            </div>
            <div title="What an average distance is worth when its window has no pair">
                { choice("empty", [(false, false), (true, true)], &options.empty.to_string(), set_empty) }
            </div>
            <div title="The time at which the properties are checked: a number, a date, or end">
                { time_field(&page) }
            </div>
        </div>
    }
}

fn time_field(page: &Page) -> Html {
    let on_input = page.on(|text: String| {
        Action::edit(|work| {
            (work.snapshot.at, work.snapshot.selected) =
                (Some(text).filter(|it| !it.is_empty()), None);
        })
    });
    text_field(
        "check at",
        page.snapshot().at.as_deref().unwrap_or_default(),
        "first event",
        on_input,
    )
}
