//! Any text gives an error that points into it, or a trace that prints, reads back and can be edited.
#![no_main]

use soloist_core::trace::text::{BlockReader, add_event, remove_event};
use soloist_core::trace::{Builder, Trace};

fn occurrences(trace: &Trace) -> impl Iterator<Item = usize> {
    (0..trace.times().len()).flat_map(|position| trace.occurrences_at(position))
}

/// Without aliases, which come and go with their event.
fn count(trace: &Trace) -> usize {
    let names: usize = trace.name_counts().iter().map(|(_, count)| count).sum();
    names - occurrences(trace).filter(|&own| trace.is_alias(own)).count()
}

type Data<'a> = Vec<Vec<(&'a str, &'a str)>>;

fn data(trace: &Trace) -> Data<'_> {
    let named = |&(field, value): &(_, _)| (trace.field_name(field), trace.value_text(value));
    let each = occurrences(trace).map(|own| Vec::from_iter(trace.data(own).iter().map(named)));
    each.filter(|data| !data.is_empty()).collect()
}

/// Fields print in the order in which a text first has them, which printing can change.
fn sorted(mut data: Data) -> Data {
    data.iter_mut().for_each(|own| own.sort());
    data
}

fn names(trace: &Trace) -> Vec<Vec<&str>> {
    (0..trace.times().len()).map(|position| trace.names_at(position).collect()).collect()
}

fn span_field(trace: &Trace) -> Option<&str> {
    trace.span_field().map(|field| trace.field_name(field))
}

fn is_cut_short(text: &str) -> bool {
    let block = BlockReader::default().read(text, &mut Builder::default(), &mut Err);
    !block.unwrap().cut_short.is_empty()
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
    assert_eq!((names(&again), span_field(&again)), (names(&trace), span_field(&trace)));
    if data(&again) == data(&trace) {
        assert_eq!(again.to_text(), trace.to_text());
    } else {
        assert_eq!(sorted(data(&again)), sorted(data(&trace)));
    }

    let middle = trace.times().len() / 2;
    let time = trace.show_position(middle);
    let added = Trace::parse(&add_event(text, &time, "new").unwrap()).unwrap();
    assert_eq!((added.times(), count(&added)), (trace.times(), count(&trace) + 1));
    if let Some(name) = trace.names_at(middle).next().filter(|_| count(&trace) > 1) {
        match remove_event(text, &time, name) {
            Ok(edited) => assert_eq!(count(&Trace::parse(&edited).unwrap()), count(&trace) - 1),
            // What is left may look like a time, or run into the arguments of a record cut short.
            Err(error) => assert!(error.cause.contains("time") || is_cut_short(text), "{error}"),
        }
    }
});
