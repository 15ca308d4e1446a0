//! On an open log each formula is two formulas, "surely" and "possibly", each with two values.
//!
//! This says what those two are. Each engine builds and evaluates them in its own way.

use std::ops::Index;

use crate::measure::{Counted, InTicks, Operand};
use crate::number::Relation;
use crate::options::{Open, Options, Warmup};
use crate::time::{Ticks, Time};
use crate::trace::Trace;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Side {
    /// True, whatever the log does not show.
    Surely,
    /// True or undecided. A violation is where this fails.
    #[default]
    Possibly,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Surely => Self::Possibly,
            Self::Possibly => Self::Surely,
        }
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Surely => "surely",
            Self::Possibly => "possibly",
        }
    }

    /// The side on which an undecided witness can give an operator this verdict.
    pub(crate) fn reaching(verdict: bool) -> Self {
        if verdict { Self::Possibly } else { Self::Surely }
    }
}

/// Something for each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sides<T> {
    pub surely: T,
    pub possibly: T,
}

impl<T: Copy + PartialEq> Sides<T> {
    pub fn both(own: T) -> Self {
        Self { surely: own, possibly: own }
    }

    pub fn new(side: Side, own: T, other: T) -> Self {
        match side {
            Side::Surely => Self { surely: own, possibly: other },
            Side::Possibly => Self { surely: other, possibly: own },
        }
    }

    pub fn agree(self) -> bool {
        self.surely == self.possibly
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Surely => &self.surely,
            Side::Possibly => &self.possibly,
        }
    }
}

impl<Event: Copy, Formula: Copy> Counted<Event, Sides<Formula>> {
    pub(crate) fn on_side(self, side: Side) -> Counted<Event, Formula> {
        match self {
            Self::Occurrences(event) => Counted::Occurrences(event),
            Self::Instants(sides) => Counted::Instants(sides[side]),
        }
    }
}

/// One side of an aggregate, or a condition on the time, in parts that need no third value.
#[derive(Clone, Debug)]
pub(crate) enum Recipe {
    /// `t` is less than this, which may be past 64 bits.
    Before(u128),
    Not(Box<Recipe>),
    And(Vec<Recipe>),
    Or(Vec<Recipe>),
    /// The aggregate with this relation and [`SEEN`]. It counts this side of any formula.
    Seen(Side, Relation),
    /// No formula that it counts is undecided in that count's window.
    Exact,
}

/// The options that judge just what the log shows.
pub(crate) const SEEN: Options = Options { warmup: Warmup::Partial, empty: false };

/// Where a log starts and ends, and which of those are open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edges {
    pub open: Open,
    pub first: Time,
    pub last: Time,
}

impl Edges {
    pub fn of(trace: &Trace, open: Open) -> Self {
        Self { open, first: trace.first_time(), last: trace.last_time() }
    }

    /// The times from which an operator looks past an open edge. `None` if that edge is closed.
    pub fn passed(self, looks_ahead: bool, reach: Option<Ticks>) -> Option<Recipe> {
        let reach = reach.map_or(1 << u64::BITS, |reach| u128::from(reach.0));
        if looks_ahead {
            let first_to_pass = (u128::from(self.last.0) + 1).saturating_sub(reach);
            self.open.at_end().then(|| Recipe::Before(first_to_pass).negated())
        } else {
            self.open.at_start().then(|| Recipe::Before(u128::from(self.first.0) + reach))
        }
    }

    pub fn aggregate<E, F, P, V>(
        self,
        aggregate: &InTicks<Counted<E, F>, P, V>,
        warmup: Warmup,
        side: Side,
    ) -> Recipe {
        // What is possible is what is not surely otherwise.
        let judged = match side {
            Side::Surely => self.surely(aggregate, aggregate.relation),
            Side::Possibly => self.surely(aggregate, aggregate.relation.negated()).negated(),
        };
        let short = Recipe::Before(aggregate.window.0.into());
        match warmup {
            _ if self.open.at_start() => judged,
            Warmup::Partial => judged,
            Warmup::False => Recipe::And(vec![short.negated(), judged]),
            Warmup::True => Recipe::Or(vec![short, judged]),
        }
    }

    fn surely<E, F, P, V>(
        self,
        aggregate: &InTicks<Counted<E, F>, P, V>,
        relation: Relation,
    ) -> Recipe {
        let full = self.passed(false, Some(aggregate.window)).map(Recipe::negated);
        let if_full = |parts: Vec<Recipe>| Recipe::And(full.iter().cloned().chain(parts).collect());
        let least = |relation| Recipe::Seen(Side::Surely, relation);
        if !aggregate.measure.only_grows() {
            let exact = aggregate
                .measure
                .operands()
                .iter()
                .any(|operand| matches!(operand, Operand::Counted(Counted::Instants(_))))
                .then_some(Recipe::Exact);
            return if_full(exact.into_iter().chain([least(relation)]).collect());
        }
        let most = |relation| if_full(vec![Recipe::Seen(Side::Possibly, relation)]);
        match relation {
            Relation::Less | Relation::AtMost => most(relation),
            Relation::Greater | Relation::AtLeast => least(relation),
            Relation::Equal => Recipe::And(vec![least(Relation::AtLeast), most(Relation::AtMost)]),
            Relation::Unequal => Recipe::Or(vec![least(Relation::Greater), most(Relation::Less)]),
        }
    }
}

impl Recipe {
    pub fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }
}
