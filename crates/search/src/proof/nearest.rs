//! The nearest instant with some quality. `U` and `S` compare two of those.

use soloist_core::smt::Built;
use soloist_core::smt::term::Term;

use super::Proof;
use super::points::PointId;
use crate::goal::{Id, Reach, Until};
use crate::linear::Linear;

/// "The nearest instant within `reach` of `from` that has `quality`."
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Quest {
    pub from: PointId,
    pub reach: Reach,
    pub quality: Quality,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Quality {
    /// The node has this verdict.
    Verdict(Id, bool),
    Tally(usize),
    Letter(usize),
}

/// The point is an instant just if there is such a one.
pub(super) type Nearest = PointId;

impl Quest {
    pub fn witness(until: Until, from: PointId) -> Self {
        Self { from, reach: until.reach, quality: Quality::Verdict(until.right, true) }
    }

    /// `None` where nothing can be in the way.
    pub fn obstacle(until: Until, from: PointId) -> Option<Self> {
        let (reach, quality) =
            (Reach::all(until.reach.looks_ahead), Quality::Verdict(until.left, false));
        (until.left != Id::TRUE).then_some(Self { from, reach, quality })
    }

    /// The next instant, or the one before.
    pub fn neighbour(from: PointId, looks_ahead: bool) -> Self {
        Self { from, reach: Reach::all(looks_ahead), quality: Quality::Verdict(Id::TRUE, true) }
    }

    /// Where a letter occurs last, if that is not the last instant.
    pub fn latest(letter: usize) -> Self {
        Self { from: PointId::LAST, reach: Reach::all(false), quality: Quality::Letter(letter) }
    }
}

impl Proof<'_> {
    pub(super) fn until(&mut self, until: Until, from: PointId) -> Built {
        let quest = Quest::witness(until, from);
        // Only the neighbour can be the witness of `X` or `Y`, and all of those share it.
        if until.left == Id::FALSE {
            let neighbour = self.find(Quest::neighbour(from, until.reach.looks_ahead))?;
            let fits = self.fits(quest, neighbour)?;
            return Ok(self.facts.and([self.is_instant(neighbour), fits]));
        }
        let witness = self.find(quest)?;
        let Some(obstacle) = Quest::obstacle(until, from) else {
            return Ok(self.is_instant(witness));
        };
        let obstacle = self.find(obstacle)?;
        let comes_first = self.facts.above(&self.away(quest, witness), &self.away(quest, obstacle));
        let is_in_the_way = self.facts.and([self.is_instant(obstacle), comes_first]);
        let is_clear = self.facts.not(is_in_the_way);
        Ok(self.facts.and([self.is_instant(witness), is_clear]))
    }

    pub(super) fn find(&mut self, quest: Quest) -> Built<Nearest> {
        if let Some(&known) = self.nearest.get(&quest) {
            return Ok(known);
        }
        let exists = self.facts.flag();
        let nearest = self.add_point(exists);
        let fits = self.fits(quest, nearest)?;
        self.facts.assert_if(&[exists], fits);
        self.nearest.insert(quest, nearest);
        Ok(nearest)
    }

    /// If another instant fits, there is a nearest one, and it is no farther.
    pub(super) fn state_nearest(&mut self, quest: Quest, other: PointId) -> Built<()> {
        let (nearest, fits) = (self.find(quest)?, self.fits(quest, other)?);
        let is_no_farther =
            self.facts.at_least(&self.away(quest, other), &self.away(quest, nearest));
        let follows = self.facts.and([self.is_instant(nearest), is_no_farther]);
        self.facts.assert_if(&[self.is_instant(other), fits], follows);
        Ok(())
    }

    fn fits(&mut self, quest: Quest, point: PointId) -> Built {
        let away = self.away(quest, point);
        let mut parts = vec![self.facts.at_least(&away, &quest.reach.nearest.into())];
        parts.extend(quest.reach.farthest.map(|most| self.facts.at_least(&most.into(), &away)));
        parts.push(match quest.quality {
            Quality::Verdict(node, verdict) => {
                let holds = self.holds(node, point)?;
                self.facts.iff(holds, Term::truth(verdict))
            }
            Quality::Tally(tally) => self.has(tally, point),
            Quality::Letter(letter) => self.points[point.0].letters[letter],
        });
        Ok(self.facts.and(parts))
    }

    /// How far a point is in the direction of the quest.
    fn away(&self, quest: Quest, point: PointId) -> Linear {
        &(&self.time(point) - &self.time(quest.from)) * if quest.reach.looks_ahead { 1 } else { -1 }
    }
}
