//! What holds at each position: the events of a trace, then those that the solver picks.

use hashbrown::HashSet;

use super::alphabet::Alphabet;
use super::query::{Query, Section};
use super::term::{Family, Sort, Term};
use crate::cltl::{AtomId, System, Word};
use crate::time::Time;

/// `e`, or an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Letter {
    E,
    Atom(AtomId),
}

pub(super) struct Letters<'a> {
    word: Option<&'a Word>,
    /// The times of the positions whose letters the trace gives. They come first.
    given: Vec<Time>,
    /// For trace checking, where the trace is asserted and not filled in.
    variables: Option<Variables>,
    /// The events that may happen at the other positions.
    alphabet: Option<&'a Alphabet>,
    /// By position after the given ones, then by event of the alphabet.
    pub picked: Vec<Vec<Term>>,
}

struct Variables {
    /// `None` where every position is an event instant.
    e: Option<Family>,
    atoms: Vec<Family>,
    asserted: HashSet<Term>,
}

impl<'a> Letters<'a> {
    /// The trace as unit clauses: `e` and what occurs, and what does not once a formula reads it.
    pub fn asserted(query: &mut Query, system: &'a System, given: &[Time], with_e: bool) -> Self {
        let e = query.family("e", "the position is an event instant".to_owned());
        let atoms =
            system.atoms.iter().map(|atom| query.family(&atom.name(), format!("the event {atom}")));
        let (e, atoms) = (with_e.then_some(e), atoms.collect());
        let variables = Some(Variables { e, atoms, asserted: HashSet::new() });
        let word = system.word.as_deref();
        let mut letters =
            Self { word, given: given.to_vec(), variables, alphabet: None, picked: Vec::new() };
        (0..given.len()).for_each(|position| _ = letters.holds(query, Letter::E, position));
        for (word, atom) in word.iter().flat_map(|w| (0..system.atoms.len()).map(move |a| (w, a))) {
            for (instant, _) in word.instants(AtomId(atom)) {
                let position = given.partition_point(|&time| time < word.trace().times()[instant]);
                letters.holds(query, Letter::Atom(AtomId(atom)), position);
            }
        }
        letters
    }

    /// The system's own trace, if it has one, and then `count` positions with unknown events.
    pub fn unknown(
        query: &mut Query,
        system: &'a System,
        alphabet: &'a Alphabet,
        count: usize,
    ) -> Self {
        let word = system.word.as_deref();
        let given = word.map_or_else(Vec::new, |word| word.trace().times().to_vec());
        let mut picked = vec![Vec::new(); count];
        for event in &alphabet.events {
            let family = query.family(event, format!("the event {event}"));
            for (index, events) in picked.iter_mut().enumerate() {
                events.push(query.terms.variable(Sort::Bool, family, given.len() + index));
            }
        }
        Self { word, given, variables: None, alphabet: Some(alphabet), picked }
    }

    /// How often the trace has the letter at a position, unless the solver picks it.
    pub fn given(&self, letter: Letter, position: usize) -> Option<usize> {
        let (word, &time) = self.word.zip(self.given.get(position))?;
        Some(match letter {
            Letter::E => word.e(time).into(),
            Letter::Atom(atom) => word.occurrences(atom, time),
        })
    }

    pub fn holds(&mut self, query: &mut Query, letter: Letter, position: usize) -> Term {
        let Some(holds) = self.given(letter, position).map(|count| count > 0) else {
            return query.terms.or(self.matching(letter, position));
        };
        let Some(variables) = &mut self.variables else { return Term::truth(holds) };
        let family = match letter {
            Letter::E => variables.e,
            Letter::Atom(atom) => Some(variables.atoms[atom.0]),
        };
        let Some(family) = family else { return Term::TRUE };
        let variable = query.terms.variable(Sort::Bool, family, position);
        if variables.asserted.insert(variable) {
            let clause = query.terms.iff(variable, Term::truth(holds));
            query.assert(Section::Trace, clause);
        }
        variable
    }

    pub fn occurrences(&self, query: &mut Query, atom: AtomId, position: usize) -> Term {
        if let Some((word, &time)) = self.word.zip(self.given.get(position)) {
            return query.terms.int(word.amount(atom, time));
        }
        let events = self.matching(Letter::Atom(atom), position);
        let ones: Vec<_> = events.into_iter().map(|event| query.terms.indicator(event)).collect();
        query.terms.sum(ones)
    }

    /// The most pairs of `start` and `end` that can be waiting on reaching a position.
    pub fn most_waiting(&self, start: AtomId, end: AtomId, position: usize) -> usize {
        let given = self.word.iter().flat_map(|word| word.pair_instants(start, end));
        let given = given.fold(0, |sum, (_, starts, ends)| starts + if ends > 0 { 0 } else { sum });
        given + self.most_occurrences(start) * (position - self.given.len())
    }

    /// How many events at one unknown position can match an atom.
    pub fn most_occurrences(&self, atom: AtomId) -> usize {
        self.alphabet.map_or(0, |alphabet| alphabet.matches[atom.0].len())
    }

    /// The unknown events at a position that would make the letter hold.
    fn matching(&self, letter: Letter, position: usize) -> Vec<Term> {
        let events = &self.picked[position - self.given.len()];
        match (letter, self.alphabet) {
            (Letter::Atom(atom), Some(alphabet)) => {
                alphabet.matches[atom.0].iter().map(|&event| events[event]).collect()
            }
            _ => events.clone(),
        }
    }
}
