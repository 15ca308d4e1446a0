//! An aggregate over one sample of events. Each measure gives two things.
//!
//! - Its *verdict*, as the periods in which the comparison holds. Every verdict comes from those.
//! - Its *value* at any time, which reasons, plots and reports ask for.
//!
//! The paper's four have a shortcut each. Any other is an accumulator in a [`Slider`].
#![deny(clippy::wildcard_enum_match_arm)]

pub(crate) mod count;
mod distance;
mod distinct;
mod fraction;
mod judgement;
mod levels;
pub(crate) mod maximum;
mod pairs;
mod periods;
mod quotient;
mod rank;
mod slider;

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use distinct::Distinct;
pub(crate) use fraction::Fraction;
use judgement::Judgement;
pub(crate) use pairs::{Pair, Pairs};
use periods::Period;
use quotient::Quotient;
use rank::Ranked;
use slider::{Accumulator, Schedule, Slider};

use super::column::Column;
use crate::diagnostic::{Diagnostic, Result};
use crate::measure::{InTicks, Measure, Statistic, Stepped};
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
    slider: Option<Box<Mutex<Slider>>>,
    /// Where the comparison holds, as long as the window is full.
    judgement: OnceLock<Judgement>,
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

/// `None` for a measure that has a shortcut.
fn slider_for(aggregate: &Sampled, times: &[Time]) -> Result<Option<Slider>> {
    let too_long = || {
        Diagnostic::limit("exact arithmetic on these values needs more than 38 digits")
            .hint("write the factors with fewer digits, or round the values in the log")
    };
    let mut schedule = Schedule::default();
    let accumulator = match &aggregate.measure {
        Measure::Count(_) | Measure::Average(..) | Measure::Maximum(..) | Measure::Distance(_) => {
            return Ok(None);
        }
        Measure::OfDistances(rank, pairs) => {
            let mut distances = Vec::new();
            for pair in pairs.by_start() {
                schedule.add(
                    times[pair.start as usize],
                    times[pair.end as usize],
                    aggregate.window,
                );
                distances.push(pair.distance(times).into());
            }
            Accumulator::Ranked(Ranked::new(*rank, &distances, 1))
        }
        Measure::OfField(statistic, numbers) => {
            schedule.add_all(&numbers.positions, aggregate.window, times);
            match statistic {
                Statistic::Sum => {
                    Accumulator::Quotient(Quotient::sum(numbers).ok_or_else(too_long)?)
                }
                Statistic::Mean => {
                    Accumulator::Quotient(Quotient::mean(numbers).ok_or_else(too_long)?)
                }
                Statistic::Distinct => Accumulator::Distinct(Distinct::new(&numbers.numerators)),
                Statistic::Rank(rank) => Accumulator::Ranked(Ranked::new(
                    *rank,
                    &numbers.numerators,
                    numbers.denominator,
                )),
            }
        }
        Measure::Arithmetic(arithmetic) => {
            let quotient;
            (schedule, quotient) = Quotient::of(arithmetic, times).ok_or_else(too_long)?;
            Accumulator::Quotient(quotient)
        }
    };
    Ok(Some(Slider::new(schedule, accumulator)))
}

impl Measured {
    pub fn new(aggregate: Sampled, options: Options, times: &[Time]) -> Result<Self> {
        let slider = slider_for(&aggregate, times)?.map(|slider| Box::new(Mutex::new(slider)));
        Ok(Self { aggregate, options, slider, judgement: OnceLock::new() })
    }

    fn slider(&self) -> MutexGuard<'_, Slider> {
        let slider = self.slider.as_ref().expect("a measure without a shortcut has a slider");
        slider.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The value at each time that is asked for. Times in order cost least.
    pub fn values<'a>(
        &'a self,
        times: &'a [Time],
    ) -> Box<dyn FnMut(Time) -> Option<Fraction> + 'a> {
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
                Box::new(|time| self.slider().value_at(time))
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
                self.slider().judgement(holds)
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
