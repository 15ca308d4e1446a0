//! The records around a violation, with those that count marked.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use soloist_core::explain::Grounds;
use soloist_core::{Problem, Reason};
use soloist_logs::Format;

/// How many records stand before and after those that count.
const CONTEXT: usize = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Records {
    /// In the order of time.
    pub listed: Vec<Record>,
    /// How many count, listed or not.
    pub counting: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub file: Option<String>,
    pub line: u64,
    pub time: String,
    /// As it was read, until [`Record::quote`] is given the log's own line.
    pub text: String,
    /// The selector that takes it, if it counts.
    pub counts_as: Option<String>,
    /// Whether records are left out between this one and the one before.
    pub follows_gap: bool,
}

/// Whether a line is worth showing for a record. In a document it would be a brace or a tag.
pub fn has_own_lines(format: Format) -> bool {
    !matches!(format, Format::Xes | Format::Otlp | Format::Zipkin | Format::Jaeger | Format::Har)
}

impl Records {
    /// At most about `most`: the latest that count, and the others between them if all fit.
    pub fn of(problem: &Problem, reason: &Reason, most: usize) -> Self {
        let (trace, grounds) = (problem.trace(), Grounds::of(problem, reason));
        let mut chosen = BTreeSet::new();
        // Errors must not be crowded out by the requests that they are a share of.
        for selector in 0..grounds.selectors.len() {
            let own = grounds.records.iter().rev().filter(|record| *record.1 == selector);
            chosen.extend(own.take(most.div_ceil(grounds.selectors.len())).map(|record| *record.0));
        }
        let now = trace.occurrences_within(reason.time..=reason.time);
        let first = chosen.first().map_or(now.start, |&first| first.min(now.start));
        let end =
            chosen.last().map_or(now.end, |&last| trace.names_of_record(last).end.max(now.end));
        if trace.heads(first..end).nth(most).is_none() {
            chosen.extend(trace.heads(first..end));
        }
        chosen.extend(trace.heads(now).rev().take(CONTEXT));
        chosen.extend(trace.heads(0..first).rev().take(CONTEXT));
        chosen.extend(trace.heads(end..trace.events().len()).take(CONTEXT));

        let mut next = None;
        let record = |head: usize| {
            let time = trace.times()[trace.position_of_occurrence(head)];
            let follows_gap = next.is_some_and(|next| trace.heads(next..head).next().is_some());
            next = Some(head + 1);
            Record {
                file: trace.file(head).map(str::to_owned),
                line: trace.line(head),
                time: trace.show_time(time),
                text: trace.show_event(head),
                counts_as: grounds.records.get(&head).map(|&own| grounds.selectors[own].clone()),
                follows_gap,
            }
        };
        Self { listed: chosen.into_iter().map(record).collect(), counting: grounds.records.len() }
    }

    /// Puts the log's own lines in place of the records as read.
    /// `read` gives the lines of a file that have these numbers, or none if that is not to be had.
    pub fn quote(&mut self, read: impl Fn(Option<&str>, &[u64]) -> Vec<(u64, String)>) {
        let files: BTreeSet<_> = self.listed.iter().map(|record| record.file.clone()).collect();
        for file in files {
            let own = self.listed.iter().filter(|record| record.file == file);
            let numbers: BTreeSet<_> = own.map(|record| record.line).collect();
            let lines = read(file.as_deref(), &Vec::from_iter(numbers));
            for record in self.listed.iter_mut().filter(|record| record.file == file) {
                let line = lines.iter().find(|line| line.0 == record.line).map(|line| &line.1);
                if let Some(line) = line.filter(|line| is_one_record(line)) {
                    record.text.clone_from(line);
                }
            }
        }
    }
}

/// JSON may spread a record over several lines, or have them all on one.
fn is_one_record(line: &str) -> bool {
    let line = line.trim();
    !(line.ends_with('{') && line.len() <= 4 || line.starts_with("[{") || line.ends_with('…'))
}
