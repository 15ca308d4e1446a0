//! The letters, and what each probe makes of them and of the prefix.
//!
//! An instant is a row of numbers, its *columns*: how often each letter occurs, and then the
//! total of each value that a search chooses freely. Every probe is a weighted sum of those.

use indexmap::{IndexMap, IndexSet};
use soloist_core::diagnostic::Result;
use soloist_core::{Signed, Trace};

use super::candidates::{MOST_LETTERS, candidates, within};
use super::fields::Fields;
use super::probe::Probe;
use super::record::Record;
use super::too_many_digits;
use super::values::Range;
use crate::space::Space;

pub struct Alphabet {
    letters: Vec<Record>,
    pub totals: Vec<Total>,
    /// By probe.
    pub tallies: Vec<Tally>,
    /// Whether each record of the prefix fares as some letter does. One with a list may not.
    pub spells_the_prefix: bool,
    scale: i128,
}

/// The sum of one field over a letter's occurrences.
pub struct Total {
    pub letter: usize,
    field: String,
    pub range: Range,
}

#[derive(Default)]
pub struct Tally {
    /// Each column that it reads, with its factor.
    pub factors: Vec<(usize, i128)>,
    /// The letters that add to it.
    pub letters: Vec<usize>,
    pub is_sum: bool,
    /// By position of the prefix.
    pub given: Vec<i128>,
}

impl Alphabet {
    pub fn new(probes: &[Probe], fields: &Fields, space: &Space) -> Result<Self> {
        let mut by_outcome = IndexMap::new();
        for candidate in candidates(probes, fields)? {
            let free_sums: Vec<_> =
                probes.iter().map(|own| candidate.free_sum(own, fields)).collect();
            by_outcome
                .entry((amounts(probes, &candidate.record, fields)?, free_sums))
                .or_insert(candidate);
            within(by_outcome.len(), MOST_LETTERS)?;
        }

        let mut alphabet = Self {
            letters: by_outcome.values().map(|own| own.record.clone()).collect(),
            totals: Vec::new(),
            tallies: probes
                .iter()
                .map(|own| Tally { is_sum: own.is_sum(), ..Tally::default() })
                .collect(),
            spells_the_prefix: true,
            scale: fields.scale,
        };
        for (letter, ((amounts, free_sums), candidate)) in by_outcome.iter().enumerate() {
            for (probe, (&amount, free_sum)) in amounts.iter().zip(free_sums).enumerate() {
                let factor = match *free_sum {
                    Some(index) => (alphabet.total_column(letter, &candidate.ranges[index]), 1),
                    None if amount != 0 => (letter, amount),
                    None => continue,
                };
                alphabet.tallies[probe].factors.push(factor);
                alphabet.tallies[probe].letters.push(letter);
            }
        }

        if let Some(prefix) = &space.prefix {
            let outcomes: Vec<_> = by_outcome.into_keys().map(|key| key.0).collect();
            alphabet.add_prefix(prefix, probes, fields, &outcomes)?;
        }
        Ok(alphabet)
    }

    /// `outcomes` has each probe's amount for each letter.
    fn add_prefix(
        &mut self,
        prefix: &Trace,
        probes: &[Probe],
        fields: &Fields,
        outcomes: &[Vec<i128>],
    ) -> Result<()> {
        // A letter stands for any sum in its range. Only a list, or a value that the letters
        // leave out, could have the other amounts of a letter and a sum outside that range.
        let but_sums = |amounts: &[i128]| -> Vec<i128> {
            let counts = probes.iter().zip(amounts).filter(|own| !own.0.is_sum());
            counts.map(|own| *own.1).collect()
        };
        let spelled: IndexSet<_> = outcomes.iter().map(|amounts| but_sums(amounts)).collect();
        let has_sums = probes.iter().any(Probe::is_sum);
        for position in 0..prefix.times().len() {
            self.tallies.iter_mut().for_each(|tally| tally.given.push(0));
            for record in Record::all_at(prefix, position) {
                let amounts = amounts(probes, &record, fields)?;
                let may_be_outside =
                    has_sums && (record.has_a_list() || !fields.limited.is_empty());
                self.spells_the_prefix &= spelled.contains(&but_sums(&amounts)) && !may_be_outside;
                for (tally, amount) in self.tallies.iter_mut().zip(amounts) {
                    let sum = tally.given[position].checked_add(amount);
                    tally.given[position] = sum.ok_or_else(too_many_digits)?;
                }
            }
        }
        Ok(())
    }

    pub fn letter_count(&self) -> usize {
        self.letters.len()
    }

    pub fn column_count(&self) -> usize {
        self.letters.len() + self.totals.len()
    }

    fn total_column(&mut self, letter: usize, (field, range): &(String, Range)) -> usize {
        let known = self.totals.iter().position(|own| own.letter == letter && own.field == *field);
        let index = known.unwrap_or_else(|| {
            self.totals.push(Total { letter, field: field.clone(), range: *range });
            self.totals.len() - 1
        });
        self.letters.len() + index
    }

    /// The letter as an event of the `@time` format, with a sample for each free value.
    pub fn written(&self, letter: usize) -> Result<String> {
        self.letters[letter].written()
    }

    /// The first letter that no probe counts.
    pub fn idle_letter(&self) -> Option<usize> {
        (0..self.letters.len())
            .find(|letter| !self.tallies.iter().any(|tally| tally.letters.contains(letter)))
    }

    /// The events of an instant, each with how often it occurs. A total is shared out evenly.
    pub fn events(&self, columns: &[i128]) -> Result<Vec<(String, usize)>> {
        let (counts, sums) = columns.split_at(self.letters.len());
        let mut events = Vec::new();
        for (letter, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let totals = || self.totals.iter().zip(sums).filter(|(own, _)| own.letter == letter);
            // The first `sum % count` occurrences get one step more.
            let mut ends: Vec<_> = totals().map(|(_, sum)| sum.rem_euclid(count)).collect();
            ends.extend([0, count]);
            ends.sort();
            ends.dedup();
            for run in ends.windows(2) {
                let mut record = self.letters[letter].clone();
                for (total, sum) in totals() {
                    let share = sum.div_euclid(count) + i128::from(run[0] < sum.rem_euclid(count));
                    let data = record.data.iter_mut().filter(|datum| datum.0 == total.field);
                    data.for_each(|datum| {
                        datum.1 = Signed::new(share, self.scale as u128).to_string()
                    });
                }
                events.push((record.written()?, (run[1] - run[0]) as usize));
            }
        }
        Ok(events)
    }
}

fn amounts(probes: &[Probe], record: &Record, fields: &Fields) -> Result<Vec<i128>> {
    probes.iter().map(|probe| probe.amount_of(record, fields)).collect()
}
