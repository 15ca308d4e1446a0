//! The Explore tab: the trace, the figure, the reasons and Z3's second opinion.

mod corrections;
mod excerpt;
mod figure;
mod findings;
mod import;
mod narrowing;
mod picture;
mod records;
mod rows;
mod solver;
mod steering;
mod table;
mod trace;
mod why;

use soloist_figure::{Concealed, Truth};
use soloist_workbench::protocol::{Query, TableKind, Why};
use yew::prelude::*;

pub use self::excerpt::Excerpt;
pub use self::findings::Findings;
pub use self::import::Import;
pub use self::records::RecordList;
pub use self::solver::{Z3Check, Z3Request};
pub use self::table::Counters;
use crate::ui::common::page::{use_answer, use_overdue, use_page, use_report};
use crate::ui::later::{Later, View};

#[derive(Properties, PartialEq)]
pub struct Props {
    /// How much of a log has been read.
    pub progress: Option<f64>,
}

#[function_component]
pub fn Explore(&Props { progress }: &Props) -> Html {
    let (page, report) = (use_page(), use_report());
    let z3_model = use_state_eq(|| None::<solver::Model>);
    let outcome = report.value.as_deref().and_then(|report| report.checked());
    let model = z3_model.as_ref().and_then(|model| model.table_for(&page));
    let is_stale = use_overdue(outcome.is_some() && report.is_current && report.error.is_none());
    // Reasons, lists and tables would each give away what a task conceals.
    let is_open = page.state.concealed == Concealed::Nothing;
    let why = use_answer::<Why>(Some(Query::Why(page.cursor()))).value.filter(|_| is_open);
    let outcome = outcome.filter(|_| is_open);
    let shows_counters = is_open && !page.snapshot().hidden.iter().any(|row| row == "counters");
    let stale = is_stale.then_some("stale");
    let has_log = page.state.work.log.is_some();
    // The tables stay while a text is broken, as the figure does.
    let last_tables = use_mut_ref(Vec::new);
    outcome.into_iter().for_each(|outcome| last_tables.borrow_mut().clone_from(&outcome.tables));
    // Under the figure, episodes do not move it while a trace is edited.
    let tables = |are_above: bool| -> Html {
        let is_here = |table: &&TableKind| {
            is_open && (has_log || **table != TableKind::Episodes) == are_above
        };
        let view = |&table: &TableKind| html! { <Later key={table as usize} view={View::Findings(table)}/> };
        last_tables.borrow().iter().filter(is_here).map(view).collect()
    };
    let is_false = why.as_ref().and_then(|why| why.reasons.first()?.truth) == Some(Truth::False);
    html! {
        <div class={classes!("explore", has_log.then_some("of-log"))}>
            <trace::TracePane {progress}/>
            <div class={classes!("why", stale)}>{ for why.as_ref().map(|it| why::reasons(&page, it)) }</div>
            if is_open { <solver::Z3Pane on_model={z3_model.setter()}/> }
            <div class={classes!("stage", "stack", stale)}>
                <div key="tables" class="listings tables">{ tables(true) }</div>
                <figure::Figure key={format!("figure-{}", page.state.opened)}/>
                <div key="records" class="listings after">if is_open && has_log { <Later view={View::Records { is_false }}/> }</div>
                <div key="arithmetic" class="listings after">{ for why.as_deref().filter(|_| shows_counters).and_then(why::arithmetic) }</div>
                <div key="episodes" class="listings after">{ tables(false) }</div>
                <div key="table" class="listings after">if shows_counters { <table::CounterTable {model}/> }</div>
            </div>
        </div>
    }
}
