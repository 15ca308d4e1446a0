//! The occurrences of an event with variables, grouped by the values that they give them.

use super::keys::Keys;
use super::matches::Matches;
use super::matching::Matcher;
use super::values::{Value, ValueSet, extended, keys_of, same_text};
use crate::diagnostic::{Diagnostic, Result};
use crate::parallel;
use crate::trace::{Code, FieldId, Marks, Trace};

/// Two lists in one record give a key for each pair of their items. This is the limit over a trace.
const MAX_COMBINATIONS: usize = 10_000_000;
const WORTH_A_THREAD: usize = 10_000;

#[derive(Clone, Debug)]
pub(crate) struct Slices {
    fields: Vec<FieldId>,
    /// A code for each of `fields`. A key's number is that of its slice.
    keys: Keys,
    /// Where each slice starts in `matches`, and where the last ends.
    starts: Vec<u32>,
    matches: Matches<'static>,
}

impl Slices {
    /// Two passes over the trace serve every value: one counts each slice, and one fills it.
    pub fn new(matcher: &Matcher, trace: &Trace) -> Result<Self> {
        let (fields, marks) = (matcher.keyed_fields(), matcher.marks(trace));
        let mut keys = match *fields {
            [only] => Keys::of_field(only, trace),
            _ => Keys::of_width(fields.len()),
        };
        // Each slice's count stands two places on. Added up, filling then turns it into its end.
        let mut starts = vec![0; 2];
        for_each_key(&marks, fields, trace, |key, _| {
            let slice = keys.insert(key) as usize;
            starts.extend((slice + 2 == starts.len()).then_some(0));
            starts[slice + 2] += 1;
        })?;
        for slice in 1..starts.len() {
            starts[slice] += starts[slice - 1];
        }
        let count = starts.pop().unwrap_or(0) as usize;
        let fill = |ends: &mut [u32], takes_positions: bool| -> Result<Vec<u32>> {
            let mut filled = vec![0; count];
            for_each_key(&marks, fields, trace, |key, (position, occurrence)| {
                let slice = keys.number_of(key).expect("the first pass met every key");
                let end = &mut ends[slice as usize + 1];
                filled[*end as usize] = if takes_positions { position } else { occurrence } as u32;
                *end += 1;
            })?;
            Ok(filled)
        };
        // Filling waits for memory, so a long log gets a core for each array.
        let mut other_starts = starts.clone();
        let mut positions = || fill(&mut starts, true);
        let mut occurrences = || fill(&mut other_starts, false);
        let (positions, occurrences) = match count {
            ..WORTH_A_THREAD => (positions(), occurrences()),
            _ => parallel::join(positions, occurrences),
        };
        let matches = Matches { positions: positions?.into(), occurrences: occurrences?.into() };
        Ok(Self { fields: fields.to_vec(), keys, starts, matches })
    }

    /// Empty if the event matches nothing for want of a name or a field.
    pub fn fields(&self) -> &[FieldId] {
        &self.fields
    }

    pub fn keys(&self) -> impl Iterator<Item = &[Code]> {
        self.keys.iter()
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
        values: impl Iterator<Item = Value<'v>> + Clone,
    ) -> Matches<'_> {
        // The usual case needs no list of keys.
        if let ([field], Some(Value::Found(own, code))) = (&self.fields[..], values.clone().next())
        {
            let slice =
                same_text(trace, (own, code), *field).and_then(|code| self.keys.number_of(&[code]));
            return slice.map(|slice| self.slice(slice)).unwrap_or_default();
        }
        let keys = keys_of(trace, self.fields.iter().copied().zip(values));
        let slices = keys.iter().filter_map(|key| Some(self.slice(self.keys.number_of(key)?)));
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

/// Calls `visit` with each key of each match, and the match's position and occurrence.
#[inline(always)]
fn for_each_key(
    marks: &Marks,
    fields: &[FieldId],
    trace: &Trace,
    mut visit: impl FnMut(&[Code], (usize, usize)),
) -> Result<()> {
    if let [only] = *fields
        && let Some(cells) = trace.by_occurrence(only)
    {
        marks.iter().for_each(|found| visit(&[cells[found.1]], found));
        return Ok(());
    }
    let mut key = Vec::new();
    let mut combinations_left = MAX_COMBINATIONS;
    for (position, occurrence) in marks.iter() {
        let codes = match *fields {
            [only] => trace.codes(occurrence, only),
            _ => {
                key.clear();
                fields.iter().for_each(|&field| key.extend(trace.codes(occurrence, field)));
                &key
            }
        };
        if codes.len() == fields.len() {
            visit(codes, (position, occurrence));
        } else {
            let several = keys_of_lists(trace, occurrence, fields, &mut combinations_left)?;
            several.iter().for_each(|key| visit(key, (position, occurrence)));
        }
    }
    Ok(())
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
