//! A trace at a glance: its timed word after the paper's figures, over a row for each verdict.
//!
//! It is a table, so that names find their own room and a screen reader can walk it.

use soloist_api::{Timeline, TimelineInstant, TimelineRow};
use soloist_workbench::protocol::Standing;
use web_sys::HtmlElement;
use yew::prelude::*;

use crate::ui::common::standing::plain;
use crate::ui::common::widgets::silent_mark;
use crate::wording::{counted, grouped};

const MOST_NAMES: usize = 5;

enum Column<'a> {
    Instant(&'a TimelineInstant),
    LeftOut(usize),
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub timeline: Timeline,
}

#[function_component]
pub fn SmallTimeline(Props { timeline }: &Props) -> Html {
    let frame = use_node_ref();
    use_effect_with(frame.clone(), |frame| {
        frame.cast().and_then(|frame| reveal_violation(&frame));
    });
    let columns = columns(timeline);
    let has_titles = timeline.rows.len() > 1;
    let verdicts = |(index, row)| {
        let cells = columns.iter().map(|column| verdict_cell(column, index));
        html! { <tr>{ heading(row, has_titles) }{ for cells }</tr> }
    };
    html! {
        <div ref={frame} class="small-timeline" tabindex="0" role="group" aria-label="The trace at a glance">
            <table>
                <thead>
                    <tr class="names">
                        <th scope="row"><span class="unseen">{ "events" }</span></th>
                        { for columns.iter().map(names_cell) }
                    </tr>
                    <tr class="times">
                        <th scope="row">{ "time" }</th>
                        { for columns.iter().map(time_cell) }
                    </tr>
                </thead>
                <tbody>{ for timeline.rows.iter().enumerate().map(verdicts) }</tbody>
            </table>
        </div>
    }
}

fn columns(timeline: &Timeline) -> Vec<Column<'_>> {
    let mut columns = Vec::new();
    for instant in &timeline.instants {
        if instant.left_out_before > 0 {
            columns.push(Column::LeftOut(instant.left_out_before));
        }
        columns.push(Column::Instant(instant));
    }
    columns
}

fn names_cell(column: &Column) -> Html {
    let Column::Instant(TimelineInstant { events, .. }) = column else { return html! { <td/> } };
    let name = |(name, count): &(String, usize)| {
        html! { <div><i>{ name }</i>if *count > 1 { { format!(" ×{}", grouped(*count)) } }</div> }
    };
    html! {
        <td>
            { for events.iter().take(MOST_NAMES).map(name) }
            if events.len() > MOST_NAMES { <div>{ format!("and {} more", grouped(events.len() - MOST_NAMES)) }</div> }
        </td>
    }
}

fn time_cell(column: &Column) -> Html {
    match column {
        Column::Instant(instant) => {
            html! { <th scope="col" class="instant">{ &instant.time }</th> }
        }
        &Column::LeftOut(count) => html! {
            <th scope="col" class="left-out" title={format!("{} left out", counted(count, "instant"))}>
                { format!("{} more", grouped(count)) }
            </th>
        },
    }
}

fn heading(row: &TimelineRow, has_title: bool) -> Html {
    let (standing, class) = match row.holds {
        true => (Standing::Holds, "holds"),
        false => (Standing::Violated, "violated"),
    };
    html! {
        <th scope="row">
            <strong {class}>{ silent_mark(standing) }{ " " }{ plain(standing, 0) }</strong>
            if row.is_other_side { { " " }<span class="badge">{ "other side" }</span> }
            if has_title { { " " }<code title={row.title.clone()}>{ &row.title }</code> }
        </th>
    }
}

fn verdict_cell(column: &Column, row: usize) -> Html {
    let is_violated = matches!(column, Column::Instant(it) if it.violated.get(row) == Some(&true));
    html! {
        <td>if is_violated { <span class="violation" role="img" aria-label="violated here">{ silent_mark(Standing::Violated) }</span> }</td>
    }
}

/// A timeline that is too wide scrolls, and starts with its first violation in sight.
fn reveal_violation(frame: &HtmlElement) -> Option<()> {
    let cell = frame.query_selector("td:has(.violation)").ok()??;
    let overhang =
        cell.get_bounding_client_rect().right() - frame.get_bounding_client_rect().right();
    frame.set_scroll_left(overhang.ceil() as i32);
    Some(())
}
