//! What runs in the page's web workers.

mod checking;
mod searching;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::DedicatedWorkerGlobalScope;

pub use self::checking::{serve_page, serve_page_with_extras};
use crate::parts::{NotFetched, part};
use crate::thread::Role;

part!(extras: fn() = serve_page_with_extras);
part!(search: fn() = searching::serve_question);

#[wasm_bindgen]
extern "C" {
    /// The page hears this as an error of its worker.
    #[wasm_bindgen(js_name = reportError)]
    fn report_error(error: &str);
}

/// Fetches what this worker's role needs, and then plays it.
pub fn start_worker() {
    scope().set_onmessage(None);
    spawn_local(async {
        let serve = match Role::named(&scope().name()).expect("the page names its workers") {
            Role::Checker => Ok(serve_page as fn()),
            Role::CheckerWithExtras => extras().await,
            Role::Search => search().await,
        };
        match serve {
            Ok(serve) => serve(),
            Err(NotFetched) => report_error("a part of the page could not be fetched"),
        }
    });
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}
