//! Follows a model down from the goal, to find the points that it rests on and the facts they lack.
//!
//! Nothing here bears on soundness. It only decides which true facts are worth their cost.

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;
use soloist_core::smt::term::Term;

use super::Proof;
use super::counters::CutId;
use super::lemmas::{Lemma, Stretch};
use super::nearest::{Quality, Quest};
use super::pairs::{Key, next_end};
use super::points::PointId;
use crate::goal::{Id, Mean, Node, Until, Weight, Window};

/// With more letters, a point for the latest of each costs more than it brings.
const FEW_LETTERS: usize = 12;

pub(super) fn wanted(proof: &Proof, model: &HashMap<Term, i128>) -> Vec<Lemma> {
    let mut walk = Walk { proof, model, found: Found::default() };
    walk.add_point(PointId::FIRST);
    proof.given.iter().for_each(|&point| walk.add_point(point));
    walk.explain(proof.goal.root, PointId::FIRST);
    if proof.manner.is_thorough {
        walk.add_the_end();
    }
    walk.spread();
    walk.relate();
    walk.found.lemmas.into_iter().collect()
}

struct Walk<'p> {
    proof: &'p Proof<'p>,
    model: &'p HashMap<Term, i128>,
    found: Found,
}

#[derive(Default)]
struct Found {
    explained: HashSet<(Id, PointId)>,
    points: IndexSet<PointId>,
    /// The model relies on these having found the nearest, or nothing.
    quests: IndexSet<Quest>,
    stretches: IndexSet<Stretch>,
    low_peaks: IndexSet<(Id, PointId)>,
    averages: IndexSet<usize>,
    lemmas: IndexSet<Lemma>,
}

