//! Opens what comes from outside: links, and files that are dropped or chosen.

use gloo_events::{EventListener, EventListenerOptions};
use soloist_workbench::link::Snapshot;
use soloist_workbench::{Log, LogFile, Work};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, File, FileList};
use yew::prelude::*;

use super::page::{Page, use_page};
use crate::dom::{blob_of, page_address, window};
use crate::state::{Action, MAX_EDITABLE_BYTES};
use crate::storage;
use crate::wording::{counted, sentences};

/// Opens the link in the address bar, now and whenever it changes.
#[hook]
pub fn use_links(page: &Page) {
    let page = page.clone();
    use_effect_with((), move |()| {
        open_link(&page);
        let listener = EventListener::new(&window(), "hashchange", move |_| open_link(&page));
        || drop(listener)
    });
}

fn open_link(page: &Page) {
    let fragment = window().location().hash().unwrap_or_default();
    if fragment.is_empty() {
        return;
    }
    // Left in place, the link would open again over the user's edits at the next reload.
    let history = window().history();
    let _ =
        history.and_then(|it| it.replace_state_with_url(&JsValue::NULL, "", Some(&page_address())));
    page.act(match Snapshot::from_link(&fragment) {
        Ok(snapshot) => Action::open("the link", work_of(page, snapshot, "the link’s trace")),
        Err(error) => Action::problem(sentences(&error) + " Your own work is as you left it."),
    });
}

/// A text area keeps no carriage returns, and spans must match what it shows.
pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Moves a trace that is too long to edit into a file, under this name.
pub fn work_of(page: &Page, mut snapshot: Snapshot, name: &str) -> Work {
    snapshot.properties = with_plain_line_ends(&snapshot.properties);
    snapshot.trace = with_plain_line_ends(&snapshot.trace);
    let is_long = snapshot.trace.len() > MAX_EDITABLE_BYTES;
    let mut log = is_long.then(|| log_of_text(page, name, &snapshot.trace)).flatten();
    if let Some(log) = &mut log {
        log.settings.case = snapshot.case_field.take();
        snapshot.trace.clear();
    }
    Work { snapshot, log }
}

pub fn log_of_text(page: &Page, name: &str, text: &str) -> Option<Log> {
    Some(register(page, name.to_owned(), blob_of(text).ok()?))
}

/// Hands the bytes to the worker, and keeps them in the browser for after a reload.
fn register(page: &Page, name: String, bytes: Blob) -> Log {
    let id = format!("log-{}-{}", js_sys::Date::now(), js_sys::Math::random());
    page.checker.add_file(id.clone(), bytes.clone());
    let key = id.clone();
    // If it cannot be kept, the page asks for the file again after a reload.
    spawn_local(async move { drop(storage::save_log(&key, &bytes).await) });
    Log { id, name, settings: Default::default(), files: Vec::new() }
}

/// Several files are kept as one, which the browser joins without reading them.
fn register_files(page: &Page, files: &[File]) -> Option<Log> {
    let (first, others) = files.split_first()?;
    if others.is_empty() {
        return Some(register(page, first.name(), first.clone().into()));
    }
    let bytes = Blob::new_with_blob_sequence(&js_sys::Array::from_iter(files)).ok()?;
    let name = format!("{} and {}", first.name(), counted(others.len(), "more file"));
    let piece = |file: &File| LogFile { name: file.name(), bytes: file.size() as u64 };
    Some(Log { files: files.iter().map(piece).collect(), ..register(page, name, bytes) })
}

pub fn open_files(page: &Page, files: Option<FileList>) {
    let files =
        files.iter().flat_map(|files| (0..files.length()).filter_map(|index| files.get(index)));
    let (properties, logs): (Vec<_>, Vec<_>) =
        files.partition(|file| file.name().ends_with(".soloist"));
    if properties.len() > 1 {
        return page.act(Action::problem("The page takes one .soloist file at a time."));
    }
    if let Some(log) = register_files(page, &logs) {
        page.act(Action::OpenLog(Box::new(log)));
    }
    for file in properties {
        let page = page.clone();
        spawn_local(async move { page.act(read_properties(&file).await) });
    }
}

async fn read_properties(file: &File) -> Action {
    if file.size() > MAX_EDITABLE_BYTES as f64 {
        return Action::problem(format!("{} is too long for the editor.", file.name()));
    }
    match JsFuture::from(file.text()).await.ok().and_then(|text| text.as_string()) {
        Some(text) => Action::OpenProperties(with_plain_line_ends(&text)),
        None => Action::problem(format!("{} could not be read.", file.name())),
    }
}

/// Takes files dropped anywhere on the page.
#[function_component]
pub fn DropTarget() -> Html {
    let (page, is_over) = (use_page(), use_state_eq(|| false));
    let set_over = is_over.setter();
    use_memo((), |()| {
        ["dragover", "dragleave", "drop"].map(|kind| {
            let (page, set_over) = (page.clone(), set_over.clone());
            let options = EventListenerOptions::enable_prevent_default();
            EventListener::new_with_options(&window(), kind, options, move |event| {
                let data = event.unchecked_ref::<DragEvent>().data_transfer();
                let Some(data) = data.filter(|data| data.types().includes(&"Files".into(), 0))
                else {
                    return;
                };
                event.prevent_default();
                set_over.set(kind == "dragover");
                if kind == "drop" {
                    open_files(&page, data.files());
                }
            })
        })
    });
    html! { if *is_over { <div class="drop-veil">{ "Drop a log’s files or a .soloist file to open them" }</div> } }
}
