//! The Explore tab: the trace, the figure, the reasons and Z3's second opinion.

mod corrections;
mod episodes;
mod figure;
mod import;
mod listings;
mod picture;
mod rows;
mod steering;
mod table;
mod trace;
mod why;

use std::rc::Rc;

use soloist_figure::Concealed;
use soloist_workbench::protocol::{Query, Why};
use yew::prelude::*;

use crate::ui::common::job::use_job;
use crate::ui::common::page::{use_answer, use_overdue, use_page, use_report};
use crate::ui::common::z3;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// How much of a log has been read.
    pub progress: Option<f64>,
}

#[function_component]
pub fn Explore(&Props { progress }: &Props) -> Html {
    let (page, report) = (use_page(), use_report());
    let job = use_job::<z3::Answer, _>(page.state.input.clone());
    let encoding = use_state(Default::default);
    let outcome = report.value.as_deref().and_then(|report| report.checked());
    let model =
        job.reply().zip(outcome).and_then(|(answer, outcome)| answer.table_of(outcome.shown));
    let is_stale = use_overdue(outcome.is_some() && report.is_current && report.error.is_none());
    // Reasons, lists and tables would each give away what a task conceals.
    let is_open = page.state.concealed == Concealed::Nothing;
    let why = use_answer::<Why>(Some(Query::Why(page.cursor()))).value.filter(|_| is_open);
    let outcome = outcome.filter(|_| is_open);
    let shows_counters = is_open && !page.snapshot().hidden.iter().any(|row| row == "counters");
    let stale = is_stale.then_some("stale");
    html! {
        <div class="explore">
            <trace::TracePane {progress}/>
            <div class={classes!("why", stale)}>{ for why.as_ref().map(|it| why::reasons(&page, it)) }</div>
            if is_open { { z3::pane(&page, &job, &encoding, outcome) } }
            <div class={classes!("stage", "stack", stale)}>
                <div key="listings" class="listings stack">{ for outcome.map(|it| listings::listings(&page, it)) }</div>
                <figure::Figure key={format!("figure-{}", page.state.opened)}/>
                <div key="arithmetic" class="listings after">{ for why.as_deref().filter(|_| shows_counters).and_then(why::arithmetic) }</div>
                <div key="episodes" class="listings after">
                    { for outcome.and_then(|it| it.episodes.as_ref()).map(|it| episodes::episodes(&page, it)) }
                </div>
                <div key="table" class="listings after">if shows_counters { <table::CounterTable model={model.map(Rc::new)}/> }</div>
            </div>
        </div>
    }
}
