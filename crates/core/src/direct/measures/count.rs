//! 𝔆 and 𝔘: the occurrences in the window's whole steps, per step. 𝔆 has one step.

use super::judgement::Judgement;
use super::periods::{Period, Periods};
use crate::measure::Stepped;
use crate::number::{Ratio, Relation};
use crate::time::{Ticks, Time};

/// Those of the counted positions that lie in `(time − length, time]`.
pub(crate) fn within<'a>(
    counted: &'a [u32],
    length: Ticks,
    time: Time,
    times: &[Time],
) -> &'a [u32] {
    let up_to = |time: Option<Time>| {
        counted.partition_point(|&position| Some(times[position as usize]) <= time)
    };
    &counted[up_to(time.earlier(length))..up_to(Some(time))]
}

pub(super) fn value(counted: &[u32], steps: Stepped, time: Time, times: &[Time]) -> Ratio {
    let count = within(counted, steps.without_tail(), time, times).len();
    Ratio::new(count as u128, steps.whole_steps().into())
}

pub(super) fn judgement(
    counted: &[u32],
    steps: Stepped,
    relation: Relation,
    bound: Ratio,
    times: &[Time],
) -> Judgement {
    let at_least = |least| vec![at_least(least, counted, steps.without_tail(), times)];
    Judgement::of_count((steps.whole_steps(), counted.len()), relation, bound, at_least)
}

/// The times at which the last `length` ticks hold at least `least` of the counted positions.
/// That is from each occurrence until the one `least − 1` before it leaves the window.
pub(super) fn at_least(least: usize, counted: &[u32], length: Ticks, times: &[Time]) -> Periods {
    if least == 0 {
        return Periods::from_iter([Period::ALL]);
    }
    let period = |(&oldest, &newest): (&u32, &u32)| Period {
        first: times[newest as usize].0,
        last: times[oldest as usize].0.saturating_add(length.0 - 1),
    };
    let newest = counted.get(least - 1..).unwrap_or_default();
    counted.iter().zip(newest).map(period).filter(|period| period.first <= period.last).collect()
}
