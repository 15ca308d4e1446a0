//! Any bytes are refused, or read as a trace that its text carries and that needs no unwanted data.
#![no_main]

use soloist_core::trace::Trace;
use soloist_logs::{Reader, Settings};

fn events(trace: &Trace) -> Vec<Vec<&str>> {
    (0..trace.times().len()).map(|position| trace.names_at(position).collect()).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut settings = Settings::default();
    settings.skip_bad = bytes.len() % 2 == 1;
    let Ok(log) = Reader::new(&settings).read(bytes) else { return };
    assert_eq!(log.summary().instants, log.trace.times().len());
    let from_text = Trace::parse(&log.trace.to_text()).unwrap();
    let without_data = Reader::new(&settings).only_fields([""; 0]).read(bytes).unwrap().trace;
    for other in [from_text, without_data] {
        assert_eq!((other.times(), events(&other)), (log.trace.times(), events(&log.trace)));
    }
});
