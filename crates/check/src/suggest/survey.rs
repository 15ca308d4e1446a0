//! What a log is like: its usual event, its pace, and the fields that suggestions speak of.

use std::collections::HashMap;

use soloist_core::Trace;
use soloist_core::number::Ratio;
use soloist_core::syntax::{written_field, written_name};
use soloist_core::time::{Quantity, Ticks, Unit};
use soloist_core::trace::{FieldId, loose_name};

const SAMPLED_RECORDS: usize = 2_000;
/// A window should hold at least about this many records.
const RECORDS_PER_WINDOW: usize = 30;
const WINDOWS: [(u32, Unit); 9] = [
    (100, Unit::Millisecond),
    (1, Unit::Second),
    (10, Unit::Second),
    (1, Unit::Minute),
    (10, Unit::Minute),
    (1, Unit::Hour),
    (1, Unit::Day),
    (7, Unit::Day),
    (30, Unit::Day),
];

pub(super) struct Survey<'a> {
    pub trace: &'a Trace,
    /// Records spread evenly over the log, each by its first occurrence.
    pub sample: Vec<usize>,
    /// The name that nearly all records have.
    usual_event: Option<&'a str>,
    pub window: Quantity,
    /// About how many records a window has while there is traffic.
    pub records_per_window: usize,
}

impl<'a> Survey<'a> {
    pub fn of(trace: &'a Trace) -> Self {
        let all = || trace.heads(0..trace.events().len());
        let count = all().count();
        let sample: Vec<_> = all().step_by(count.div_ceil(SAMPLED_RECORDS).max(1)).collect();
        let mut names = HashMap::new();
        sample.iter().for_each(|&head| *names.entry(trace.events()[head]).or_insert(0) += 1);
        let usual = names.into_iter().find(|&(_, own)| 10 * own > 9 * sample.len());

        // From a record to one some way on: the lower quartile is the pace of the log's busy stretches.
        let reach = RECORDS_PER_WINDOW.min(count / 4).max(1);
        let time = |occurrence| trace.times()[trace.position_of_occurrence(occurrence)];
        let stretch = |&head: &usize| {
            Some(time(head).distance(time(trace.heads(head..trace.events().len()).nth(reach)?)).0)
        };
        let mut stretches: Vec<_> = sample.iter().filter_map(stretch).collect();
        stretches.sort_unstable();
        let pace = stretches.get(stretches.len() / 4).copied().unwrap_or(1).max(1);
        let (window, length) = window_for(trace, pace);
        Self {
            trace,
            sample,
            usual_event: usual.map(|(event, _)| trace.name(event)),
            window,
            records_per_window: (reach as u128 * length / u128::from(pace)).min(count as u128)
                as usize,
        }
    }

    /// The usual event, or `*`, with these conditions.
    pub fn selector(&self, conditions: &str) -> String {
        let name = self.usual_event.map_or("*".into(), written_name);
        if conditions.is_empty() { name.into_owned() } else { format!("{name}({conditions})") }
    }

    /// What those records are called in a sentence.
    pub fn records(&self) -> String {
        self.usual_event.map_or("records".to_owned(), |name| format!("`{name}` events"))
    }

    /// The first of these that the log has, whatever its case and whatever stands before a `.` or `:`.
    pub fn field_named(&self, names: &[&str]) -> Option<FieldId> {
        let is_named = |field: &FieldId, name: &str| {
            let own = self.trace.field_name(*field);
            loose_name(own) == name
                || own.rsplit(['.', ':']).next().is_some_and(|last| loose_name(last) == name)
        };
        names.iter().find_map(|name| self.fields().find(|field| is_named(field, name)))
    }

    pub fn fields(&self) -> impl Iterator<Item = FieldId> {
        self.trace.filled_fields().map(|(field, _)| field)
    }

    pub fn sampled_values(&self, field: FieldId) -> impl Iterator<Item = &str> {
        self.sample.iter().flat_map(move |&head| self.trace.texts(head, field))
    }

    pub fn written(&self, field: FieldId) -> String {
        written_field(self.trace.field_name(field)).into_owned()
    }

    /// `?` with the largest unit of which this length is at least two, and the length in that unit.
    pub fn hole_for(&self, length: Ticks) -> (String, f64) {
        let clock = self.trace.clock();
        let in_unit = |unit: Unit| {
            let ticks = clock.ticks_in(Quantity { value: Ratio::whole(1), unit: Some(unit) });
            ticks.map_or(0.0, |ticks| length.0 as f64 / ticks.approximate())
        };
        let unit = Unit::ALL.into_iter().rfind(|&unit| in_unit(unit) >= 2.0).unwrap_or(clock.unit);
        (format!("?{}", unit.symbol()), in_unit(unit))
    }
}

/// The shortest round window that is at least `pace` ticks, unless the log is too short for it.
fn window_for(trace: &Trace, pace: u64) -> (Quantity, u128) {
    let span = u128::from(trace.first_time().distance(trace.last_time()).0);
    let in_ticks = |(value, unit): (u32, Unit)| {
        let window = Quantity { value: Ratio::whole(value.into()), unit: Some(unit) };
        Some((window, trace.clock().ticks_in(window)?.floor())).filter(|entry| entry.1 > 0)
    };
    let windows: Vec<_> = WINDOWS.into_iter().filter_map(in_ticks).collect();
    let fitting = windows.iter().take_while(|window| 2 * window.1 <= span).count().max(1);
    let long_enough = windows.iter().take(fitting).find(|window| window.1 >= pace.into());
    *long_enough.unwrap_or(&windows[fitting - 1])
}
