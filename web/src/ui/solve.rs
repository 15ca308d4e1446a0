//! The Solve tab: questions about the properties that need no trace.

use soloist_api::{Outcome, Question, SolveReply, SolveRequest};
use soloist_core::diagnostic::Result;
use soloist_workbench::link::Tab;
use soloist_workbench::protocol::Query;
use yew::prelude::*;

use super::common::job::{Stage, cost, use_job};
use super::common::page::{Page, use_page};
use super::common::widgets::{button, prose, text_field};
use crate::dom::value_of;
use crate::state::Action;
use crate::wording::sentence;

#[derive(PartialEq)]
struct Offer {
    title: &'static str,
    note: &'static str,
    question: Question,
    continues: bool,
}

const fn offer(title: &'static str, note: &'static str, question: Question) -> Offer {
    Offer { title, note, question, continues: false }
}

#[rustfmt::skip]
static OFFERS: [Offer; 5] = [
    offer("Can the properties hold together?", "A trace that satisfies them all, or those that conflict.", Question::Satisfy),
    offer("Can they be violated?", "A trace on which one of them fails.", Question::Violate),
    offer("Do they imply another formula?", "If not, a trace on which they hold and it fails.", Question::Implies),
    offer("Are they equivalent to another?", "If not, a trace that tells the two apart.", Question::Equivalent),
    Offer { continues: true, ..offer("Can the trace be continued?", "Events to add to the trace in Explore, so that they hold.", Question::Satisfy) },
];

#[function_component]
pub fn Solve() -> Html {
    let page = use_page();
    let chosen = use_state(|| &OFFERS[0]);
    let (other, bound) = (use_state(String::new), use_state(|| "30".to_owned()));
    let needs_other = matches!(chosen.question, Question::Implies | Question::Equivalent);
    let options = page.snapshot().semantics().options;
    let request = SolveRequest {
        properties: page.snapshot().properties.clone(),
        question: chosen.question,
        other: needs_other.then(|| (*other).clone()),
        bound: Some(bound.trim().to_owned()),
        warmup: Some(options.warmup),
        empty: Some(options.empty),
        ..SolveRequest::default()
    };
    let continued = chosen.continues.then(|| page.state.input.clone());
    let job = use_job::<SolveReply, _>((request.clone(), continued));

    let onsubmit = {
        let (job, page, continues) = (job.clone(), page.clone(), chosen.continues);
        move |event: SubmitEvent| {
            event.prevent_default();
            let (send, request) = (job.start("solve"), request.clone());
            let body = move |prefix| {
                serde_json::to_string(&SolveRequest { prefix, ..request }).expect("plain data")
            };
            match continues {
                true => page
                    .ask(Query::CaseText, |trace: Result<String>| send(trace.map(Some).map(body))),
                false => send(Ok(body(None))),
            }
        }
    };
    let radio = |offer: &'static Offer| {
        let choose = chosen.setter();
        html! {
            <label class="question">
                <input type="radio" name="question" checked={*chosen == offer} onchange={move |_| choose.set(offer)}/>
                <span>{ offer.title }</span>
                <span class="note">{ offer.note }</span>
            </label>
        }
    };
    let (set_other, set_bound) = (other.setter(), bound.setter());
    html! {
        <div class="solve">
            <form class="stack" {onsubmit}>
                <fieldset><legend class="caption">{ "Question" }</legend>{ for OFFERS.iter().map(radio) }</fieldset>
                if needs_other {
                    <label>
                        <span class="caption">{ "Other formula" }</span>
                        <textarea class="code" rows="2" required=true spellcheck="false" value={(*other).clone()}
                            oninput={move |event: InputEvent| set_other.set(value_of(&event))}/>
                    </label>
                }
                <div class="row spread">
                    { text_field("Bound: times from 0 to", &bound, "30, or 20m", Callback::from(move |text| set_bound.set(text))) }
                    <button type="submit" class="primary">{ "Ask Z3" }</button>
                </div>
            </form>
            <section class="stack" aria-label="Answer" aria-live="polite">
                <h2 class="caption">{ "Answer" }</h2>
                if matches!(*job.stage, Stage::Idle) { <p class="lead">{ INTRODUCTION }</p> }
                { job.view(|reply| answer(&page, reply)) }
            </section>
        </div>
    }
}

const INTRODUCTION: &str = "Explore checks one trace. Here Z3 searches all traces within the \
    bound, each with at most one of each event per instant. So a “no” holds up to that bound and \
    says nothing beyond it, and “unknown” means that Z3 gave up.";

fn answer(page: &Page, reply: &SolveReply) -> Html {
    let (class, heading) = match reply.outcome {
        Outcome::Found => ("info", "Found a trace"),
        Outcome::None => ("info", "No such trace"),
        Outcome::Unknown => ("warning", "Unknown"),
    };
    html! {
        <>
            <div class={classes!("message", class)}>
                <strong>{ heading }</strong>
                <p class="summary">{ prose(&sentence(&reply.summary)) }</p>
            </div>
            if !reply.conflict.is_empty() {
                <h3 class="caption">{ "In conflict" }</h3>
                <ul>{ for reply.conflict.iter().map(|name| html! { <li><code>{ name }</code></li> }) }</ul>
            }
            if let Some(trace) = &reply.trace {
                <pre class="found" tabindex="0">{ trace }</pre>
                <div>{ button("primary", "Open in Explore", open(page, trace)) }</div>
            }
            <p class="note">{ sentence(&cost(reply.cost)) }</p>
        </>
    }
}

fn open(page: &Page, trace: &str) -> Callback<MouseEvent> {
    let mut found = page.snapshot().clone();
    (found.trace, found.tab) = (trace.to_owned(), Tab::Explore);
    (found.at, found.selected, found.case_field, found.case) = (None, None, None, None);
    page.on(move |_| Action::open("Z3’s trace", found.clone()))
}
