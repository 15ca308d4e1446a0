//! A trace at a glance, with where each property is violated.

use std::sync::Arc;

use indexmap::IndexMap;
use soloist_api::{Timeline, TimelineInstant, TimelineRow};
use soloist_core::diagnostic::Result;
use soloist_core::trace::{EventId, Trace};

use crate::inquiry::Inquiry;

const MOST_INSTANTS: usize = 12;

pub fn of(inquiry: &Inquiry, text: &str) -> Result<Timeline> {
    let trace = Arc::new(Trace::parse(text)?);
    let sides = [(&inquiry.properties, false), (&inquiry.other, true)];
    let (mut rows, mut violated) = (Vec::new(), Vec::new());
    for (properties, is_other_side) in sides {
        for property in properties {
            let formula = Arc::new(property.formula.clone());
            let mut evaluation = inquiry.space.evaluation(&formula, Arc::clone(&trace))?;
            rows.push(TimelineRow {
                title: property.title(),
                is_other_side,
                holds: evaluation.holds()?,
            });
            violated.push(evaluation.violated_instants()?);
        }
    }
    let count = trace.times().len();
    let firsts =
        violated.iter().filter_map(|column| (0..count).find(|&position| column.get(position)));
    let (mut instants, mut next) = (Vec::new(), 0);
    for position in shown(count, firsts.collect()) {
        instants.push(TimelineInstant {
            time: trace.show_position(position),
            left_out_before: position - next,
            events: events_at(&trace, position),
            violated: violated.iter().map(|column| column.get(position)).collect(),
        });
        next = position + 1;
    }
    Ok(Timeline { rows, instants })
}

/// The positions nearest to the ends and to the first violations, in order.
fn shown(count: usize, mut landmarks: Vec<usize>) -> Vec<usize> {
    landmarks.truncate(MOST_INSTANTS - 2);
    landmarks.extend([0, count - 1]);
    let mut positions = Vec::from_iter(0..count);
    positions.sort_by_key(|position| landmarks.iter().map(|own| own.abs_diff(*position)).min());
    positions.truncate(MOST_INSTANTS);
    positions.sort();
    positions
}

fn events_at(trace: &Trace, position: usize) -> Vec<(String, usize)> {
    let mut events = IndexMap::new();
    for occurrence in trace.occurrences_at(position) {
        if trace.events()[occurrence] != EventId::NOTHING {
            *events.entry(trace.show_event(occurrence)).or_default() += 1;
        }
    }
    events.into_iter().collect()
}
