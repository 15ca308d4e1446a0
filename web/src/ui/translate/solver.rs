//! Z3's answer to the script of the last step.

use soloist_core::smt::Encoding;
use soloist_workbench::protocol::{Report, Standing};
use yew::prelude::*;

use crate::ui::common::page::{use_page, use_report};
use crate::ui::common::z3;

#[function_component]
pub fn SolverAnswer() -> Html {
    let (page, report) = (use_page(), use_report());
    let (job, ask) = z3::use_check(Encoding::Auto, page.state.input.clone());
    let outcome = report.value.as_deref().and_then(Report::checked);
    let expected = outcome.map(|it| match it.verdicts[it.shown].standing_on_show {
        Standing::Violated => "The page’s own engine finds a violation, so Z3 should say sat.",
        _ => "The page’s own engine finds no violation, so Z3 should say unsat.",
    });
    html! {
        <section class="stack" aria-label="Z3’s answer">
            <p class="note">{ for expected }</p>
            { job.view(|answer| answer.view(outcome, &ask)) }
        </section>
    }
}
