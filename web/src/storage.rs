//! What the browser keeps between visits. Each key ends in the version of its format.
//!
//! A figure that is embedded in another page keeps nothing, and reads nothing that was kept.

use js_sys::Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, Cache, Request, Response, Storage};

use crate::dom::{is_embedded, window};

const LOGS: &str = "soloist.logs.v1";
pub const WORK: &str = "soloist.work.v1";
pub const SHELF: &str = "soloist.shelf.v1";
pub const TABS: &str = "soloist.tabs.v1";
pub const TAB_NAME: &str = "soloist.tab.v1";
pub const VISIT: &str = "soloist.visit.v1";
pub const THEME: &str = "soloist.theme.v1";
pub const LESSONS: &str = "soloist.lessons.v1";
pub const SHEET: &str = "soloist.sheet.v1";
pub const COMPANION: &str = "soloist.companion.v1";

fn usable(storage: Result<Option<Storage>, JsValue>) -> Option<Storage> {
    storage.ok().flatten().filter(|_| !is_embedded())
}

fn read<T: DeserializeOwned>(storage: Option<Storage>, key: &str) -> Option<T> {
    serde_json::from_str(&storage?.get_item(key).ok()??).ok()
}

fn write(storage: Option<Storage>, key: &str, value: &impl Serialize) -> bool {
    let json = serde_json::to_string(value).ok();
    storage.zip(json).is_some_and(|(storage, json)| storage.set_item(key, &json).is_ok())
}

pub fn load<T: DeserializeOwned>(key: &str) -> Option<T> {
    read(usable(window().local_storage()), key)
}

pub fn save(key: &str, value: &impl Serialize) -> bool {
    write(usable(window().local_storage()), key, value)
}

pub fn load_in_tab<T: DeserializeOwned>(key: &str) -> Option<T> {
    read(usable(window().session_storage()), key)
}

pub fn save_in_tab(key: &str, value: &impl Serialize) -> bool {
    write(usable(window().session_storage()), key, value)
}

async fn log_cache() -> Result<Cache, JsValue> {
    let caches = window().caches()?;
    // Pages served without HTTPS, other than from this machine, have no caches.
    if caches.is_undefined() || is_embedded() {
        return Err(JsValue::UNDEFINED);
    }
    Ok(JsFuture::from(caches.open(LOGS)).await?.unchecked_into())
}

pub async fn forget_logs_except(ids: &[String]) -> Result<(), JsValue> {
    let cache = log_cache().await?;
    for request in JsFuture::from(cache.keys()).await?.unchecked_into::<Array>() {
        let request: Request = request.unchecked_into();
        if !ids.iter().any(|id| request.url().ends_with(&format!("/{id}"))) {
            JsFuture::from(cache.delete_with_request(&request)).await?;
        }
    }
    Ok(())
}

pub async fn save_log(id: &str, bytes: &Blob) -> Result<(), JsValue> {
    let response = Response::new_with_opt_blob(Some(bytes))?;
    JsFuture::from(log_cache().await?.put_with_str(&format!("/{id}"), &response)).await.map(drop)
}

pub async fn load_log(id: &str) -> Result<Blob, JsValue> {
    let found = JsFuture::from(log_cache().await?.match_with_str(&format!("/{id}"))).await?;
    Ok(JsFuture::from(found.dyn_into::<Response>()?.blob()?).await?.unchecked_into())
}
