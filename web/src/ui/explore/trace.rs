//! The trace's side of the page: its editor, or the log that stands in for it.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

use super::narrowing::{Narrowing, use_narrowing};
use crate::dom::byte_offset;
use crate::state::{Action, Editor, MAX_EDITABLE_BYTES};
use crate::ui::common::messages::{error, message, warning};
use crate::ui::common::opening::{log_of_text, open_files, with_plain_line_ends};
use crate::ui::common::page::{Page, use_page, use_report};
use crate::ui::common::widgets::button;
use crate::ui::editor::caret::{place_button, use_text};
use crate::ui::later::{Later, View};
use crate::wording::counted;

/// In bytes.
const LONG_INSERTION: usize = 2_000;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// How much of a log has been read.
    pub progress: Option<f64>,
}

#[function_component]
pub fn TracePane(&Props { progress }: &Props) -> Html {
    let page = use_page();
    let opening = page.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        open_files(&opening, input.files());
        // So that choosing the same file again reads it again.
        input.set_value("");
    };
    html! {
        <section class="trace-pane stack" aria-label="Input">
            <div class="row spread">
                <label class="caption" for="trace">{ "Trace" }</label>
                <label class="button file-choice">{ "Open a log…" }<input type="file" multiple=true {onchange}/></label>
            </div>
            if let Some(log) = &page.state.work.log {
                <Later view={View::Import(log.clone(), progress)}/>
            } else {
                <TraceEditor/>
            }
        </section>
    }
}

#[function_component]
fn TraceEditor() -> Html {
    let (page, answer, node) = (use_page(), use_report(), use_node_ref());
    let text = &page.snapshot().trace;
    let typing = page.clone();
    let narrowing = use_narrowing(&node);
    narrowing.follow(&node, text);
    let own = narrowing.clone();
    let whole = Callback::from(move |shown: String| own.whole(&shown));
    let oninput = use_text(&node, text, whole, page.on(move |text| typed(&typing, text)));
    use_long_insertions(&page, &node, narrowing);
    let facts = answer.value.as_deref().map(|report| &report.trace);
    let below = match facts {
        Some(Ok(facts)) => html! {
            <>
                <p class="note">
                    { format!("{} at {}. ", counted(facts.events, "event"), counted(facts.instants, "instant")) }
                    { "Or drop a log here; it stays in your browser." }
                </p>
                { for facts.notes.iter().map(warning) }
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
            <textarea id="trace" class="code" ref={node} wrap="off" spellcheck="false"
                autocapitalize="off" autocomplete="off" placeholder="@2 p\n@5 p q" aria-describedby="trace-messages"
                aria-invalid={matches!(facts, Some(Err(_))).to_string()} {oninput}/>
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

/// The browser takes seconds to insert many lines, and no time to replace the whole text.
#[hook]
fn use_long_insertions(page: &Page, node: &NodeRef, narrowing: Narrowing) {
    let page = page.clone();
    use_effect_with(node.clone(), move |node| {
        let area =
            node.cast::<HtmlTextAreaElement>().expect("effects run after the editor is rendered");
        let options = EventListenerOptions::enable_prevent_default();
        let listener =
            EventListener::new_with_options(&area.clone(), "beforeinput", options, move |event| {
                let Some(inserted) = event
                    .unchecked_ref::<InputEvent>()
                    .data()
                    .filter(|it| it.len() > LONG_INSERTION)
                else {
                    return;
                };
                event.prevent_default();
                let mut text = area.value();
                let [start, end] = [area.selection_start(), area.selection_end()]
                    .map(|at| byte_offset(&text, at.ok().flatten().unwrap_or(0)));
                text.replace_range(start..end, &with_plain_line_ends(&inserted));
                page.act(typed(&page, narrowing.whole(&text)));
            });
        || drop(listener)
    });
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
        .map_or(Action::Type(Editor::Trace, text), |log| Action::OpenLog(Box::new(log)))
}
