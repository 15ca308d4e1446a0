//! The trace's side of the page: its editor or its log, its cases and the offending values.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::Props;
use super::import::Import;
use crate::protocol::{Entry, Listing};
use crate::state::{Action, Editor, MAX_EDITABLE_BYTES};
use crate::ui::editor::caret::{place_button, use_caret};
use crate::ui::opening::{log_of_text, open_files};
use crate::ui::page::{Page, use_page, use_report};
use crate::ui::verdicts::{entry, plain_wording};
use crate::ui::widgets::{button, error, message, text_field};
use crate::wording::{counted, grouped};

#[function_component]
pub fn TracePane(&Props { progress }: &Props) -> Html {
    let (page, answer) = (use_page(), use_report());
    let report = answer.value.as_deref();
    let opening = page.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        open_files(&opening, input.files());
        // So that choosing the same file again reads it again.
        input.set_value("");
    };
    let show_case = page.on(|mut key: Vec<String>| Action::ShowCase(key.remove(0)));
    html! {
        <section class="trace-pane stack" aria-label="Input">
            <div class="row spread">
                <label class="caption" for="trace">{ "Trace" }</label>
                <label class="button file-choice">{ "Open a log…" }<input type="file" multiple=true {onchange}/></label>
            </div>
            if let Some(log) = &page.state.work.log {
                <Import key={log.id.clone()} log={log.clone()} {progress}/>
            } else {
                <TraceEditor/>
            }
            if let Some(outcome) = report.and_then(|report| report.checked()) {
                { listing("Cases", &outcome.cases, show_case.clone()) }
                if outcome.cases.total > outcome.cases.entries.len() {
                    { text_field("Open the case", page.snapshot().case.as_deref().unwrap_or_default(), "by its name", show_case.reform(|name| vec![name])) }
                }
                { listing("Offending values", &outcome.values, page.on(Action::ShowValues)) }
            }
        </section>
    }
}

#[function_component]
fn TraceEditor() -> Html {
    let (page, answer, node) = (use_page(), use_report(), use_node_ref());
    let text = &page.snapshot().trace;
    let typing = page.clone();
    let oninput = use_caret(&node, text, page.on(move |text| typed(&typing, text)));
    // Laying out a long paste would stall the page, so it never reaches the text area.
    let pasting = page.clone();
    let onpaste = move |event: Event| {
        let data =
            wasm_bindgen::JsCast::unchecked_ref::<web_sys::ClipboardEvent>(&event).clipboard_data();
        let text = data.and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if text.len() > MAX_EDITABLE_BYTES {
            event.prevent_default();
            pasting.act(typed(&pasting, text));
        }
    };
    let facts = answer.value.as_deref().map(|report| &report.trace);
    let below = match facts {
        Some(Ok(facts)) => html! {
            <>
                <p class="note">
                    { format!("{} at {}. ", counted(facts.events, "event"), counted(facts.instants, "instant")) }
                    { "Or drop a log here; it stays in your browser." }
                </p>
                { for facts.notes.iter().map(|note| message("warning", Html::default(), note)) }
            </>
        },
        Some(Err(problem)) => {
            let as_log = {
                let page = page.clone();
                page.clone().on(move |_| as_log(&page, page.snapshot().trace.clone()))
            };
            let is_foreign = text.lines().count() > 1
                && !text.lines().any(|line| line.trim_start().starts_with('@'));
            html! {
                <>
                    { problem.span.map_or_else(|| error(problem), |span| message("error", place_button("trace", text, span), problem)) }
                    if is_foreign { { button("", "Read it as CSV, JSON or another log", as_log) } }
                </>
            }
        }
        None => Html::default(),
    };
    html! {
        <>
            <textarea id="trace" class="code" ref={node} value={text.clone()} wrap="off" spellcheck="false"
                autocapitalize="off" autocomplete="off" placeholder="@2 p\n@5 p q" aria-describedby="trace-messages"
                aria-invalid={matches!(facts, Some(Err(_))).to_string()} {oninput} {onpaste}/>
            <div id="trace-messages" class="stack">{ below }</div>
            if let Some(field) = &page.snapshot().case_field {
                <p class="note">
                    { "Split into cases by " }<code>{ field }</code>{ ". " }
                    { button("link", "Check as one trace", page.on(|_| Action::edit(|work| work.snapshot.case_field = None))) }
                </p>
            }
        </>
    }
}

fn typed(page: &Page, text: String) -> Action {
    if text.len() > MAX_EDITABLE_BYTES {
        as_log(page, text)
    } else {
        Action::Type(Editor::Trace, text)
    }
}

fn as_log(page: &Page, text: String) -> Action {
    log_of_text(page, "pasted text", &text)
        .map_or(Action::Type(Editor::Trace, text), Action::OpenLog)
}

fn listing(title: &'static str, listing: &Listing, show: Callback<Vec<String>>) -> Html {
    let item = |item: &Entry| {
        let (key, note) = (item.key.clone(), plain_wording(item.holds, item.violations));
        entry(
            &item.key.join(", "),
            item.holds,
            &note,
            item.is_shown,
            show.reform(move |_| key.clone()),
        )
    };
    let unlisted = listing.total - listing.entries.len();
    html! {
        if listing.total > 0 {
            <div class="row spread listing-head">
                <h2 class="caption">{ title }</h2>
                <span class="note">
                    if listing.failing < listing.total { { format!("{} hold, ", grouped(listing.total - listing.failing)) } }
                    { format!("{} violated", grouped(listing.failing)) }
                </span>
            </div>
            <ul class="verdicts" aria-label={title}>{ for listing.entries.iter().map(item) }</ul>
            if unlisted > 0 { <p class="note">{ format!("{} more are not listed.", grouped(unlisted)) }</p> }
        }
    }
}
