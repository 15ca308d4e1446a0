//! Why the selected cell is what it is: the reasons, and the arithmetic on the counters.

use soloist_core::math::Math;
use soloist_workbench::protocol::{Query, Reason, Sum, Why};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::math::Typeset;
use crate::ui::common::page::{Page, use_answer, use_page};
use crate::ui::common::widgets::{button, mark, prose};

#[function_component]
pub fn WhyPane() -> Html {
    let page = use_page();
    let Some(why) = use_answer::<Why>(Some(Query::Why(page.cursor()))).value else {
        return Html::default();
    };
    html! {
        <div class="why">
            <section class="stack" aria-label="Why">
                <h2 class="caption">{ "Why" }</h2>
                <ul class="reasons" tabindex="0">{ for why.reasons.iter().map(|it| reason(&page, it)) }</ul>
            </section>
            if !why.sums.is_empty() {
                <section class="stack" aria-label="Arithmetic">
                    <h2 class="caption">{ "On the counters" }</h2>
                    { for why.sums.iter().map(sum) }
                </section>
            }
        </div>
    }
}

fn reason(page: &Page, reason: &Reason) -> Html {
    let (time, focus) = (reason.time.clone(), reason.focus);
    let onclick = page.on(move |_| Action::Select(time.clone(), focus));
    let remedy = |(offer, options): &(String, _)| {
        let options = *options;
        button("remedy", offer, page.on(move |_| Action::SetOptions(options)))
    };
    html! {
        <li style={format!("--depth:{}", reason.depth)}>
            <span>{ for reason.truth.map(mark) }</span>
            <button type="button" class="claim" {onclick}>
                <Typeset math={reason.claim.clone()}/><span class="note">{ format!(" at {}", reason.time) }</span>
            </button>
            if !reason.because.is_empty() { <p class="because">{ prose(&reason.because) }</p> }
            if !reason.remedies.is_empty() { <div class="group">{ for reason.remedies.iter().map(remedy) }</div> }
        </li>
    }
}

fn sum(sum: &Sum) -> Html {
    let line = |(symbols, numbers): &(Math, Option<(Math, bool)>)| {
        html! {
            <p class="comparison">
                <Typeset math={symbols.clone()}/>
                if let Some((numbers, holds)) = numbers {
                    <span class="numbers"><Typeset math={numbers.clone()}/>{ mark(*holds) }</span>
                }
            </p>
        }
    };
    html! {
        <div class="sum" tabindex="0">
            <p class="note">{ prose(&sum.note) }</p>
            { for sum.lines.iter().map(line) }
        </div>
    }
}
