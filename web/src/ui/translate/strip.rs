//! The user's trace under a rule, as a small table.

use soloist_workbench::protocol::{Strip, StripCell};
use yew::prelude::*;

use crate::ui::common::math::Typeset;
use crate::ui::common::widgets::mark;

pub fn view(strip: &Strip) -> Html {
    let events = |(_, events): &(String, Vec<String>)| {
        html! { <td>{ for events.iter().map(|event| html! { <div><i>{ event }</i></div> }) }</td> }
    };
    let time = |(time, _): &(String, _)| html! { <th scope="col">{ time }</th> };
    let row = |(label, cells): &(_, Vec<StripCell>)| {
        html! { <tr><th scope="row"><Typeset math={Clone::clone(label)}/></th>{ for cells.iter().map(cell) }</tr> }
    };
    html! {
        <div class="strip">
            if !strip.rows.is_empty() {
                <div class="table-scroll" tabindex="0">
                    <table class="counter-table" aria-label="On your trace">
                        <thead>
                            <tr class="names"><th scope="row">{ "your trace" }</th>{ for strip.columns.iter().map(events) }</tr>
                            <tr><th scope="row">{ "time" }</th>{ for strip.columns.iter().map(time) }</tr>
                        </thead>
                        <tbody>{ for strip.rows.iter().map(row) }</tbody>
                    </table>
                </div>
            }
            <p class="note">{ &strip.note }</p>
        </div>
    }
}

fn cell(cell: &StripCell) -> Html {
    match *cell {
        StripCell::Blank => html! { <td/> },
        StripCell::Verdict(holds) => html! { <td>{ mark(holds) }</td> },
        StripCell::Earlier(value) => html! { <td>{ value.to_string() }</td> },
        StripCell::New(value) => html! { <td class="new"><mark>{ value.to_string() }</mark></td> },
    }
}
