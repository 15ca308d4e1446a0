//! The records behind a measure's value, and the arithmetic that gives it.
#![deny(clippy::wildcard_enum_match_arm)]

use std::ops::Range;

use super::explainer::{EXAMPLES, Explainer};
use crate::direct::{Fraction, Measured, Pairs, count};
use crate::measure::{Arithmetic, Measure, Statistic, Term, Total};
use crate::number::Relation;
use crate::problem::Numbers;
use crate::signed::Signed;
use crate::syntax::{ast, written_sum};
use crate::time::{Ticks, Time};

type Sampled = Term<Ticks, Vec<u32>, Box<Numbers>>;

impl Explainer<'_, '_> {
    /// What to add to the sentence, so that the value can be found in the log.
    pub fn record_words(&self, measured: &Measured, written: &ast::Aggregate, now: Time) -> String {
        let (window, bound) = (measured.aggregate.window, measured.aggregate.bound);
        let value = || measured.value(now, self.trace.times());
        match &measured.aggregate.measure {
            Measure::OfDistances(_, pairs) => {
                value().and_then(|value| self.pair_with(pairs, value, window, now))
            }
            Measure::OfField(statistic, numbers) => value().and_then(|value| {
                let inside = self.inside(numbers, window, now);
                self.lines(*statistic, numbers, inside, (value, bound), written)
            }),
            Measure::Count(_)
            | Measure::Average(..)
            | Measure::Maximum(..)
            | Measure::Distance(_)
            | Measure::Arithmetic(_) => None,
        }
        .map_or_else(String::new, |words| format!(" ({words})"))
    }

    /// The numbers in a window, by their index.
    fn inside(&self, numbers: &Numbers, window: Ticks, now: Time) -> Range<usize> {
        let times = self.trace.times();
        let end = numbers.positions.partition_point(|&position| times[position as usize] <= now);
        end - count::within(&numbers.positions, window, now, times).len()..end
    }

    fn pair_with(
        &self,
        pairs: &Pairs,
        distance: Signed,
        window: Ticks,
        now: Time,
    ) -> Option<String> {
        let times = self.trace.times();
        let begun = pairs.by_start().partition_point(|pair| times[pair.start as usize] <= now);
        let in_window = pairs.by_start()[..begun]
            .iter()
            .rev()
            .take_while(|pair| Some(times[pair.start as usize]) > now.earlier(window));
        let mut ended = in_window.filter(|pair| times[pair.end as usize] <= now);
        let pair = ended.find(|pair| Signed::new(pair.distance(times).into(), 1) == distance)?;
        let [start, end] =
            [pair.start, pair.end].map(|position| self.trace.show_position(position as usize));
        Some(format!("from {start} to {end}"))
    }

    fn lines(
        &self,
        statistic: Statistic,
        numbers: &Numbers,
        inside: Range<usize>,
        (value, bound): (Signed, Signed),
        written: &ast::Aggregate,
    ) -> Option<String> {
        let line = |index: usize| self.trace.show_line(numbers.occurrences[index] as usize);
        match statistic {
            Statistic::Rank(_) => {
                let is_it = |&index: &usize| {
                    let Numbers { numerators, denominator, .. } = numbers;
                    Fraction { numerator: numerators.get(index), denominator: *denominator }
                        .is(Relation::Equal, value)
                };
                Some(format!("in {}", line(inside.rev().find(is_it)?)))
            }
            Statistic::Distinct => match (line(inside.clone().next()?), line(inside.end - 1)) {
                (first, last) if first == last => Some(format!("in {first}")),
                (first, last) => Some(format!("from {first} to {last}")),
            },
            Statistic::Sum | Statistic::Mean if inside.len() == 1 => {
                Some(format!("in {}", line(inside.start)))
            }
            Statistic::Sum | Statistic::Mean => {
                // Those that pull it most to the side of the bound that it is on.
                let is_high = value >= bound;
                let pull = |index| if is_high { 1 } else { -1 } * numbers.numerators.get(index);
                let shown = strongest(inside.clone(), pull).into_iter().map(|index| {
                    format!("{} in {}", written.show(numbers.get(index), self.trace), line(index))
                });
                let lead = match (inside.len() > EXAMPLES, is_high) {
                    (false, _) => "",
                    (true, true) => "the largest are ",
                    (true, false) => "the smallest are ",
                };
                (!inside.is_empty())
                    .then(|| format!("{lead}{}", shown.collect::<Vec<_>>().join(", ")))
            }
        }
    }

    /// `3 / 120`, or `12 - 2 * 5`.
    pub fn worked_out(
        &self,
        arithmetic: &Arithmetic<Ticks, Vec<u32>, Box<Numbers>>,
        now: Time,
    ) -> String {
        let total = |term: &Sampled| match &term.total {
            Total::One => None,
            Total::Count(window, counted) => {
                Some(count::within(counted, *window, now, self.trace.times()).len().to_string())
            }
            Total::Sum(window, numbers) => {
                let sum = Signed::new(
                    numbers.numerators_in(self.inside(numbers, *window, now)).sum(),
                    numbers.denominator,
                );
                Some(if sum.is_negative() { format!("({sum})") } else { sum.to_string() })
            }
        };
        let Arithmetic { left, divisor, right } = arithmetic;
        let left = written_sum(left, !divisor.is_empty(), total);
        match (divisor.is_empty(), right.is_empty()) {
            (false, _) => format!("{left} / {}", written_sum(divisor, true, total)),
            (true, false) => format!(
                "the left side less the right is {left} - {}",
                written_sum(right, true, total)
            ),
            (true, true) => left,
        }
    }
}

/// The few with the most pull, in one pass. Of equal ones, the earlier comes first.
fn strongest(indices: Range<usize>, pull: impl Fn(usize) -> i128) -> Vec<usize> {
    let mut best: Vec<(i128, usize)> = Vec::new();
    for (own, index) in indices.map(|index| (pull(index), index)) {
        if best.get(EXAMPLES - 1).is_none_or(|&(least, _)| own > least) {
            best.insert(best.partition_point(|&(other, _)| other >= own), (own, index));
            best.truncate(EXAMPLES);
        }
    }
    best.into_iter().map(|(_, index)| index).collect()
}
