//! What the worker posts to the page.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};

/// A message from the worker.
pub enum Signal {
    Ready,
    /// This share of the log has been read.
    Reading(f64),
    Read,
    /// Encoded, one for each query of the batch.
    Answers(Vec<Vec<u8>>),
}

impl From<Signal> for JsValue {
    fn from(signal: Signal) -> Self {
        match signal {
            Signal::Ready => "ready".into(),
            Signal::Reading(share) => share.into(),
            Signal::Read => Self::NULL,
            Signal::Answers(answers) => {
                answers.iter().map(|bytes| Uint8Array::from(&bytes[..])).collect::<Array>().into()
            }
        }
    }
}

impl From<JsValue> for Signal {
    fn from(message: JsValue) -> Self {
        match (message.as_f64(), message.dyn_ref::<Array>()) {
            (Some(share), _) => Self::Reading(share),
            (_, Some(answers)) => Self::Answers(
                answers.iter().map(|bytes| bytes.unchecked_into::<Uint8Array>().to_vec()).collect(),
            ),
            _ if message.is_null() => Self::Read,
            _ => Self::Ready,
        }
    }
}
