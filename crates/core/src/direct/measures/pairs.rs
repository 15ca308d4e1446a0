//! The pairs of 𝔇, and their sum over a window.

use std::sync::OnceLock;

use crate::direct::column::gallop;
use crate::time::{Ticks, Time};

/// A sum over any range of pairs adds at most this many to a stored one.
const PAIRS_PER_CHECKPOINT: usize = 64;

/// The positions of a start and of the end that closes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub start: u32,
    pub end: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Pairs {
    window: Ticks,
    /// The pairs that fit in the window.
    by_start: Vec<Pair>,
    /// The same pairs by their end, if that is another order.
    by_end: Option<Vec<Pair>>,
    checkpoints: OnceLock<[Vec<u128>; 2]>,
    /// Pairs that outlast the window, and so never count. By start.
    pub too_long: Vec<Pair>,
    /// Starts that no end closes.
    pub unclosed: Vec<u32>,
}

impl Pair {
    #[inline]
    pub fn distance(self, times: &[Time]) -> u64 {
        times[self.end as usize].0 - times[self.start as usize].0
    }
}

impl Pairs {
    pub fn new(window: Ticks) -> Self {
        Self { window, ..Self::default() }
    }

    /// One end closes every waiting start. Each further end takes a start of its own instant.
    /// Returns the first end that closes several. `one_waits` tells of a start before these.
    pub fn add(
        &mut self,
        starts: impl Iterator<Item = u32>,
        ends: impl Iterator<Item = u32>,
        one_waits: impl FnOnce() -> bool,
        times: &[Time],
    ) -> Option<u32> {
        let (mut starts, mut ends, mut first_overlap) = (starts.peekable(), ends.peekable(), None);
        if starts.peek() == ends.peek() && one_waits() {
            ends.next();
        }
        for end in ends {
            let mut closed = 0;
            while let Some(start) =
                starts.next_if(|&start| start < end || start == end && closed == 0)
            {
                let pair = Pair { start, end };
                if pair.distance(times) < self.window.0 {
                    self.by_start.push(pair);
                } else {
                    self.too_long.push(pair);
                }
                closed += 1;
            }
            if closed > 1 {
                first_overlap.get_or_insert(end);
            }
        }
        self.unclosed.extend(starts);
        first_overlap
    }

    /// To call once all pairs are added.
    pub fn sort(&mut self) {
        self.too_long.sort_unstable_by_key(|pair| pair.start);
        self.unclosed.sort_unstable();
        if !self.by_start.is_sorted_by_key(|pair| (pair.start, pair.end)) {
            self.by_start.sort_unstable_by_key(|pair| (pair.start, pair.end));
        }
        if !self.by_start.is_sorted_by_key(|pair| pair.end) {
            let mut by_end = self.by_start.clone();
            by_end.sort_unstable_by_key(|pair| pair.end);
            self.by_end = Some(by_end);
        }
    }

    pub fn by_start(&self) -> &[Pair] {
        &self.by_start
    }

    pub fn by_end(&self) -> &[Pair] {
        self.by_end.as_ref().unwrap_or(&self.by_start)
    }

    /// The total distance and the number of the pairs that count at each time that is asked for.
    /// A pair counts from its end until its start leaves the window.
    pub fn sums(&self, times: &[Time]) -> impl FnMut(Time) -> (u128, usize) {
        let total = |pairs: &[Pair]| {
            pairs.iter().map(|pair| u128::from(pair.distance(times))).sum::<u128>()
        };
        let checkpoints = self.checkpoints.get_or_init(|| {
            [self.by_end(), self.by_start()].map(|pairs| {
                let sums = pairs.chunks(PAIRS_PER_CHECKPOINT).scan(0, |sum, chunk| {
                    *sum += total(chunk);
                    Some(*sum)
                });
                [0].into_iter().chain(sums).collect()
            })
        });
        // The total of the first `count` pairs, from the last such total if that is nearer than a checkpoint.
        let first = move |pairs: &[Pair],
                          checkpoints: &[u128],
                          count: usize,
                          last: (usize, u128)| {
            let checkpoint =
                (count - count % PAIRS_PER_CHECKPOINT, checkpoints[count / PAIRS_PER_CHECKPOINT]);
            let (from, sum) =
                if (checkpoint.0..=count).contains(&last.0) { last } else { checkpoint };
            (count, sum + total(&pairs[from..count]))
        };
        let (mut entered, mut left) = ((0, 0), (0, 0));
        move |time| {
            let count = gallop(self.by_end(), entered.0, |pair| times[pair.end as usize] <= time);
            entered = first(self.by_end(), &checkpoints[0], count, entered);
            let count = gallop(&self.by_start, left.0, |pair| {
                Some(times[pair.start as usize]) <= time.earlier(self.window)
            });
            left = first(&self.by_start, &checkpoints[1], count, left);
            (entered.1 - left.1, entered.0 - left.0)
        }
    }

    /// Calls `visit` with each time at which the sum changes, and the sum from then on.
    #[inline]
    pub fn for_each_change(&self, times: &[Time], mut visit: impl FnMut(Time, u128, usize)) {
        const NEVER: u128 = u128::MAX;
        let (by_end, by_start) = (self.by_end(), self.by_start());
        let enters = |index: usize| {
            by_end.get(index).map_or(NEVER, |pair| times[pair.end as usize].0.into())
        };
        let leaves = |index: usize| {
            by_start.get(index).map_or(NEVER, |pair| {
                u128::from(times[pair.start as usize].0) + u128::from(self.window.0)
            })
        };
        let (mut entered, mut left, mut total) = (0, 0, 0);
        let (mut next_entry, mut next_exit) = (enters(0), leaves(0));
        while let Ok(time) = u64::try_from(next_entry.min(next_exit)) {
            while next_entry == time.into() {
                total += u128::from(by_end[entered].distance(times));
                entered += 1;
                next_entry = enters(entered);
            }
            while next_exit == time.into() {
                total -= u128::from(by_start[left].distance(times));
                left += 1;
                next_exit = leaves(left);
            }
            visit(Time(time), total, entered - left);
        }
    }
}
