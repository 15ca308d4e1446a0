//! Proves that no trace of any length satisfies a goal.
//!
//! It speaks of a few *points* in time, such as "the first instant" or "the nearest `q` after
//! that", and states *facts* about them that every trace bears out. If the goal and the facts
//! contradict each other, there is no trace. If they do not, their model shows which points the
//! goal rests on, and those get further facts. So a model never says that there is a trace.

mod counters;
mod lemmas;
mod nearest;
mod pairs;
mod points;
mod prefix;
mod relevance;

use hashbrown::{HashMap, HashSet};
use indexmap::IndexMap;
use soloist_core::smt::Built;
use soloist_core::smt::term::{Family, Term};

use crate::constraints::Constraints;
use crate::goal::{Goal, Id, Node};
use crate::linear::Linear;
use crate::oracle::{Answer, Effort, Oracle, Puzzle, Work};
use crate::space::Space;
use counters::{Counters, Cut};
use lemmas::{Lemma, Stretch};
use nearest::{Nearest, Quest};
use points::{Point, PointId};

const MOST_TERMS: usize = 400_000;
/// The most events of a trace, for an oracle that needs an end to every number.
pub const MOST_COUNTED: i128 = 65_535;

/// What a proof assumes besides the goal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Assuming {
    pub is_within_bound: bool,
    pub most_events: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Proved,
    Open,
    /// There are no further facts to state.
    Failed,
}

/// How a proof is set up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Manner {
    /// It also states the facts that few proofs need, which soon makes it large.
    pub is_thorough: bool,
    /// It counts every letter, and so can assume a greatest number of events.
    pub counts_all: bool,
    /// Its numbers have ends, so it speaks only of traces within the bound and [`MOST_COUNTED`].
    pub is_finite: bool,
    pub flaw: Option<Flaw>,
}

/// A fact made false on purpose, so that tests can show that they would notice one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// No event occurs twice in an instant.
    NoRepeats,
    /// A window is covered by one shorter window fewer than it takes.
    OneTileShort,
    /// An end always takes the starts of its own instant.
    EndTakesEveryStart,
}

pub struct Proof<'a> {
    goal: &'a Goal,
    space: &'a Space,
    manner: Manner,
    facts: Constraints,
    family: Family,
    counters: Counters,
    points: Vec<Point>,
    cuts: IndexMap<(PointId, i128), Cut>,
    verdicts: IndexMap<(Id, PointId), Term>,
    nearest: IndexMap<Quest, Nearest>,
    averages: IndexMap<pairs::Key, pairs::Average>,
    /// The step in which a peak is too high.
    high_steps: HashMap<(Id, PointId), Stretch>,
    /// The stretches and the points that lemmas have brought in.
    tiles: HashMap<Lemma, Stretch>,
    witnesses: HashMap<Lemma, PointId>,
    stated: HashSet<Lemma>,
    /// The points that the prefix gives.
    given: Vec<PointId>,
    effort: Effort,
}

impl<'a> Proof<'a> {
    pub fn new(goal: &'a Goal, space: &'a Space, manner: Manner) -> Built<Self> {
        let mut facts = Constraints::new(MOST_TERMS);
        let mut proof = Self {
            goal,
            space,
            manner,
            family: facts.query.family("x", "an unknown of the proof".to_owned()),
            facts,
            counters: Counters::of(goal, manner.counts_all),
            points: Vec::new(),
            cuts: IndexMap::new(),
            verdicts: IndexMap::new(),
            nearest: IndexMap::new(),
            averages: IndexMap::new(),
            high_steps: HashMap::new(),
            tiles: HashMap::new(),
            witnesses: HashMap::new(),
            stated: HashSet::new(),
            given: Vec::new(),
            effort: Effort::FIRST.next(),
        };
        proof.add_first_and_last();
        proof.add_prefix();
        let root = proof.holds(goal.root, PointId::FIRST)?;
        proof.facts.assert(root);
        Ok(proof)
    }

