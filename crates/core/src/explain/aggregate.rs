//! Explains an aggregate: its window, steps and pairs, its value and its bound.
#![deny(clippy::wildcard_enum_match_arm)]

use std::cmp::Reverse;

use super::explainer::Explainer;
use super::reason::{Cause, Evidence, Reason, Window};
use super::window::contents;
use crate::direct::plan::{Counted, Operation};
use crate::direct::{Measured, NodeId, Result, count, maximum};
use crate::english::{relation_words, statistic_words};
use crate::measure::{Measure, Operand, Statistic, Stepped};
use crate::number::Ratio;
use crate::options::Warmup;
use crate::problem::unit_of;
use crate::signed::Signed;
use crate::syntax::ast::{self, Node, Suffix};
use crate::time::{Clock, Quantity, Ticks, Time, Unit};
use crate::trace::Trace;
use crate::wording;

impl ast::Aggregate {
    /// A value of this measure, in the unit of its bound.
    #[doc(hidden)]
    pub fn show(&self, value: Signed, trace: &Trace) -> String {
        let field_unit = self
            .measure
            .field_with_unit()
            .and_then(|valued| unit_of(&valued.field.item, Some(trace)));
        let scaled = |numerator: u64, denominator: u64| {
            value.checked_mul(Ratio::new(numerator.into(), denominator.into()).into())
        };
        let suffix = self.bound.item.suffix;
        let converted = match (suffix, field_unit) {
            _ if self.measure.is_duration() => {
                let unit = if let Suffix::Unit(unit) = suffix { Some(unit) } else { None };
                let sign = if value.is_negative() { "-" } else { "" };
                return format!("{sign}{}", show_duration(value.size(), unit, trace.clock()));
            }
            (Suffix::Percent, _) => scaled(100, 1),
            (Suffix::Unit(unit), Some(own)) => scaled(own.nanoseconds(), unit.nanoseconds()),
            (Suffix::None | Suffix::Unit(_), _) => None,
        };
        converted.map_or_else(|| value.to_string(), |value| format!("{value}{}", suffix.symbol()))
    }
}

