//! What a search needs of a solver. Z3 is one, and the page has another.

use soloist_api::SolveReply;
use soloist_core::smt::Query;

use crate::constraints::Constraints;

/// How hard to try. It counts a solver's steps and not time, so a busy machine gives the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort(pub u32);

impl Effort {
    /// Enough for most questions, and about a tenth of a second.
    pub const FIRST: Self = Self(1);

    pub(crate) fn next(self) -> Self {
        Self(self.0.saturating_mul(4))
    }
}

/// Steps, weighed so that each takes about a microsecond on an idle machine.
pub type Work = u64;

pub enum Answer {
    /// The value of each observed term; truth is 1.
    Sat(Vec<i128>),
    Unsat,
    GaveUp,
}

/// Linear constraints on integers, with the terms to read back.
#[derive(Clone, Copy)]
pub struct Puzzle<'a>(pub(crate) &'a Constraints);

impl<'a> Puzzle<'a> {
    pub fn query(self) -> &'a Query {
        &self.0.query
    }
}

pub trait Oracle {
    fn ask(&mut self, puzzle: Puzzle, effort: Effort) -> Answer;

    /// All the work so far: its own, and what it was charged.
    fn work(&self) -> Work;

    fn charge(&mut self, work: Work);

    /// Whether it can reason about variables that have no greatest value. Proofs for any length need that.
    fn is_unbounded(&self) -> bool;

    /// Why it will answer no more, once that is so.
    fn why_exhausted(&self) -> Option<String>;

    /// Hears a phrase each time the search starts on something.
    fn report(&mut self, phrase: String);

    /// Can have a reply that is right, in case there is no time to improve on it.
    fn offer(&mut self, _reply: &dyn Fn() -> Option<SolveReply>) {}
}
