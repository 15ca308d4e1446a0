//! A solver's reply: what it concludes, how far that goes, and what shows it.

use soloist_api::{Caution, Outcome, SolveReply};
use yew::prelude::*;

use super::asked::Asked;
use super::found;
use crate::ui::common::widgets::prose;
use crate::wording::sentence;

pub fn conclusion(asked: &Asked, reply: &SolveReply, solver: &'static str) -> Html {
    let headings = &super::question::offer(asked.page.snapshot().question.kind).headings;
    let (class, heading, reach) = match reply.outcome {
        Outcome::Found => ("found-one", headings.found, None),
        Outcome::None if reply.any_length => {
            ("proved", headings.none_at_all, Some("Proved for any length".to_owned()))
        }
        Outcome::None => {
            ("bounded", headings.none_within_bound, Some(format!("Only up to {}", reply.bound)))
        }
        Outcome::Unknown => ("unknown", "Unknown", Some("Not a proof".to_owned())),
    };
    html! {
        <>
            <div class={classes!("conclusion", class)}>
                <div class="row">
                    <h3>{ heading }</h3>
                    if let Some(reach) = reach { <span class="badge reach">{ reach }</span> }
                    <span class="note solver">{ solver }</span>
                </div>
                <p>{ prose(&sentence(&reply.summary)) }</p>
            </div>
            { for reply.warnings.iter().map(|caution| warning(asked, caution)) }
        </>
    }
}

fn warning(asked: &Asked, caution: &Caution) -> Html {
    html! {
        <p class="message warning row">
            <strong>{ prose(&sentence(&caution.message)) }</strong>
            { for caution.bound.as_deref().map(|bound| asked.bound_button(bound)) }
        </p>
    }
}

pub fn evidence(asked: &Asked, reply: &SolveReply) -> Html {
    html! {
        <>
            if !reply.conflict.is_empty() {
                <h3 class="caption">{ "In conflict" }</h3>
                <ul>{ for reply.conflict.iter().map(|name| html! { <li><code>{ name }</code></li> }) }</ul>
            }
            if let Some(trace) = reply.trace.as_ref().filter(|_| reply.examples.is_empty()) {
                { found::trace(asked, trace, reply.timeline.as_ref()) }
            }
            { found::examples(asked, &reply.examples) }
        </>
    }
}
