//! An aggregate over one sample of events. Each measure has a file, with two things in it.
//!
//! - Its *verdict*, as the periods in which the comparison holds. Every verdict comes from those.
//! - Its *value* at one time, which only reasons and plots ask for.
#![deny(clippy::wildcard_enum_match_arm)]

pub(crate) mod count;
mod distance;
mod judgement;
pub(crate) mod maximum;
mod pairs;
mod periods;

use std::sync::OnceLock;

use judgement::Judgement;
pub(crate) use pairs::{Pair, Pairs};
use periods::Period;

use super::column::Column;
use crate::measure::{InTicks, Measure, Stepped};
use crate::number::Ratio;
use crate::options::{Options, Warmup};
use crate::time::Time;

/// An aggregate over the positions that it counts, with repeats, or over its pairs.
pub(crate) type Sampled = InTicks<Vec<u32>, Box<Pairs>>;

#[derive(Debug)]
pub(crate) struct Measured {
    pub aggregate: Sampled,
    options: Options,
    /// Where the comparison holds, as long as the window is full.
    judgement: OnceLock<Judgement>,
}

/// An aggregate at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// Over what there is, even in a short window. In ticks for `D`, and `None` with no pair.
    pub value: Option<Ratio>,
    /// `t < K`
    pub short: bool,
    pub holds: bool,
}

impl Measured {
    pub fn new(aggregate: Sampled, options: Options) -> Self {
        Self { aggregate, options, judgement: OnceLock::new() }
    }

    pub(super) fn value(&self, time: Time, times: &[Time]) -> Option<Ratio> {
        let window = self.aggregate.window;
        match &self.aggregate.measure {
            Measure::Count(counted) => {
                Some(count::value(counted, Stepped { window, step: window }, time, times))
            }
            &Measure::Average(step, ref counted) => {
                Some(count::value(counted, Stepped { window, step }, time, times))
            }
            &Measure::Maximum(step, ref counted) => {
                Some(maximum::value(counted, Stepped { window, step }, time, times))
            }
            Measure::Distance(pairs) => distance::value(pairs, time, times),
        }
    }

    fn judgement(&self, times: &[Time]) -> &Judgement {
        let Sampled { window, ref measure, relation, bound } = self.aggregate;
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
            Measure::Distance(pairs) => {
                distance::judgement(pairs, relation, bound, self.options.empty, times)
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

    pub fn reading(&self, time: Time, times: &[Time]) -> Reading {
        Reading {
            value: self.value(time, times),
            short: time.0 < self.aggregate.window.0,
            holds: self.holds_at(time, times),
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
