//! The formula editor: a real text area over a coloured copy, with completion.

pub mod caret;
mod completion;
mod paint;
mod selector;

use completion::{Completion, complete};
use soloist_core::diagnostic::Span;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlTextAreaElement};
use yew::prelude::*;

use crate::content::patterns::Names;
use crate::dom::{byte_offset, document, text_area, utf16_offset};
use crate::state::{Action, Editor};
use crate::ui::common::math::use_hover;
use crate::ui::common::page::{use_page, use_report};

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Spans to underline, each with its class.
    pub marks: Vec<(Span, &'static str)>,
    /// The span of every subformula.
    pub parts: Vec<Span>,
}

#[function_component]
pub fn FormulaEditor(props: &Props) -> Html {
    let (page, report, hover) = (use_page(), use_report(), use_hover());
    let (area, frame) = (use_node_ref(), use_node_ref());
    let completion = use_state_eq(|| None::<Completion>);
    let text = &page.snapshot().properties;
    let on_type = caret::use_text(
        &area,
        text,
        Callback::from(|text| text),
        page.on(|text| Action::Type(Editor::Properties, text)),
    );
    use_effect_with((frame.clone(), (*completion).clone()), |(frame, _)| {
        place_list(frame);
    });

    let offer = {
        let (area, completion) = (area.clone(), completion.setter());
        Callback::from(move |is_requested| {
            let Some(area) = area.cast::<HtmlTextAreaElement>() else { return };
            let text = area.value();
            let caret = byte_offset(&text, area.selection_end().ok().flatten().unwrap_or(0));
            let names = report
                .value
                .as_deref()
                .map(|it| Names { events: it.event_names(), fields: it.fields() });
            completion.set(complete(&text, caret, &names.unwrap_or_default(), is_requested));
        })
    };
    let accept = {
        let (area, completion, page) = (area.clone(), completion.clone(), page.clone());
        let offer = offer.clone();
        Callback::from(move |index: usize| {
            if let (Some(area), Some(open)) = (area.cast::<HtmlTextAreaElement>(), &*completion) {
                let text = insert(&area, open.word, &open.candidates[index].text);
                page.act(Action::Type(Editor::Properties, text));
            }
            // After a field come its values.
            offer.emit(false);
        })
    };
    let oninput = {
        let (offer, completion) = (offer.clone(), completion.clone());
        move |event: InputEvent| {
            let is_one_letter = event.data().is_some_and(|data| data.chars().count() == 1);
            if is_one_letter || completion.is_some() {
                offer.emit(false);
            }
            on_type.emit(event);
        }
    };
    let onkeydown = {
        let (completion, accept) = (completion.clone(), accept.clone());
        move |event: KeyboardEvent| {
            let moved = |open: &Completion, by: usize| {
                Some(Completion {
                    chosen: (open.chosen + by) % open.candidates.len(),
                    ..open.clone()
                })
            };
            match (event.key().as_str(), &*completion) {
                (" ", _) if event.ctrl_key() => offer.emit(true),
                ("ArrowDown", Some(open)) => completion.set(moved(open, 1)),
                ("ArrowUp", Some(open)) => completion.set(moved(open, open.candidates.len() - 1)),
                ("Enter" | "Tab", Some(open)) if !event.is_composing() => accept.emit(open.chosen),
                ("Escape", Some(_)) => completion.set(None),
                (key, _) => {
                    if event.ctrl_key()
                        || event.meta_key()
                        || ["ArrowLeft", "ArrowRight", "Home", "End"].contains(&key)
                    {
                        completion.set(None);
                    }
                    return;
                }
            }
            event.prevent_default();
        }
    };
    let onmousemove = {
        let (hover, parts) = (hover.setter.clone(), props.parts.clone());
        move |event: MouseEvent| {
            let around = |at| {
                parts
                    .iter()
                    .filter(|part| part.start <= at && at < part.end)
                    .min_by_key(|part| part.end - part.start)
            };
            hover.set(offset_under(&event).and_then(around).copied());
        }
    };
    let (leaving, blurring, clicking) = (hover.setter, completion.setter(), completion.setter());

    let mut marks = props.marks.clone();
    marks.extend(hover.span.map(|span| (span, "linked")));
    marks.extend(completion.as_ref().map(|open| (open.word, "completing")));
    html! {
        <div class="editor" ref={frame}>
            <div class="editor-scroll"><div class="editor-layers">
                <pre aria-hidden="true">{ paint::paint(text, &marks) }</pre>
                <textarea id="properties" ref={area} rows="1" spellcheck="false"
                    autocapitalize="off" autocomplete="off" aria-describedby="property-messages"
                    aria-invalid={props.marks.iter().any(|mark| mark.1 == "wrong").to_string()}
                    aria-autocomplete="list" aria-controls={completion.as_ref().map(|_| "completions")}
                    aria-activedescendant={completion.as_ref().map(|open| format!("completion-{}", open.chosen))}
                    {oninput} {onkeydown} {onmousemove} onmouseleave={move |_| leaving.set(None)}
                    onblur={move |_| blurring.set(None)} onclick={move |_| clicking.set(None)}/>
            </div></div>
            if let Some(open) = &*completion { { list(open, &accept) } }
        </div>
    }
}

