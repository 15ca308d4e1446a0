//! The occurrences of an event with variables, grouped by the values that they give them.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::matching::Matcher;
use super::values::{Value, ValueSet, extended, keys_of, same_text};
use crate::diagnostic::{Diagnostic, Result};
use crate::trace::{Code, FieldId, Trace};

/// Two lists in one record give a key for each pair of their items. This is the limit over a trace.
const MAX_COMBINATIONS: usize = 10_000_000;

/// Some occurrences in order, and the position of each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matches<'a> {
    pub positions: Cow<'a, [u32]>,
    pub occurrences: Cow<'a, [u32]>,
}

/// Flat arrays, as a log may have millions of keys. A key is a code for each of `fields`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slices {
    fields: Vec<FieldId>,
    /// By slice, in order of first appearance.
    keys: Vec<Code>,
    /// Where each slice starts in `matches`, and where the last ends.
    starts: Vec<u32>,
    matches: Matches<'static>,
    table: HashTable<u32>,
    hasher: RandomState,
}

struct Member {
    slice: u32,
    position: u32,
    occurrence: u32,
}

impl Slices {
    /// One pass over the trace serves every value.
    pub fn new(matcher: &Matcher, trace: &Trace) -> Result<Self> {
        let fields = matcher.keyed_fields();
        let mut slices = Self { fields: fields.to_vec(), ..Self::default() };
        let (mut members, mut key) = (Vec::new(), Vec::new());
        let mut combinations_left = MAX_COMBINATIONS;
        matcher.occurrences(trace).try_for_each(|(position, occurrence)| {
            let mut join = |key: &[Code]| {
                let slice = slices.index_of(key).unwrap_or_else(|| slices.add(key));
                members.push(Member {
                    slice,
                    position: position as u32,
                    occurrence: occurrence as u32,
                });
            };
            key.clear();
            fields.iter().for_each(|&field| key.extend(trace.codes(occurrence, field)));
            if key.len() == fields.len() {
                join(&key);
            } else {
                let keys = keys_of_lists(trace, occurrence, fields, &mut combinations_left)?;
                keys.iter().for_each(|key| join(key));
            }
            Ok(())
        })?;
        slices.group(members);
        Ok(slices)
    }

    fn add(&mut self, key: &[Code]) -> u32 {
        let slice = self.table.len() as u32;
        self.keys.extend(key);
        let hash = |&slice: &u32| {
            self.hasher.hash_one(&self.keys[slice as usize * key.len()..][..key.len()])
        };
        self.table.insert_unique(hash(&slice), slice, hash);
        slice
    }

    /// A counting sort: each count becomes an end, and filling backwards makes it a start.
    fn group(&mut self, members: Vec<Member>) {
        self.starts = vec![0; self.table.len() + 1];
        members.iter().for_each(|member| self.starts[member.slice as usize] += 1);
        for slice in 1..self.starts.len() {
            self.starts[slice] += self.starts[slice - 1];
        }
        let (mut positions, mut occurrences) = (vec![0; members.len()], vec![0; members.len()]);
        for member in members.into_iter().rev() {
            let start = &mut self.starts[member.slice as usize];
            *start -= 1;
            positions[*start as usize] = member.position;
            occurrences[*start as usize] = member.occurrence;
        }
        self.matches = Matches { positions: positions.into(), occurrences: occurrences.into() };
    }

    /// Empty if the event matches nothing for want of a name or a field.
    pub fn fields(&self) -> &[FieldId] {
        &self.fields
    }

    fn key(&self, slice: u32) -> &[Code] {
        &self.keys[slice as usize * self.fields.len()..][..self.fields.len()]
    }

    pub fn keys(&self) -> impl Iterator<Item = &[Code]> {
        (0..self.table.len() as u32).map(|slice| self.key(slice))
    }

    #[inline]
    fn index_of(&self, key: &[Code]) -> Option<u32> {
        let is_key = |&slice: &u32| self.key(slice).iter().eq(key);
        self.table.find(self.hasher.hash_one(key), is_key).copied()
    }

    fn slice(&self, slice: u32) -> Matches<'_> {
        let range = self.starts[slice as usize] as usize..self.starts[slice as usize + 1] as usize;
        Matches {
            positions: self.matches.positions[range.clone()].into(),
            occurrences: self.matches.occurrences[range].into(),
        }
    }

    /// The occurrences that have these values, one for each of [`Self::fields`].
    pub fn select<'v>(
        &self,
        trace: &Trace,
        values: impl Iterator<Item = Value<'v>>,
    ) -> Matches<'_> {
        let keys = keys_of(trace, self.fields.iter().copied().zip(values));
        let slices = keys.iter().filter_map(|key| Some(self.slice(self.index_of(key)?)));
        slices.reduce(Matches::union).unwrap_or_default()
    }

    /// Adds the values that `variable` takes here. `variables` names the one in each field.
    pub fn add_values<V: PartialEq>(
        &self,
        trace: &Trace,
        variables: &[V],
        variable: &V,
        values: &mut ValueSet,
    ) {
        let first_place = |variable: &V| variables.iter().position(|other| other == variable);
        let Some(own) = first_place(variable) else { return };
        let first_places: Vec<_> = variables.iter().filter_map(first_place).collect();
        for key in self.keys() {
            // A variable that stands in two fields needs one text in both.
            let agrees = |(place, &first): (usize, &usize)| {
                let text = (self.fields[first], key[first]);
                same_text(trace, text, self.fields[place]) == Some(key[place])
            };
            if first_places.iter().enumerate().all(agrees) {
                values.insert(trace, self.fields[own], key[own]);
            }
        }
    }
}

/// The different keys of an occurrence that has a list in some of these fields.
fn keys_of_lists(
    trace: &Trace,
    occurrence: usize,
    fields: &[FieldId],
    combinations_left: &mut usize,
) -> Result<Vec<Vec<Code>>> {
    let mut keys = vec![Vec::new()];
    for &field in fields {
        let mut items = trace.codes(occurrence, field).to_vec();
        items.sort_unstable();
        items.dedup();
        let combinations = (keys.len() - 1).saturating_mul(items.len() - 1);
        *combinations_left = combinations_left.checked_sub(combinations).ok_or_else(|| {
            let cause = format!(
                "the lists in the log make more than {MAX_COMBINATIONS} combinations of values"
            );
            Diagnostic::limit(cause)
                .hint("give an event a variable in only one field that has lists")
        })?;
        keys = extended(keys, &items);
    }
    Ok(keys)
}

impl Matches<'_> {
    /// Each position with its occurrence.
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        self.positions.iter().copied().zip(self.occurrences.iter().copied())
    }

    /// An occurrence in both, as `[1, 1.0]` is, counts once.
    fn union(self, other: Self) -> Self {
        let mut pairs: Vec<_> = self.iter().chain(other.iter()).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let (positions, occurrences): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        Self { positions: positions.into(), occurrences: occurrences.into() }
    }
}
