//! What an aggregate measures. Every stage uses this one enum, with its own types inside.
//!
//! No match on it has a wildcard arm, so a new measure stops the compiler wherever it needs code.
#![deny(clippy::wildcard_enum_match_arm)]

use crate::number::{Ratio, Relation};
use crate::time::Ticks;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure<Length, Counted, Paired> {
    /// 𝔆
    Count(Counted),
    /// 𝔘, with its step
    Average(Length, Counted),
    /// 𝔐, with its step
    Maximum(Length, Counted),
    /// 𝔇
    Distance(Paired),
}

/// A measure without its arguments: the operator that names it.
pub type MeasureKind = Measure<(), (), ()>;

/// A measure over a window, compared with a bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Aggregate<Length, Bound, Counted, Paired> {
    /// `K`
    pub window: Length,
    pub measure: Measure<Length, Counted, Paired>,
    pub relation: Relation,
    /// `n`
    pub bound: Bound,
}

/// An aggregate whose lengths are in ticks, as is its bound if that is a duration.
pub(crate) type InTicks<Counted, Paired> = Aggregate<Ticks, Ratio, Counted, Paired>;

/// What 𝔆, 𝔘 and 𝔐 count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Counted<Event, Formula> {
    /// Each occurrence of an event.
    Occurrences(Event),
    /// The event instants at which a formula holds.
    Instants(Formula),
}

impl<L: Copy, C, P> Measure<L, C, P> {
    pub fn kind(&self) -> MeasureKind {
        match self {
            Self::Count(_) => Measure::Count(()),
            Self::Average(..) => Measure::Average((), ()),
            Self::Maximum(..) => Measure::Maximum((), ()),
            Self::Distance(_) => Measure::Distance(()),
        }
    }

    pub fn step(&self) -> Option<L> {
        match self {
            Self::Average(step, _) | Self::Maximum(step, _) => Some(*step),
            Self::Count(_) | Self::Distance(_) => None,
        }
    }

    pub fn counted(&self) -> Option<&C> {
        match self {
            Self::Count(counted) | Self::Average(_, counted) | Self::Maximum(_, counted) => {
                Some(counted)
            }
            Self::Distance(_) => None,
        }
    }

    pub(crate) fn counted_mut(&mut self) -> Option<&mut C> {
        match self {
            Self::Count(counted) | Self::Average(_, counted) | Self::Maximum(_, counted) => {
                Some(counted)
            }
            Self::Distance(_) => None,
        }
    }

    pub(crate) fn paired(&self) -> Option<&P> {
        match self {
            Self::Distance(paired) => Some(paired),
            Self::Count(_) | Self::Average(..) | Self::Maximum(..) => None,
        }
    }

    /// Whether its value is a length of time, so that its bound may have a unit.
    pub fn is_duration(&self) -> bool {
        match self {
            Self::Distance(_) => true,
            Self::Count(_) | Self::Average(..) | Self::Maximum(..) => false,
        }
    }

    /// Whether a window can leave it without a value, which the option `empty` then stands in for.
    pub(crate) fn may_be_empty(&self) -> bool {
        match self {
            Self::Distance(_) => true,
            Self::Count(_) | Self::Average(..) | Self::Maximum(..) => false,
        }
    }

    /// The same measure in the types of the next stage, which `stage` makes part by part.
    pub(crate) fn convert<'a, S, L2, C2, P2, E>(
        &'a self,
        stage: &mut S,
        length: impl FnOnce(L) -> Result<L2, E>,
        counted: impl FnOnce(&mut S, &'a C) -> Result<C2, E>,
        paired: impl FnOnce(&mut S, &'a P) -> Result<P2, E>,
    ) -> Result<Measure<L2, C2, P2>, E> {
        Ok(match self {
            Self::Count(own) => Measure::Count(counted(stage, own)?),
            Self::Average(step, own) => Measure::Average(length(*step)?, counted(stage, own)?),
            Self::Maximum(step, own) => Measure::Maximum(length(*step)?, counted(stage, own)?),
            Self::Distance(own) => Measure::Distance(paired(stage, own)?),
        })
    }
}

impl<C, P> InTicks<C, P> {
    /// The same aggregate over what `stage` makes of its arguments.
    pub(crate) fn convert<'a, S, C2, P2, E>(
        &'a self,
        stage: &mut S,
        counted: impl FnOnce(&mut S, &'a C) -> Result<C2, E>,
        paired: impl FnOnce(&mut S, &'a P) -> Result<P2, E>,
    ) -> Result<InTicks<C2, P2>, E> {
        let measure = self.measure.convert(stage, Ok, counted, paired)?;
        Ok(Aggregate { window: self.window, measure, relation: self.relation, bound: self.bound })
    }
}

/// A window cut into steps from its newest end.
///
/// ```text
///  tail    step      step
/// (────](────────](────────]
/// t − K                    t
/// ```
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stepped {
    pub window: Ticks,
    pub step: Ticks,
}

impl Stepped {
    /// `⌊K/h⌋`
    pub fn whole_steps(self) -> u64 {
        self.window.0 / self.step.0
    }

    /// `K mod h`
    pub fn tail(self) -> Ticks {
        Ticks(self.window.0 % self.step.0)
    }

    /// `⌊K/h⌋·h`
    pub fn without_tail(self) -> Ticks {
        Ticks(self.window.0 - self.tail().0)
    }

    /// How many steps there are, the tail included.
    pub fn len(self) -> u64 {
        self.window.0.div_ceil(self.step.0)
    }

    /// How long ago a step ended, and its length. The newest is step 0.
    pub fn nth(self, index: u64) -> (Ticks, Ticks) {
        let ago = index * self.step.0;
        (Ticks(ago), Ticks(self.step.0.min(self.window.0 - ago)))
    }
}
