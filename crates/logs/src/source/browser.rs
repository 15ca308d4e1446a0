//! Code pages and Unicode composition, from the browser's own tables.

use js_sys::JsString;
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
