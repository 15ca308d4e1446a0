//! The worker that searches without Z3.
//!
//! It takes the body of the companion's route `solve`, and posts the lines of its streamed reply.

use gloo_events::EventListener;
use soloist_api::{Line, SolveReply};
use soloist_search::answer_without_z3;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::MessageEvent;

use super::scope;

pub fn serve_question() {
    EventListener::once(&scope(), "message", |event| {
        let body = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default();
        let request = serde_json::from_str(&body).expect("the page sends a request");
        let reply = answer_without_z3(&request, &mut |note| post_line(Line::Progress(note)));
        post_line(reply.map_or_else(Line::Error, Line::Done));
    })
    .forget();
    post("ready".into());
}

fn post_line(line: Line<SolveReply>) {
    post(serde_json::to_string(&line).expect("a reply is plain data").into());
}

fn post(message: JsValue) {
    scope().post_message(&message).expect("text can be posted");
}
