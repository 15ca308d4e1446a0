//! The ω-word of a timed word: a letter for every time, with `e` at the event instants.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;
use std::sync::Arc;

use super::{Amount, Atom, AtomId, Weight};
use crate::diagnostic::Result;
use crate::problem::{Matcher, Matches, Numbers, Slices, Value};
use crate::syntax::ast::{Argument, Pattern};
use crate::time::Time;
use crate::trace::Trace;

/// Empty time is not stored, so the word costs no more than its trace.
#[derive(Clone, Debug)]
pub struct Word {
    trace: Arc<Trace>,
    /// By atom.
    letters: Vec<Letter>,
    /// Atoms that differ only in their values share one pass over the trace.
    slices: HashMap<Matcher, Slices>,
}

/// Where one atom is.
#[derive(Clone, Debug)]
struct Letter {
    /// With repeats.
    positions: Vec<u32>,
    /// What each adds, over this denominator. `None` if each adds 1.
    amounts: Option<(Vec<i128>, u128)>,
}

impl Word {
    pub(crate) fn new(trace: Arc<Trace>) -> Self {
        Self { trace, letters: Vec::new(), slices: HashMap::new() }
    }

    /// Adds the next atom.
    pub(crate) fn add_atom(&mut self, atom: &Atom) -> Result<()> {
        let each =
            atom.selector.patterns().map(|pattern| self.matches(pattern)).collect::<Result<_>>()?;
        let matches = Matches::any_of(each, &self.trace);
        let letter = match &atom.weight {
            None => Letter { positions: matches.positions.into_owned(), amounts: None },
            Some(weight) => self.weighed(&matches, weight)?,
        };
        self.letters.push(letter);
        Ok(())
    }

    fn matches(&mut self, pattern: &Pattern) -> Result<Matches<'static>> {
        let (mut with_any_values, mut values) = (pattern.clone(), Vec::new());
        for (field, argument) in &mut with_any_values.arguments {
            if let Argument::Value(value) = argument {
                values.push(value.clone());
                *argument = Argument::Variable(field.clone());
            }
        }
        let matcher = Matcher::new(&self.trace, &with_any_values);
        if values.is_empty() {
            return Ok(Matches::of(&matcher, &self.trace));
        }
        let slices = match self.slices.entry(matcher) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let slices = Slices::new(new.key(), &self.trace)?;
                new.insert(slices)
            }
        };
        let Matches { positions, occurrences } =
            slices.select(&self.trace, values.iter().map(Value::Written));
        Ok(Matches {
            positions: positions.into_owned().into(),
            occurrences: occurrences.into_owned().into(),
        })
    }

    fn weighed(&self, matches: &Matches, weight: &Weight) -> Result<Letter> {
        let numbers = Numbers::of(matches, self.trace.field(&weight.field), &self.trace)?;
        let numerators = numbers.numerators_in(0..numbers.positions.len()).collect();
        Ok(match weight.amount {
            Amount::Itself => Letter {
                positions: numbers.positions,
                amounts: Some((numerators, numbers.denominator)),
            },
            Amount::One => Letter { positions: numbers.positions, amounts: None },
            Amount::OneIf(relation, bound) => {
                let passing = (0..numbers.positions.len())
                    .filter(|&index| relation.accepts(numbers.get(index).cmp(&bound)));
                Letter {
                    positions: passing.map(|index| numbers.positions[index]).collect(),
                    amounts: None,
                }
            }
        })
    }

    pub fn trace(&self) -> &Arc<Trace> {
        &self.trace
    }

    pub fn e(&self, time: Time) -> bool {
        self.trace.position_of(time).is_some()
    }

    /// `(position, occurrences)` for each event instant that has the atom, in order.
    pub fn instants(&self, atom: AtomId) -> impl Iterator<Item = (usize, usize)> {
        self.letters[atom.0]
            .positions
            .chunk_by(|a, b| a == b)
            .map(|same| (same[0] as usize, same.len()))
    }

    /// How often the atom occurs at a time.
    pub fn occurrences(&self, atom: AtomId, time: Time) -> usize {
        self.at(atom, time).len()
    }

    /// What the atom adds to its counter at a time.
    pub(crate) fn amount(&self, atom: AtomId, time: Time) -> i128 {
        let here = self.at(atom, time);
        self.letters[atom.0]
            .amounts
            .as_ref()
            .map_or(here.len() as i128, |(amounts, _)| amounts[here].iter().sum())
    }

    /// Counters are whole, so that of a sum counts in units of one over this.
    pub(crate) fn denominator(&self, atom: AtomId) -> u128 {
        self.letters[atom.0].amounts.as_ref().map_or(1, |&(_, denominator)| denominator)
    }

    fn at(&self, atom: AtomId, time: Time) -> Range<usize> {
        let (positions, times) = (&self.letters[atom.0].positions, self.trace.times());
        let first = positions.partition_point(|&position| times[position as usize] < time);
        first
            ..first
                + positions[first..].partition_point(|&position| times[position as usize] == time)
    }

    /// `(position, starts, ends)` for each event instant that has either atom, in order.
    pub(crate) fn pair_instants(
        &self,
        start: AtomId,
        end: AtomId,
    ) -> impl Iterator<Item = (usize, usize, usize)> {
        let (mut starts, mut ends) =
            (self.instants(start).peekable(), self.instants(end).peekable());
        std::iter::from_fn(move || {
            let position = [starts.peek(), ends.peek()].into_iter().flatten().min()?.0;
            let here = |&(other, _): &(usize, usize)| other == position;
            let count = |found: Option<(usize, usize)>| found.map_or(0, |(_, count)| count);
            Some((position, count(starts.next_if(here)), count(ends.next_if(here))))
        })
    }

    /// The first position at which the atom occurs more than once.
    pub(crate) fn first_repeat(&self, atom: AtomId) -> Option<usize> {
        self.instants(atom).find(|&(_, count)| count > 1).map(|(position, _)| position)
    }

    /// The first position at which the two stop going `p q p q …`, and what happens there.
    /// One of each in an instant, with nothing waiting, is a whole pair: axiom A9 covers it.
    pub(crate) fn first_irregularity(
        &self,
        start: AtomId,
        end: AtomId,
    ) -> Option<(usize, &'static str)> {
        let mut waiting = false;
        self.pair_instants(start, end).find_map(|(position, starts, ends)| {
            let irregularity = match (waiting, starts, ends) {
                (false, 1, 0 | 1) | (true, 0, 1) => None,
                (false, 0, 1) => Some("an end comes with no start waiting"),
                (true, 1, 0) => Some("a start comes while another is waiting"),
                (true, 1, 1) => Some("one pair ends and the next starts in the same instant"),
                _ => Some("an event occurs more than once in the instant"),
            };
            waiting = starts > ends;
            irregularity.map(|what| (position, what))
        })
    }
}
