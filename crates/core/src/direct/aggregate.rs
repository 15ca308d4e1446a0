//! An aggregate over one sample of events: its value at a time, and where its comparison holds.

use std::cell::OnceCell;
use std::cmp::Ordering;

use super::column::Column;
use super::pairs::Pairs;
use super::periods::{Period, Periods};
use super::plan::Aggregate;
use crate::number::{Ratio, Relation};
use crate::options::{Options, Warmup};
use crate::problem::Lengths;
use crate::syntax::vocabulary::AggregateKind;
use crate::time::{Ticks, Time};

/// What an aggregate is taken over.
#[derive(Debug)]
pub(crate) enum Sample {
    /// Positions, with repeats.
    Occurrences(Vec<u32>),
    Pairs(Box<Pairs>),
}

/// Where the comparison holds, as long as the window is full.
#[derive(Debug)]
enum Verdicts {
    /// A count is judged by where it reaches `n` and where it passes `n`; each is a union of sets.
    Counts {
        reaches: Vec<Periods>,
        passes: Vec<Periods>,
    },
    Holds(Periods),
}

#[derive(Debug)]
pub(crate) struct Measured {
    pub kind: AggregateKind,
    pub lengths: Lengths,
    pub relation: Relation,
    pub sample: Sample,
    options: Options,
    verdicts: OnceCell<Verdicts>,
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
    pub fn new(aggregate: &Aggregate, sample: Sample, options: Options) -> Self {
        let Aggregate { kind, lengths, relation, .. } = *aggregate;
        Self { kind, lengths, relation, sample, options, verdicts: OnceCell::new() }
    }

    /// The verdict before time `K`, unless it is computed like any other.
    fn warmup_verdict(&self) -> Option<bool> {
        (self.options.warmup != Warmup::Partial).then_some(self.options.warmup == Warmup::True)
    }

    pub fn reading(&self, time: Time, times: &[Time]) -> Reading {
        let value = match (&self.sample, self.kind) {
            (Sample::Pairs(pairs), _) => {
                let (total, count) = pairs.sum_at(time, times, self.lengths.window);
                (count > 0).then(|| Ratio::new(total, count as u128))
            }
            (_, AggregateKind::Maximum) => Some(Ratio::whole(
                self.steps(time, times).map(|(_, count)| count).max().unwrap_or(0) as u128,
            )),
            _ => {
                let count = self.within(time, self.lengths.without_tail(), times).len();
                Some(Ratio::new(count as u128, self.lengths.whole_steps().into()))
            }
        };
        let short = time.0 < self.lengths.window.0;
        let compared = value.map_or(self.options.empty, |value| {
            self.relation.accepts(value.cmp(&self.lengths.bound))
        });
        Reading { value, short, holds: self.warmup_verdict().filter(|_| short).unwrap_or(compared) }
    }

    /// The occurrences in `(time − length, time]`.
    pub fn within(&self, time: Time, length: Ticks, times: &[Time]) -> &[u32] {
        let Sample::Occurrences(occurrences) = &self.sample else { return &[] };
        let up_to = |time: Option<Time>| {
            occurrences.partition_point(|&position| Some(times[position as usize]) <= time)
        };
        &occurrences[up_to(time.earlier(length))..up_to(Some(time))]
    }

    /// The steps of the window that have occurrences, newest first: which step, and how many.
    pub fn steps(&self, time: Time, times: &[Time]) -> impl Iterator<Item = (u64, usize)> {
        let step_of =
            move |position: u32| time.distance(times[position as usize]).0 / self.lengths.step.0;
        let mut rest = self.within(time, self.lengths.window, times);
        std::iter::from_fn(move || {
            let step = step_of(*rest.last()?);
            let older = rest.partition_point(|&position| step_of(position) > step);
            let count = rest.len() - older;
            rest = &rest[..older];
            Some((step, count))
        })
    }

    fn verdicts(&self, times: &[Time]) -> &Verdicts {
        self.verdicts.get_or_init(|| match &self.sample {
            Sample::Pairs(pairs) => Verdicts::Holds(self.average_holds(pairs, times)),
            Sample::Occurrences(occurrences) => {
                let needs = |low: Ordering, high: Ordering| {
                    self.relation.accepts(low) != self.relation.accepts(high)
                };
                let sets = |needed: bool, relation| {
                    let least = self.least_count(relation, occurrences.len());
                    if needed { self.at_least(least, occurrences, times) } else { Vec::new() }
                };
                Verdicts::Counts {
                    reaches: sets(needs(Ordering::Less, Ordering::Equal), Relation::AtLeast),
                    passes: sets(needs(Ordering::Equal, Ordering::Greater), Relation::Greater),
                }
            }
        })
    }

