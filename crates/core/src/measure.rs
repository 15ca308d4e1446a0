//! What an aggregate measures. Every stage uses this one enum, with its own types inside.
//!
//! No match on it has a wildcard arm, so a new measure stops the compiler wherever it needs code.
#![deny(clippy::wildcard_enum_match_arm)]

use crate::number::{Ratio, Relation};
use crate::signed::Signed;
use crate::time::Ticks;

/// `Length` is a window's or a step's, and the other three are what a measure may be taken over:
/// something to count, pairs of events, or the values of a field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Measure<Length, Counted, Paired, Valued> {
    /// 𝔆
    Count(Counted),
    /// 𝔘, with its step
    Average(Length, Counted),
    /// 𝔐, with its step
    Maximum(Length, Counted),
    /// 𝔇
    Distance(Paired),
    /// `p95[K](call, reply)`
    OfDistances(Rank, Paired),
    /// `sum[K](bytes of request)`
    OfField(Statistic, Valued),
    Arithmetic(Box<Arithmetic<Length, Counted, Valued>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Statistic {
    Sum,
    Mean,
    Distinct,
    Rank(Rank),
}

/// Which of some values to take, counting from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rank {
    Least,
    Greatest,
    /// Above 0, and at most 100.
    Percentile(Ratio),
}

/// `left − right`, or `left / divisor`. `right` is what was written beyond the relation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arithmetic<L, C, V> {
    pub left: Vec<Term<L, C, V>>,
    /// Empty unless it is a ratio.
    pub divisor: Vec<Term<L, C, V>>,
    /// Empty if the other side is a constant. Otherwise the aggregate's bound is 0.
    pub right: Vec<Term<L, C, V>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term<L, C, V> {
    pub factor: Signed,
    pub total: Total<L, C, V>,
}

/// What arithmetic may be done on, with its window.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Total<L, C, V> {
    One,
    Count(L, C),
    Sum(L, V),
}

/// A measure over a window, compared with a bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Aggregate<Length, Bound, Counted, Paired, Valued> {
    /// `K`. For arithmetic it is the first window as written, and in ticks the longest.
    pub window: Length,
    pub measure: Measure<Length, Counted, Paired, Valued>,
    pub relation: Relation,
    /// `n`
    pub bound: Bound,
}

/// An aggregate whose lengths are in ticks. Its bound is in ticks or in its field's unit.
pub type InTicks<C, P, V> = Aggregate<Ticks, Signed, C, P, V>;

/// What 𝔆, 𝔘 and 𝔐 count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Counted<Event, Formula> {
    /// Each occurrence of an event.
    Occurrences(Event),
    /// The event instants at which a formula holds.
    Instants(Formula),
}

