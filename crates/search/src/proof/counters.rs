//! Counters as functions of time, known only at some *cuts*. A window is the difference of two.

use indexmap::IndexSet;
use soloist_core::smt::Built;
use soloist_core::smt::term::{Sort, Term};

use super::lemmas::Stretch;
use super::points::PointId;
use super::{Flaw, MOST_COUNTED, Proof};
use crate::goal::{Goal, Id, Inequality, Weight, fraction};
use crate::linear::Linear;

/// A point, and so many ticks before it.
pub(super) type CutId = (PointId, i128);

/// By counter: all that there was up to the cut's time, that included.
pub(super) type Cut = Vec<Linear>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Counter {
    Column(usize),
    Instants(Id),
}

pub(super) struct Counters(IndexSet<Counter>);

impl Counters {
    pub fn of(goal: &Goal, counts_all: bool) -> Self {
        let every_letter = if counts_all { goal.alphabet.letter_count() } else { 0 };
        let mut counters: IndexSet<_> = (0..every_letter).map(Counter::Column).collect();
        for window in goal.windows() {
            match window.weight {
                Weight::Instants(node) => counters.extend([Counter::Instants(node)]),
                Weight::Tally(tally) => {
                    let tally = &goal.alphabet.tallies[tally];
                    let columns =
                        tally.factors.iter().map(|factor| &factor.0).chain(&tally.letters);
                    counters.extend(columns.map(|&column| Counter::Column(column)));
                }
            }
        }
        Self(counters)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn counted_nodes(&self) -> impl Iterator<Item = Id> {
        self.0.iter().filter_map(|counter| match *counter {
            Counter::Instants(node) => Some(node),
            Counter::Column(_) => None,
        })
    }
}

impl Proof<'_> {
    /// Nothing comes before the first instant.
    pub(super) fn start_counters(&mut self) {
        for value in self.cut((PointId::FIRST, 1)) {
            let is_zero = self.facts.equal(&value, &0.into());
            self.facts.assert(is_zero);
        }
    }

    fn cut(&mut self, id: CutId) -> Cut {
        if let Some(known) = self.cuts.get(&id) {
            return known.clone();
        }
        let letters = self.goal.alphabet.letter_count();
        let counters = self.counters.0.clone();
        let value = |counter: &Counter| match *counter {
            Counter::Column(column) if column >= letters => {
                self.facts.fresh(Sort::Real, self.family).into()
            }
            _ => self.integer(0, MOST_COUNTED),
        };
        let cut: Cut = counters.iter().map(value).collect();
        self.cuts.insert(id, cut.clone());
        cut
    }

    pub(super) fn time_of(&self, (point, ago): CutId) -> Linear {
        &self.time(point) + -ago
    }

    fn gain(&mut self, counter: Counter, stretch: Stretch) -> Linear {
        let index = self.counters.0.get_index_of(&counter).expect("each window has its counters");
        &self.cut(stretch.up_to)[index] - &self.cut(stretch.after)[index]
    }

    pub(super) fn weigh(&mut self, weight: Weight, stretch: Stretch) -> Linear {
        match weight {
            Weight::Instants(node) => self.gain(Counter::Instants(node), stretch),
            Weight::Tally(tally) => {
                let factors = self.goal.alphabet.tallies[tally].factors.iter();
                Linear::sum(
                    factors.map(|&(own, by)| &self.gain(Counter::Column(own), stretch) * by),
                )
            }
        }
    }

    /// Whether something occurs in the stretch that adds to the weight, or takes from it.
    pub(super) fn is_touched(&mut self, weight: Weight, stretch: Stretch) -> Term {
        let occurrences = match weight {
            Weight::Instants(_) => self.weigh(weight, stretch),
            Weight::Tally(tally) => {
                let letters = self.goal.alphabet.tallies[tally].letters.iter();
                Linear::sum(letters.map(|&letter| self.gain(Counter::Column(letter), stretch)))
            }
        };
        self.facts.is_positive(&occurrences, false)
    }

    pub(super) fn occurs(&mut self, letter: usize, point: PointId) -> Term {
        if !self.counters.0.contains(&Counter::Column(letter)) {
            return self.facts.flag();
        }
        let occurrences = self.gain(Counter::Column(letter), Stretch::back_from(point, 1));
        let is_a_count = self.facts.is_positive(&occurrences, true);
        self.facts.assert(is_a_count);
        self.facts.is_positive(&occurrences, false)
    }

