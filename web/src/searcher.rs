//! The page's side of the search without Z3. Each question has a worker of its own, so that
//! checking never waits for it, and so that it can be ended.

use futures_channel::mpsc::unbounded;
use gloo_events::EventListener;
use soloist_api::{Code, Refusal, SolveReply};
use soloist_core::diagnostic::Diagnostic;
use wasm_bindgen::JsValue;

use crate::run::Run;
use crate::thread::{Role, Thread};

/// Takes and gives what the companion's route `solve` does.
pub async fn search(body: &str, run: &Run) -> Result<SolveReply, Refusal> {
    if run.cancel.aborted() {
        return Err(stopped());
    }
    run.on_progress.emit("loading this browser’s own search".to_owned());
    // An error and a cancellation both end the messages.
    let (posted, mut messages) = unbounded::<JsValue>();
    let (failed, cancelled) = (posted.clone(), posted.clone());
    let _on_cancel = EventListener::new(&run.cancel, "abort", move |_| cancelled.close_channel());
    let on_message = move |message| drop(posted.unbounded_send(message));
    let thread = Thread::start(Role::Search, on_message, move || failed.close_channel());
    let thread = thread.map_err(|_| not_loaded())?;

    let _ready = messages.recv().await.map_err(|_| not_loaded())?;
    thread.post(&body.into());
    while let Ok(message) = messages.recv().await {
        let line = serde_json::from_str(&message.as_string().unwrap_or_default());
        if let Some(end) = run.hear(line.map_err(|_| stopped())?) {
            return end;
        }
    }
    Err(stopped())
}

fn not_loaded() -> Refusal {
    unknown("this browser’s own search could not be loaded", "reload the page; your work is kept")
}

fn stopped() -> Refusal {
    unknown("the search stopped, most likely for lack of memory", "try a shorter bound, or Z3")
}

fn unknown(cause: &str, hint: &str) -> Refusal {
    Refusal::new(Code::Unknown, Diagnostic::limit(cause).hint(hint))
}
