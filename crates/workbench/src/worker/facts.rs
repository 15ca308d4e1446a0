//! What a trace holds, for the preview of a log, for completion and for the patterns' blanks.

use soloist_core::diagnostic::Diagnostic;
use soloist_core::syntax::ast::Literal;
use soloist_core::trace::{FieldId, Trace};

use crate::protocol::{FieldFacts, TraceFacts};

const MOST_NAMES: usize = 500;
const MOST_VALUES: usize = 8;
/// In bytes. No one would pick a longer value from a list.
const LONGEST_VALUE: usize = 80;
/// So many records tell which events have which fields.
const SAMPLED_RECORDS: usize = 500;

pub fn facts(trace: &Trace, cases: Option<usize>, notes: Vec<Diagnostic>) -> TraceFacts {
    let names = trace.name_counts();
    let mut frequent: Vec<(String, usize)> = Vec::new();
    for &(name, count) in &names {
        frequent
            .insert(frequent.partition_point(|other| other.1 >= count), (name.to_owned(), count));
        frequent.truncate(MOST_NAMES);
    }
    let (clock, count) = (trace.clock(), trace.events().len());
    let heads =
        (0..count).step_by(count.div_ceil(SAMPLED_RECORDS).max(1)).map(|own| trace.head(own));
    let place_of =
        |own: usize| frequent.iter().position(|name| name.0 == trace.name(trace.events()[own]));
    let occurrences = heads.flat_map(|head| trace.names_of_record(head));
    let sample: Vec<_> = occurrences.filter_map(|own| Some((own, place_of(own)?))).collect();
    TraceFacts {
        events: names.iter().map(|&(_, count)| count).sum(),
        instants: trace.times().len(),
        first: trace.show_position(0),
        last: trace.show_position(trace.times().len() - 1),
        unit: clock.origin.map_or(format!("{}s", clock.unit.word()), |_| {
            "dates; a bare number is seconds".into()
        }),
        name_count: names.len(),
        fields: trace
            .filled_fields()
            .take(MOST_NAMES)
            .map(|field| of_field(trace, field.0, &sample))
            .collect(),
        names: frequent,
        cases,
        notes,
        files: Vec::new(),
        fingerprint: None,
    }
}

/// `sample` has occurrences, each with the place of its name.
fn of_field(trace: &Trace, field: FieldId, sample: &[(usize, usize)]) -> FieldFacts {
    let common = trace.common_values(field, MOST_VALUES);
    let mut events = Vec::new();
    for &(occurrence, name) in sample {
        if !events.contains(&name) && trace.texts(occurrence, field).next().is_some() {
            events.push(name);
        }
    }
    let short = common.iter().filter(|value| value.0.len() <= LONGEST_VALUE);
    FieldFacts {
        name: trace.field_name(field).to_owned(),
        is_numeric: common.iter().all(|value| Literal::bare(value.0).is_number()),
        values: short.map(|&(text, count)| (text.to_owned(), count)).collect(),
        events,
    }
}
