//! Asks the companion, and follows the progress of its answer.

use js_sys::{Reflect, Uint8Array};
use serde::de::DeserializeOwned;
use soloist_api::{Code, Refusal, STREAM_TYPE};
use soloist_core::diagnostic::Diagnostic;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Headers, ReadableStreamDefaultReader, RequestInit};

use super::reach::Companion;
use crate::run::Run;

impl Companion {
    pub async fn post<Reply: DeserializeOwned>(
        &self,
        route: &str,
        body: &str,
        run: &Run,
    ) -> Result<Reply, Refusal> {
        let most = self.status.limits.body_bytes;
        if body.len() > most {
            let cause = format!("the trace is more than the companion's limit of {most} bytes");
            let hint = "run `soloist check --engine smt` on the file";
            return Err(Refusal::new(Code::TooLarge, Diagnostic::limit(cause).hint(hint)));
        }
        run.on_progress.emit("asking Z3".to_owned());
        let mut lines = self.open(route, body, run).await.map_err(|_| broken_off())?;
        while let Some(line) = lines.next().await {
            let line =
                serde_json::from_str(&String::from_utf8_lossy(&line)).map_err(|_| broken_off())?;
            if let Some(end) = run.hear(line) {
                return end;
            }
        }
        Err(broken_off())
    }

    async fn open(&self, route: &str, body: &str, run: &Run) -> Result<Lines, JsValue> {
        let headers = Headers::new()?;
        headers.set("Content-Type", "application/json")?;
        headers.set("Accept", STREAM_TYPE)?;
        let request = RequestInit::new();
        request.set_signal(Some(&run.cancel));
        request.set_method("POST");
        request.set_headers(&headers);
        request.set_body(&body.into());
        let stream = self.fetch(route, &request).await?.body().ok_or(JsValue::NULL)?;
        Ok(Lines { reader: stream.get_reader().unchecked_into(), unread: Vec::new() })
    }
}

fn broken_off() -> Refusal {
    let hint = "see whether `soloist serve` is still running";
    Refusal::new(Code::Unknown, Diagnostic::limit("the companion broke off").hint(hint))
}

/// The lines of a reply, as they arrive.
struct Lines {
    reader: ReadableStreamDefaultReader,
    unread: Vec<u8>,
}

impl Lines {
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
