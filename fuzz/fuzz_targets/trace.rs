//! Any text gives an error that points into it, or a trace that prints, reads back and can be edited.
#![no_main]

use soloist_core::trace::Trace;
use soloist_core::trace::text::{add_event, remove_event};

fn count(trace: &Trace) -> usize {
    trace.name_counts().iter().map(|(_, count)| count).sum()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let trace = match Trace::parse(text) {
        Ok(trace) => trace,
        Err(error) => {
            return assert!(error.span.is_none_or(|at| text.get(at.start..at.end).is_some()));
        }
    };
    let printed = trace.to_text();
    let again = Trace::parse(&printed).unwrap();
    assert_eq!((again.times(), again.clock()), (trace.times(), trace.clock()));
    assert_eq!(again.to_text(), printed);

    let middle = trace.times().len() / 2;
    let time = trace.show_position(middle);
    let added = Trace::parse(&add_event(text, &time, "new").unwrap()).unwrap();
    assert_eq!((added.times(), count(&added)), (trace.times(), count(&trace) + 1));
    if let Some(name) = trace.names_at(middle).next().filter(|_| count(&trace) > 1) {
        match remove_event(text, &time, name) {
            Ok(edited) => assert_eq!(count(&Trace::parse(&edited).unwrap()), count(&trace) - 1),
            Err(error) => assert!(error.cause.contains("time"), "{error}"),
        }
    }
});