    /// The least count whose value is in this relation to `n`; above `most` if none up to there is.
    /// A search, as `n` times the steps of an average may not fit in 128 bits.
    fn least_count(&self, relation: Relation, most: usize) -> usize {
        let steps =
            if self.kind == AggregateKind::Average { self.lengths.whole_steps() } else { 1 };
        let (mut low, mut high) = (0, most + 1);
        while low < high {
            let middle = low.midpoint(high);
            if relation.accepts(self.lengths.bound.compare_fraction(middle as u128, steps.into())) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        low
    }

    /// The times at which the count, or that of some step, is at least `least`.
    fn at_least(&self, least: usize, occurrences: &[u32], times: &[Time]) -> Vec<Periods> {
        let lengths = self.lengths;
        let over = |length| Periods::with_at_least(least, occurrences, times, length);
        if self.kind != AggregateKind::Maximum {
            return vec![over(lengths.without_tail())];
        }
        let whole = (lengths.whole_steps() > 0)
            .then(|| over(lengths.step).repeated(Ticks(0), lengths.step, lengths.whole_steps()));
        let tail = (lengths.tail().0 > 0)
            .then(|| over(lengths.tail()).repeated(lengths.without_tail(), lengths.step, 1));
        whole.into_iter().chain(tail).collect()
    }

    fn average_holds(&self, pairs: &Pairs, times: &[Time]) -> Periods {
        let mut runs = Vec::new();
        let mut since = self.options.empty.then_some(0);
        pairs.for_each_change(times, self.lengths.window, |time, total, count| {
            let compared =
                || self.relation.accepts(self.lengths.bound.compare_fraction(total, count as u128));
            match (since, if count == 0 { self.options.empty } else { compared() }) {
                (None, true) => since = Some(time.0),
                (Some(first), false) => {
                    runs.extend(time.0.checked_sub(1).map(|last| Period { first, last }));
                    since = None;
                }
                _ => {}
            }
        });
        runs.extend(since.map(|first| Period { first, last: u64::MAX }));
        Periods::new(runs)
    }

    /// The verdict from whether a count reaches and passes `n`, for 64 instants at once.
    /// A set that the relation does not need is empty.
    fn judge(&self, reaches: u64, passes: u64) -> u64 {
        match self.relation {
            Relation::Less => !reaches,
            Relation::AtLeast => reaches,
            Relation::AtMost => !passes,
            Relation::Greater => passes,
            Relation::Equal => reaches & !passes,
            Relation::Unequal => !reaches | passes,
        }
    }

    pub(super) fn column(&self, times: &[Time]) -> Column {
        let painted = |sets: &[Periods]| {
            let mut column = Column::constant(times.len(), false);
            sets.iter().for_each(|set| set.paint(times, &mut column));
            column
        };
        let mut column = match self.verdicts(times) {
            Verdicts::Holds(set) => painted(std::slice::from_ref(set)),
            Verdicts::Counts { reaches, passes } => {
                painted(reaches).combined(&painted(passes), |a, b| self.judge(a, b))
            }
        };
        if let Some(verdict) = self.warmup_verdict() {
            column.fill(0..times.partition_point(|time| time.0 < self.lengths.window.0), verdict);
        }
        column
    }

    /// The verdict at `time`, and a period around it with the same verdict.
    pub(super) fn around(&self, time: Time, times: &[Time]) -> (bool, Period) {
        let window = self.lengths.window.0;
        let mut period = match self.warmup_verdict() {
            Some(verdict) if time.0 < window => {
                return (verdict, Period { first: 0, last: window - 1 });
            }
            Some(_) => Period { first: window, last: u64::MAX },
            None => Period::ALL,
        };
        let mut inside = |sets: &[Periods]| {
            sets.iter().any(|set| {
                let (inside, around) = set.around(time.0);
                period = period.meet(around);
                inside
            })
        };
        let verdict = match self.verdicts(times) {
            Verdicts::Holds(set) => inside(std::slice::from_ref(set)),
            Verdicts::Counts { reaches, passes } => {
                self.judge(inside(reaches).into(), inside(passes).into()) & 1 == 1
            }
        };
        (verdict, period)
    }
}
