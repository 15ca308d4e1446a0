//! Any link is refused, or opens on work whose own link opens on the same.
#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use soloist_workbench::Work;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A mutated link hardly ever passes its checksum, so the bytes also serve as sound content.
    let mut sealed = crc32fast::hash(bytes).to_le_bytes().to_vec();
    sealed.extend(miniz_oxide::deflate::compress_to_vec(bytes, 0));
    let payloads = [(1, bytes), (1, &sealed), (2, &sealed)]
        .map(|(version, payload)| format!("v{version}.{}", URL_SAFE_NO_PAD.encode(payload)));
    for link in payloads.iter().map(String::as_str).chain(str::from_utf8(bytes)) {
        if let Ok(work) = Work::from_link(link) {
            assert_eq!(Work::from_link(&work.to_link("").unwrap()), Ok(work));
        }
    }
});
