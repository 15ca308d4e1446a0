//! Explains an aggregate: its window, steps and pairs, its value and its bound.

use super::explainer::Explainer;
use super::{Cause, Evidence, MAX_LISTED, PairArc, Reason, Standing, Step, Window, counted};
use crate::direct::plan::{Aggregate, Subject};
use crate::direct::{Measured, NodeId, Pair, Pairs, Sample};
use crate::english::relation_words;
use crate::number::Ratio;
use crate::options::Warmup;
use crate::syntax::ast::{self, Node};
use crate::syntax::vocabulary::AggregateKind;
use crate::time::{Clock, Quantity, Ticks, Time, Unit};

impl Explainer<'_> {
    pub fn aggregate(&mut self, node: NodeId, aggregate: &Aggregate, reason: &mut Reason) {
        let Node::Aggregate(written) = &self.subformulas[node].item else { return };
        let (measured, trace) = (self.evaluation.measure(node, aggregate), self.trace.clone());
        let (times, now) = (trace.times(), reason.time);
        let reading = measured.reading(now, times);
        let show = |value: Ratio| match aggregate.kind {
            AggregateKind::Distance => show_duration(value, written.bound.item.unit, trace.clock()),
            _ => value.to_string(),
        };
        let occurrences = measured.within(now, aggregate.lengths.window, times);
        let window = Window {
            first: now.earlier(Ticks(aggregate.lengths.window.0 - 1)).unwrap_or_default(),
            value: reading.value.map(show),
            bound: show(aggregate.lengths.bound),
            counted: newest(occurrences).iter().map(|&position| times[position as usize]).collect(),
            steps: steps(&measured, now, times),
            pairs: if let Sample::Pairs(pairs) = &measured.sample {
                arcs(pairs, now, aggregate.lengths.window, times)
            } else {
                Vec::new()
            },
        };

        let options = self.evaluation.problem().options();
        let detail = match (&window.value, reading.value) {
            _ if reading.short && options.warmup != Warmup::Partial => {
                reason.cause = Some(Cause::ShortWindow);
                let (clock, length) = (trace.clock(), aggregate.lengths.window);
                match clock.origin {
                    Some(_) => format!(
                        "the window is short: it is full {} after the first event",
                        clock.show_duration(length)
                    ),
                    None => format!(
                        "the window is short: it is first full at {}",
                        clock.show(Time(length.0))
                    ),
                }
            }
            (Some(value), Some(exact)) => {
                let holds = aggregate.relation.accepts(exact.cmp(&aggregate.lengths.bound));
                let relation = relation_words(if holds {
                    aggregate.relation
                } else {
                    aggregate.relation.negated()
                });
                format!(
                    "{} {value}, which is {relation} {}",
                    self.measure_words(aggregate, &measured, written, now),
                    window.bound
                )
            }
            _ => {
                reason.cause = Some(Cause::EmptyAverage(options.empty));
                format!(
                    "the average is empty: no pair starts and ends in {}",
                    self.window_words(now, Ticks(0), aggregate.lengths.window)
                )
            }
        };
        reason.sentence = format!("{}: {detail}", reason.sentence);
        if let (Subject::Occurrences(event), Some(position)) =
            (&aggregate.subject, trace.position_of(now))
        {
            reason.line = self.evaluation.line_of(*event, position);
        }
        reason.evidence = Evidence::Window(Box::new(window));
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
    fn measure_words(
        &self,
        aggregate: &Aggregate,
        measured: &Measured,
        written: &ast::Aggregate,
        now: Time,
    ) -> String {
        let (lengths, times) = (aggregate.lengths, self.trace.times());
        let step = written.measure.step().unwrap_or(written.window).item;
        match (&measured.sample, aggregate.kind) {
            (Sample::Pairs(pairs), _) => {
                let (total, count) = pairs.sum_at(now, times, lengths.window);
                let total =
                    show_duration(Ratio::whole(total), written.bound.item.unit, self.trace.clock());
                format!(
                    "the average of the {} in {} is {total} / {count} =",
                    counted(count, "pair"),
                    self.window_words(now, Ticks(0), lengths.window)
                )
            }
            (_, AggregateKind::Average) => {
                let count = measured.within(now, lengths.without_tail(), times).len();
                let window = self.window_words(now, Ticks(0), lengths.without_tail());
                format!(
                    "the average per step of {step} in {window} is {count} / {} =",
                    lengths.whole_steps()
                )
            }
            (_, AggregateKind::Maximum) => {
                match measured.steps(now, times).max_by_key(|&(index, count)| (count, !index)) {
                    Some((index, _)) => {
                        let offset = index * lengths.step.0;
                        let length = Ticks(lengths.step.0.min(lengths.window.0 - offset));
                        format!(
                            "the count in the fullest step, {}, is",
                            self.window_words(now, Ticks(offset), length)
                        )
                    }
                    None => {
                        format!(
                            "the count in each step of {} is",
                            self.window_words(now, Ticks(0), lengths.window)
                        )
                    }
                }
            }
            _ => format!("the count in {} is", self.window_words(now, Ticks(0), lengths.window)),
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

fn newest<T>(items: &[T]) -> &[T] {
    &items[items.len().saturating_sub(MAX_LISTED)..]
}

fn steps(measured: &Measured, now: Time, times: &[Time]) -> Vec<Step> {
    let lengths = measured.lengths;
    if !matches!(measured.kind, AggregateKind::Average | AggregateKind::Maximum) {
        return Vec::new();
    }
    let step = |index: u64| {
        let offset = index * lengths.step.0;
        let (last, length) =
            (now.earlier(Ticks(offset))?, Ticks(lengths.step.0.min(lengths.window.0 - offset)));
        Some(Step {
            first: last.earlier(Ticks(length.0 - 1)).unwrap_or_default(),
            last,
            count: measured.within(last, length, times).len(),
            ignored: measured.kind == AggregateKind::Average && length < lengths.step,
        })
    };
    (0..lengths.window.0.div_ceil(lengths.step.0)).map_while(step).take(MAX_LISTED).collect()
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
