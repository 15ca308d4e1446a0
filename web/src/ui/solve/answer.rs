//! Who answers a question: Z3 if the companion can be reached, and this browser otherwise.

use soloist_api::{Code, Outcome, Refusal, SolveReply};
use yew::prelude::*;

use super::asked::Asked;
use super::reply;
use crate::companion::{Companion, Obstacle, Unreachable};
use crate::run::Run;
use crate::searcher::search;
use crate::ui::common::job::{cost, refused};
use crate::ui::common::unreachable::{Remedy, headline};

pub struct Answer {
    reply: Result<SolveReply, Refusal>,
    solver: Solver,
}

enum Solver {
    Z3,
    Browser(Unreachable),
}

impl Answer {
    pub async fn to(body: &str, run: &Run) -> Self {
        match Companion::find(run).await {
            Ok(companion) => {
                Self { reply: companion.post("solve", body, run).await, solver: Solver::Z3 }
            }
            Err(why) => Self { reply: search(body, run).await, solver: Solver::Browser(why) },
        }
    }

    pub fn view(&self, asked: &Asked) -> Html {
        let solver = match self.solver {
            Solver::Z3 => "Answered by Z3",
            Solver::Browser(_) => "Answered by this browser",
        };
        let (main, rest) = match &self.reply {
            Ok(reply) => (reply::conclusion(asked, reply, solver), reply::evidence(asked, reply)),
            Err(refusal) => (refused(refusal, asked.option_buttons(refusal)), Html::default()),
        };
        let footer = match (&self.solver, &self.reply) {
            (Solver::Z3, Ok(reply)) => html! { <p class="note">{ cost(reply.cost) }{ "." }</p> },
            (Solver::Z3, Err(_)) => Html::default(),
            (Solver::Browser(why), _) => self.full_run(why, asked),
        };
        // Timelines are too long to be read out unasked.
        html! { <>{ main }<div class="stack" aria-live="off">{ rest }{ footer }</div></> }
    }

    /// Unfolded if Z3 might do better, or if the user expected it to answer.
    fn full_run(&self, why: &Unreachable, asked: &Asked) -> Html {
        let is_unknown = match &self.reply {
            Ok(reply) => reply.outcome == Outcome::Unknown,
            Err(refusal) => refusal.code == Code::Unknown,
        };
        html! {
            <details class="full-run" open={is_unknown || why.obstacle != Obstacle::NoAddress}>
                <summary>{ "For a full run, use Z3. " }{ headline(why) }</summary>
                <Remedy why={why.clone()} on_retry={asked.ask.clone()}/>
            </details>
        }
    }
}
