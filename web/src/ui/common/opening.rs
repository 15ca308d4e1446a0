//! Opens files that are dropped or chosen.

use gloo_events::{EventListener, EventListenerOptions};
use soloist_workbench::{Log, LogFile, Work};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, File, FileList};
use yew::prelude::*;

use super::page::{Page, use_page};
use crate::dom::{blob_of, fresh_id, window};
use crate::state::{Action, MAX_EDITABLE_BYTES, kept};
use crate::wording::counted;

/// A text area keeps no carriage returns, and spans must match what it shows.
pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Moves a trace that is too long to edit into a file, under this name.
pub fn work_of(page: &Page, mut work: Work, name: &str) -> Work {
    let snapshot = &mut work.snapshot;
    snapshot.properties = with_plain_line_ends(&snapshot.properties);
    snapshot.trace = with_plain_line_ends(&snapshot.trace);
    if work.log.is_none()
        && snapshot.trace.len() > MAX_EDITABLE_BYTES
        && let Some(mut log) = log_of_text(page, name, &snapshot.trace)
    {
        log.settings.case = snapshot.case_field.take();
        snapshot.trace.clear();
        work.log = Some(log);
    }
    work
}

pub fn log_of_text(page: &Page, name: &str, text: &str) -> Option<Log> {
    Some(register(page, name.to_owned(), blob_of(text).ok()?))
}

/// Hands the bytes to the worker, and keeps them in the browser for after a reload.
fn register(page: &Page, name: String, bytes: Blob) -> Log {
    let id = fresh_id("log");
    page.checker.add_file(id.clone(), bytes.clone());
    kept::keep_log(Some((id.clone(), bytes)));
    Log::named(id, &name)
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
        let awaited = page.state.work.log.as_ref().filter(|own| page.checker.lacks(&own.id));
        let is_awaited = awaited.is_some_and(|own| own.expected.is_some() || own.name == log.name);
        page.act(if is_awaited { Action::SupplyLog } else { Action::OpenLog }(Box::new(log)));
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
        Some(text) => Action::OpenProperties("the property file", with_plain_line_ends(&text)),
        None => Action::problem(format!("{} could not be read.", file.name())),
    }
}

/// Takes files dropped anywhere on the page.
#[function_component]
pub fn DropTarget() -> Html {
    let (page, is_over) = (use_page(), use_state_eq(|| false));
    let set_over = is_over.setter();
    let latest = use_mut_ref(|| page.clone());
    latest.replace(page);
    use_memo((), |()| {
        ["dragover", "dragleave", "drop"].map(|kind| {
            let (latest, set_over) = (latest.clone(), set_over.clone());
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
                    let page = latest.borrow().clone();
                    open_files(&page, data.files());
                }
            })
        })
    });
    html! { if *is_over { <div class="drop-veil">{ "Drop a log’s files or a .soloist file to open them" }</div> } }
}
