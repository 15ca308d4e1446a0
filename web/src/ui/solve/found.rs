//! The traces that a search found, each with a button that opens it in Explore.

use soloist_api::{Example, Timeline};
use soloist_workbench::Work;
use soloist_workbench::both_sides::join;
use soloist_workbench::link::Tab;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::asked::Asked;
use crate::dom::{document, reveal};
use crate::state::Action;
use crate::ui::common::opening::work_of;
use crate::ui::common::timeline::SmallTimeline;
use crate::ui::common::widgets::{button, prose};
use crate::wording::{counted, sentence, shortened};

const MOST_CHARACTERS: usize = 4_000;

pub fn trace(asked: &Asked, trace: &str, timeline: Option<&Timeline>) -> Html {
    let text = shortened(trace, MOST_CHARACTERS);
    let is_cut = text != trace;
    html! {
        <>
            if let Some(timeline) = timeline { <SmallTimeline timeline={timeline.clone()}/> }
            <div>{ button("primary", "Open in Explore", open(asked, trace, timeline)) }</div>
            <details>
                <summary class="note">{ format!("As text: {}", counted(trace.lines().count(), "line")) }</summary>
                <pre class="found" tabindex="0">{ text }</pre>
                if is_cut { <p class="note">{ "This is its start. Explore has all of it." }</p> }
            </details>
        </>
    }
}

pub fn examples(asked: &Asked, examples: &[Example]) -> Html {
    let group = |(title, holds): (&'static str, bool)| {
        let members = examples.iter().filter(|it| it.holds == holds);
        let items: Vec<_> = members.map(|it| example(asked, it)).collect();
        html! {
            if !items.is_empty() {
                <h3 class="caption">{ title }</h3>
                <ul class="examples" aria-label={title}>{ for items }</ul>
            }
        }
    };
    [("These hold", true), ("Near misses", false)].into_iter().map(group).collect()
}

fn example(asked: &Asked, example: &Example) -> Html {
    html! {
        <li>
            <p>{ prose(&sentence(&example.caption)) }</p>
            <SmallTimeline timeline={example.timeline.clone()}/>
            { button("", "Open in Explore", open(asked, &example.trace, Some(&example.timeline))) }
        </li>
    }
}

/// Opens the trace under the properties of the timeline's rows, with a violated one on show.
fn open(asked: &Asked, trace: &str, timeline: Option<&Timeline>) -> Callback<MouseEvent> {
    let (page, trace) = (asked.page.clone(), trace.to_owned());
    let (own, other) = (asked.request.properties.clone(), asked.request.other.clone());
    let violated = timeline.and_then(|timeline| timeline.rows.iter().position(|row| !row.holds));
    asked.page.on(move |click: MouseEvent| {
        turn_to_explore(&click);
        let mut found = page.snapshot().clone();
        let both = other.as_ref().and_then(|other| join(&own, other).ok());
        found.properties = both.unwrap_or_else(|| own.clone());
        (found.trace, found.tab) = (trace.clone(), Tab::Explore);
        (found.property, found.step, found.values) = (violated.unwrap_or(0), 0, Vec::new());
        (found.at, found.selected, found.case_field, found.case) = (None, None, None, None);
        (found.row, found.zoom) = (None, None);
        let found = Work { lesson: page.state.work.lesson.clone(), ..found.into() };
        Action::OpenFound(Box::new(work_of(&page, found, "the trace that was found")))
    })
}

/// The button may be far down the page, and is about to be hidden with the keyboard's focus.
fn turn_to_explore(click: &MouseEvent) {
    let Some(tab) = document().get_element_by_id("tab-Explore") else { return };
    reveal(&tab);
    let is_by_keyboard = click.detail() == 0;
    if is_by_keyboard {
        let _ = tab.unchecked_into::<HtmlElement>().focus();
    }
}
