//! Each measure, from the list of what is in its window.

use std::collections::BTreeSet;

use soloist_core::measure::{Rank, Statistic, Total};
use soloist_core::number::Ratio;
use soloist_core::syntax::ast::{Aggregate, Formula, Measure, Node, Pair, Term, Valued};
use soloist_core::{Open, Signed, Warmup};

use super::records::{Bindings, Number, Record, number};
use super::{Naive, Truth};

/// What is known of a value.
enum Known {
    /// No upper end is `None`.
    Between(Number, Option<Number>),
    Nothing,
    Undecided,
}

fn exact(value: Signed) -> Number {
    Number::new(value.numerator().expect("a small number"), value.size().denominator() as i128)
}

fn mean(values: &[Number]) -> Option<Number> {
    (!values.is_empty()).then(|| values.iter().sum::<Number>() / values.len() as i128)
}

fn ranked(rank: Rank, mut values: Vec<Number>) -> Option<Number> {
    values.sort();
    let place = match rank {
        Rank::Least => 1,
        Rank::Greatest => values.len(),
        Rank::Percentile(n) => {
            (exact(n.into()) * values.len() as i128 / 100).ceil().to_integer() as usize
        }
    };
    values.get(place.checked_sub(1)?).copied()
}

impl<'a> Naive<'a> {
    pub(super) fn aggregate(
        &self,
        aggregate: &'a Aggregate,
        t: i128,
        bindings: &Bindings<'a>,
    ) -> Truth {
        let (open, options) = (self.semantics.open, self.semantics.options);
        let mut window = self.ticks(aggregate.window.item);
        if let Measure::Arithmetic(arithmetic) = &aggregate.measure {
            let windows = arithmetic.terms().filter_map(|term| term.total.window());
            window = windows.map(|own| self.ticks(own.item)).fold(window, i128::max);
        }
        if !open.at_start() && t < window && options.warmup != Warmup::Partial {
            return (options.warmup == Warmup::True).into();
        }
        let is_short = open.at_start() && t - window < self.first();

        let mut bound = exact(aggregate.bound.item.number().expect("a bound without a unit"));
        if aggregate.measure.is_duration() {
            bound *= exact(Ratio::whole(self.clock.ticks_per_unit.into()).into());
        }
        match self.known(aggregate, window, is_short, t, bindings) {
            Known::Nothing if open == Open::None => options.empty.into(),
            Known::Nothing | Known::Undecided => Truth::Undecided,
            Known::Between(least, most) => {
                // The comparison can only change at the bound, so these stand for the whole range.
                let most = most.unwrap_or(least.max(bound) + 1);
                let verdicts = [least, bound.clamp(least, most), most]
                    .map(|value| aggregate.relation.accepts(value.cmp(&bound)));
                Truth::of_sides(verdicts.contains(&true), !verdicts.contains(&false))
            }
        }
    }

