//! A formula together with its counters and their axioms.

use std::sync::Arc;

use super::atom::Atom;
use super::formula::{AtomId, Cltl, CounterId, Id};
use super::word::Word;
use crate::graph::Graph;
use crate::math::Math;
use crate::rules::Rule;

#[derive(Clone, Debug)]
pub struct Counter {
    /// Unique: `c_p`, `g_p_q`, …. It holds the user's text.
    pub name: String,
    pub math: Math,
    /// An index into the families of its system.
    pub(crate) family: usize,
}

/// What an occurrence counter counts.
pub type Counted = crate::measure::Counted<AtomId, Id>;

/// The counters of one `(p, q)`.
#[derive(Clone, Copy, Debug)]
pub struct PairCounters {
    pub start: AtomId,
    pub end: AtomId,
    pub g: CounterId,
    pub h: CounterId,
    pub s: CounterId,
    pub a: CounterId,
    pub lookahead: Lookahead,
}

/// The counters whose values come from the next `q`. After the last `q` they are free.
#[derive(Clone, Copy, Debug)]
pub enum Lookahead {
    /// The paper's, for pairs that alternate.
    Alternating {
        b: CounterId,
    },
    General {
        r: CounterId,
        f: CounterId,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Count { counted: Counted },
    Pair(PairCounters),
}

/// Counters that are defined together, and the axioms that define them, each read at time 0.
#[derive(Clone, Debug)]
pub struct Family {
    pub kind: Kind,
    pub axioms: Vec<(Rule, Id)>,
}

/// A translated formula with its counters and their axioms.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub(crate) graph: Graph<Cltl>,
    pub(crate) atoms: Vec<Atom>,
    pub counters: Vec<Counter>,
    /// A family that counts a formula comes after the families which that formula reads.
    pub(crate) families: Vec<Family>,
    /// The ω-word of the trace, if there is a trace.
    pub(crate) word: Option<Arc<Word>>,
}

impl System {
    /// How many nodes it has.
    pub fn size(&self) -> usize {
        self.graph.size()
    }

    pub fn axioms(&self) -> impl Iterator<Item = (Rule, Id)> {
        self.families.iter().flat_map(|family| family.axioms.iter().copied())
    }

    /// How many nodes read each node, counting from `roots`; 0 for those that they do not reach.
    pub(crate) fn uses(&self, roots: impl IntoIterator<Item = Id>) -> Vec<usize> {
        let mut uses = vec![0; self.graph.size()];
        roots.into_iter().for_each(|root| uses[root.index()] += 1);
        for (id, node) in self.graph.iter().rev() {
            if uses[id.index()] > 0 {
                node.operands().into_iter().for_each(|operand| uses[operand.index()] += 1);
            }
        }
        uses
    }
}
