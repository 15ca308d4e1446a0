//! Where a sketch puts its slots, and which layouts are worth trying for a goal.

use std::fmt;

use soloist_core::wording::counted;

use crate::goal::{Goal, Scales, Weight};
use crate::space::Space;

/// The most slots of a train whose periods are all alike, and of one whose periods may differ.
const MOST_ALIKE: i128 = 20_000;
const MOST_DIFFERING: i128 = 1_000;
/// A train that is no longer than this is no better than slots with free times.
const FEWEST_SLOTS: i128 = 5;
const MOST_OFFSETS: i128 = 200;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layout {
    /// Up to this many instants, at any times. Its size does not depend on the bound.
    Instants(usize),
    /// Just this many, each with one event, and at least `gap` ticks apart.
    Spread {
        count: usize,
        gap: i128,
    },
    Train(Train),
    /// A slot for each tick, which covers every trace.
    EveryTick,
}

/// Slots at fixed distances, for traces that need many instants.
///
/// ```text
///   ?    ■■····■■····■■····■■    ?  ?
///  head  └period┘                tail
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Train {
    pub period: i128,
    pub periods: i128,
    /// Of the slots within a period, from 0 up.
    pub offsets: Vec<i128>,
    /// Every period has the same events, which leaves a solver next to nothing to choose.
    pub is_alike: bool,
    /// A slot with a free time comes before it, and two come after.
    pub has_ends: bool,
}

impl Layout {
    /// Roughly what it costs to try, where the bound leaves so many ticks.
    pub fn cost(&self, ticks: i128) -> i128 {
        match self {
            Self::Instants(count) | Self::Spread { count, .. } => 8 * count.pow(3) as i128,
            Self::EveryTick => 40 * ticks,
            // Slots with free times are dear, however short the train is.
            Self::Train(train) => match (train.is_alike, train.has_ends) {
                (true, false) => train.slots(),
                (true, true) => 2_000 + 5 * train.slots(),
                (false, _) => 5_000 + 30 * train.slots(),
            },
        }
    }
}

impl Train {
    fn slots(&self) -> i128 {
        self.periods * self.offsets.len() as i128
    }

    /// The trains that the goal's own numbers suggest.
    pub fn suggested(goal: &Goal, space: &Space) -> Vec<Self> {
        let scales = Scales::of(goal);
        let mut periods = vec![1];
        periods.extend(&scales.lengths);
        // An interval includes its upper end, so "not within K" first holds at K + 1.
        periods.extend(goal.reaches().filter_map(|reach| Some(reach.farthest? + 1)));
        let mut trains = Vec::new();
        for period in periods {
            for offsets in patterns(period, goal, space, &scales) {
                let last = offsets[offsets.len() - 1];
                let room = (space.open_ticks() - 1 - last).div_euclid(period) + 1;
                let longer = scales.lengths.iter().filter(|&&length| length > period);
                let filling = longer.map(|length| length / period + 2);
                let counting = scales.counts.iter().map(|count| count / offsets.len() as i128 + 1);
                for periods in filling.chain(counting).map(|periods| periods.min(room)) {
                    let train = |(is_alike, has_ends)| Self {
                        period,
                        periods,
                        offsets: offsets.clone(),
                        is_alike,
                        has_ends,
                    };
                    trains.extend([(true, false), (true, true), (false, true)].map(train));
                }
            }
        }
        trains.retain(|train| {
            let most = if train.is_alike { MOST_ALIKE } else { MOST_DIFFERING };
            train.periods <= most && (FEWEST_SLOTS..=most).contains(&train.slots())
        });
        trains.sort();
        trains.dedup();
        trains
    }
}

/// The offsets to try within a period: one slot, a slot and its answer, or a burst.
fn patterns(period: i128, goal: &Goal, space: &Space, scales: &Scales) -> Vec<Vec<i128>> {
    let mut patterns = vec![vec![0]];
    if goal.reaches().any(|reach| reach.farthest.is_some()) {
        patterns.extend(scales.delays.iter().chain(&[1]).map(|&delay| vec![0, delay]));
    }
    let counts_instants = goal.windows().any(|window| matches!(window.weight, Weight::Instants(_)));
    if counts_instants || !space.has_repeats {
        let bursts = scales.counts.iter().filter(|&count| (2..=MOST_OFFSETS).contains(count));
        patterns.extend(bursts.map(|&count| (0..count).collect()));
    }
    patterns.retain(|offsets| offsets[offsets.len() - 1] < period);
    patterns
}

/// "a trace of up to 4 instants"
impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instants(count) => write!(f, "a trace of up to {}", counted(count, "instant")),
            Self::Spread { .. } => f.write_str("a trace with one event at a time"),
            Self::Train(train) => write!(f, "a regular trace of about {} instants", train.slots()),
            Self::EveryTick => f.write_str("any trace within the bound"),
        }
    }
}