    /// Goes on until it ends, or has had this much work. It turns thorough before it gives up.
    pub fn pursue(
        &mut self,
        oracle: &mut dyn Oracle,
        assuming: Assuming,
        allowance: Work,
    ) -> Progress {
        let last_work = oracle.work().saturating_add(allowance);
        loop {
            let mut progress = self.advance(oracle, assuming);
            if progress == Progress::Failed && !self.manner.is_thorough {
                (self.manner.is_thorough, progress) = (true, Progress::Open);
            }
            if progress != Progress::Open
                || oracle.work() >= last_work
                || oracle.why_exhausted().is_some()
            {
                return progress;
            }
        }
    }

    /// Asks the oracle once.
    pub fn advance(&mut self, oracle: &mut dyn Oracle, assuming: Assuming) -> Progress {
        let puzzle = self.puzzle(assuming);
        if self.facts.step().is_err() {
            return Progress::Failed;
        }
        match oracle.ask(Puzzle(&puzzle), self.effort) {
            Answer::Unsat => return Progress::Proved,
            Answer::GaveUp => self.effort = self.effort.next(),
            Answer::Sat(values) => {
                let model = puzzle.query.observed().iter().copied().zip(values).collect();
                if self.state_more(&model) != Ok(true) {
                    return Progress::Failed;
                }
            }
        }
        Progress::Open
    }

    /// Whether the model called for any new fact.
    fn state_more(&mut self, model: &HashMap<Term, i128>) -> Built<bool> {
        let lemmas = relevance::wanted(self, model);
        for &lemma in &lemmas {
            self.state(lemma)?;
        }
        self.facts.step()?;
        Ok(!lemmas.is_empty())
    }

    fn puzzle(&mut self, assuming: Assuming) -> Constraints {
        let events = assuming.most_events.map(|most| (most, self.events_in_all()));
        let mut puzzle = self.facts.clone();
        if assuming.is_within_bound {
            let bound = Linear::from(i128::from(self.space.bound.0));
            let is_within = puzzle.at_least(&bound, &self.time(PointId::LAST));
            puzzle.assert(is_within);
        }
        if let Some((most, events)) = events {
            let are_few = puzzle.at_least(&(most as i128).into(), &events);
            puzzle.assert(are_few);
        }
        let of_points = self.points.iter().flat_map(|point| [point.time, point.is_instant]);
        puzzle.query.observe(of_points.chain(self.verdicts.values().copied()));
        puzzle
    }

    /// An unknown that no trace within the proof's limits would give a value outside these ends.
    fn integer(&mut self, least: i128, most: i128) -> Linear {
        self.facts.integer(self.family, [Some(least), Some(most).filter(|_| self.manner.is_finite)])
    }

    /// The node's verdict at a point. Between instants it is what the definitions make it.
    fn holds(&mut self, id: Id, point: PointId) -> Built {
        if let Some(&term) = self.verdicts.get(&(id, point)) {
            return Ok(term);
        }
        self.facts.step()?;
        let term = match *self.goal.node(id) {
            Node::True => Term::TRUE,
            Node::Event(tally) => self.has(tally, point),
            Node::Not(operand) => {
                let operand = self.holds(operand, point)?;
                self.facts.not(operand)
            }
            Node::And(ref operands) => {
                let operands = operands.iter().map(|&operand| self.holds(operand, point));
                let operands = operands.collect::<Built<Vec<_>>>()?;
                self.facts.and(operands)
            }
            Node::Iff(left, right) => {
                let (left, right) = (self.holds(left, point)?, self.holds(right, point)?);
                self.facts.iff(left, right)
            }
            Node::Until(until) => self.until(until, point)?,
            Node::AtStart(operand) => self.holds(operand, PointId::FIRST)?,
            Node::From(time) => self.facts.at_least(&self.time(point), &time.into()),
            Node::Exceeds(ref inequality) => self.exceeds(inequality, point),
            Node::Peak(peak) => self.peak(id, peak, point),
            Node::Mean(ref mean) => self.mean(mean, point),
        };
        self.verdicts.insert((id, point), term);
        Ok(term)
    }
}
