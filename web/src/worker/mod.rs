//! The worker: it keeps the trace and its verdicts, and answers the page's queries in order.

mod export;
mod extras;
mod outline;
mod seek;
mod selection;
mod session;
mod source;
mod subject;
mod verdicts;
mod why;

use std::cell::RefCell;

pub use extras::EXTRAS;
use extras::Extras;
use gloo_events::EventListener;
use js_sys::{Array, Uint8Array};
pub use selection::Selection;
use serde::Serialize;
use session::Session;
use soloist_core::diagnostic::Result;
pub use subject::{Line, Subject};
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::protocol::{Query, Signal};
use crate::state::Work;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn signal(signal: Signal) {
    scope().post_message(&signal.into()).expect("a signal can be posted");
}

fn encode(answer: Result<impl Serialize>) -> Vec<u8> {
    postcard::to_allocvec(&answer).expect("an answer is plain data")
}

/// Answers the page from now on.
pub fn serve_page(extras: Option<&'static Extras>) {
    let session = RefCell::new(Session::default());
    scope().set_onmessage(None);
    EventListener::new(&scope(), "message", move |event| {
        let message: Array = event.unchecked_ref::<MessageEvent>().data().unchecked_into();
        let batch = message.get(0).unchecked_into::<Uint8Array>().to_vec();
        let (input, queries): (Work, Vec<Query>) =
            postcard::from_bytes(&batch).expect("the page sends batches");
        let mut session = session.borrow_mut();
        session.update(input, |log| source::open_log(extras, log, message.get(1).dyn_into().ok()));
        // All at once, so that the page lays itself out once.
        signal(Signal::Answers(
            queries.into_iter().map(|query| session.answer(query, extras)).collect(),
        ));
    })
    .forget();
    signal(Signal::Ready);
}
