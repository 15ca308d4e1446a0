//! What the browser keeps between visits. Each key ends in the version of its format.

use serde::Serialize;
use serde::de::DeserializeOwned;
use soloist_workbench::Work;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, Cache, Response, Storage};

use crate::dom::window;

const WORK: &str = "soloist.work.v1";
const LOGS: &str = "soloist.logs.v1";
pub const SHELF: &str = "soloist.shelf.v1";
pub const THEME: &str = "soloist.theme.v1";
pub const LESSONS: &str = "soloist.lessons.v1";
pub const COMPANION: &str = "soloist.companion.v1";

fn read<T: DeserializeOwned>(storage: Result<Option<Storage>, JsValue>, key: &str) -> Option<T> {
    serde_json::from_str(&storage.ok()??.get_item(key).ok()??).ok()
}

fn write(storage: Result<Option<Storage>, JsValue>, key: &str, json: &str) -> bool {
    storage.ok().flatten().is_some_and(|storage| storage.set_item(key, json).is_ok())
}

pub fn load<T: DeserializeOwned>(key: &str) -> Option<T> {
    read(window().local_storage(), key)
}

pub fn save(key: &str, value: &impl Serialize) -> bool {
    serde_json::to_string(value).is_ok_and(|json| write(window().local_storage(), key, &json))
}

/// This tab's own work, or else the latest of any tab.
pub fn load_work() -> Option<Work> {
    read(window().session_storage(), WORK).or_else(|| load(WORK))
}

/// Returns whether the work will survive a reload.
pub fn save_work(work: &Work) -> bool {
    let Ok(json) = serde_json::to_string(work) else { return false };
    write(window().session_storage(), WORK, &json) | write(window().local_storage(), WORK, &json)
}

async fn log_cache() -> Result<Cache, JsValue> {
    let caches = window().caches()?;
    // Pages served without HTTPS, other than from this machine, have no caches.
    if caches.is_undefined() {
        return Err(JsValue::UNDEFINED);
    }
    Ok(JsFuture::from(caches.open(LOGS)).await?.unchecked_into())
}

pub async fn forget_log() -> Result<(), JsValue> {
    log_cache().await?;
    JsFuture::from(window().caches()?.delete(LOGS)).await.map(drop)
}

/// Keeps a log in place of the one before.
pub async fn save_log(id: &str, bytes: &Blob) -> Result<(), JsValue> {
    forget_log().await?;
    let response = Response::new_with_opt_blob(Some(bytes))?;
    JsFuture::from(log_cache().await?.put_with_str(&format!("/{id}"), &response)).await.map(drop)
}

pub async fn load_log(id: &str) -> Result<Blob, JsValue> {
    let found = JsFuture::from(log_cache().await?.match_with_str(&format!("/{id}"))).await?;
    Ok(JsFuture::from(found.dyn_into::<Response>()?.blob()?).await?.unchecked_into())
}
