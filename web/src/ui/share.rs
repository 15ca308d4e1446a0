//! Makes a link to the work, or offers a file where the trace does not fit in one.

use soloist_core::diagnostic::Result;
use soloist_workbench::link::Snapshot;
use soloist_workbench::protocol::Query;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::common::page::{Page, use_page};
use super::common::widgets::{Dialog, button, error};
use super::help::Props;
use crate::dom::{download, page_address, window};

#[function_component]
pub fn Share(Props { on_close }: &Props) -> Html {
    let page = use_page();
    let link = use_state(|| None::<Result<String>>);
    let (asking, made) = (page.clone(), link.setter());
    use_effect_with((), move |()| {
        let mut snapshot = asking.snapshot().clone();
        if asking.state.work.log.is_none() {
            return made.set(Some(snapshot.to_link(&page_address())));
        }
        asking.ask(Query::TraceText, move |text: Result<_>| {
            made.set(Some(text.and_then(|text| {
                (snapshot.trace, snapshot.case_field) = text;
                snapshot.to_link(&page_address())
            })));
        });
    });
    let content = match &*link {
        None => html! { <progress aria-label="Making the link"/> },
        Some(Ok(link)) => html! {
            <>
                <p>{ "The link holds the properties, the trace, the options and your place. No server sees them." }</p>
                <Link address={link.clone()}/>
            </>
        },
        Some(Err(problem)) => html! { <>{ error(problem) }{ in_two_parts(&page) }</> },
    };
    html! { <Dialog title="Share" class="small" {on_close}>{ content }</Dialog> }
}

fn in_two_parts(page: &Page) -> Html {
    let mut rest: Snapshot = page.snapshot().clone();
    let trace =
        std::mem::replace(&mut rest.trace, "# Drop the trace's file on this page.\n".into());
    let file = match &page.state.work.log {
        Some(log) => html! { <p>{ "Send " }<strong>{ &log.name }</strong>{ " itself." }</p> },
        None => {
            let save = Callback::from(move |_| drop(download("trace.log", &trace)));
            html! { <p>{ button("primary", "Save the trace as a file", save) }</p> }
        }
    };
    html! {
        <>
            { file }
            if let Ok(address) = rest.to_link(&page_address()) {
                <p>{ "This link holds everything else." }</p>
                <Link {address}/>
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct LinkProps {
    address: String,
}

#[function_component]
fn Link(LinkProps { address }: &LinkProps) -> Html {
    let (field, note) = (use_node_ref(), use_state(|| ""));
    let copy = {
        let (field, note, address) = (field.clone(), note.setter(), address.clone());
        Callback::from(move |_| {
            field.cast().iter().for_each(HtmlInputElement::select);
            // Pages served without HTTPS have no clipboard.
            let clipboard = window().navigator().clipboard();
            let writing = (!clipboard.is_undefined()).then(|| clipboard.write_text(&address));
            let note = note.clone();
            spawn_local(async move {
                note.set(match writing {
                    Some(writing) if JsFuture::from(writing.clone()).await.is_ok() => "Copied.",
                    _ => "The link is selected: copy it with Ctrl+C.",
                });
            });
        })
    };
    html! {
        <>
            <div class="share-link">
                <input type="text" ref={field} aria-label="Link" readonly=true value={address.clone()}/>
                { button("primary", "Copy", copy) }
            </div>
            <p class="note" aria-live="polite">{ *note }</p>
        </>
    }
}
