//! Any link is refused, or opens on a snapshot whose own link opens on the same.
#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use soloist_workbench::link::Snapshot;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A mutated link hardly ever passes its checksum, so the bytes also serve as sound content.
    let mut sealed = crc32fast::hash(bytes).to_le_bytes().to_vec();
    sealed.extend(miniz_oxide::deflate::compress_to_vec(bytes, 0));
    let payloads =
        [bytes, &sealed].map(|payload| format!("v1.{}", URL_SAFE_NO_PAD.encode(payload)));
    for link in payloads.iter().map(String::as_str).chain(str::from_utf8(bytes)) {
        if let Ok(snapshot) = Snapshot::from_link(link) {
            assert_eq!(Snapshot::from_link(&snapshot.to_link("").unwrap()), Ok(snapshot));
        }
    }
});
