//! Joins the verdicts of all values into that of their quantifier.
//!
//! Most values agree with the quantifier's default nearly everywhere, so only exceptions are kept.

use std::collections::BTreeMap;
use std::ops::Range;

use super::domain::Member;
use super::heading::Direction;
use super::plan::Connective;
use super::verdict::{Stretch, Verdict, Verdicts};

/// Instants at which one value's verdict is not, or not always, the default.
pub(super) struct Exception {
    pub member: Member,
    pub positions: Range<u32>,
    pub verdict: Verdict,
}

pub(super) struct Merged {
    /// The whole trace, in order.
    pub pieces: Vec<(Range<usize>, Verdict)>,
    /// By value, then by position.
    pub exceptions: Vec<Exception>,
}

impl Merged {
    /// The default is true for `forall`, and false for `exists`.
    pub fn new(exceptions: Vec<Exception>, default: bool, verdicts: &Verdicts) -> Self {
        let mut edges = Vec::new();
        for Exception { positions, verdict, .. } in &exceptions {
            edges.extend([(positions.start, *verdict, 1), (positions.end, *verdict, -1)]);
        }
        edges.sort_unstable_by_key(|&(position, ..)| position);

        let connective = if default { Connective::And } else { Connective::Or };
        let join = |all, one: &Verdict| verdicts.combine(connective, all, *one);
        // How many values have each verdict here.
        let mut in_force = BTreeMap::<Verdict, i32>::new();
        let (mut pieces, mut start, mut current) = (Vec::new(), 0, Verdict::Constant(default));
        for here in edges.chunk_by(|a, b| a.0 == b.0) {
            for &(_, verdict, change) in here {
                *in_force.entry(verdict).or_default() += change;
            }
            in_force.retain(|_, count| *count > 0);
            let verdict = in_force.keys().fold(Verdict::Constant(default), join);
            if verdict != current {
                let position = here[0].0 as usize;
                pieces.push((start..position, current));
                (start, current) = (position, verdict);
            }
        }
        pieces.push((start..verdicts.len(), current));
        pieces.retain(|(positions, _)| !positions.is_empty());
        Self { pieces, exceptions }
    }

    pub fn stretch(&self, position: usize, direction: Direction) -> Stretch {
        let index = self.pieces.partition_point(|(positions, _)| positions.end <= position);
        let (positions, verdict) = &self.pieces[index];
        let limit = match direction {
            Direction::Later => positions.end - 1,
            Direction::Earlier => positions.start,
        };
        Stretch { verdict: *verdict, limit }
    }
}
