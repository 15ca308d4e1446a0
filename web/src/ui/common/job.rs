//! A question to Z3, from the click to its answer: progress, cancelling, and what can go wrong.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::callback::Interval;
use serde::de::DeserializeOwned;
use soloist_api::{Code, Cost, Field, Refusal};
use soloist_core::diagnostic::Result;
use wasm_bindgen_futures::spawn_local;
use web_sys::AbortController;
use yew::prelude::*;

use super::widgets::{button, message, text_field};
use crate::companion::{self, Failure};
use crate::dom::{now, window};
use crate::storage;
use crate::wording::{counted, duration, sentence};

pub enum Stage<Reply> {
    Idle,
    Running(String),
    Cancelled,
    Done(Rc<Reply>),
    Failed(Failure),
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
    Reply: DeserializeOwned + 'static,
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

impl<Reply: DeserializeOwned + 'static> Job<Reply> {
    pub fn reply(&self) -> Option<Rc<Reply>> {
        if let Stage::Done(reply) = &*self.stage { Some(reply.clone()) } else { None }
    }

    fn stop(&self, stage: Stage<Reply>) {
        self.running.take().iter().for_each(AbortController::abort);
        self.stage.set(stage);
    }

    /// Starts the job. It goes on when the returned function is given the request's body.
    pub fn start(&self, route: &'static str) -> impl FnOnce(Result<String>) + use<Reply> {
        self.stop(Stage::Running("asking Z3".to_owned()));
        let controller = AbortController::new().expect("browsers with wasm can abort a fetch");
        let (signal, stage) = (controller.signal(), self.stage.setter());
        self.running.replace(Some(controller));
        move |body| {
            spawn_local(async move {
                let set = |next| {
                    if !signal.aborted() {
                        stage.set(next);
                    }
                };
                let on_progress = |note| set(Stage::Running(note));
                let reply = match body {
                    Ok(body) => companion::post(route, &body, &signal, &on_progress).await,
                    Err(error) => Err(Failure::new(Code::BadInput, error)),
                };
                set(reply.map_or_else(Stage::Failed, |reply| Stage::Done(Rc::new(reply))));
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
            Stage::Cancelled => html! { <p class="note">{ "Cancelled before Z3 answered." }</p> },
            Stage::Done(reply) => done(reply),
            Stage::Failed(Failure::Absent) => html! { <HowToStart/> },
            Stage::Failed(Failure::Refused(refusal)) => refused(refusal),
        }
    }
}

fn running(note: &str, cancel: Callback<MouseEvent>) -> Html {
    html! {
        <div class="stack">
            <progress aria-label="Z3 is working"/>
            <div class="row spread">
                <span class="note">{ sentence(note) }{ " " }<Stopwatch/></span>
                { button("", "Cancel", cancel) }
            </div>
        </div>
    }
}

fn refused(refusal: &Refusal) -> Html {
    let (class, place) = match (refusal.code, refusal.field) {
        (Code::Unknown, _) => ("warning", "Unknown: "),
        (Code::Busy, _) => ("warning", ""),
        (_, Some(Field::Other)) => ("error", "In the other formula: "),
        (_, Some(Field::Bound)) => ("error", "In the bound: "),
        (_, Some(Field::Prefix | Field::Trace)) => ("error", "In the trace: "),
        _ => ("error", ""),
    };
    message(class, place.into(), &refusal.diagnostic)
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

#[function_component]
fn HowToStart() -> Html {
    let address = use_state(companion::address);
    let origin = window().location().origin().unwrap_or_default();
    let setter = address.setter();
    let on_input = Callback::from(move |address: String| {
        storage::save(storage::COMPANION, &address);
        setter.set(address);
    });
    html! {
        <div class="message info stack">
            <p>
                <strong>{ "Z3 is not running." }</strong>
                { " It runs on your own machine, in the companion. Start that with" }
                <code class="command">{ format!("soloist serve --allow-origin {origin}") }</code>
                { "then give the address that it prints, and ask again." }
            </p>
            { text_field("Companion", &address, "http://…", on_input) }
        </div>
    }
}
