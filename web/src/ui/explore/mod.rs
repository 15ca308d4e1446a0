//! The Explore tab: the trace, the figure, the reasons and Z3's second opinion.

mod corrections;
mod episodes;
mod figure;
mod import;
mod listings;
mod picture;
mod steering;
mod table;
mod trace;
mod why;
mod z3;

use std::rc::Rc;

use yew::prelude::*;

use crate::ui::common::job::use_job;
use crate::ui::common::page::{use_overdue, use_page, use_report};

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
    html! {
        <div class="explore">
            <trace::TracePane {progress}/>
            { z3::pane(&page, &job, &encoding, outcome) }
            <div class={classes!("stage", "stack", is_stale.then_some("stale"))}>
                <div key="listings" class="listings stack">{ for outcome.map(|it| listings::listings(&page, it)) }</div>
                <figure::Figure key={format!("figure-{}", page.state.opened)}/>
                <why::WhyPane key={format!("why-{}", page.state.opened)}/>
                <div key="episodes" class="listings">
                    { for outcome.and_then(|it| it.episodes.as_ref()).map(|it| episodes::episodes(&page, it)) }
                </div>
                <table::CounterTable key="table" model={model.map(Rc::new)}/>
            </div>
        </div>
    }
}
