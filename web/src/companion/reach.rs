//! Finds the companion, or else what is in the way.

use js_sys::{Array, Object, Reflect};
use soloist_api::Status;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortSignal, PermissionState, PermissionStatus, RequestInit, RequestMode, Response, Url,
};

use super::obstacle::{End, Obstacle, Permission, Space, in_browser};
use crate::dom::{page_address, window};
use crate::run::Run;
use crate::storage;

/// A request waits for as long as the browser's question about the permission is on show.
const PATIENCE_MS: u32 = 8_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Unreachable {
    pub obstacle: Obstacle,
    /// The origin that was tried, or the user's text if that is no address.
    pub address: String,
    /// The port that a companion would have to listen on, if the address tells.
    pub port: Option<u16>,
}

/// The address that the user gave, if the companion is not the page's own server.
pub fn address() -> String {
    storage::load(storage::COMPANION).unwrap_or_default()
}

pub struct Companion {
    /// Where its routes start.
    base: Url,
    pub(super) status: Status,
}

impl Companion {
    /// Asking for its status first keeps the user's work away from any other server.
    pub async fn find(run: &Run) -> Result<Self, Unreachable> {
        run.on_progress.emit("looking for Z3".to_owned());
        let address = address().trim().to_owned();
        let Some(base) = base_of(&address) else {
            return Err(Unreachable { obstacle: Obstacle::BadAddress, address, port: None });
        };
        let obstacle = match status(&base, &run.cancel).await {
            Ok(status) => return Ok(Self { base, status }),
            Err(Obstacle::OtherServer | Obstacle::OriginOrOtherServer) if address.is_empty() => {
                Obstacle::NoAddress
            }
            Err(obstacle) => obstacle,
        };
        let is_port_taken = matches!(obstacle, Obstacle::NoAddress | Obstacle::OtherServer);
        let port = base.port().parse().ok().filter(|_| !is_port_taken);
        Err(Unreachable { obstacle, address: base.origin(), port })
    }

    pub(super) async fn fetch(
        &self,
        route: &str,
        request: &RequestInit,
    ) -> Result<Response, JsValue> {
        fetch(&self.base, route, request).await
    }
}

fn base_of(address: &str) -> Option<Url> {
    let base = match address.trim_end_matches('/') {
        "" => Url::new_with_base("api/v1/", &page_address()),
        address if address.contains("://") => Url::new(&format!("{address}/api/v1/")),
        address => Url::new(&format!("http://{address}/api/v1/")),
    };
    base.ok().filter(|base| matches!(base.protocol().as_str(), "http:" | "https:"))
}

async fn fetch(base: &Url, route: &str, request: &RequestInit) -> Result<Response, JsValue> {
    JsFuture::from(window().fetch_with_str_and_init(&(base.href() + route), request))
        .await?
        .dyn_into()
}

async fn status(base: &Url, cancel: &AbortSignal) -> Result<Status, Obstacle> {
    let deadline = AbortSignal::timeout_with_u32(PATIENCE_MS);
    let request = RequestInit::new();
    request.set_signal(Some(&AbortSignal::any(&Array::of2(cancel, &deadline))));
    if let Ok(response) = fetch(base, "status", &request).await {
        return read_status(response).await.ok_or(Obstacle::OtherServer);
    }
    // This succeeds whenever a server answers, though the page may not read what it says.
    request.set_mode(RequestMode::NoCors);
    if fetch(base, "status", &request).await.is_ok() {
        return Err(Obstacle::OriginOrOtherServer);
    }
    let otherwise = if deadline.aborted() { Obstacle::Silent } else { Obstacle::NotRunning };
    let page = end_at(&Url::new(&page_address()).expect("the page has an address"));
    let companion = end_at(base);
    Err(in_browser(page, companion, permission_for(companion.space).await).unwrap_or(otherwise))
}

async fn read_status(response: Response) -> Option<Status> {
    let text = JsFuture::from(response.text().ok()?).await.ok()?;
    serde_json::from_str(&text.as_string()?).ok()
}

fn end_at(address: &Url) -> End {
    End { is_https: address.protocol() == "https:", space: Space::of(&address.hostname()) }
}

async fn permission_for(space: Space) -> Option<Permission> {
    let name = if space == Space::Loopback { "loopback-network" } else { "local-network" };
    match permission(name).await {
        // Chromium 142 to 144 have one permission for both.
        None => permission("local-network-access").await,
        known => known,
    }
}

async fn permission(name: &str) -> Option<Permission> {
    let descriptor = Object::new();
    Reflect::set(&descriptor, &"name".into(), &name.into()).ok()?;
    let query = window().navigator().permissions().ok()?.query(&descriptor).ok()?;
    let status: PermissionStatus = JsFuture::from(query).await.ok()?.unchecked_into();
    Some(match status.state() {
        PermissionState::Granted => Permission::Granted,
        PermissionState::Denied => Permission::Denied,
        _ => Permission::Unanswered,
    })
}
