//! The work that the browser keeps: each tab's own, and what was replaced by something else.

use std::sync::LazyLock;

use serde::Serialize;
use soloist_workbench::Work;
use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

use crate::content::is_built_in;
use crate::dom::fresh_id;
use crate::storage::{self, SHELF, TAB_NAME, TABS, WORK, load, load_in_tab, save, save_in_tab};

const SHELF_SIZE: usize = 8;
const MOST_TABS: usize = 12;

/// The name is in storage only from leaving the page until a reload, so a duplicated tab gets its own.
static TAB: LazyLock<String> = LazyLock::new(|| {
    let earlier = load_in_tab::<Option<String>>(TAB_NAME).flatten();
    save_in_tab(TAB_NAME, &None::<String>);
    earlier.unwrap_or_else(|| fresh_id("tab"))
});

pub fn leave_tab() {
    save_in_tab(TAB_NAME, &*TAB);
}

/// This tab's own work, or else the latest of any tab.
pub fn current() -> Option<Work> {
    LazyLock::force(&TAB);
    load_in_tab(WORK).or_else(|| load(WORK))
}

/// Returns whether the work will survive a reload.
pub fn save_current(work: &Work) -> bool {
    let is_saved = save_in_tab(WORK, work) | save(WORK, work);
    let mut tabs = other_tabs();
    // A new tab starts with another's work, which needs no second copy.
    if !is_built_in(work) && !tabs.iter().any(|(_, other)| other.has_texts_of(work)) {
        tabs.insert(0, (TAB.clone(), work.clone()));
    }
    save_latest(TABS, tabs, MOST_TABS);
    is_saved
}

/// The latest first, whether they are open or closed.
fn other_tabs() -> Vec<(String, Work)> {
    let mut tabs: Vec<(String, Work)> = load(TABS).unwrap_or_default();
    tabs.retain(|(name, _)| *name != *TAB);
    tabs
}

fn shelf() -> Vec<Work> {
    load(SHELF).unwrap_or_default()
}

/// The work of other tabs, and what an example, a link or a file replaced.
pub fn earlier_work() -> Vec<Work> {
    let mut all: Vec<Work> = Vec::new();
    for work in shelf().into_iter().chain(other_tabs().into_iter().map(|(_, work)| work)) {
        if !all.iter().any(|known| known.has_texts_of(&work)) {
            all.push(work);
        }
    }
    all
}

/// Keeps work that is about to be replaced. Returns whether it was the user's own.
pub fn shelve(work: &Work) -> bool {
    if is_built_in(work) {
        return false;
    }
    let mut shelf = shelf();
    shelf.retain(|earlier| !earlier.has_texts_of(work));
    shelf.insert(0, work.clone());
    save_latest(SHELF, shelf, SHELF_SIZE);
    true
}

/// When storage is full, the oldest make room.
fn save_latest<T: Serialize>(key: &str, mut items: Vec<T>, most: usize) {
    items.truncate(most);
    while !save(key, &items) && items.pop().is_some() && !items.is_empty() {}
}

/// Makes this the tab's log, or with `None` closes it. A log stays while any kept work needs it.
pub fn keep_log(log: Option<(String, Blob)>) {
    spawn_local(async move {
        let earlier = earlier_work().into_iter().filter_map(|work| Some(work.log?.id));
        let _ = storage::forget_logs_except(&earlier.collect::<Vec<_>>()).await;
        if let Some((id, bytes)) = log {
            // If it cannot be kept, the page asks for the file again after a reload.
            let _ = storage::save_log(&id, &bytes).await;
        }
    });
}
