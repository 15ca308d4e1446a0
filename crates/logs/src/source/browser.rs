//! Code pages, Unicode composition and time zones, from the browser's own tables.

use js_sys::Intl::DateTimeFormat;
use js_sys::wasm_bindgen::{JsCast, JsValue};
use js_sys::{Array, Function, JsString, Object, Reflect};
use web_sys::{TextDecodeOptions, TextDecoder};

pub(super) struct Decoder(TextDecoder);

impl Decoder {
    pub fn new(label: &str) -> Option<Self> {
        TextDecoder::new_with_label(label).ok().map(Self)
    }

    /// Browsers do not share their detector.
    pub fn guess(_: &[u8]) -> Option<Self> {
        None
    }

    pub fn name(&self) -> String {
        self.0.encoding()
    }

    pub fn decode(&mut self, bytes: &[u8], is_last: bool, into: &mut String) {
        let options = TextDecodeOptions::new();
        options.set_stream(!is_last);
        // Only a decoder made with `fatal` throws.
        into.extend(self.0.decode_with_u8_array_and_options(bytes, &options));
    }
}

pub(super) fn compose(text: &str) -> String {
    JsString::from(text).normalize("NFC").into()
}

/// The offsets that a zone has had.
pub(crate) struct ZoneRules(Function);

impl ZoneRules {
    pub fn named(name: &str) -> Option<Self> {
        let options = Object::new();
        Reflect::set(&options, &"timeZone".into(), &name.into()).ok()?;
        Reflect::set(&options, &"timeZoneName".into(), &"longOffset".into()).ok()?;
        // An unknown name throws, and only a call through `Reflect` catches that.
        let intl = Reflect::get(&js_sys::global(), &"Intl".into()).ok()?;
        let class: Function = Reflect::get(&intl, &"DateTimeFormat".into()).ok()?.unchecked_into();
        let format = Reflect::construct(&class, &Array::of2(&"en-US".into(), &options)).ok()?;
        Some(Self(format.unchecked_into::<DateTimeFormat>().format()))
    }

    /// Seconds east of UTC, at a second since 1970.
    pub fn offset_at(&self, second: i64) -> Option<i32> {
        let milliseconds = JsValue::from(1000.0 * second as f64);
        // `5/1/2024, GMT+02:00`, or `GMT` alone, or with seconds.
        let date = self.0.call1(&JsValue::NULL, &milliseconds).ok()?.as_string()?;
        let (_, offset) = date.split_once("GMT")?;
        let numbers = offset.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse::<i32>);
        let seconds: i32 = numbers.zip([3600, 60, 1]).map(|(number, worth)| number * worth).sum();
        Some(if offset.starts_with('+') { seconds } else { -seconds })
    }
}
