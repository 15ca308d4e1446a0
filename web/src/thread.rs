//! A web worker that runs one of the page's modules, for as long as it is held.

use gloo_events::EventListener;
use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::dom::document;

/// All but the page's own are fetched on first use.
#[derive(Clone, Copy)]
pub enum Module {
    Page,
    Full,
    Search,
}

pub struct Thread {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Thread {
    /// The module takes messages only once it has posted one of its own.
    pub fn start(
        module: Module,
        on_message: impl Fn(JsValue) + 'static,
        on_error: impl Fn() + 'static,
    ) -> Result<Self, JsValue> {
        let boot = document().get_element_by_id("boot");
        let glue = boot.and_then(|boot| boot.get_attribute("data-glue")).unwrap_or_default();
        // Only the page's own files have hashed names. This keeps a cache from mixing versions.
        let version = format!("?for={}", glue.trim_start_matches("./"));
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&format!("worker.js{version}"), &options)?;
        let files_of =
            |name| (format!("./{name}.js{version}"), format!("{name}_bg.wasm{version}").into());
        let (glue, wasm) = match module {
            Module::Page => (glue, wasm_bindgen::module()),
            Module::Full => files_of("full-worker"),
            Module::Search => files_of("search-worker"),
        };
        worker.post_message(&Array::of2(&glue.into(), &wasm))?;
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