impl<'a> Explainer<'_, 'a> {
    /// `node` is the one that measures.
    pub fn aggregate(&mut self, node: NodeId, reason: &mut Reason) -> Result<()> {
        let (written, measured, now) =
            (self.written_aggregate(node), self.evaluator.measured(node)?, reason.time);
        let (problem, length) = (self.evaluator.problem(), measured.aggregate.window);
        let window = self.window(node, now)?;
        let is_short = problem.is_short(length, now);

        let detail = if is_short && measured.options.warmup != Warmup::Partial {
            reason.cause = Some(Cause::ShortWindow);
            self.short_window_words(length)
        } else if let Some(value) = &window.value {
            let relation = if reason.holds { written.relation } else { written.relation.negated() };
            let already =
                if is_short && problem.semantics().open.at_start() { "already " } else { "" };
            let measure = self.measure_words(&measured, written, now);
            format!(
                "{measure} {value}, which is {already}{} {}{}",
                relation_words(relation),
                window.bound,
                self.record_words(&measured, written, now)
            )
        } else {
            reason.cause = Some(Cause::EmptyAverage(measured.options.empty));
            self.nothing_words(node, now)?
        };
        reason.sentence = format!("{}: {detail}", reason.sentence);
        if let Operation::Aggregate(aggregate, _) = self.operation(node) {
            match aggregate.measure.operands()[0] {
                Operand::Counted(&Counted::Occurrences(event)) => self.cite(event, now, reason)?,
                Operand::Valued(valued) => self.cite(valued.event, now, reason)?,
                Operand::Counted(Counted::Instants(_)) | Operand::Paired(_) => {}
            }
        }
        reason.evidence = Evidence::Window(Box::new(window));
        Ok(())
    }

    fn written_aggregate(&self, node: NodeId) -> &'a ast::Aggregate {
        let source = self.subformulas[self.evaluator.plan().nodes[node].source];
        let Node::Aggregate(written) = &source.item else {
            unreachable!("only aggregates are measured")
        };
        written
    }

    pub fn window(&mut self, node: NodeId, now: Time) -> Result<Window> {
        let (written, measured, times) =
            (self.written_aggregate(node), self.evaluator.measured(node)?, self.trace.times());
        let show = |value| written.show(value, self.trace);
        let (value, bound) = (measured.value(now, times).map(show), show(measured.aggregate.bound));
        Ok(Window { value, bound, ..contents(&measured.aggregate, now, times) })
    }

    /// Why a measure has no value.
    pub fn nothing_words(&mut self, node: NodeId, now: Time) -> Result<String> {
        let length = self.evaluator.measured(node)?.aggregate.window;
        let window = self.window_words(now, Ticks(0), length);
        Ok(match &self.written_aggregate(node).measure {
            Measure::Distance(_) => {
                format!("the average is empty: no pair starts and ends in {window}")
            }
            Measure::OfDistances(..) => {
                format!("there is nothing to measure: no pair starts and ends in {window}")
            }
            Measure::OfField(_, valued) => format!(
                "there is nothing to measure: no {} in {window} has a number as its {}",
                valued.of, valued.field.item
            ),
            Measure::Arithmetic(_) => {
                format!("there is nothing to measure: the divisor is 0 in {window}")
            }
            Measure::Count(_) | Measure::Average(..) | Measure::Maximum(..) => {
                unreachable!("a count always has a value")
            }
        })
    }

    fn short_window_words(&self, window: Ticks) -> String {
        let clock = self.trace.clock();
        match clock.origin {
            Some(_) => format!(
                "the window is short: it is full {} after the first event",
                clock.show_duration(window)
            ),
            None => {
                format!("the window is short: it is first full at {}", clock.show(Time(window.0)))
            }
        }
    }

    /// "(5, 16]". With dates, "the last 1m": the log's own spelling of an edge is not known.
    pub fn window_words(&self, now: Time, offset: Ticks, length: Ticks) -> String {
        let (clock, last) = (self.trace.clock(), Time(now.0 - offset.0));
        match (clock.origin, last.earlier(length)) {
            (Some(_), _) if offset.0 == 0 => format!("the last {}", clock.show_duration(length)),
            (Some(_), _) => format!(
                "the {} up to {} earlier",
                clock.show_duration(length),
                clock.show_duration(offset)
            ),
            (None, Some(before)) => format!("({}, {}]", clock.show(before), clock.show(last)),
            (None, None) => format!("[0, {}]", clock.show(last)),
        }
    }

    /// The sentence up to the value.
    fn measure_words(&self, measured: &Measured, written: &ast::Aggregate, now: Time) -> String {
        let sampled = &measured.aggregate;
        let (window, times) = (sampled.window, self.trace.times());
        let whole_window = self.window_words(now, Ticks(0), window);
        match &sampled.measure {
            Measure::Count(_) => format!("the count in {whole_window} is"),
            &Measure::Average(step, ref counted) => {
                let steps = Stepped { window, step };
                let count = count::within(counted, steps.without_tail(), now, times).len();
                let window = self.window_words(now, Ticks(0), steps.without_tail());
                let step = written.measure.step().unwrap_or(written.window).item;
                format!(
                    "the average per step of {step} in {window} is {count} / {} =",
                    steps.whole_steps()
                )
            }
            &Measure::Maximum(step, ref counted) => {
                let steps = Stepped { window, step };
                let occupied = maximum::occupied_steps(counted, steps, now, times);
                match occupied.max_by_key(|&(index, count)| (count, Reverse(index))) {
                    Some((index, _)) => {
                        let (ago, length) = steps.nth(index);
                        format!(
                            "the count in the fullest step, {}, is",
                            self.window_words(now, ago, length)
                        )
                    }
                    None => format!("the count in each step of {whole_window} is"),
                }
            }
            Measure::Distance(pairs) => {
                let (total, count) = pairs.sums(times)(now);
                let total = written.show(Ratio::whole(total).into(), self.trace);
                let pairs = wording::counted(count, "pair");
                format!("the average of the {pairs} in {whole_window} is {total} / {count} =")
            }
            Measure::OfDistances(rank, pairs) => {
                let pairs = wording::counted(pairs.sums(times)(now).1, "distance");
                format!("{} the {pairs} in {whole_window} is", lead(Statistic::Rank(*rank)))
            }
            Measure::OfField(statistic, numbers) => {
                let values = wording::counted(
                    count::within(&numbers.positions, window, now, times).len(),
                    "value",
                );
                format!("{} the {values} in {whole_window} is", lead(*statistic))
            }
            Measure::Arithmetic(arithmetic) => format!("{} =", self.worked_out(arithmetic, now)),
        }
    }
}

fn lead(statistic: Statistic) -> String {
    match statistic {
        Statistic::Distinct => "the number of different ones among".to_owned(),
        Statistic::Sum | Statistic::Mean | Statistic::Rank(_) => {
            format!("{} of", statistic_words(statistic))
        }
    }
}

/// Ticks in the unit of the bound, which is named if the bound names it or the log has dates.
fn show_duration(ticks: Ratio, unit: Option<Unit>, clock: Clock) -> String {
    let unit = unit.or(clock.origin.map(|_| clock.unit));
    let per_unit = clock.ticks_in(Quantity { value: Ratio::whole(1), unit });
    match per_unit.and_then(|per_unit| {
        ticks.checked_mul(Ratio::new(per_unit.denominator(), per_unit.numerator()))
    }) {
        Some(value) => Quantity { value, unit }.to_string(),
        None => format!("{ticks} ticks"),
    }
}
