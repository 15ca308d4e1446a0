//! What lies in an aggregate's window, for drawing.
#![deny(clippy::wildcard_enum_match_arm)]

use super::reason::{MAX_LISTED, PairArc, Standing, Step, Window};
use crate::direct::{Pair, Pairs, Sampled, count};
use crate::measure::{Measure, Stepped, Total};
use crate::sorting::sort_by_key;
use crate::time::{Ticks, Time};

/// Without its value and its bound.
pub(super) fn contents(sampled: &Sampled, now: Time, times: &[Time]) -> Window {
    let window = sampled.window;
    let mut contents = Window {
        first: now.earlier(Ticks(window.0 - 1)).unwrap_or_default(),
        value: None,
        bound: String::new(),
        counted: Vec::new(),
        steps: Vec::new(),
        pairs: Vec::new(),
    };
    let within = |positions, window| {
        let positions = newest(count::within(positions, window, now, times));
        positions.iter().map(|&position| times[position as usize]).collect::<Vec<_>>()
    };
    match &sampled.measure {
        Measure::Count(counted) => contents.counted = within(counted, window),
        &(Measure::Average(step, ref counted) | Measure::Maximum(step, ref counted)) => {
            let ignores_tail = matches!(sampled.measure, Measure::Average(..));
            contents.counted = within(counted, window);
            contents.steps = steps(counted, Stepped { window, step }, ignores_tail, now, times);
        }
        Measure::Distance(pairs) | Measure::OfDistances(_, pairs) => {
            contents.pairs = arcs(pairs, now, window, times)
        }
        Measure::OfField(_, numbers) => contents.counted = within(&numbers.positions, window),
        Measure::Arithmetic(arithmetic) => {
            let each = arithmetic.terms().flat_map(|term| match &term.total {
                Total::One => Vec::new(),
                Total::Count(window, counted) => within(counted, *window),
                Total::Sum(window, numbers) => within(&numbers.positions, *window),
            });
            let mut all: Vec<_> = each.collect();
            // The same record is often in a dividend and in its divisor.
            all.sort();
            all.dedup();
            contents.counted = newest(&all).to_vec();
        }
    }
    contents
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
    (0..steps.count()).map_while(step).take(MAX_LISTED).collect()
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
    sort_by_key(&mut arcs, |arc| arc.start);
    newest(&arcs).to_vec()
}
