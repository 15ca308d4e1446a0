//! The Solve tab: questions about the properties that need no trace.

mod answer;
mod asked;
mod form;
mod found;
mod question;
mod reply;

use soloist_api::SolveRequest;
use soloist_core::diagnostic::Result;
use soloist_workbench::link::QuestionKind;
use soloist_workbench::protocol::Query;
use web_sys::HtmlElement;
use yew::prelude::*;

use self::answer::Answer;
use self::asked::Asked;
use crate::dom::reveal;
use crate::ui::common::job::{Job, Stage, use_job};
use crate::ui::common::page::{Page, use_page};

const INTRODUCTION: [&str; 2] = [
    "Explore checks one trace. Solve looks for one: an example, a violation, or a trace that tells \
     two formulas apart. Z3 answers if the companion is running, and this browser otherwise.",
    "When there is no such trace, the answer says how far that goes: proved for any length, or only \
     within the bound. “Unknown” means that the search gave up, which proves nothing.",
];

#[function_component]
pub fn Solve() -> Html {
    let (page, pane) = (use_page(), use_node_ref());
    let request = question::request(page.snapshot());
    let continues = page.snapshot().question.kind == QuestionKind::Continue;
    let continued = continues.then(|| page.state.input.clone());
    let job = use_job::<Answer, _>((request.clone(), continued));

    // Asking waits for the next render, so that one click can change the question and ask it.
    let times_asked = use_state(|| 0_u32);
    let (counter, next) = (times_asked.setter(), *times_asked + 1);
    let ask = Callback::from(move |()| counter.set(next));
    {
        let (page, job, request, pane) = (page.clone(), job.clone(), request.clone(), pane.clone());
        use_effect_with(*times_asked, move |&times| {
            if times > 0 {
                start(&page, &job, request, continues);
                pane.cast::<HtmlElement>().iter().for_each(turn_to);
            }
        });
    }

    let asked = Asked { page: &page, request: &request, ask: &ask };
    html! {
        <div class="solve">
            { form::form(&page, &ask) }
            <section ref={pane} class="stack" aria-label="Answer" aria-live="polite" tabindex="-1">
                <h2 class="caption">{ "Answer" }</h2>
                if matches!(*job.stage, Stage::Idle) {
                    { for INTRODUCTION.map(|text| html! { <p class="lead">{ text }</p> }) }
                }
                { job.view(|answer| answer.view(&asked)) }
            </section>
        </div>
    }
}

fn start(page: &Page, job: &Job<Answer>, request: SolveRequest, continues: bool) {
    let send = job.start(Answer::to);
    let body = move |prefix| {
        serde_json::to_string(&SolveRequest { prefix, ..request }).expect("a request is plain data")
    };
    match continues {
        true => page.ask(Query::CaseText, |trace: Result<String>| send(trace.map(Some).map(body))),
        false => send(Ok(body(None))),
    }
}

/// On a narrow screen the answer is below the form. And a button that asks again is about to go,
/// which would leave the keyboard's focus nowhere.
fn turn_to(pane: &HtmlElement) {
    reveal(pane);
    if pane.matches(":focus-within").unwrap_or(false) {
        let _ = pane.focus();
    }
}
