//! A web worker that runs the page's own program in one role, for as long as it is held.

use gloo_events::EventListener;
use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::dom::document;

/// What a worker is for. It learns that from its name.
#[derive(Clone, Copy)]
pub enum Role {
    Checker,
    CheckerWithExtras,
    Search,
}

impl Role {
    fn name(self) -> &'static str {
        match self {
            Self::Checker => "checker",
            Self::CheckerWithExtras => "checker with extras",
            Self::Search => "search",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let all = [Self::Checker, Self::CheckerWithExtras, Self::Search];
        all.into_iter().find(|role| role.name() == name)
    }
}

pub struct Thread {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Thread {
    /// The worker takes messages only once it has posted one of its own.
    pub fn start(
        role: Role,
        on_message: impl Fn(JsValue) + 'static,
        on_error: impl Fn() + 'static,
    ) -> Result<Self, JsValue> {
        let boot = document().get_element_by_id("boot");
        let glue = boot.and_then(|boot| boot.get_attribute("data-glue")).unwrap_or_default();
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        options.set_name(role.name());
        // This script's name has no hash. The glue's keeps a cache from mixing versions.
        let script = format!("worker.js?for={}", glue.trim_start_matches("./"));
        let worker = Worker::new_with_options(&script, &options)?;
        worker.post_message(&Array::of2(&glue.into(), &wasm_bindgen::module()))?;
        let _listeners = [
            EventListener::new(&worker, "message", move |event| {
                on_message(event.unchecked_ref::<MessageEvent>().data());
            }),
            EventListener::new(&worker, "error", move |_| on_error()),
        ];
        Ok(Self { worker, _listeners })
    }

    pub fn post(&self, message: &JsValue) {
        // Text, bytes and files can always be posted.
        let _ = self.worker.post_message(message);
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
