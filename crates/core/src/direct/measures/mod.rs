//! An aggregate over one sample of events. Each measure gives two things.
//!
//! - Its *verdict*, as the periods in which the comparison holds. Every verdict comes from those.
//! - Its *value* at any time, which reasons, plots and reports ask for.
//!
//! The paper's four have a shortcut each. Any other is an accumulator in a [`Slider`].
#![deny(clippy::wildcard_enum_match_arm)]

mod bookmark;
pub(crate) mod count;
mod distance;
mod distinct;
mod fraction;
mod judgement;
pub(crate) mod maximum;
mod pairs;
mod periods;
mod quotient;
mod rank;
mod slider;

use std::sync::OnceLock;

use bookmark::Bookmark;
use distinct::Distinct;
pub(crate) use fraction::Fraction;
use judgement::Judgement;
pub(crate) use pairs::{Pair, Pairs};
use periods::Period;
use quotient::{Lanes, Quotient};
use rank::{Ranked, Standing};
use slider::{Slider, Things};

use super::column::Column;
use crate::diagnostic::{Diagnostic, Result};
use crate::measure::{InTicks, Measure, Rank, Statistic, Stepped};
use crate::number::Ratio;
use crate::options::{Options, Warmup};
use crate::problem::Numbers;
use crate::signed::Signed;
use crate::time::Time;

/// An aggregate over the positions that it counts, with repeats, or over its pairs or numbers.
pub(crate) type Sampled = InTicks<Vec<u32>, Box<Pairs>, Box<Numbers>>;

#[derive(Debug)]
pub(crate) struct Measured {
    pub aggregate: Sampled,
    pub options: Options,
    /// Where the comparison holds, as long as the window is full.
    judgement: OnceLock<Judgement>,
    bookmark: Bookmark,
}

/// An aggregate at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// Over what there is, even in a short window. In ticks for distances, and `None` for a measure
    /// of nothing. For a value below 0 this is its size.
    pub value: Option<Ratio>,
    pub is_negative: bool,
    /// The window reaches back before time 0, or before an open start.
    pub short: bool,
    pub holds: bool,
}

