//! The syntax reference, in the help dialog.

use yew::prelude::*;

use super::common::page::use_page;
use super::common::widgets::{mark, prose};
use crate::content::reference::{Entry, SECTIONS, Section};
use crate::state::Action;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[function_component]
pub fn Reference(props: &Props) -> Html {
    let page = use_page();
    let row = |entry: &'static Entry| {
        let (page, on_close) = (page.clone(), props.on_close.clone());
        let onclick = move |_| {
            page.act(Action::open("the example", entry.sample.work()));
            on_close.emit(());
        };
        html! {
            <li>
                <code class="form">{ entry.form }</code>
                <span>{ entry.meaning }</span>
                <button type="button" class="try" title="Open this example" {onclick}>{ mark(entry.truth) }<code>{ entry.sample.formula }</code></button>
            </li>
        }
    };
    let section = |section: &'static Section| {
        html! {
            <section class="reference">
                <h3 class="caption">{ section.title }</h3>
                <ul>{ for section.entries.iter().map(row) }</ul>
                <p class="note">{ prose(section.note) }</p>
            </section>
        }
    };
    html! { <><p class="note">{ "Click an example to open it on a small trace." }</p>{ for SECTIONS.iter().map(section) }</> }
}
