//! A dropped log: how it was understood, and what it holds.

use soloist_logs::Layout;
use soloist_workbench::Log;
use soloist_workbench::protocol::{Query, TraceFacts};
use yew::prelude::*;

use super::corrections::corrections;
use crate::state::{Action, MAX_EDITABLE_BYTES, kept};
use crate::ui::common::fix::fix_button;
use crate::ui::common::messages::{error_with_offer, warning};
use crate::ui::common::page::{Page, use_page, use_report};
use crate::ui::common::widgets::{button, symbol_button};
use crate::ui::editor::insert_name;
use crate::wording::{counted, grouped};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub log: Log,
    pub progress: Option<f64>,
}

#[function_component]
pub fn Import(Props { log, progress }: &Props) -> Html {
    let (page, answer) = (use_page(), use_report());
    // Until the worker answers, the report is of the trace before.
    let report = answer.value.as_deref().filter(|report| report.log.as_ref() == Some(&log.id));
    let layout = report.map(|report| &report.layout);
    let facts = report.map(|report| report.trace.as_ref());
    let (has_failed, is_missing) = (use_mut_ref(|| false), page.checker.lacks(&log.id));
    *has_failed.borrow_mut() |= matches!(facts, Some(Err(_))) && !is_missing;
    let close = page.on(|_| {
        kept::keep_log(None);
        Action::edit(|work| work.log = None)
    });
    html! {
        <>
            <div class="stack">
                <p class="log-name"><strong>{ &log.name }</strong>{ symbol_button("×", "Close the log", close) }</p>
                if progress.is_some() || report.is_none() && answer.error.is_none() {
                    <progress aria-label="Reading the log" value={progress.map(|share| share.to_string())}/>
                }
                if let Some(Err(problem)) = facts { { error_with_offer(problem, fix_button(&page, problem, answer.is_current)) } }
                if let Some(facts) = facts.filter(|_| !is_missing) { { as_the_link_has_it(&page, log, facts.ok()) } }
                if let Some(Ok(facts)) = facts { { for facts.notes.iter().map(warning) } }
            </div>
            if let Some(layout) = layout {
                <div class="preview stack">
                    <dl class="facts">
                        { of_layout(layout, facts.and_then(Result::ok).map_or(&[], |facts| &facts.files)) }
                        if let Some(Ok(facts)) = facts { { of_trace(facts) } }
                    </dl>
                    if let Some(Ok(facts)) = facts {
                        if let (Some(column), None) = (&layout.case_column, facts.cases) { { offer_cases(&page, column) } }
                        { contents(&page, facts) }
                    }
                    <details open={*has_failed.borrow()}>
                        <summary>{ "Correct how it is read" }</summary>
                        { corrections(&page, &log.settings, layout) }
                    </details>
                </div>
            }
        </>
    }
}

/// Says whether this is the file that a link was made with.
fn as_the_link_has_it(page: &Page, log: &Log, facts: Option<&TraceFacts>) -> Html {
    let Some(expected) = log.expected else { return Html::default() };
    if facts.is_some_and(|facts| facts.fingerprint == Some(expected)) {
        return html! { <p class="note">{ "This is the same file as the link was made with." }</p> };
    }
    let afresh = Log { settings: Default::default(), expected: None, ..log.clone() };
    let open = page.on(move |_| Action::OpenLog(Box::new(afresh.clone())));
    html! {
        <p class="message warning">
            { "This seems to be another file than the link’s, but it is read with the link’s settings. " }
            { button("link", "Read it afresh", open) }
        </p>
    }
}

fn fact(term: &'static str, text: Option<String>) -> Html {
    html! { if let Some(text) = text { <dt>{ term }</dt><dd>{ text }</dd> } }
}

fn format_of(layout: &Layout) -> Option<String> {
    let compressor = layout.compressor().map_or_else(String::new, |name| format!(", {name}"));
    Some(format!("{}, {}{compressor}", layout.format?, layout.charset))
}

fn of_layout(layout: &Layout, files: &[(String, Layout)]) -> Html {
    let file = |(name, layout): &(String, Layout)| {
        html! { <div><code>{ name }</code>{ ": " }{ format_of(layout) }</div> }
    };
    let flags = (!layout.flag_columns.is_empty()).then(|| layout.flag_columns.join(", "));
    [
        match files {
            [] => fact("Format", format_of(layout)),
            _ => html! { <><dt>{ "Files" }</dt><dd>{ for files.iter().map(file) }</dd></> },
        },
        fact("Time in", layout.time_column.clone()),
        fact("Event in", layout.event_column.clone().or(flags)),
    ]
    .into_iter()
    .collect()
}

fn of_trace(facts: &TraceFacts) -> Html {
    [
        fact("Unit", Some(facts.unit.clone())),
        fact("From", Some(facts.first.clone())),
        fact("To", Some(facts.last.clone())),
        fact(
            "Events",
            Some(format!("{} at {}", grouped(facts.events), counted(facts.instants, "instant"))),
        ),
        fact("Cases", facts.cases.map(grouped)),
    ]
    .into_iter()
    .collect()
}

fn contents(page: &Page, facts: &TraceFacts) -> Html {
    let insert = |name: &str, is_field: bool| {
        let own = name.to_owned();
        let onclick = page.on(move |_| insert_name(&own, is_field));
        html! { <button type="button" class="plain" title="Put it in the formula" {onclick}><code>{ name.to_owned() }</code></button> }
    };
    let count = |(name, count): &(String, usize)| html! { <li>{ insert(name, false) }<span>{ grouped(*count) }</span></li> };
    let unlisted = facts.name_count - facts.names.len();
    // A line takes at least a few bytes, so most long traces need not be printed to be refused.
    let may_fit = facts.events * 10 < MAX_EDITABLE_BYTES;
    html! {
        <>
            <ul class="counts" aria-label="Event names">
                { for facts.names.iter().map(count) }
                if unlisted > 0 { <li>{ format!("and {} more", grouped(unlisted)) }</li> }
            </ul>
            if !facts.fields.is_empty() {
                <div class="counts fields" role="group" aria-label="Fields">{ for facts.fields.iter().map(|field| insert(&field.name, true)) }</div>
            }
            if may_fit { <p class="note">{ button("link", "Edit a copy as text", edit_as_text(page)) }</p> }
        </>
    }
}

fn offer_cases(page: &Page, column: &str) -> Html {
    let case = Some(column.to_owned());
    let split = page.on(move |_| {
        let case = case.clone();
        Action::edit(|work| {
            if let Some(log) = &mut work.log {
                (log.settings.case, log.settings.one_trace) = (case, false);
            }
        })
    });
    button("", &format!("Check each {column} by itself"), split)
}

fn edit_as_text(page: &Page) -> Callback<MouseEvent> {
    let page = page.clone();
    Callback::from(move |_| {
        let mut snapshot = page.snapshot().clone();
        let dispatch = page.dispatch.clone();
        page.ask_or_notify(Query::TraceText, move |text| {
            (snapshot.trace, snapshot.case_field) = text;
            dispatch.emit(match snapshot.trace.len() {
                ..=MAX_EDITABLE_BYTES => Action::open("the log as text", snapshot),
                _ => Action::problem("As text, this log is too long for the editor."),
            });
        });
    })
}
