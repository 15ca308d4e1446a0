//! Runs the same check in Z3.

use soloist_api::{CheckReply, Checked, ModelTable, Refusal, Verdict};
use soloist_core::smt::Encoding;
use soloist_workbench::protocol::{Outcome, Query, Standing};
use yew::prelude::*;

use crate::companion::{Companion, Unreachable};
use crate::run::Run;
use crate::ui::common::job::{Job, cost, refused, use_job};
use crate::ui::common::page::use_page;
use crate::ui::common::standing::plain;
use crate::ui::common::unreachable::{Remedy, headline};
use crate::ui::common::widgets::{prose, silent_mark};
use crate::wording::sentence;

pub enum Answer {
    Checked(CheckReply),
    Refused(Refusal),
    Unreachable(Unreachable),
}

impl Answer {
    /// The counters in Z3's model of a property.
    pub fn table_of(&self, property: usize) -> Option<ModelTable> {
        let Self::Checked(reply) = self else { return None };
        reply.results.get(property)?.table.clone()
    }

    pub fn view(&self, outcome: Option<&Outcome>, on_retry: &Callback<()>) -> Html {
        // Z3 is not asked about vacuity, and its bare "holds" would contradict the verdict above.
        let with_vacuity = |(index, checked): (usize, &Checked)| {
            let own = outcome.and_then(|outcome| outcome.verdicts.get(index));
            verdict(checked, own.is_some_and(|own| own.standing_on_show == Standing::Vacuous))
        };
        match self {
            Self::Checked(reply) => reply.results.iter().enumerate().map(with_vacuity).collect(),
            Self::Refused(refusal) => refused(refusal, Html::default()),
            Self::Unreachable(why) => html! {
                <div class="message info stack">
                    <strong>{ headline(why) }</strong>
                    <Remedy why={why.clone()} on_retry={on_retry.clone()}/>
                </div>
            },
        }
    }
}

/// Checks the input in Z3 at once, and again whenever `occasion` changes or the callback is called.
#[hook]
pub fn use_check<Occasion>(encoding: Encoding, occasion: Occasion) -> (Job<Answer>, Callback<()>)
where
    Occasion: PartialEq + 'static,
{
    let page = use_page();
    let job = use_job(page.state.input.clone());
    let asked = job.clone();
    let check = Callback::from(move |()| {
        page.ask(Query::CheckRequest(page.cursor(), encoding), asked.start(ask));
    });
    let asking = check.clone();
    use_effect_with(occasion, move |_| asking.emit(()));
    (job, check)
}

async fn ask(body: &str, run: &Run) -> Answer {
    match Companion::find(run).await {
        Ok(companion) => {
            companion.post("check", body, run).await.map_or_else(Answer::Refused, Answer::Checked)
        }
        Err(why) => Answer::Unreachable(why),
    }
}

fn verdict(checked: &Checked, is_vacuous: bool) -> Html {
    let (standing, said) = match checked.verdict {
        Verdict::Holds if is_vacuous => (
            Some(Standing::Vacuous),
            "the negation is unsat, and the direct engine finds no trigger",
        ),
        Verdict::Holds => (Some(Standing::Holds), "the negation is unsat"),
        Verdict::Undecided => (
            Some(Standing::Undecided),
            "the negation of “possibly” is unsat, and that of “surely” is sat",
        ),
        Verdict::Violated => (Some(Standing::Violated), "the negation is sat"),
        _ => (None, checked.reason.as_deref().unwrap_or("Z3 gave up")),
    };
    let verdict = standing.map_or("unknown".to_owned(), |standing| plain(standing, 0));
    html! {
        <p class="z3-answer">
            <strong>
                { for standing.map(silent_mark) }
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
