//! Z3's second opinion on the verdict.

use std::rc::Rc;

use soloist_api::ModelTable;
use soloist_core::smt::Encoding;
use soloist_workbench::Work;
use soloist_workbench::protocol::Report;
use yew::prelude::*;

use crate::ui::common::page::{Page, use_page, use_report};
use crate::ui::common::widgets::{button, choice};
use crate::ui::common::z3;
use crate::ui::later::{Later, View};

/// The counters that Z3 found for an input.
#[derive(PartialEq)]
pub struct Model {
    input: Rc<Work>,
    table: Rc<ModelTable>,
}

impl Model {
    /// Nothing, once the input has changed.
    pub fn table_for(&self, page: &Page) -> Option<Rc<ModelTable>> {
        Rc::ptr_eq(&self.input, &page.state.input).then(|| self.table.clone())
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_model: UseStateSetter<Option<Model>>,
}

#[function_component]
pub fn Z3Pane(Props { on_model }: &Props) -> Html {
    let (report, encoding, clicks) = (use_report(), use_state(Encoding::default), use_state(|| 0));
    let outcome = report.value.as_deref().and_then(Report::checked);
    let has_cases = outcome.is_some_and(|outcome| outcome.case.is_some());
    let request = Z3Request { clicks: *clicks, encoding: *encoding, on_model: on_model.clone() };
    let setter = encoding.setter();
    let choose = Callback::from(move |name: String| setter.set(name.parse().unwrap_or_default()));
    html! {
        <section class="z3 stack" aria-label="Z3">
            <div class="row spread">
                <h2 class="caption">{ "Solver" }</h2>
                { choice("encoding", Encoding::ALL.map(|it| (it, it)), encoding.name(), choose) }
            </div>
            { button("primary", "Check with Z3", Callback::from(move |_| clicks.set(*clicks + 1))) }
            if has_cases { <p class="note">{ "Z3 checks the case on show." }</p> }
            <div class="stack" aria-live="polite">if request.clicks > 0 { <Later view={View::Z3(request)}/> }</div>
        </section>
    }
}

#[derive(Properties, Clone, PartialEq)]
pub struct Z3Request {
    /// Each asks anew.
    clicks: u32,
    encoding: Encoding,
    on_model: UseStateSetter<Option<Model>>,
}

#[function_component]
pub fn Z3Check(request: &Z3Request) -> Html {
    let (page, report) = (use_page(), use_report());
    let input = page.state.input.clone();
    let (job, check) = z3::use_check(request.encoding, request.clicks);
    let outcome = report.value.as_deref().and_then(Report::checked);
    let table = job.reply().zip(outcome).and_then(|(answer, it)| answer.table_of(it.shown));
    let on_model = request.on_model.clone();
    use_effect_with(table.map(Rc::new), move |table| {
        on_model.set(table.clone().map(|table| Model { input, table }));
    });
    job.view(|answer| answer.view(outcome, &check))
}
