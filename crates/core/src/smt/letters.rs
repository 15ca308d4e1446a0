//! What holds at each position, as the trace gives it.

use hashbrown::HashSet;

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
    word: &'a Word,
    /// By position.
    times: Vec<Time>,
    /// `None` where every position is an event instant.
    e: Option<Family>,
    atoms: Vec<Family>,
    asserted: HashSet<Term>,
}

impl<'a> Letters<'a> {
    /// The trace as unit clauses: `e` and what occurs, and what does not once a formula reads it.
    pub fn asserted(query: &mut Query, system: &'a System, times: &[Time], with_e: bool) -> Self {
        let e = query.family("e", "the position is an event instant".to_owned());
        let atoms =
            system.atoms.iter().map(|atom| query.family(&atom.name(), format!("the event {atom}")));
        let (e, atoms) = (with_e.then_some(e), atoms.collect());
        let word = system.word.as_deref().expect("a check has a trace");
        let mut letters = Self { word, times: times.to_vec(), e, atoms, asserted: HashSet::new() };
        (0..times.len()).for_each(|position| _ = letters.holds(query, Letter::E, position));
        for atom in (0..system.atoms.len()).map(AtomId) {
            for (instant, _) in word.instants(atom) {
                let position = times.partition_point(|&time| time < word.trace().times()[instant]);
                letters.holds(query, Letter::Atom(atom), position);
            }
        }
        letters
    }

    /// How often the trace has the letter at a position.
    pub fn given(&self, letter: Letter, position: usize) -> usize {
        match letter {
            Letter::E => self.word.e(self.times[position]).into(),
            Letter::Atom(atom) => self.word.occurrences(atom, self.times[position]),
        }
    }

    pub fn holds(&mut self, query: &mut Query, letter: Letter, position: usize) -> Term {
        let family = match letter {
            Letter::E => self.e,
            Letter::Atom(atom) => Some(self.atoms[atom.0]),
        };
        let Some(family) = family else { return Term::TRUE };
        let variable = query.terms.variable(Sort::Bool, family, position);
        if self.asserted.insert(variable) {
            let clause = query.terms.iff(variable, Term::truth(self.given(letter, position) > 0));
            query.assert(Section::Trace, clause);
        }
        variable
    }

    /// What the atom's counter gains at a position.
    pub fn amount(&self, atom: AtomId, position: usize) -> i128 {
        self.word.amount(atom, self.times[position])
    }
}
