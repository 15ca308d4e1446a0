//! Every record that may be a letter, before those that no probe tells apart are merged.

use indexmap::IndexSet;
use soloist_core::diagnostic::{Diagnostic, Result};

use super::fields::Fields;
use super::other;
use super::probe::{Amount, Probe};
use super::record::Record;
use super::values::Range;

pub(super) const MOST_LETTERS: usize = 1_000;
const MOST_CANDIDATES: usize = 20_000;

#[derive(Clone)]
pub(super) struct Candidate {
    pub record: Record,
    /// The summed fields whose values a search chooses freely.
    pub ranges: Vec<(String, Range)>,
}

impl Candidate {
    /// Which of its ranges a probe adds up, if any.
    pub fn free_sum(&self, probe: &Probe, fields: &Fields) -> Option<usize> {
        let Amount::Sum(field) = probe.amount else { return None };
        let index = self.ranges.iter().position(|(own, _)| own == fields.name(field));
        index.filter(|_| probe.selection.has(&self.record, fields))
    }
}

/// Each name with each choice of values for the fields that are read of it. The plainest are first.
pub(super) fn candidates(probes: &[Probe], fields: &Fields) -> Result<Vec<Candidate>> {
    let patterns = || probes.iter().flat_map(|probe| &probe.selection.patterns);
    let mut names: IndexSet<_> = patterns().filter_map(|pattern| pattern.name.clone()).collect();
    let unnamed = other(|name| names.contains(name));
    names.insert(unnamed.clone());
    let mut all = Vec::new();
    for name in names {
        let record = Record { names: vec![name.clone()], data: Vec::new() };
        let mut choices = vec![Candidate { record, ranges: Vec::new() }];
        for field in fields_read_of(&name, probes, fields) {
            within(all.len() + choices.len() * (fields.values[field].len() + 1), MOST_CANDIDATES)?;
            choices = choices.iter().flat_map(|own| extended(own, field, fields)).collect();
        }
        all.extend(choices);
    }
    // The letter that no probe counts should be `other`, and not some event without its data.
    let is_counted =
        |own: &Candidate| probes.iter().any(|probe| probe.selection.has(&own.record, fields));
    all.retain(|own| own.record.names[0] == unnamed || is_counted(own));
    // Only `*` tells an instant without events from one with `other`.
    all.push(Candidate { record: Record::default(), ranges: Vec::new() });
    Ok(all)
}

fn fields_read_of<'f>(name: &str, probes: &[Probe], fields: &'f Fields) -> Vec<&'f str> {
    let mut read = IndexSet::new();
    for Probe { selection, amount } in probes {
        let patterns = selection.patterns.iter();
        for pattern in patterns.filter(|own| own.name.as_ref().is_none_or(|own| own == name)) {
            read.extend(pattern.arguments.iter().map(|(field, _)| fields.name(field)));
            read.extend(selection.id.iter().map(|(field, _)| fields.name(field)));
            if let Amount::Numbers(field, _) | Amount::Sum(field) = amount {
                read.insert(fields.name(field));
            }
        }
    }
    let mut read = Vec::from_iter(read);
    // Fields by position are written in order.
    read.sort_by_key(|field| field.parse().unwrap_or(u64::MAX));
    read
}

/// The candidate without the field, and with each of its values.
fn extended(candidate: &Candidate, field: &str, fields: &Fields) -> Vec<Candidate> {
    let with = fields.values[field].iter().map(|value| {
        let mut longer = candidate.clone();
        longer.record.data.push((field.to_owned(), value.text.clone()));
        longer.ranges.extend(value.range.map(|range| (field.to_owned(), range)));
        longer
    });
    let without = [candidate.clone()].into_iter();
    // `select(other, 2)` reads better than `select("2" = 2)`.
    let is_by_position = field.parse::<u64>().is_ok();
    if is_by_position { with.chain(without).collect() } else { without.chain(with).collect() }
}

pub(super) fn within(count: usize, limit: usize) -> Result<()> {
    if count <= limit {
        return Ok(());
    }
    let cause = format!("the properties tell more than {MOST_LETTERS} different events apart");
    Err(Diagnostic::limit(cause).hint("list fewer values, or ask about fewer properties at once"))
}
