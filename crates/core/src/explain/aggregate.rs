//! Explains an aggregate: its window, steps and pairs, its value and its bound.
#![deny(clippy::wildcard_enum_match_arm)]

use std::cmp::Reverse;

use super::explainer::Explainer;
use super::reason::{Cause, Evidence, MAX_LISTED, PairArc, Reason, Standing, Step, Window};
use crate::direct::plan::{Aggregate, Counted};
use crate::direct::{NodeId, Pair, Pairs, Result, Sampled, count, maximum};
use crate::english::relation_words;
use crate::measure::{Measure, Stepped};
use crate::number::Ratio;
use crate::options::Warmup;
use crate::syntax::ast::{self, Node};
use crate::time::{Clock, Quantity, Ticks, Time, Unit};
use crate::wording;

impl Explainer<'_, '_> {
    pub fn aggregate(
        &mut self,
        node: NodeId,
        aggregate: &Aggregate,
        reason: &mut Reason,
    ) -> Result<()> {
        let Node::Aggregate(written) = &self.subformulas[node].item else { return Ok(()) };
        let measured = self.evaluator.measured(node, aggregate)?;
        let (sampled, now) = (&measured.aggregate, reason.time);
        let reading = measured.reading(now, self.trace.times());
        let show = |value: Ratio| match aggregate.measure.is_duration() {
            true => show_duration(value, written.bound.item.unit, self.trace.clock()),
            false => value.to_string(),
        };
        let (value, bound) = (reading.value.map(show), show(aggregate.bound));

        let options = self.evaluator.problem().options();
        let detail = if reading.short && options.warmup != Warmup::Partial {
            reason.cause = Some(Cause::ShortWindow);
            self.short_window_words(aggregate.window)
        } else if let Some(value) = &value {
            let relation =
                if reading.holds { aggregate.relation } else { aggregate.relation.negated() };
            let measure = self.measure_words(sampled, written, now);
            format!("{measure} {value}, which is {} {bound}", relation_words(relation))
        } else {
            reason.cause = Some(Cause::EmptyAverage(options.empty));
            let window = self.window_words(now, Ticks(0), aggregate.window);
            format!("the average is empty: no pair starts and ends in {window}")
        };
        reason.sentence = format!("{}: {detail}", reason.sentence);
        if let Some(&Counted::Occurrences(event)) = aggregate.measure.counted() {
            reason.line = self.line_at(event, now)?;
        }
        let window = Window { value, bound, ..contents(sampled, now, self.trace.times()) };
        reason.evidence = Evidence::Window(Box::new(window));
        Ok(())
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
    fn window_words(&self, now: Time, offset: Ticks, length: Ticks) -> String {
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
    fn measure_words(&self, sampled: &Sampled, written: &ast::Aggregate, now: Time) -> String {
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
                let (total, count) = pairs.sum_at(now, times);
                let total =
                    show_duration(Ratio::whole(total), written.bound.item.unit, self.trace.clock());
                let pairs = wording::counted(count, "pair");
                format!("the average of the {pairs} in {whole_window} is {total} / {count} =")
            }
        }
    }
}

/// What lies in the window, for drawing.
fn contents(sampled: &Sampled, now: Time, times: &[Time]) -> Window {
    let window = sampled.window;
    let mut contents = Window {
        first: now.earlier(Ticks(window.0 - 1)).unwrap_or_default(),
        value: None,
        bound: String::new(),
        counted: Vec::new(),
        steps: Vec::new(),
        pairs: Vec::new(),
    };
    if let Some(counted) = sampled.measure.counted() {
        let positions = newest(count::within(counted, window, now, times));
        contents.counted = positions.iter().map(|&position| times[position as usize]).collect();
    }
    match &sampled.measure {
        Measure::Count(_) => {}
        &Measure::Average(step, ref counted) => {
            contents.steps = steps(counted, Stepped { window, step }, true, now, times);
        }
        &Measure::Maximum(step, ref counted) => {
            contents.steps = steps(counted, Stepped { window, step }, false, now, times);
        }
        Measure::Distance(pairs) => contents.pairs = arcs(pairs, now, window, times),
    }
    contents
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

fn newest<T>(items: &[T]) -> &[T] {
    &items[items.len().saturating_sub(MAX_LISTED)..]
}

fn steps(
    counted: &[u32],
    steps: Stepped,
    ignores_tail: bool,
    now: Time,
    times: &[Time],
) -> Vec<Step> {
    let step = |index: u64| {
        let (ago, length) = steps.nth(index);
        let last = now.earlier(ago)?;
        Some(Step {
            first: last.earlier(Ticks(length.0 - 1)).unwrap_or_default(),
            last,
            count: count::within(counted, length, last, times).len(),
            ignored: ignores_tail && length < steps.step,
        })
    };
    (0..steps.len()).map_while(step).take(MAX_LISTED).collect()
}

/// The pairs that touch the window, by their start.
fn arcs(pairs: &Pairs, now: Time, window: Ticks, times: &[Time]) -> Vec<PairArc> {
    let time = |position: u32| times[position as usize];
    let before_window = now.earlier(window);
    let begun = |pair: &Pair| time(pair.start) <= now;
    let closed = [pairs.by_start(), &pairs.too_long]
        .map(|pairs| newest(&pairs[..pairs.partition_point(begun)]));
    let unclosed =
        newest(&pairs.unclosed[..pairs.unclosed.partition_point(|&start| time(start) <= now)]);
    let closed = closed.into_iter().flatten().map(|pair| (time(pair.start), Some(time(pair.end))));
    let all = closed.chain(unclosed.iter().map(|&start| (time(start), None)));
    let arc = |(start, end): (Time, Option<Time>)| {
        let standing = match end {
            _ if end.is_some() && end <= before_window => return None,
            _ if Some(start) <= before_window => Standing::LeftOpen,
            Some(end) if end <= now => Standing::Counted,
            _ => Standing::RightOpen,
        };
        Some(PairArc { start, end, standing })
    };
    let mut arcs: Vec<_> = all.filter_map(arc).collect();
    arcs.sort_by_key(|arc| arc.start);
    newest(&arcs).to_vec()
}
