//! Why the selected cell is what it is: the reasons, and the arithmetic on the counters.

use soloist_core::math::Math;
use soloist_workbench::protocol::{Reason, Sum, Why};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::lines::with_line_links;
use crate::ui::common::math::Typeset;
use crate::ui::common::page::Page;
use crate::ui::common::widgets::{button, mark, prose};

pub fn reasons(page: &Page, why: &Why) -> Html {
    html! {
        <section class="stack" aria-label="Why">
            <h2 class="caption">{ "Why" }</h2>
            <ul class="reasons" tabindex="0">{ for why.reasons.iter().map(|it| reason(page, it)) }</ul>
        </section>
    }
}

pub fn arithmetic(why: &Why) -> Option<Html> {
    (!why.sums.is_empty()).then(|| {
        html! {
            <section class="stack arithmetic" aria-label="Arithmetic">
                <h2 class="caption">{ "On the counters" }</h2>
                { for why.sums.iter().map(sum) }
            </section>
        }
    })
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
            if !reason.because.is_empty() { <div class="because">{ with_line_links(page, &reason.because) }</div> }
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