impl Walk<'_> {
    /// Whether the lemma is stated already. If not, it will be.
    fn has(&mut self, lemma: Lemma) -> bool {
        let is_stated = self.proof.stated.contains(&lemma);
        if !is_stated {
            self.found.lemmas.insert(lemma);
        }
        is_stated
    }

    fn verdict(&self, id: Id, point: PointId) -> bool {
        self.model[&self.proof.verdicts[&(id, point)]] != 0
    }

    fn exists(&self, point: PointId) -> bool {
        self.model[&self.proof.is_instant(point)] != 0
    }

    fn add_point(&mut self, point: PointId) {
        if self.exists(point) {
            self.found.points.insert(point);
            self.found.stretches.insert(Stretch::back_from(point, 1));
        }
    }

    /// A trace is finite, so it has a last instant, and each letter a last occurrence.
    fn add_the_end(&mut self) {
        self.add_point(PointId::LAST);
        let letters = self.proof.goal.alphabet.letter_count();
        for quest in (0..letters).filter(|_| letters <= FEW_LETTERS).map(Quest::latest) {
            if self.has(Lemma::Find(quest)) {
                self.follow(quest, true);
            }
        }
    }

    fn explain(&mut self, id: Id, point: PointId) {
        if !self.found.explained.insert((id, point)) {
            return;
        }
        let holds = self.verdict(id, point);
        match *self.proof.goal.node(id) {
            Node::True | Node::Event(_) | Node::From(_) => {}
            Node::Not(operand) => self.explain(operand, point),
            Node::And(ref operands) => {
                match operands.iter().find(|&&own| !self.verdict(own, point)) {
                    Some(&fails) => self.explain(fails, point),
                    None => operands.iter().for_each(|&operand| self.explain(operand, point)),
                }
            }
            Node::Iff(left, right) => {
                [left, right].into_iter().for_each(|own| self.explain(own, point))
            }
            Node::AtStart(operand) => self.explain(operand, PointId::FIRST),
            Node::Until(until) => self.explain_until(until, point, holds),
            Node::Exceeds(ref inequality) => {
                for &(factor, window) in &inequality.terms {
                    let stretch = Stretch::back_from(point, window.length);
                    self.found.stretches.insert(stretch);
                    if (factor > 0) == holds {
                        self.explain_weight(stretch, window);
                    }
                }
            }
            Node::Peak(peak) if holds => {
                let step = self.proof.high_steps[&(id, point)];
                self.found.stretches.insert(step);
                self.explain_weight(step, Window { length: peak.step, ..peak.window });
            }
            Node::Peak(_) => _ = self.found.low_peaks.insert((id, point)),
            Node::Mean(ref mean) => self.explain_mean(mean, point, holds),
        }
    }

    fn explain_until(&mut self, until: Until, point: PointId, holds: bool) {
        let looks_ahead = until.reach.looks_ahead;
        if until.left == Id::FALSE {
            let neighbour = self.follow(Quest::neighbour(point, looks_ahead), true);
            return neighbour
                .into_iter()
                .for_each(|neighbour| self.explain(until.right, neighbour));
        }
        // That a witness is the nearest one matters only to proofs by induction.
        let witness =
            self.follow(Quest::witness(until, point), !holds || self.proof.manner.is_thorough);
        if let Some(obstacle) = Quest::obstacle(until, point) {
            self.follow(obstacle, true);
        }
        // Those go from the first instant where something fails to the one before.
        let is_a_step = |node: &Node| matches!(node, Node::Until(own) if own.left == Id::FALSE);
        if let Some(witness) = witness.filter(|_| self.proof.manner.is_thorough)
            && self.proof.goal.nodes().any(is_a_step)
            && self.has(Lemma::Find(Quest::neighbour(witness, !looks_ahead)))
        {
            self.follow(Quest::neighbour(witness, !looks_ahead), true);
        }
    }

    /// The point that it found, if any.
    fn follow(&mut self, quest: Quest, must_be_nearest: bool) -> Option<PointId> {
        let found = self.proof.nearest[&quest];
        if must_be_nearest {
            self.found.quests.insert(quest);
        }
        self.add_point(found);
        if let Quality::Verdict(node, _) = quest.quality
            && self.exists(found)
        {
            self.explain(node, found);
        }
        self.exists(found).then_some(found)
    }

    /// The model needs the stretch to be heavy, so there must be instants in it.
    fn explain_weight(&mut self, stretch: Stretch, window: Window) {
        let (goal, weight) = (self.proof.goal, window.weight);
        let related = || goal.windows().filter(|other| goal.are_related(weight, other.weight));
        let mut tiles: IndexSet<_> = related().map(|other| other.length).collect();
        tiles.retain(|&tile| tile <= window.length);
        tiles.insert(window.length);
        // "Not again within K" is a limit of one in K + 1.
        let pauses = goal.reaches().filter_map(|reach| Some(reach.farthest? + 1));
        let pauses: Vec<_> = pauses.filter(|_| self.proof.manner.is_thorough).collect();
        tiles.extend(pauses.iter().filter(|&&pause| pause < window.length));
        for tile in tiles {
            let lemma = Lemma::HeaviestTile { stretch, window, tile };
            if !self.has(lemma) || !self.exists(self.proof.tiles[&lemma].up_to.0) {
                continue;
            }
            let Stretch { after, up_to: (last, _) } = self.proof.tiles[&lemma];
            self.found.stretches.insert(self.proof.tiles[&lemma]);
            self.add_point(last);
            if pauses.contains(&tile) {
                self.add_witness(Stretch { after, up_to: (last, 1) }, weight, None);
            }
        }
        let is_of_instants = |other: &Weight| weight.tally().is_none() || other.tally().is_none();
        for other in goal.windows().map(|other| other.weight).filter(is_of_instants) {
            if other != weight {
                self.add_witness(stretch, weight, Some(other));
            }
        }
    }

    fn add_witness(&mut self, stretch: Stretch, weight: Weight, other: Option<Weight>) {
        let lemma = Lemma::Outweighs { stretch, weight, other };
        if self.has(lemma) {
            self.add_point(self.proof.witnesses[&lemma]);
        }
    }

    fn explain_mean(&mut self, mean: &Mean, point: PointId, holds: bool) {
        let averages = &self.proof.averages;
        let (average, key, own) = averages.get_full(&Key::of(mean, point)).expect("it was read");
        self.found.averages.insert(average);
        if !self.has(Lemma::ExtremePair { average, is_longest: holds }) {
            return;
        }
        let [start, end] = own.extremes[usize::from(holds)].expect("the lemma brought them in");
        if self.exists(start) {
            self.add_point(start);
            self.add_point(end);
            key.pairs.iter().for_each(|&pair| _ = self.follow(next_end(pair, start), true));
        }
    }

    /// Holds each quest against each point, which may bring in more of both.
    fn spread(&mut self) {
        let mut done = HashSet::new();
        loop {
            let (points, quests) = (self.found.points.clone(), self.found.quests.clone());
            for &point in &points {
                for &quest in quests.iter().filter(|&&quest| done.insert((quest, point))) {
                    self.hold_against(quest, point);
                }
                for node in self.proof.counters.counted_nodes() {
                    if self.has(Lemma::Counted(node, point)) {
                        self.explain(node, point);
                    }
                }
            }
            if (points.len(), quests.len()) == (self.found.points.len(), self.found.quests.len()) {
                return;
            }
        }
    }

    fn hold_against(&mut self, quest: Quest, point: PointId) {
        let nearest = self.proof.nearest[&quest];
        if point == quest.from || point == nearest || !self.has(Lemma::NoNearer(quest, point)) {
            return;
        }
        let time = |point: PointId| self.model[&self.proof.points[point.0].time];
        let sign = if quest.reach.looks_ahead { 1 } else { -1 };
        let away = |point| time(point).saturating_sub(time(quest.from)).saturating_mul(sign);
        let farthest = match self.exists(nearest) {
            true => away(nearest) - 1,
            false => quest.reach.farthest.unwrap_or(i128::MAX),
        };
        if let Quality::Verdict(node, _) = quest.quality
            && (quest.reach.nearest..=farthest).contains(&away(point))
        {
            self.explain(node, point);
        }
    }

    /// The facts that tie two points, two cuts or two averages together.
    fn relate(&mut self) {
        let Found { points, stretches, low_peaks, averages, .. } = &self.found;
        let mut lemmas = Vec::new();
        lemmas.extend(each_two(points.iter().copied()).map(|(a, b)| Lemma::SameEvents(a, b)));
        if !self.proof.counters.is_empty() {
            let cuts = stretches.iter().flat_map(|stretch| [stretch.after, stretch.up_to]);
            lemmas.extend(each_two::<CutId>(cuts).map(|(a, b)| Lemma::Gains(a, b)));
        }
        for &(peak, point) in low_peaks {
            lemmas.extend(stretches.iter().map(|&stretch| Lemma::UnderPeak(peak, point, stretch)));
        }
        let key = |index| self.proof.averages.get_index(index).expect("it was read").0;
        let alike = each_two(averages.iter().copied()).filter(|&(a, b)| key(a).is_like(key(b)));
        lemmas.extend(alike.map(|(a, b)| Lemma::SameAverage(a, b)));
        if self.proof.given.len() > 1 {
            lemmas.extend(points.iter().map(|&point| Lemma::NotInPrefix(point)));
        }
        lemmas.into_iter().for_each(|lemma| _ = self.has(lemma));
    }
}

/// Each two different items once, the lesser first.
fn each_two<T: Copy + Ord>(items: impl Iterator<Item = T>) -> impl Iterator<Item = (T, T)> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items.dedup();
    let places = (0..items.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    places.map(move |(earlier, later)| (items[earlier], items[later]))
}
