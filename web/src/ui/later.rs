//! The views that the first screen does without. They are fetched together.

use std::rc::Rc;
use std::sync::OnceLock;

use gloo_events::{EventListener, EventListenerOptions};
use soloist_api::ModelTable;
use soloist_workbench::Log;
use soloist_workbench::protocol::TableKind;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::common::fix::FitOffer;
use super::common::page::use_page;
use super::common::widgets::button;
use super::explore::{Counters, Excerpt, Findings, Import, RecordList, Z3Check, Z3Request};
use super::help::Help;
use super::lesson::LessonCard;
use super::patterns::Patterns;
use super::share::Share;
use super::solve::Solve;
use super::suggestions::Suggestions;
use super::translate::Translate;
use crate::dom::window;
use crate::parts::{NotFetched, part};
use crate::state::Action;

const NOT_FETCHED: &str = "This part of the page could not be fetched. \
    The page’s server may have stopped. If it is running, reload the page; your work is kept.";

/// A view with its properties. Only [`draw`] may name its component, or it is in the first load.
#[derive(Clone, PartialEq)]
pub enum View {
    Translate,
    Solve,
    Lesson,
    FitOffer,
    Z3(Z3Request),
    /// With those that Z3 found.
    Counters(Option<Rc<ModelTable>>),
    /// With how much of the log has been read.
    Import(Log, Option<f64>),
    Suggestions(Log),
    Findings(TableKind),
    Records {
        is_false: bool,
    },
    /// With what to do once it is closed.
    Dialog(Dialog, Callback<()>),
}

#[derive(Clone, PartialEq)]
pub enum Dialog {
    Excerpt { file: Option<String>, line: u64 },
    Patterns,
    Share,
    Help,
}

fn draw(view: View) -> Html {
    match view {
        View::Translate => html! { <Translate/> },
        View::Solve => html! { <Solve/> },
        View::Lesson => html! { <LessonCard/> },
        View::FitOffer => html! { <FitOffer/> },
        View::Z3(request) => html! { <Z3Check ..request/> },
        View::Counters(model) => html! { <Counters {model}/> },
        View::Import(log, progress) => {
            html! { <Import key={log.id.clone()} log={log.clone()} {progress}/> }
        }
        View::Suggestions(log) => {
            html! { <Suggestions key={serde_json::to_string(&log).unwrap_or_default()}/> }
        }
        View::Findings(table) => html! { <Findings {table}/> },
        View::Records { is_false } => html! { <RecordList {is_false}/> },
        View::Dialog(Dialog::Excerpt { file, line }, on_close) => {
            html! { <Excerpt {file} {line} {on_close}/> }
        }
        View::Dialog(Dialog::Patterns, on_close) => html! { <Patterns {on_close}/> },
        View::Dialog(Dialog::Share, on_close) => html! { <Share {on_close}/> },
        View::Dialog(Dialog::Help, on_close) => html! { <Help {on_close}/> },
    }
}

part!(views: fn(View) -> Html = draw);

static DRAW: OnceLock<fn(View) -> Html> = OnceLock::new();

async fn fetch() -> Result<(), NotFetched> {
    views().await.map(|draw| _ = DRAW.set(draw))
}

/// So that no view is waited for, and Share still works once the server has gone.
pub fn fetch_at_first_touch() {
    for kind in ["pointermove", "pointerdown", "keydown", "dragenter"] {
        let options = EventListenerOptions::run_in_capture_phase();
        // A failure is told only to someone who asks for a view.
        let start = |_: &Event| spawn_local(async { _ = fetch().await });
        EventListener::once_with_options(&window(), kind, options, start).forget();
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub view: View,
}

#[function_component]
pub fn Later(Props { view }: &Props) -> Html {
    let (page, has_failed) = (use_page(), use_state(|| false));
    let (setter, wanted) = (has_failed.setter(), view.clone());
    use_effect_with(DRAW.get().is_none() && !*has_failed, move |&is_waiting| {
        if !is_waiting {
            return;
        }
        spawn_local(async move {
            match (fetch().await, wanted) {
                // A dialog has no place of its own in which to say so.
                (Err(NotFetched), View::Dialog(_, on_close)) => {
                    on_close.emit(());
                    page.act(Action::problem(NOT_FETCHED));
                }
                (Err(NotFetched), _) => setter.set(true),
                // Other views may have given up on them.
                (Ok(()), _) => page.act(Action::place(|_| ())),
            }
        });
    });
    match DRAW.get() {
        Some(draw) => draw(view.clone()),
        None if *has_failed => {
            let retry = Callback::from(move |_| has_failed.set(false));
            html! { <p class="message error">{ NOT_FETCHED }{ button("fix", "Try again", retry) }</p> }
        }
        None => html! { <progress class="fetching" aria-label="Fetching a part of the page"/> },
    }
}