    fn known(
        &self,
        aggregate: &'a Aggregate,
        window: i128,
        is_short: bool,
        t: i128,
        bindings: &Bindings<'a>,
    ) -> Known {
        let at_least =
            |[least, most]: [Number; 2]| Known::Between(least, (!is_short).then_some(most));
        let just = |value: Option<Number>| match value {
            _ if is_short => Known::Undecided,
            Some(value) => Known::Between(value, Some(value)),
            None => Known::Nothing,
        };
        let count = |φ, after, up_to| self.count(φ, after, up_to, bindings);
        match &aggregate.measure {
            Measure::Count(φ) => at_least(count(φ, t - window, t)),
            Measure::Average(step, φ) => {
                let (step, steps) = (self.ticks(step.item), window / self.ticks(step.item));
                at_least(count(φ, t - steps * step, t).map(|count| count / steps))
            }
            Measure::Maximum(step, φ) => {
                let step = self.ticks(step.item);
                let counts = (0..=window / step)
                    .map(|m| count(φ, (t - window).max(t - (m + 1) * step), t - m * step));
                at_least(
                    counts
                        .reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])])
                        .expect("one step at least"),
                )
            }
            Measure::Distance(pairs) => just(mean(&self.distances(pairs, window, t, bindings))),
            Measure::OfDistances(rank, pairs) => {
                just(ranked(*rank, self.distances(pairs, window, t, bindings)))
            }
            Measure::OfField(statistic, valued) => {
                let texts = self.texts(valued, window, t, bindings);
                let numbers: Vec<_> = texts.iter().copied().filter_map(number).collect();
                match statistic {
                    Statistic::Distinct => {
                        at_least([(BTreeSet::from_iter(texts).len() as i128).into(); 2])
                    }
                    Statistic::Sum => just(Some(numbers.iter().sum())),
                    Statistic::Mean => just(mean(&numbers)),
                    Statistic::Rank(rank) => just(ranked(*rank, numbers)),
                }
            }
            Measure::Arithmetic(arithmetic) => {
                let sum = |terms| self.sum(terms, t, bindings);
                match (sum(&arithmetic.left), sum(&arithmetic.right), sum(&arithmetic.divisor)) {
                    (Some(left), Some(right), _) if arithmetic.divisor.is_empty() => {
                        just(Some(left - right))
                    }
                    (Some(left), _, Some(divisor)) if !arithmetic.divisor.is_empty() => {
                        just((divisor != 0.into()).then(|| left / divisor))
                    }
                    _ => Known::Undecided,
                }
            }
        }
    }

    /// At least, and at most.
    fn count(
        &self,
        formula: &'a Formula,
        after: i128,
        up_to: i128,
        bindings: &Bindings<'a>,
    ) -> [Number; 2] {
        let at = |s| match &formula.item {
            Node::Event(selector) => [self.occurrences(selector, s, bindings).len() as i128; 2],
            _ => {
                let truth = self.truth(formula, s, bindings);
                [truth == Truth::True, truth != Truth::False].map(i128::from)
            }
        };
        let counts = self.times().filter(|&s| after < s && s <= up_to).map(at);
        counts.fold([0.into(); 2], |sum: [Number; 2], own| [sum[0] + own[0], sum[1] + own[1]])
    }

    fn texts(
        &self,
        valued: &'a Valued,
        window: i128,
        t: i128,
        bindings: &Bindings<'a>,
    ) -> Vec<&'a str> {
        let inside = self.times().filter(|&s| t - window < s && s <= t);
        let records = inside.flat_map(|s| self.occurrences(valued.selector(), s, bindings));
        records.flat_map(|record| record.values(&valued.field.item)).collect()
    }

    /// `None` unless every term is exact.
    fn sum(&self, terms: &'a [Term], t: i128, bindings: &Bindings<'a>) -> Option<Number> {
        let value = |term: &'a Term| {
            let total = match &term.total {
                Total::One => 1.into(),
                Total::Count(window, φ) => {
                    let [least, most] = self.count(φ, t - self.ticks(window.item), t, bindings);
                    (least == most).then_some(least)?
                }
                Total::Sum(window, valued) => self
                    .texts(valued, self.ticks(window.item), t, bindings)
                    .into_iter()
                    .filter_map(number)
                    .sum(),
            };
            Some(exact(term.factor) * total)
        };
        terms.iter().map(value).sum()
    }

    fn distances(
        &self,
        pairs: &'a [Pair],
        window: i128,
        t: i128,
        bindings: &Bindings<'a>,
    ) -> Vec<Number> {
        let pairs = pairs.iter().flat_map(|pair| self.pairs(pair, bindings));
        pairs
            .filter(|&(start, end)| start > t - window && end <= t)
            .map(|(start, end)| (end - start).into())
            .collect()
    }

    /// The start and end time of every pair of the trace.
    fn pairs(&self, pair: &'a Pair, bindings: &Bindings<'a>) -> Vec<(i128, i128)> {
        let ids_of = |record: &Record<'a>| match &pair.by {
            Some(by) => record.values(&by.item).collect(),
            None => vec![""],
        };
        let ids: BTreeSet<_> =
            self.instants.iter().flat_map(|instant| &instant.1).flat_map(ids_of).collect();
        let mut pairs = Vec::new();
        for own in ids {
            let mut waiting = Vec::new();
            for t in self.times() {
                let count = |selector| {
                    let records = self.occurrences(selector, t, bindings).into_iter();
                    records.filter(|record| ids_of(record).contains(&own)).count()
                };
                let (mut starts, mut ends) = (count(&pair.start.item), count(&pair.end.item));
                if ends > 0 && !waiting.is_empty() {
                    pairs.extend(waiting.drain(..).map(|start| (start, t)));
                    ends -= 1;
                }
                while ends > 0 && starts > 0 {
                    pairs.push((t, t));
                    (starts, ends) = (starts - 1, ends - 1);
                }
                waiting.extend(std::iter::repeat_n(t, starts));
            }
        }
        pairs
    }
}
