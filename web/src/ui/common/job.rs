//! A question to a solver, from the click to its answer: progress, cancelling, and what can go wrong.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::callback::Interval;
use soloist_api::{Code, Cost, Field, Refusal};
use soloist_core::diagnostic::Result;
use wasm_bindgen_futures::spawn_local;
use web_sys::AbortController;
use yew::prelude::*;

use super::messages::message_with_offer;
use super::widgets::{button, prose};
use crate::dom::now;
use crate::run::Run;
use crate::wording::{counted, duration, sentence};

pub enum Stage<Reply> {
    Idle,
    Running(String),
    Cancelled,
    Done(Rc<Reply>),
    /// The request could not be made.
    Failed(Refusal),
}

pub struct Job<Reply> {
    pub stage: UseStateHandle<Stage<Reply>>,
    running: Rc<RefCell<Option<AbortController>>>,
}

impl<Reply> Clone for Job<Reply> {
    fn clone(&self) -> Self {
        Self { stage: self.stage.clone(), running: self.running.clone() }
    }
}

/// A job that is dropped, answer and all, when its `input` changes.
#[hook]
pub fn use_job<Reply, Input>(input: Input) -> Job<Reply>
where
    Reply: 'static,
    Input: PartialEq + 'static,
{
    let job = Job { stage: use_state(|| Stage::Idle), running: use_mut_ref(|| None) };
    let outdated = job.clone();
    use_effect_with(input, move |_| {
        if !matches!(*outdated.stage, Stage::Idle) {
            outdated.stop(Stage::Idle);
        }
    });
    job
}

impl<Reply: 'static> Job<Reply> {
    pub fn reply(&self) -> Option<Rc<Reply>> {
        if let Stage::Done(reply) = &*self.stage { Some(reply.clone()) } else { None }
    }

    fn stop(&self, stage: Stage<Reply>) {
        self.running.take().iter().for_each(AbortController::abort);
        self.stage.set(stage);
    }

    /// Starts the job. It goes on to `ask` when the returned function is given the request's body.
    pub fn start<Ask>(&self, ask: Ask) -> impl FnOnce(Result<String>) + use<Reply, Ask>
    where
        Ask: AsyncFnOnce(&str, &Run) -> Reply + 'static,
    {
        self.stop(Stage::Running("starting".to_owned()));
        let controller = AbortController::new().expect("browsers with wasm can abort a fetch");
        let (cancel, stage) = (controller.signal(), self.stage.setter());
        let set_stage = Callback::from(move |next| {
            if !cancel.aborted() {
                stage.set(next);
            }
        });
        let run =
            Run { cancel: controller.signal(), on_progress: set_stage.reform(Stage::Running) };
        self.running.replace(Some(controller));
        move |body| {
            spawn_local(async move {
                set_stage.emit(match body {
                    Ok(body) => Stage::Done(Rc::new(ask(&body, &run).await)),
                    Err(error) => Stage::Failed(Refusal::new(Code::BadInput, error)),
                });
            });
        }
    }

    /// The job as it stands, with `done` to show a reply.
    pub fn view(&self, done: impl FnOnce(&Reply) -> Html) -> Html {
        let job = self.clone();
        match &*self.stage {
            Stage::Idle => Html::default(),
            Stage::Running(note) => {
                running(note, Callback::from(move |_| job.stop(Stage::Cancelled)))
            }
            Stage::Cancelled => {
                html! { <p class="note">{ "Cancelled before there was an answer." }</p> }
            }
            Stage::Done(reply) => done(reply),
            Stage::Failed(refusal) => refused(refusal, Html::default()),
        }
    }
}

fn running(note: &str, cancel: Callback<MouseEvent>) -> Html {
    html! {
        <div class="stack">
            <progress aria-label="Working"/>
            <div class="row spread">
                <span class="note">{ prose(&sentence(note)) }{ " " }<Stopwatch/></span>
                { button("", "Cancel", cancel) }
            </div>
        </div>
    }
}

pub fn refused(refusal: &Refusal, offer: Html) -> Html {
    let (class, place) = match (refusal.code, refusal.field) {
        (Code::Unknown, _) => ("warning", "Unknown: "),
        (Code::Busy, _) => ("warning", ""),
        (_, Some(Field::Other)) => ("error", "In the other formula: "),
        (_, Some(Field::Bound)) => ("error", "In the bound: "),
        (_, Some(Field::Prefix | Field::Trace)) => ("error", "In the trace: "),
        _ => ("error", ""),
    };
    message_with_offer(class, place.into(), &refusal.diagnostic, offer)
}

pub fn cost(cost: Cost) -> String {
    let [translation, solver] =
        [cost.translation_ms, cost.solver_ms].map(|ms| duration(ms.ceil() as u64));
    format!("{} in {translation}, solved in {solver}", counted(cost.terms, "term"))
}

#[function_component]
fn Stopwatch() -> Html {
    let (start, redraw) = (use_memo((), |()| now()), use_force_update());
    use_memo((), |()| Interval::new(1000, move || redraw.force_update()));
    let seconds = ((now() - *start) / 1000.0).round() as u64;
    html! { <span aria-hidden="true">{ (seconds > 0).then(|| format!("{seconds} s")) }</span> }
}
