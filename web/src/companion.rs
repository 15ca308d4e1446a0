//! Asks the companion, which runs Z3, and follows the progress of its answer.

use std::rc::Rc;

use js_sys::{Reflect, Uint8Array};
use serde::de::DeserializeOwned;
use soloist_api::{Code, Line, Refusal, STREAM_TYPE, Status};
use soloist_core::diagnostic::Diagnostic;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, Headers, ReadableStreamDefaultReader, RequestInit, Response};

use crate::dom::window;
use crate::storage;

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// Nothing that speaks for Z3 is at the address.
    Absent,
    Refused(Rc<Refusal>),
}

impl Failure {
    pub fn new(code: Code, diagnostic: Diagnostic) -> Self {
        Self::Refused(Rc::new(Refusal::new(code, diagnostic)))
    }
}

/// The address that the user gave, if the companion is not the page's own server.
pub fn address() -> String {
    storage::load(storage::COMPANION).unwrap_or_default()
}

fn route(name: &str) -> String {
    match address().trim().trim_end_matches('/') {
        "" => format!("api/v1/{name}"),
        base if base.contains("://") => format!("{base}/api/v1/{name}"),
        base => format!("http://{base}/api/v1/{name}"),
    }
}

async fn fetch(name: &str, request: &RequestInit) -> Result<Response, JsValue> {
    JsFuture::from(window().fetch_with_str_and_init(&route(name), request)).await?.dyn_into()
}

async fn status(request: &RequestInit) -> Option<Status> {
    let text = JsFuture::from(fetch("status", request).await.ok()?.text().ok()?).await.ok()?;
    serde_json::from_str(&text.as_string()?).ok()
}

pub async fn post<Reply: DeserializeOwned>(
    name: &str,
    body: &str,
    signal: &AbortSignal,
    on_progress: &dyn Fn(String),
) -> Result<Reply, Failure> {
    let request = RequestInit::new();
    request.set_signal(Some(signal));
    // Asking first keeps the user's trace away from a server that only hosts the page.
    let most = status(&request).await.ok_or(Failure::Absent)?.limits.body_bytes;
    if body.len() > most {
        let cause = format!("the trace is more than the companion's limit of {most} bytes");
        let hint = "run `soloist check --engine smt` on the file";
        return Err(Failure::new(Code::TooLarge, Diagnostic::limit(cause).hint(hint)));
    }
    let broken_off = || {
        let hint = "see whether `soloist serve` is still running";
        Failure::new(Code::Unknown, Diagnostic::limit("the companion broke off").hint(hint))
    };
    let mut lines = Lines::open(name, body, &request).await.map_err(|_| broken_off())?;
    while let Some(line) = lines.next().await {
        match serde_json::from_slice(&line).map_err(|_| broken_off())? {
            Line::Progress(note) => on_progress(note),
            Line::Done(reply) => return Ok(reply),
            Line::Error(refusal) => return Err(Failure::Refused(Rc::new(refusal))),
        }
    }
    Err(broken_off())
}

/// The lines of a reply, as they arrive.
struct Lines {
    reader: ReadableStreamDefaultReader,
    unread: Vec<u8>,
}

impl Lines {
    async fn open(name: &str, body: &str, request: &RequestInit) -> Result<Self, JsValue> {
        let headers = Headers::new()?;
        headers.set("Content-Type", "application/json")?;
        headers.set("Accept", STREAM_TYPE)?;
        request.set_method("POST");
        request.set_headers(&headers);
        request.set_body(&body.into());
        let stream = fetch(name, request).await?.body().ok_or(JsValue::NULL)?;
        Ok(Self { reader: stream.get_reader().unchecked_into(), unread: Vec::new() })
    }

    async fn next(&mut self) -> Option<Vec<u8>> {
        loop {
            if let Some(end) = self.unread.iter().position(|&byte| byte == b'\n') {
                return Some(self.unread.drain(..=end).collect());
            }
            let chunk = JsFuture::from(self.reader.read()).await.ok()?;
            match Reflect::get(&chunk, &"value".into()).ok()?.dyn_into::<Uint8Array>() {
                Ok(bytes) => self.unread.extend(bytes.to_vec()),
                Err(_) if self.unread.is_empty() => return None,
                Err(_) => return Some(std::mem::take(&mut self.unread)),
            }
        }
    }
}
