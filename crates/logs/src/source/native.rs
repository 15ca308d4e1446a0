//! Code pages, Unicode composition and time zones, from tables compiled in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use unicode_normalization::UnicodeNormalization;

pub(super) struct Decoder(encoding_rs::Decoder);

impl Decoder {
    pub fn new(label: &str) -> Option<Self> {
        Encoding::for_label_no_replacement(label.as_bytes())
            .map(|encoding| Self(encoding.new_decoder_with_bom_removal()))
    }

    pub fn guess(bytes: &[u8]) -> Option<Self> {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, false);
        Some(Self(detector.guess(None, Utf8Detection::Deny).new_decoder_without_bom_handling()))
    }

    pub fn name(&self) -> String {
        self.0.encoding().name().to_lowercase()
    }

    pub fn decode(&mut self, bytes: &[u8], is_last: bool, into: &mut String) {
        // With this much room the decoder takes every byte.
        into.reserve(self.0.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        let _ = self.0.decode_to_string(bytes, into, is_last);
    }
}

pub(super) fn compose(text: &str) -> String {
    text.nfc().collect()
}

/// The offsets that a zone has had.
pub(crate) struct ZoneRules(TimeZone);

impl ZoneRules {
    pub fn named(name: &str) -> Option<Self> {
        TimeZone::get(name).ok().filter(|zone| !zone.is_unknown()).map(Self)
    }

    /// Seconds east of UTC, at a second since 1970.
    pub fn offset_at(&self, second: i64) -> Option<i32> {
        Some(self.0.to_offset(Timestamp::from_second(second).ok()?).seconds())
    }
}