fn list(open: &Completion, accept: &Callback<usize>) -> Html {
    let item = |(index, candidate): (usize, &completion::Candidate)| {
        // On the press, and without taking the focus from the text.
        let onmousedown = accept.reform(move |event: MouseEvent| {
            event.prevent_default();
            index
        });
        html! {
            <li id={format!("completion-{index}")} role="option" {onmousedown}
                aria-selected={(index == open.chosen).to_string()}>
                <code>{ &candidate.text }</code><span>{ &candidate.note }</span>
            </li>
        }
    };
    html! {
        <ul id="completions" role="listbox" aria-label="Completions">
            { for open.candidates.iter().enumerate().map(item) }
        </ul>
    }
}

/// Puts the name of an event or a field where the editor's caret is.
pub fn insert_name(name: &str, is_field: bool) -> Action {
    let Some(area) = text_area("properties") else { return Action::place(|_| ()) };
    let text = area.value();
    let [start, end] = [area.selection_start(), area.selection_end()]
        .map(|at| byte_offset(&text, at.ok().flatten().unwrap_or(0)));
    let _ = area.focus();
    let inserted = selector::insertion(&text[..start], &text[end..], name, is_field);
    Action::Type(Editor::Properties, insert(&area, Span::new(start, end), &inserted))
}

/// Returns the whole new text.
fn insert(area: &HtmlTextAreaElement, word: Span, replacement: &str) -> String {
    let text = area.value();
    let (start, end) = (utf16_offset(&text, word.start), utf16_offset(&text, word.end));
    let _ = area.set_range_text_with_start_and_end_and_mode(replacement, start, end, "end");
    area.value()
}

/// Puts the list under the word that it completes, with the chosen candidate in sight.
fn place_list(frame: &NodeRef) -> Option<()> {
    let frame = frame.cast::<Element>()?;
    let find =
        |selector| frame.query_selector(selector).ok()?.map(Element::unchecked_into::<HtmlElement>);
    let (list, chosen) = (find("#completions")?, find("[aria-selected=true]")?);
    let (word, outer) =
        (find(".completing")?.get_bounding_client_rect(), frame.get_bounding_client_rect());
    let left =
        (word.left() - outer.left()).min(outer.width() - f64::from(list.offset_width())).max(0.0);
    list.style().set_css_text(&format!(
        "left:{}px;top:{}px",
        left as i32,
        (word.bottom() - outer.top()) as i32 + 4
    ));
    list.set_scroll_top(chosen.offset_top() + chosen.offset_height() - list.client_height() + 4);
    Some(())
}

/// The offset in the text of the token under the pointer.
fn offset_under(event: &MouseEvent) -> Option<usize> {
    let layers = document().elements_from_point(event.client_x() as f32, event.client_y() as f32);
    layers.iter().find_map(|layer| {
        layer.unchecked_into::<Element>().get_attribute("data-start")?.parse().ok()
    })
}
