//! The ω-word of a timed word: a letter for every time, with `e` at the event instants.

use std::collections::HashMap;
use std::sync::Arc;

use super::AtomId;
use crate::problem::{Matcher, Slices};
use crate::syntax::ast::{Argument, Pattern};
use crate::time::Time;
use crate::trace::Trace;

/// Empty time is not stored, so the word costs no more than its trace.
#[derive(Clone, Debug)]
pub struct Word {
    trace: Arc<Trace>,
    /// By atom: the positions of its occurrences, with repeats.
    positions: Vec<Vec<u32>>,
    /// By name and fields, so that atoms which differ only in their values share one pass.
    slices: HashMap<(String, Vec<String>), Slices>,
}

impl Word {
    pub(crate) fn new(trace: Arc<Trace>) -> Self {
        Self { trace, positions: Vec::new(), slices: HashMap::new() }
    }

    /// Adds the next atom, whose arguments are all values.
    pub(crate) fn add_atom(&mut self, atom: &Pattern) {
        let trace = &self.trace;
        if atom.arguments.is_empty() {
            return self.positions.push(Matcher::new(trace, atom, &[]).positions(trace));
        }
        let fields = atom.arguments.iter().map(|(field, _)| field.clone()).collect();
        let slices =
            self.slices.entry((atom.name.clone(), fields)).or_insert_with_key(|(name, fields)| {
                let variables: Vec<_> = (0..fields.len()).map(|place| place.to_string()).collect();
                let arguments = fields
                    .iter()
                    .cloned()
                    .zip(variables.iter().cloned().map(Argument::Variable))
                    .collect();
                let variables: Vec<_> = variables.iter().map(String::as_str).collect();
                Slices::new(
                    &Matcher::new(trace, &Pattern { name: name.clone(), arguments }, &variables),
                    trace,
                )
            });
        let value = |(_, argument): &(String, Argument)| match argument {
            Argument::Value(text) => trace.value(text),
            _ => None,
        };
        let key: Option<Vec<_>> = atom.arguments.iter().map(value).collect();
        let slice = key.and_then(|key| slices.index_of(&key));
        self.positions.push(slice.map_or_else(Vec::new, |slice| slices.positions(slice).to_vec()));
    }

    pub fn trace(&self) -> &Arc<Trace> {
        &self.trace
    }

    pub fn e(&self, time: Time) -> bool {
        self.trace.position_of(time).is_some()
    }

    /// `(position, occurrences)` for each event instant that has the atom, in order.
    pub fn instants(&self, atom: AtomId) -> impl Iterator<Item = (usize, usize)> {
        self.positions[atom.0].chunk_by(|a, b| a == b).map(|same| (same[0] as usize, same.len()))
    }

    /// How often the atom occurs at a time.
    pub fn occurrences(&self, atom: AtomId, time: Time) -> usize {
        let (positions, times) = (&self.positions[atom.0], self.trace.times());
        let first = positions.partition_point(|&position| times[position as usize] < time);
        positions[first..].partition_point(|&position| times[position as usize] == time)
    }

    /// `(position, starts, ends)` for each event instant that has either atom, in order.
    pub fn pair_instants(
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
    pub fn first_repeat(&self, atom: AtomId) -> Option<usize> {
        self.instants(atom).find(|&(_, count)| count > 1).map(|(position, _)| position)
    }

    /// The first position at which the two stop going `p q p q …`, and what happens there.
    /// One of each in an instant, with nothing waiting, is a whole pair: axiom A9 covers it.
    pub fn first_irregularity(&self, start: AtomId, end: AtomId) -> Option<(usize, &'static str)> {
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
