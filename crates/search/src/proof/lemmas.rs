//! The facts that are stated only once a model calls for them, and those about windows among them.

use soloist_core::smt::Built;
use soloist_core::smt::term::Term;

use super::counters::CutId;
use super::nearest::{Quality, Quest};
use super::points::PointId;
use super::{Flaw, Proof};
use crate::goal::{Id, Node, Peak, Weight, Window};
use crate::linear::Linear;

/// The times after one cut, up to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stretch {
    pub after: CutId,
    pub up_to: CutId,
}

impl Stretch {
    pub fn back_from(point: PointId, length: i128) -> Self {
        Self { after: (point, length), up_to: (point, 0) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Lemma {
    SameEvents(PointId, PointId),
    /// Counters never fall, whichever cut comes first.
    Gains(CutId, CutId),
    Counted(Id, PointId),
    /// Brings in the point of a quest that no operator asks.
    Find(Quest),
    NoNearer(Quest, PointId),
    /// The window's length is the most that the stretch can have.
    HeaviestTile {
        stretch: Stretch,
        window: Window,
        tile: i128,
    },
    /// A stretch that one weight outweighs another in has an instant where it does.
    Outweighs {
        stretch: Stretch,
        weight: Weight,
        other: Option<Weight>,
    },
    /// A peak that does not hold bounds a stretch.
    UnderPeak(Id, PointId, Stretch),
    /// By the places of two averages.
    SameAverage(usize, usize),
    /// An average's longest pair, or its shortest.
    ExtremePair {
        average: usize,
        is_longest: bool,
    },
    /// The prefix has no instants but its own.
    NotInPrefix(PointId),
}

impl Proof<'_> {
    pub(super) fn state(&mut self, lemma: Lemma) -> Built<()> {
        self.facts.step()?;
        self.stated.insert(lemma);
        match lemma {
            Lemma::SameEvents(one, other) => self.state_same_events(one, other),
            Lemma::Gains(one, other) => {
                self.state_gains(Stretch { after: one, up_to: other });
                self.state_gains(Stretch { after: other, up_to: one });
            }
            Lemma::Counted(node, point) => self.state_counted(node, point)?,
            Lemma::Find(quest) => {
                let found = self.find(quest)?;
                if let Quality::Letter(letter) = quest.quality {
                    self.state_latest(letter, found);
                }
            }
            Lemma::NoNearer(quest, other) => self.state_nearest(quest, other)?,
            Lemma::HeaviestTile { stretch, window, tile } => {
                let heaviest = self.heaviest_tile(stretch, window, tile);
                self.tiles.insert(lemma, heaviest);
            }
            Lemma::Outweighs { stretch, weight, other } => {
                let witness = self.outweighing(stretch, weight, other);
                self.witnesses.insert(lemma, witness);
            }
            Lemma::UnderPeak(id, point, stretch) => self.state_under_peak(id, point, stretch)?,
            Lemma::SameAverage(one, other) => self.state_same_average(one, other),
            Lemma::ExtremePair { average, is_longest } => {
                self.state_extreme_pair(average, is_longest)?
            }
            Lemma::NotInPrefix(point) => self.state_not_in_prefix(point),
        }
        Ok(())
    }

    /// If `n` tiles cover a stretch, one of them holds at least an `n`th of its weight. Cut short
    /// at its last occurrence, that tile ends at an instant, where a limit on short windows applies.
    fn heaviest_tile(&mut self, stretch: Stretch, window: Window, tile: i128) -> Stretch {
        let mut tiles = (window.length + tile - 1) / tile;
        if self.manner.flaw == Some(Flaw::OneTileShort) {
            tiles = (tiles - 1).max(1);
        }
        let total = self.weigh(window.weight, stretch);
        let has_weight = self.facts.is_positive(&total, false);
        let (start, end) = (self.add_time(), self.add_point(has_weight));
        let heaviest = Stretch { after: (start, 0), up_to: (end, 0) };
        let own = self.weigh(window.weight, heaviest);
        let facts = [
            self.is_within(heaviest, stretch),
            self.is_at_most(heaviest, tile),
            self.facts.above(&self.time(end), &self.time(start)),
            self.is_touched(window.weight, Stretch::back_from(end, 1)),
            self.facts.at_least(&(&own * tiles), &total),
        ];
        facts.into_iter().for_each(|fact| self.facts.assert_if(&[has_weight], fact));
        heaviest
    }

    /// With no other weight, it is an instant where the weight is above 0.
    fn outweighing(&mut self, stretch: Stretch, weight: Weight, other: Option<Weight>) -> PointId {
        let outweighs = |this: &mut Self, stretch| {
            let others = other.map(|other| this.weigh(other, stretch)).unwrap_or_default();
            let own = this.weigh(weight, stretch);
            this.facts.above(&own, &others)
        };
        let is_forward =
            self.facts.at_least(&self.time_of(stretch.up_to), &self.time_of(stretch.after));
        let over_all = outweighs(self, stretch);
        let exists = self.facts.and([is_forward, over_all]);
        let point = self.add_point(exists);
        let instant = Stretch::back_from(point, 1);
        for fact in [self.is_within(instant, stretch), outweighs(self, instant)] {
            self.facts.assert_if(&[exists], fact);
        }
        point
    }

    /// Where the peak holds, some step has too much.
    pub(super) fn peak(&mut self, id: Id, peak: Peak, point: PointId) -> Term {
        let holds = self.facts.flag();
        let (start, end) = (self.add_time(), self.add_time());
        let high = Stretch { after: (start, 0), up_to: (end, 0) };
        let steps_ago = self.integer(0, peak.window.length / peak.step);
        let amount = self.weigh(peak.window.weight, high);
        let facts = [
            self.facts.equal(&(&self.time(point) - &self.time(end)), &(&steps_ago * peak.step)),
            self.facts.above(&self.time(end), &self.time(start)),
            self.is_at_most(high, peak.step),
            self.is_within(high, Stretch::back_from(point, peak.window.length)),
            self.facts.above(&amount, &peak.limit.into()),
        ];
        facts.into_iter().for_each(|fact| self.facts.assert_if(&[holds], fact));
        self.high_steps.insert((id, point), high);
        holds
    }

    /// Where it does not, a stretch of the window has at most the limit for each step that it meets.
    fn state_under_peak(&mut self, id: Id, point: PointId, stretch: Stretch) -> Built<()> {
        let Node::Peak(peak) = *self.goal.node(id) else {
            unreachable!("the lemma is about a peak")
        };
        let holds = self.holds(id, point)?;
        let (first, last) = (&self.time_of(stretch.after) + 1, self.time_of(stretch.up_to));
        let [oldest, newest] =
            [&first, &last].map(|time| self.facts.quotient(&(&self.time(point) - time), peak.step));
        let steps: Linear = &(&oldest - &newest) + 1;
        let amount = self.weigh(peak.window.weight, stretch);
        let conditions = [
            self.facts.not(holds),
            self.facts.at_least(&last, &first),
            self.is_within(stretch, Stretch::back_from(point, peak.window.length)),
        ];
        let is_bounded = self.facts.at_least(&(&steps * peak.limit), &amount);
        self.facts.assert_if(&conditions, is_bounded);
        Ok(())
    }

    pub(super) fn is_within(&mut self, inner: Stretch, outer: Stretch) -> Term {
        let ends =
            [(inner.after, outer.after), (outer.up_to, inner.up_to)].map(|(later, earlier)| {
                self.facts.at_least(&self.time_of(later), &self.time_of(earlier))
            });
        self.facts.and(ends)
    }

    fn is_at_most(&mut self, stretch: Stretch, ticks: i128) -> Term {
        let length = &self.time_of(stretch.up_to) - &self.time_of(stretch.after);
        self.facts.at_least(&ticks.into(), &length)
    }
}
