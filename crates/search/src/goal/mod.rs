//! The formula that a trace should satisfy, in a few operators that a search and a proof share.
//!
//! It is read at event instants only, and each option is already spelled out in it.

mod lower;
mod measures;
mod scales;

use indexmap::IndexSet;
use soloist_core::diagnostic::Result;
use soloist_core::{Formula, Signed};

use crate::data::{Alphabet, Fields};
use crate::space::Space;
pub use measures::admit;
pub use scales::Scales;

/// A node of a [`Goal`]. Equal nodes have one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(usize);

impl Id {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    True,
    /// A tally of the alphabet is above 0.
    Event(usize),
    Not(Id),
    And(Vec<Id>),
    Iff(Id, Id),
    Until(Until),
    /// As at the first event instant.
    AtStart(Id),
    /// The time is at least this.
    From(i128),
    Exceeds(Inequality),
    Peak(Peak),
    Mean(Mean),
}

/// `left U right`, or `left S right`. Both are strict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Until {
    pub reach: Reach,
    pub left: Id,
    pub right: Id,
}

/// The times from `nearest` to `farthest` ticks away, to one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reach {
    pub looks_ahead: bool,
    /// At least 1.
    pub nearest: i128,
    pub farthest: Option<i128>,
}

impl Reach {
    pub fn all(looks_ahead: bool) -> Self {
        Self { looks_ahead, nearest: 1, farthest: None }
    }
}

/// What an instant adds to a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Weight {
    Tally(usize),
    /// 1 if the node holds there.
    Instants(Id),
}

impl Weight {
    pub fn tally(self) -> Option<usize> {
        match self {
            Self::Tally(tally) => Some(tally),
            Self::Instants(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub weight: Weight,
    pub length: i128,
}

/// `Σ factor · window > limit`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub terms: Vec<(i128, Window)>,
    pub limit: i128,
    pub or_equal: bool,
}

/// Some step of the window has more than `limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Peak {
    pub window: Window,
    pub step: i128,
    pub limit: i128,
}

/// The window has a pair, and the average distance is above `limit`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mean {
    pub pairs: Vec<Pair>,
    pub length: i128,
    /// Its numerator and denominator.
    pub limit: (i128, i128),
    pub or_equal: bool,
}

/// The tallies of the starts and the ends of one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub start: usize,
    pub end: usize,
}

pub struct Goal {
    nodes: IndexSet<Node>,
    pub root: Id,
    pub alphabet: Alphabet,
    pub fields: Fields,
}

impl Goal {
    pub fn new(formula: &Formula, space: &Space) -> Result<Self> {
        let fields = Fields::of(formula, space)?;
        let mut lowering = lower::Lowering::new(space, &fields);
        let root = lowering.formula(formula)?;
        let (nodes, probes) = lowering.finish();
        let alphabet = Alphabet::new(&probes, &fields, space)?;
        Ok(Self { nodes, root, alphabet, fields })
    }

    pub fn node(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter()
    }

    /// Each window that it reads. The steps of a peak are windows too.
    pub fn windows(&self) -> impl Iterator<Item = Window> {
        self.nodes().flat_map(|node| match node {
            Node::Exceeds(inequality) => inequality.terms.iter().map(|term| term.1).collect(),
            Node::Peak(peak) => vec![peak.window, Window { length: peak.step, ..peak.window }],
            _ => Vec::new(),
        })
    }

    /// 0 if it has none.
    pub fn longest_window(&self) -> i128 {
        self.windows().map(|window| window.length).fold(self.longest_mean(), i128::max)
    }

    /// Of the windows of average distances. 0 if it has none.
    pub fn longest_mean(&self) -> i128 {
        self.means().map(|mean| mean.length).max().unwrap_or(0)
    }

    pub fn means(&self) -> impl Iterator<Item = &Mean> {
        self.nodes().filter_map(|node| if let Node::Mean(mean) = node { Some(mean) } else { None })
    }

    pub fn reaches(&self) -> impl Iterator<Item = Reach> {
        self.nodes().filter_map(|node| match node {
            Node::Until(until) => Some(until.reach),
            _ => None,
        })
    }

    /// By letter: whether it matters how often it occurs in an instant.
    pub fn counted_letters(&self) -> Vec<bool> {
        let mut tallies: Vec<_> = self.windows().filter_map(|own| own.weight.tally()).collect();
        let pairs = self.means().flat_map(|mean| &mean.pairs);
        tallies.extend(pairs.flat_map(|pair| [pair.start, pair.end]));
        let mut is_counted = vec![false; self.alphabet.letter_count()];
        let letters = tallies.into_iter().flat_map(|tally| &self.alphabet.tallies[tally].letters);
        letters.for_each(|&letter| is_counted[letter] = true);
        is_counted
    }

    /// Whether a limit on one weight may say something of the other.
    pub fn are_related(&self, one: Weight, other: Weight) -> bool {
        let Some((one, other)) = one.tally().zip(other.tally()) else { return true };
        let tallies = &self.alphabet.tallies;
        tallies[one].letters.iter().any(|letter| tallies[other].letters.contains(letter))
    }

    /// Whether it matters when the trace starts.
    pub fn reads_the_time(&self) -> bool {
        self.nodes().any(|node| matches!(node, Node::From(_)))
    }
}

/// A number as a numerator and a denominator. `None` past 128 bits.
pub fn fraction(number: Signed) -> Option<(i128, i128)> {
    Some((number.numerator()?, number.size().denominator().try_into().ok()?))
}