/// One of the things that a measure is taken over.
pub enum Operand<'a, C, P, V> {
    Counted(&'a C),
    Paired(&'a P),
    Valued(&'a V),
}

/// Makes the next stage's version of each part of a measure.
pub(crate) trait Conversion<'a, C, P, V> {
    type Counted;
    type Paired;
    type Valued;
    type Error;

    fn counted(&mut self, counted: &'a C) -> Result<Self::Counted, Self::Error>;
    fn paired(&mut self, paired: &'a P) -> Result<Self::Paired, Self::Error>;
    fn valued(&mut self, valued: &'a V, statistic: Statistic) -> Result<Self::Valued, Self::Error>;
}

impl Rank {
    /// Whether its place among `count` values is at most `first`. That takes no division.
    #[inline(always)]
    pub(crate) fn is_among_first(self, first: usize, count: usize) -> bool {
        match self {
            Self::Least => first >= 1,
            Self::Greatest => first >= count,
            Self::Percentile(n) => n.compare_fraction(100 * first as u128, count as u128).is_ge(),
        }
    }

    /// The place, from 1, among `count` values. There is at least one.
    pub(crate) fn place(self, count: usize) -> usize {
        match self {
            Self::Least => 1,
            Self::Greatest => count,
            Self::Percentile(n) => {
                (n.numerator() * count as u128).div_ceil(100 * n.denominator()) as usize
            }
        }
    }
}

impl<L, C, V> Arithmetic<L, C, V> {
    /// In the order in which they are written.
    pub fn terms(&self) -> impl Iterator<Item = &Term<L, C, V>> {
        self.left.iter().chain(&self.divisor).chain(&self.right)
    }
}

impl<L: Copy, C, V> Total<L, C, V> {
    pub fn window(&self) -> Option<L> {
        match self {
            Self::One => None,
            Self::Count(window, _) | Self::Sum(window, _) => Some(*window),
        }
    }
}

impl<L: Copy, C, P, V> Measure<L, C, P, V> {
    pub fn step(&self) -> Option<L> {
        match self {
            Self::Average(step, _) | Self::Maximum(step, _) => Some(*step),
            Self::Count(_)
            | Self::Distance(_)
            | Self::OfDistances(..)
            | Self::OfField(..)
            | Self::Arithmetic(_) => None,
        }
    }

    /// The lengths that it has besides the aggregate's window.
    pub(crate) fn lengths(&self) -> Vec<L> {
        match self {
            Self::Arithmetic(arithmetic) => {
                arithmetic.terms().filter_map(|term| term.total.window()).collect()
            }
            Self::Average(step, _) | Self::Maximum(step, _) => vec![*step],
            Self::Count(_) | Self::Distance(_) | Self::OfDistances(..) | Self::OfField(..) => {
                Vec::new()
            }
        }
    }

    /// In the order in which they are written.
    pub fn operands(&self) -> Vec<Operand<'_, C, P, V>> {
        match self {
            Self::Count(counted) | Self::Average(_, counted) | Self::Maximum(_, counted) => {
                vec![Operand::Counted(counted)]
            }
            Self::Distance(paired) | Self::OfDistances(_, paired) => vec![Operand::Paired(paired)],
            Self::OfField(_, valued) => vec![Operand::Valued(valued)],
            Self::Arithmetic(arithmetic) => {
                let operands = arithmetic.terms().filter_map(|term| match &term.total {
                    Total::One => None,
                    Total::Count(_, counted) => Some(Operand::Counted(counted)),
                    Total::Sum(_, valued) => Some(Operand::Valued(valued)),
                });
                operands.collect()
            }
        }
    }

    /// Whether its value is a length of time.
    pub fn is_duration(&self) -> bool {
        match self {
            Self::Distance(_) | Self::OfDistances(..) => true,
            Self::Count(_)
            | Self::Average(..)
            | Self::Maximum(..)
            | Self::OfField(..)
            | Self::Arithmetic(_) => false,
        }
    }

    /// The field whose unit its value has, if that field has one.
    pub(crate) fn field_with_unit(&self) -> Option<&V> {
        match self {
            Self::OfField(Statistic::Sum | Statistic::Mean | Statistic::Rank(_), valued) => {
                Some(valued)
            }
            Self::OfField(Statistic::Distinct, _)
            | Self::Count(_)
            | Self::Average(..)
            | Self::Maximum(..)
            | Self::Distance(_)
            | Self::OfDistances(..)
            | Self::Arithmetic(_) => None,
        }
    }

    /// Whether a window can leave it without a value, which the option `empty` then stands in for.
    pub(crate) fn may_be_empty(&self) -> bool {
        match self {
            Self::Distance(_) | Self::OfDistances(..) => true,
            Self::OfField(statistic, _) => {
                matches!(statistic, Statistic::Mean | Statistic::Rank(_))
            }
            Self::Arithmetic(arithmetic) => !arithmetic.divisor.is_empty(),
            Self::Count(_) | Self::Average(..) | Self::Maximum(..) => false,
        }
    }

    /// Whether more events can only raise it, so that what a short window holds is a lower bound.
    pub(crate) fn only_grows(&self) -> bool {
        match self {
            Self::Count(_) | Self::Average(..) | Self::Maximum(..) => true,
            Self::OfField(statistic, _) => *statistic == Statistic::Distinct,
            Self::Distance(_) | Self::OfDistances(..) | Self::Arithmetic(_) => false,
        }
    }

    /// Whether the paper has it.
    pub fn is_the_papers(&self) -> bool {
        match self {
            Self::Count(_) | Self::Average(..) | Self::Maximum(..) | Self::Distance(_) => true,
            Self::OfDistances(..) | Self::OfField(..) | Self::Arithmetic(_) => false,
        }
    }

    /// The same measure in the types of the next stage.
    #[allow(clippy::type_complexity)]
    pub(crate) fn convert<'a, Next: Conversion<'a, C, P, V>, L2>(
        &'a self,
        length: impl Fn(L) -> Result<L2, Next::Error>,
        next: &mut Next,
    ) -> Result<Measure<L2, Next::Counted, Next::Paired, Next::Valued>, Next::Error> {
        Ok(match self {
            Self::Count(own) => Measure::Count(next.counted(own)?),
            Self::Average(step, own) => Measure::Average(length(*step)?, next.counted(own)?),
            Self::Maximum(step, own) => Measure::Maximum(length(*step)?, next.counted(own)?),
            Self::Distance(own) => Measure::Distance(next.paired(own)?),
            Self::OfDistances(rank, own) => Measure::OfDistances(*rank, next.paired(own)?),
            Self::OfField(statistic, own) => {
                Measure::OfField(*statistic, next.valued(own, *statistic)?)
            }
            Self::Arithmetic(arithmetic) => {
                let mut term = |term: &'a Term<L, C, V>| {
                    let total = match &term.total {
                        Total::One => Total::One,
                        Total::Count(window, own) => {
                            Total::Count(length(*window)?, next.counted(own)?)
                        }
                        Total::Sum(window, own) => {
                            Total::Sum(length(*window)?, next.valued(own, Statistic::Sum)?)
                        }
                    };
                    Ok(Term { factor: term.factor, total })
                };
                Measure::Arithmetic(Box::new(Arithmetic {
                    left: arithmetic.left.iter().map(&mut term).collect::<Result<_, _>>()?,
                    divisor: arithmetic.divisor.iter().map(&mut term).collect::<Result<_, _>>()?,
                    right: arithmetic.right.iter().map(&mut term).collect::<Result<_, _>>()?,
                }))
            }
        })
    }
}

impl<C, P, V> InTicks<C, P, V> {
    /// The same aggregate over what the next stage makes of its operands.
    #[allow(clippy::type_complexity)]
    pub(crate) fn convert<'a, Next: Conversion<'a, C, P, V>>(
        &'a self,
        next: &mut Next,
    ) -> Result<InTicks<Next::Counted, Next::Paired, Next::Valued>, Next::Error> {
        let measure = self.measure.convert(Ok, next)?;
        Ok(Aggregate { window: self.window, measure, relation: self.relation, bound: self.bound })
    }
}

impl<C, P: Clone, V: Clone> InTicks<C, P, V> {
    /// What each count of an arithmetic counts, with that count's window.
    pub(crate) fn counts_in_arithmetic(&self) -> Vec<(Ticks, &C)> {
        let Measure::Arithmetic(arithmetic) = &self.measure else { return Vec::new() };
        let counts = arithmetic.terms().filter_map(|term| match &term.total {
            Total::Count(window, counted) => Some((*window, counted)),
            Total::One | Total::Sum(..) => None,
        });
        counts.collect()
    }

    /// `ℭ^K_{≤0}(counted)`
    pub(crate) fn none_of(window: Ticks, counted: C) -> Self {
        Self {
            window,
            measure: Measure::Count(counted),
            relation: Relation::AtMost,
            bound: Signed::ZERO,
        }
    }

    /// The same aggregate, with `change` of each thing that it counts.
    pub(crate) fn counting<C2>(&self, change: impl FnMut(&C) -> C2) -> InTicks<C2, P, V> {
        let Ok(changed) = self.convert(&mut Counting(change));
        changed
    }
}

struct Counting<F>(F);

impl<'a, C, P: Clone, V: Clone, C2, F: FnMut(&C) -> C2> Conversion<'a, C, P, V> for Counting<F> {
    type Counted = C2;
    type Paired = P;
    type Valued = V;
    type Error = std::convert::Infallible;

    fn counted(&mut self, counted: &C) -> Result<C2, Self::Error> {
        Ok((self.0)(counted))
    }

    fn paired(&mut self, paired: &P) -> Result<P, Self::Error> {
        Ok(paired.clone())
    }

    fn valued(&mut self, valued: &V, _: Statistic) -> Result<V, Self::Error> {
        Ok(valued.clone())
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
pub struct Stepped {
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
    pub fn count(self) -> u64 {
        self.window.0.div_ceil(self.step.0)
    }

    /// How long ago a step ended, and its length. The newest is step 0.
    pub fn nth(self, index: u64) -> (Ticks, Ticks) {
        let ago = index * self.step.0;
        (Ticks(ago), Ticks(self.step.0.min(self.window.0 - ago)))
    }
}
