//! The components of the page.

mod app;
mod common;
mod editor;
mod explore;
mod header;
mod help;
mod later;
mod lesson;
mod options;
mod patterns;
mod property;
mod reference;
mod share;
mod solve;
mod suggestions;
mod translate;

use crate::dom::{document, is_embedded};

/// Renders the playground into the document.
pub fn show_page() {
    let (Some(splash), Some(root)) =
        (document().get_element_by_id("splash"), document().get_element_by_id("app"))
    else {
        return;
    };
    let _ = splash.set_attribute("hidden", "");
    yew::set_custom_panic_hook(Box::new(|panic| {
        if let Some(splash) = document().get_element_by_id("splash") {
            let _ = splash.remove_attribute("hidden");
            let text =
                format!("The page has stopped. Your work is saved: reload to go on. ({panic})");
            splash.set_text_content(Some(&text));
        }
    }));
    // A framed figure has few of the views, and fetches them when it shows one.
    if !is_embedded() {
        later::fetch_at_first_touch();
    }
    yew::Renderer::<app::App>::with_root(root).render();
}
