//! The texts, ids and times of telemetry, which writers give as strings or as numbers.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use serde::Deserialize;
use serde_json::value::RawValue;
use soloist_core::diagnostic::Result;
use soloist_core::time::Unit;
use soloist_core::trace::{Stamp, excerpt};

use crate::about_log;
use crate::formats::json::values::{datum_of, text_of};

/// Go writes an empty list as `null`.
pub(super) type List<T> = Option<Vec<T>>;

/// A JSON value as it is written, which may be absent.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(transparent)]
pub(super) struct Scalar<'a>(#[serde(borrow)] Option<&'a RawValue>);

impl<'a> Scalar<'a> {
    /// As a name: without spaces at its ends, and empty if absent.
    pub fn text(self) -> Cow<'a, str> {
        self.0.map_or("".into(), |value| text_of(value.get()))
    }

    /// As data, with its spelling.
    pub fn datum(self) -> Cow<'a, str> {
        self.0.map_or("".into(), |value| datum_of(value.get()))
    }

    /// In small hex digits, also where Protobuf's own JSON gave it in base64.
    pub fn id(self) -> String {
        let text = self.text();
        if text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return text.to_ascii_lowercase();
        }
        let standard = text.trim_end_matches('=').replace('-', "+").replace('_', "/");
        match STANDARD_NO_PAD.decode(standard) {
            Ok(bytes) if matches!(bytes.len(), 8 | 16) => {
                bytes.iter().map(|byte| format!("{byte:02x}")).collect()
            }
            _ => text.into_owned(),
        }
    }

    /// The id of something that may not exist. Zeros then stand for it, and the id is empty.
    pub fn optional_id(self) -> String {
        Some(self.id()).filter(|id| id.bytes().any(|byte| byte != b'0')).unwrap_or_default()
    }

    /// A length that the member `key` gives in `unit`, in nanoseconds.
    pub fn length(self, key: &str, unit: Unit) -> Result<Option<i64>> {
        let text = self.text();
        if text.is_empty() {
            return Ok(None);
        }
        let nanoseconds = || {
            let Stamp::Number { digits, decimals } = Stamp::number(&text)?.ok()? else {
                return None;
            };
            let scaled = u128::from(digits) * u128::from(unit.nanoseconds());
            i64::try_from(scaled / 10u128.pow(decimals.into())).ok()
        };
        nanoseconds().map(Some).ok_or_else(|| {
            about_log(format!("{key} is `{}`, not a number of {}s", excerpt(&text), unit.word()))
        })
    }

    /// Nanoseconds since 1970. The formats write a missing time as 0.
    pub fn time(self, key: &str, unit: Unit) -> Result<Option<i64>> {
        Ok(self.length(key, unit)?.filter(|&time| time > 0))
    }
}
