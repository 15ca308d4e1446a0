//! The lengths of time and the counts that a goal speaks of. Good guesses at a trace are made of them.

use super::{Goal, Node};

#[derive(Debug, Default)]
pub struct Scales {
    /// Each window, step and end of an interval, in order.
    pub lengths: Vec<i128>,
    /// The lower ends of intervals, in order.
    pub delays: Vec<i128>,
    /// About how many occurrences a bound is, in order.
    pub counts: Vec<i128>,
}

impl Scales {
    pub fn of(goal: &Goal) -> Self {
        let mut scales = Self::default();
        scales.lengths.extend(goal.windows().map(|window| window.length));
        for node in goal.nodes() {
            match node {
                Node::Until(until) => {
                    scales.delays.extend(Some(until.reach.nearest).filter(|&ticks| ticks > 1));
                    scales.lengths.extend(until.reach.farthest);
                }
                Node::Exceeds(inequality) => {
                    let factors = || inequality.terms.iter().map(|term| term.0.abs());
                    let (least, most) =
                        (factors().min().unwrap_or(1), factors().max().unwrap_or(1));
                    // A ratio of 1% takes a hundred occurrences.
                    scales.counts.push(inequality.limit.abs().max(most) / least);
                }
                Node::Peak(peak) => scales.counts.push(peak.limit),
                Node::Mean(mean) => scales.lengths.push(mean.length),
                _ => {}
            }
        }
        scales.lengths.extend(&scales.delays);
        for numbers in [&mut scales.lengths, &mut scales.delays, &mut scales.counts] {
            numbers.sort();
            numbers.dedup();
        }
        scales
    }
}