    pub(super) fn exceeds(&mut self, inequality: &Inequality, point: PointId) -> Term {
        let mut parts = vec![Linear::from(-inequality.limit)];
        for &(factor, window) in &inequality.terms {
            parts.push(
                &self.weigh(window.weight, Stretch::back_from(point, window.length)) * factor,
            );
        }
        self.facts.is_positive(&Linear::sum(parts), inequality.or_equal)
    }

    /// Only for a proof that counts all letters.
    pub(super) fn events_in_all(&mut self) -> Linear {
        let whole = Stretch { after: (PointId::FIRST, 1), up_to: (PointId::LAST, 0) };
        let letters = 0..self.goal.alphabet.letter_count();
        Linear::sum(letters.map(|letter| self.gain(Counter::Column(letter), whole)))
    }

    /// A counted formula adds 1 at an instant where it holds, and else nothing.
    pub(super) fn state_counted(&mut self, node: Id, point: PointId) -> Built<()> {
        let holds = self.holds(node, point)?;
        let counts = self.is_touched(Weight::Instants(node), Stretch::back_from(point, 1));
        let agree = self.facts.iff(holds, counts);
        self.facts.assert_if(&[self.is_instant(point)], agree);
        Ok(())
    }

    /// A letter's counter gains nothing after its latest occurrence.
    pub(super) fn state_latest(&mut self, letter: usize, latest: PointId) {
        if !self.counters.0.contains(&Counter::Column(letter)) {
            return;
        }
        let (exists, up_to) = (self.is_instant(latest), (PointId::LAST, 1));
        let is_missing = self.facts.not(exists);
        for (condition, after) in [(exists, (latest, 0)), (is_missing, (PointId::FIRST, 1))] {
            let gain = self.gain(Counter::Column(letter), Stretch { after, up_to });
            let is_zero = self.facts.equal(&gain, &0.into());
            self.facts.assert_if(&[condition], is_zero);
        }
    }

    /// What the counters can gain over a stretch, if its cuts are in that order.
    pub(super) fn state_gains(&mut self, stretch: Stretch) {
        let ticks = &self.time_of(stretch.up_to) - &self.time_of(stretch.after);
        let is_in_order = self.facts.is_positive(&ticks, true);
        if is_in_order == Term::FALSE {
            return;
        }
        let alphabet = &self.goal.alphabet;
        // The prefix may have repeats, whatever a search may add to it.
        let has_repeats = (self.space.has_repeats || self.space.prefix.is_some())
            && self.manner.flaw != Some(Flaw::NoRepeats);
        for counter in self.counters.0.clone() {
            let gain = self.gain(counter, stretch);
            let facts = match counter {
                Counter::Column(column) if column >= alphabet.letter_count() => {
                    self.total_in_range(column - alphabet.letter_count(), &gain, stretch)
                }
                Counter::Column(_) if has_repeats => vec![self.facts.is_positive(&gain, true)],
                _ => vec![self.facts.is_positive(&gain, true), self.facts.at_least(&ticks, &gain)],
            };
            facts.into_iter().for_each(|fact| self.facts.assert_if(&[is_in_order], fact));
        }
    }

    /// `n` values strictly between two ends add up to something strictly between `n` times those.
    fn total_in_range(&mut self, index: usize, gain: &Linear, stretch: Stretch) -> Vec<Term> {
        let total = &self.goal.alphabet.totals[index];
        let count = self.gain(Counter::Column(total.letter), stretch);
        let occurs = self.facts.is_positive(&count, false);
        let is_zero = self.facts.equal(gain, &0.into());
        let mut facts = vec![self.facts.or([occurs, is_zero])];
        for (end, sign) in [(total.range.low, 1), (total.range.high, -1)] {
            let Some((numerator, denominator)) = end.and_then(fraction) else { continue };
            let at_the_end = &(&count * numerator) * self.goal.fields.scale;
            let margin = &(&(gain * denominator) - &at_the_end) * sign;
            let is_inside = self.facts.is_positive(&margin, false);
            facts.push(self.facts.query.terms.implies(occurs, is_inside));
        }
        facts
    }
}
