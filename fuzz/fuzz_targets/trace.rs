//! Any text gives an error that points into it, or a trace that prints, reads back and can be edited.
#![no_main]

use soloist_core::diagnostic::Kind;
use soloist_core::trace::Trace;
use soloist_core::trace::text::{add_event, remove_event};

fn occurrences(trace: &Trace) -> impl Iterator<Item = usize> {
    (0..trace.times().len()).flat_map(|position| trace.occurrences_at(position))
}

/// Without aliases, which come and go with their event.
fn count(trace: &Trace) -> usize {
    let names: usize = trace.name_counts().iter().map(|(_, count)| count).sum();
    names - occurrences(trace).filter(|&own| trace.is_alias(own)).count()
}

/// Sorted, as fields print in the order in which a text first has them.
fn data(trace: &Trace) -> Vec<Vec<(&str, &str)>> {
    let of_occurrence = |occurrence| {
        let named = |&(field, value): &(_, _)| (trace.field_name(field), trace.value_text(value));
        let mut data: Vec<_> = trace.data(occurrence).iter().map(named).collect();
        data.sort();
        data
    };
    occurrences(trace).map(of_occurrence).filter(|data| !data.is_empty()).collect()
}

fn names(trace: &Trace) -> Vec<Vec<&str>> {
    (0..trace.times().len()).map(|position| trace.names_at(position).collect()).collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let trace = match Trace::parse(text) {
        Ok(trace) => trace,
        Err(error) => {
            return assert!(error.span.is_none_or(|at| text.get(at.start..at.end).is_some()));
        }
    };
    let again = Trace::parse(&trace.to_text()).unwrap();
    assert_eq!((again.times(), again.clock()), (trace.times(), trace.clock()));
    assert_eq!((names(&again), data(&again)), (names(&trace), data(&trace)));

    let middle = trace.times().len() / 2;
    let time = trace.show_position(middle);
    let added = Trace::parse(&add_event(text, &time, "new").unwrap()).unwrap();
    assert_eq!((added.times(), count(&added)), (trace.times(), count(&trace) + 1));
    if let Some(name) = trace.names_at(middle).next().filter(|_| count(&trace) > 1) {
        match remove_event(text, &time, name) {
            Ok(edited) => assert_eq!(count(&Trace::parse(&edited).unwrap()), count(&trace) - 1),
            // An edit is refused if what it leaves does not read, as after a record cut short.
            Err(error) => assert!(error.kind == Kind::Trace, "{error}"),
        }
    }
});
