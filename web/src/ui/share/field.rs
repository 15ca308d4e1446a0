//! A text to be copied.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::dom::window;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: &'static str,
    pub text: String,
}

#[function_component]
pub fn Copyable(Props { label, text }: &Props) -> Html {
    let (field, note) = (use_node_ref(), use_state_eq(|| ""));
    let forget = note.setter();
    use_effect_with(text.clone(), move |_| forget.set(""));
    let onclick = {
        let (field, note, text) = (field.clone(), note.setter(), text.clone());
        Callback::from(move |_| {
            field.cast().iter().for_each(HtmlInputElement::select);
            // Pages served without HTTPS have no clipboard.
            let clipboard = window().navigator().clipboard();
            let writing = (!clipboard.is_undefined()).then(|| clipboard.write_text(&text));
            let note = note.clone();
            spawn_local(async move {
                note.set(match writing {
                    Some(writing) if JsFuture::from(writing.clone()).await.is_ok() => "Copied.",
                    _ => "It is selected: copy it with Ctrl+C.",
                });
            });
        })
    };
    html! {
        <div>
            <div class="share-link">
                <input type="text" ref={field} aria-label={*label} readonly=true value={text.clone()}/>
                <button type="button" class="primary" {onclick}>{ "Copy" }</button>
            </div>
            <p class="note" aria-live="polite">{ *note }</p>
        </div>
    }
}
