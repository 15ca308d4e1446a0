//! The log's own lines behind the selected cell, and the way from them to an example.

use soloist_workbench::link::Snapshot;
use soloist_workbench::protocol::{Query, Record, Records};
use yew::prelude::*;

use crate::state::{Action, MAX_EDITABLE_BYTES, Notice};
use crate::ui::common::lines::LineLink;
use crate::ui::common::page::{Page, use_answer, use_page, use_settled};
use crate::ui::common::widgets::button;
use crate::wording::{counted, grouped};

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Whether the selected cell is false, so that an example can be made of it.
    pub is_false: bool,
}

#[function_component]
pub fn RecordList(&Props { is_false }: &Props) -> Html {
    let (page, replaces_values) = (use_page(), use_state_eq(|| false));
    let is_settled = use_settled((page.state.input.clone(), page.cursor()));
    let answer = use_answer::<Option<Records>>(is_settled.then(|| Query::Records(page.cursor())));
    let Some(Some(records)) = answer.value.as_deref().filter(|_| answer.error.is_none()) else {
        return Html::default();
    };
    let marked = records.listed.iter().filter(|record| record.counts_as.is_some()).count();
    let summary = match records.counting {
        0 => "None counts for this verdict.".to_owned(),
        all if all == marked => {
            format!("Marked: the {} that the verdict rests on.", counted(all, "record"))
        }
        all => format!(
            "Marked: the latest {marked} of the {} that the verdict rests on.",
            grouped(all)
        ),
    };
    let (replaces, toggle) = (*replaces_values, replaces_values.setter());
    html! {
        <section class={classes!("records", (!is_settled || !answer.is_current).then_some("outdated"))} aria-label="Records">
            <div class="row">
                <h2 class="caption">{ "Records" }</h2>
                <span class="note">{ summary }</span>
                if is_false {
                    { button("", "Make this an example", make_example(&page, replaces)) }
                    <label class="note">
                        <input type="checkbox" checked={replaces} onchange={move |_| toggle.set(!replaces)}/>{ " with values replaced" }
                    </label>
                }
            </div>
            <ol class="log-lines" aria-label="Lines of the log">{ for records.listed.iter().map(line) }</ol>
        </section>
    }
}

fn line(record: &Record) -> Html {
    let class = classes!(
        record.counts_as.as_ref().map(|_| "counted"),
        record.follows_gap.then_some("after-gap")
    );
    html! {
        <li {class}>
            <LineLink text={record.line.to_string()} file={record.file.clone()} line={record.line}/>
            <code title={record.time.clone()}>{ &record.text }</code>
            <span class="note">{ record.counts_as.clone() }{ for record.file.as_ref().map(|file| format!(" in {file}")) }</span>
        </li>
    }
}

fn make_example(page: &Page, replaces_values: bool) -> Callback<MouseEvent> {
    let page = page.clone();
    Callback::from(move |_| {
        let acting = page.clone();
        let query = Query::Example { cursor: page.cursor(), replaces_values };
        page.ask_or_notify(query, move |(example, note): (Snapshot, String)| {
            if example.trace.len() > MAX_EDITABLE_BYTES {
                return acting.act(Action::problem("These records are too long for the editor."));
            }
            acting.act(Action::open("the example", example));
            acting.act(Action::Notify(Some(Notice::Remark(note + " Back returns to the log."))));
        });
    })
}
