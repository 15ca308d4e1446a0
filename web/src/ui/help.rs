//! The help: the syntax reference, and the keys.

use yew::prelude::*;

use super::common::widgets::Dialog;
use super::reference::Reference;

const KEYS: [(&str, &str); 13] = [
    ("? F1", "This help"),
    ("Ctrl+Space", "Complete an operator, an option, or a name or value from the trace"),
    ("Ctrl+Z Ctrl+Y", "Undo, redo"),
    ("← →", "The previous or next instant; in Translate, step"),
    ("↑ ↓", "In the figure, the row above or below"),
    ("e Shift+E", "The next or previous event instant"),
    ("v Shift+V", "The next or previous violation"),
    ("p", "The peak of the selected measure"),
    ("[ ]", "Lower or raise its bound; or drag its dashed line"),
    ("Home End", "In the figure, the first or last event instant"),
    ("Enter", "In the figure, add or remove an event at the selected instant"),
    ("+ − 0", "Zoom in, zoom out, fit; or Ctrl and the wheel, at the pointer"),
    ("a d", "Pan; or drag the figure or its overview"),
];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[function_component]
pub fn Help(Props { on_close }: &Props) -> Html {
    let row = |(keys, meaning): (&'static str, &'static str)| {
        html! { <><dt>{ for keys.split(' ').map(|key| html! { <kbd>{ key }</kbd> }) }</dt><dd>{ meaning }</dd></> }
    };
    html! {
        <Dialog title="Help" class="drawer" {on_close}>
            <Reference {on_close}/>
            <h3 class="caption">{ "Keys" }</h3>
            <dl class="keys">{ for KEYS.map(row) }</dl>
            <p class="note">
                { "SOLOIST and its translation are from Bianculli, Ghezzi, Krstić and San Pietro, " }
                <cite>{ "Offline Trace Checking of Quantitative Properties of Service-Based Applications" }</cite>
                { " (2014). " }<a href="fonts/LICENSE.txt">{ "The fonts’ licence." }</a>
            </p>
        </Dialog>
    }
}
