//! Compares a student's formula with the intended one, by the browser's own search.

use soloist_api::{Refusal, SolveReply, Timeline};
use soloist_workbench::exercise::Exercise;
use yew::prelude::*;

use super::task::change;
use crate::run::Run;
use crate::searcher::search;
use crate::state::Action;
use crate::ui::common::job::{Job, refused, use_job};
use crate::ui::common::page::Page;
use crate::ui::common::timeline::SmallTimeline;
use crate::ui::common::widgets::button;

pub(super) struct Comparison(Job<Result<SolveReply, Refusal>>);

/// What was said of a formula goes when the formula changes.
#[hook]
pub(super) fn use_comparison(page: &Page) -> Comparison {
    let lesson = page.state.work.lesson.as_ref().map(|lesson| lesson.id.clone());
    Comparison(use_job((lesson, page.snapshot().properties.clone())))
}

impl Comparison {
    pub fn button(&self, page: &Page, exercise: &Exercise) -> Html {
        let attempt = page.snapshot().properties.clone();
        let body = serde_json::to_string(&exercise.comparison(&attempt)).expect("it is plain data");
        let (job, page) = (self.0.clone(), page.clone());
        let onclick = Callback::from(move |_| {
            let (page, attempt) = (page.clone(), attempt.clone());
            let ask = async move |body: &str, run: &Run| {
                let reply = search(body, run).await;
                if !run.cancel.aborted() && reply.as_ref().is_ok_and(|reply| reply.trace.is_none())
                {
                    page.act(change(|lesson| lesson.answers = vec![attempt]));
                }
                reply
            };
            job.start(ask)(Ok(body.clone()));
        });
        html! { <div>{ button("primary", "Check my formula", onclick) }</div> }
    }

    pub fn feedback(&self) -> Html {
        self.0.view(|reply| match reply {
            Ok(_) => html! { <p>{ "Not yet: your formula says something else. See the trace under it." }</p> },
            Err(refusal) => refused(refusal, Html::default()),
        })
    }

    /// The trace on which the two formulas differ, if one was found.
    pub fn difference(&self, page: &Page) -> Html {
        let reply = self.0.reply();
        let Some(Ok(SolveReply { trace: Some(trace), timeline: Some(timeline), .. })) =
            reply.as_deref()
        else {
            return Html::default();
        };
        let is_intended_true = timeline.rows.iter().any(|row| row.is_other_side && row.holds);
        let sentence = match is_intended_true {
            true => "This trace does what the sentence asks, but your formula rejects it.",
            false => "This trace breaks the sentence, but your formula accepts it.",
        };
        let trace = trace.clone();
        let explore = page.on(move |_| {
            let trace = trace.clone();
            Action::edit(|work| {
                (work.snapshot.trace, work.snapshot.selected, work.log) = (trace, None, None)
            })
        });
        html! {
            <section class="card difference" aria-label="Difference">
                <div class="stack"><p><strong>{ sentence }</strong></p><div>{ button("", "Show it in the figure", explore) }</div></div>
                <SmallTimeline timeline={without_the_answer(timeline.clone())}/>
            </section>
        }
    }
}

/// A row's title is its formula.
fn without_the_answer(mut timeline: Timeline) -> Timeline {
    for row in &mut timeline.rows {
        row.title = if row.is_other_side { "the sentence" } else { "your formula" }.to_owned();
        row.is_other_side = false;
    }
    timeline
}