/// What a measure without a shortcut slides over, and with which accumulator.
enum Sliding<'a> {
    Quotient(Lanes<'a>, Quotient),
    Distinct(Things<'a>),
    /// With the values' denominator.
    Rank(Things<'a>, Rank, u128),
}

/// `None` for a measure with a shortcut, or one whose totals could pass 128 bits.
fn sliding(aggregate: &Sampled) -> Option<Sliding<'_>> {
    let (lanes, quotient) = match &aggregate.measure {
        Measure::Count(_) | Measure::Average(..) | Measure::Maximum(..) | Measure::Distance(_) => {
            return None;
        }
        Measure::OfDistances(rank, pairs) => {
            return Some(Sliding::Rank(Things::Distances(pairs), *rank, 1));
        }
        Measure::OfField(Statistic::Rank(rank), numbers) => {
            return Some(Sliding::Rank(Things::Numbers(numbers), *rank, numbers.denominator));
        }
        Measure::OfField(Statistic::Distinct, numbers) => {
            return Some(Sliding::Distinct(Things::Numbers(numbers)));
        }
        Measure::OfField(Statistic::Sum, numbers) => Quotient::sum(numbers, aggregate.window)?,
        Measure::OfField(Statistic::Mean, numbers) => Quotient::mean(numbers, aggregate.window)?,
        Measure::Arithmetic(arithmetic) => Quotient::of(arithmetic)?,
    };
    Some(Sliding::Quotient(lanes, quotient))
}

type Values<'a> = Box<dyn FnMut(Time) -> Option<Fraction> + 'a>;

impl Measured {
    pub fn new(aggregate: Sampled, options: Options) -> Result<Self> {
        if !aggregate.measure.is_the_papers() && sliding(&aggregate).is_none() {
            return Err(Diagnostic::limit(
                "exact arithmetic on these values needs more than 38 digits",
            )
            .hint("write the factors with fewer digits, or round the values in the log"));
        }
        Ok(Self { aggregate, options, judgement: OnceLock::new(), bookmark: Bookmark::default() })
    }

    fn sliding(&self) -> Sliding<'_> {
        sliding(&self.aggregate).expect("it has no shortcut, and was found to fit")
    }

    fn slid_values<'a>(&'a self, times: &'a [Time]) -> Values<'a> {
        let window = self.aggregate.window;
        match self.sliding() {
            Sliding::Quotient(lanes, quotient) => {
                let mut slider = self.bookmark.resume(Slider::new(lanes, times, quotient));
                Box::new(move |time| slider.slide_to(time).value())
            }
            Sliding::Distinct(things) => {
                let slider = Slider::new([(things, window)], times, Distinct::default());
                let mut slider = self.bookmark.resume(slider);
                Box::new(move |time| Some(slider.slide_to(time).value()))
            }
            Sliding::Rank(things, rank, denominator) => {
                let slider = Slider::new([(things, window)], times, Ranked::new(rank, denominator));
                let mut slider = self.bookmark.resume(slider);
                Box::new(move |time| slider.slide_to(time).value())
            }
        }
    }

    fn slid_judgement(
        &self,
        holds: impl Fn(Option<Fraction>) -> bool,
        times: &[Time],
    ) -> Judgement {
        let Sampled { window, relation, bound, .. } = self.aggregate;
        match self.sliding() {
            Sliding::Quotient(lanes, quotient) => {
                Slider::new(lanes, times, quotient).judgement(|own| holds(own.value()))
            }
            Sliding::Distinct(things) => {
                Slider::new([(things, window)], times, Distinct::default())
                    .judgement(|own| holds(Some(own.value())))
            }
            Sliding::Rank(things, rank, denominator) => {
                let holds = |own: &Standing| {
                    own.order().map_or(self.options.empty, |order| relation.accepts(order))
                };
                Slider::new([(things, window)], times, Standing::new(rank, bound, denominator))
                    .judgement(holds)
            }
        }
    }

    /// The value at each time that is asked for. Times in order cost least.
    pub fn values<'a>(&'a self, times: &'a [Time]) -> Values<'a> {
        let window = self.aggregate.window;
        let counting = |counted, step| {
            let mut values = count::values(counted, Stepped { window, step }, times);
            Box::new(move |time| Some(values(time)))
        };
        match &self.aggregate.measure {
            Measure::Count(counted) => counting(counted, window),
            Measure::Average(step, counted) => counting(counted, *step),
            &Measure::Maximum(step, ref counted) => Box::new(move |time| {
                Some(maximum::value(counted, Stepped { window, step }, time, times))
            }),
            Measure::Distance(pairs) => Box::new(distance::values(pairs, times)),
            Measure::OfDistances(..) | Measure::OfField(..) | Measure::Arithmetic(_) => {
                self.slid_values(times)
            }
        }
    }

    pub fn value(&self, time: Time, times: &[Time]) -> Option<Signed> {
        self.values(times)(time).map(Fraction::reduced)
    }

    fn judgement(&self, times: &[Time]) -> &Judgement {
        let Sampled { window, ref measure, relation, bound } = self.aggregate;
        let holds = |value: Option<Fraction>| {
            value.map_or(self.options.empty, |value| value.is(relation, bound))
        };
        self.judgement.get_or_init(|| match measure {
            Measure::Count(counted) => {
                count::judgement(counted, Stepped { window, step: window }, relation, bound, times)
            }
            &Measure::Average(step, ref counted) => {
                count::judgement(counted, Stepped { window, step }, relation, bound, times)
            }
            &Measure::Maximum(step, ref counted) => {
                maximum::judgement(counted, Stepped { window, step }, relation, bound, times)
            }
            Measure::Distance(pairs) => distance::judgement(pairs, holds, times),
            Measure::OfDistances(..) | Measure::OfField(..) | Measure::Arithmetic(_) => {
                self.slid_judgement(holds, times)
            }
        })
    }

    /// The verdict before time `K`, unless it is computed like any other.
    fn warmup_verdict(&self) -> Option<bool> {
        match self.options.warmup {
            Warmup::False => Some(false),
            Warmup::True => Some(true),
            Warmup::Partial => None,
        }
    }

    pub(super) fn holds_at(&self, time: Time, times: &[Time]) -> bool {
        self.around(time, times).0
    }

    /// The verdict at `time`, and a period around it with the same verdict.
    pub(super) fn around(&self, time: Time, times: &[Time]) -> (bool, Period) {
        let window = self.aggregate.window.0;
        let judged = match self.warmup_verdict() {
            Some(verdict) if time.0 < window => {
                return (verdict, Period { first: 0, last: window - 1 });
            }
            Some(_) => Period { first: window, last: u64::MAX },
            None => Period::ALL,
        };
        let (verdict, period) = self.judgement(times).around(time);
        (verdict, period.meet(judged))
    }

    pub(super) fn column(&self, times: &[Time]) -> Column {
        let mut column = self.judgement(times).column(times);
        if let Some(verdict) = self.warmup_verdict() {
            let short = times.partition_point(|time| time.0 < self.aggregate.window.0);
            column.fill(0..short, verdict);
        }
        column
    }
}
