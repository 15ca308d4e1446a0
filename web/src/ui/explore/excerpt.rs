//! The log's text around a line, in a dialog.

use soloist_workbench::protocol::Query;
use yew::prelude::*;

use crate::ui::common::page::use_answer;
use crate::ui::common::widgets::Dialog;
use crate::wording::sentences;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// `None` for a log of one file.
    pub file: Option<String>,
    pub line: u64,
    pub on_close: Callback<()>,
}

#[function_component]
pub fn Excerpt(Props { file, line, on_close }: &Props) -> Html {
    let query = Query::Lines { file: file.clone(), line: *line };
    let answer = use_answer::<Vec<(u64, String)>>(Some(query));
    let item = |(number, text): &(u64, String)| {
        html! { <li class={(number == line).then_some("counted")}><span>{ number }</span><code>{ text }</code></li> }
    };
    html! {
        <Dialog title="The log’s text" class="wide" {on_close}>
            <p class="note">{ file.clone() }{ answer.error.as_deref().map(sentences) }</p>
            <ol class="log-lines" tabindex="0">{ for answer.value.iter().flat_map(|lines| lines.iter()).map(item) }</ol>
        </Dialog>
    }
}
