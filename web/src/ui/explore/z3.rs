//! Runs the same check in Z3.

use soloist_api::{CheckReply, Checked, Verdict};
use soloist_core::smt::Encoding;
use soloist_workbench::protocol::Query;
use yew::prelude::*;

use crate::ui::common::job::{Job, cost};
use crate::ui::common::page::Page;
use crate::ui::common::widgets::{button, choice, prose, silent_mark};
use crate::wording::sentence;

pub fn pane(
    page: &Page,
    job: &Job<CheckReply>,
    encoding: &UseStateHandle<Encoding>,
    has_cases: bool,
) -> Html {
    let check = {
        let (page, job, encoding) = (page.clone(), job.clone(), **encoding);
        Callback::from(move |_| {
            page.ask(Query::CheckRequest(page.cursor(), encoding), job.start("check"))
        })
    };
    let setter = encoding.setter();
    let choose = Callback::from(move |name: String| setter.set(name.parse().unwrap_or_default()));
    html! {
        <section class="z3 stack" aria-label="Z3">
            <div class="row spread">
                <h2 class="caption">{ "Solver" }</h2>
                { choice("encoding", Encoding::ALL.map(|it| (it, it)), encoding.name(), choose) }
            </div>
            { button("primary", "Check with Z3", check) }
            if has_cases { <p class="note">{ "Z3 checks the case on show." }</p> }
            <div class="stack" aria-live="polite">
                { job.view(|reply| reply.results.iter().map(answer).collect()) }
            </div>
        </section>
    }
}

fn answer(checked: &Checked) -> Html {
    let (holds, verdict, said) = match checked.verdict {
        Verdict::Holds => (Some(true), "holds", "the negation is unsat"),
        Verdict::Violated => (Some(false), "violated", "the negation is sat"),
        _ => (None, "unknown", checked.reason.as_deref().unwrap_or("Z3 gave up")),
    };
    html! {
        <p class="z3-answer">
            <strong>
                { for holds.map(silent_mark) }
                { format!(" {}: {verdict}", checked.name.as_deref().unwrap_or("Z3")) }
            </strong>
            <span class="note">
                { prose(&sentence(said)) }
                { format!(" Encoded {}: {}.", checked.encoding, cost(checked.cost)) }
                if let Some(why) = &checked.why_no_table {
                    { format!(" Its counters could not be read, so the table is not compared: {why}.") }
                }
            </span>
        </p>
    }
}
