//! The counter-free baseline: a comparison of counters becomes a formula over the window's letters.
//!
//! What a counter gains in a window is the number of its ticks at which some formula holds, and
//! "at least n of them" is written out in unary. That takes `K · n` terms for each time it is read.

use super::encoder::{Encoder, Recurrence, shifted};
use super::letters::Letter;
use super::positions::Point;
use super::query::{Built, Stop};
use super::term::Term;
use crate::cltl::{self, Counted, CounterId, Kind, PairCounters, Shift};
use crate::number::Relation;

/// `offset + scale ·` the number of `ticks` that hold.
struct Tally {
    offset: i128,
    scale: i128,
    ticks: Vec<Term>,
}

impl Tally {
    fn constant(offset: i128) -> Self {
        Self { offset, scale: 0, ticks: Vec::new() }
    }

    fn of(ticks: Vec<Term>) -> Self {
        Self { offset: 0, scale: 1, ticks }
    }

    /// Its value for each number of ticks, increasing.
    fn values(&self) -> Built<Vec<i128>> {
        let value = |count| self.scale.checked_mul(count as i128)?.checked_add(self.offset);
        (0..=self.ticks.len()).map(value).collect::<Option<_>>().ok_or(Stop::TooLarge)
    }
}

impl Encoder<'_> {
    pub fn spelled_out(
        &mut self,
        left: &cltl::Term,
        relation: Relation,
        right: &cltl::Term,
        point: Point,
    ) -> Built {
        let (left, right) = (self.tally(left, point)?, self.tally(right, point)?);
        let values = left.values()?;
        // For each value on the right: how many ticks on the left reach it, and how many pass it.
        let thresholds = |bound| {
            (values.partition_point(|&v| v < bound), values.partition_point(|&v| v <= bound))
        };
        let thresholds: Vec<_> = right.values()?.into_iter().map(thresholds).collect();
        let most = thresholds.last().map_or(0, |&(_, passes)| passes);
        let left = self.at_least(&left.ticks, most)?;
        let right = self.at_least(&right.ticks, thresholds.len())?;

        let terms = &mut self.query.terms;
        let mut cases = Vec::new();
        for (count, (reaches, passes)) in thresholds.into_iter().enumerate() {
            let (less, at_most) = (terms.not(left[reaches]), terms.not(left[passes]));
            let compared = match relation {
                Relation::Less => less,
                Relation::AtMost => at_most,
                Relation::Equal => terms.and([left[reaches], at_most]),
                Relation::Unequal => terms.or([less, left[passes]]),
                Relation::AtLeast => left[reaches],
                Relation::Greater => left[passes],
            };
            let no_more = terms.not(right[count + 1]);
            cases.push(terms.and([right[count], no_more, compared]));
        }
        Ok(terms.or(cases))
    }

    /// For each `n` in `0..=most`, whether at least `n` of the ticks hold.
    fn at_least(&mut self, ticks: &[Term], most: usize) -> Built<Vec<Term>> {
        self.query.make_room(ticks.len() as u128 * most as u128)?;
        let mut at_least = vec![Term::FALSE; most + 1];
        at_least[0] = Term::TRUE;
        for (seen, &tick) in ticks.iter().enumerate() {
            for n in (1..=most.min(seen + 1)).rev() {
                self.query.step()?;
                let with_this = self.query.terms.and([tick, at_least[n - 1]]);
                at_least[n] = self.query.terms.or([at_least[n], with_this]);
            }
        }
        Ok(at_least)
    }

    /// Reads the shapes that ρ gives to 𝔆 and to 𝔇 over one alternating pair.
    fn tally(&mut self, term: &cltl::Term, point: Point) -> Built<Tally> {
        use cltl::Term::{Constant, Counter, Difference, Now, Product};
        Ok(match term {
            &Constant(value) => Tally::constant(value),
            Now => Tally::constant(point.0),
            &Counter(counter, shift) => match self.kind_of(counter) {
                Kind::Pair(pair) if pair.g == counter => {
                    Tally::of(vec![self.waiting(pair, self.position(shifted(point, shift)))?])
                }
                _ => return Err(Stop::NotPropositional),
            },
            Difference(left, right) => match (&**left, &**right) {
                (&Counter(counter, Shift::Next), &Counter(_, shift)) => {
                    let window = self.position(shifted(point, shift))..self.position(point) + 1;
                    Tally::of(self.gains(counter, window)?)
                }
                (left, &Constant(less)) => {
                    let tally = self.tally(left, point)?;
                    Tally { offset: tally.offset - less, ..tally }
                }
                _ => return Err(Stop::NotPropositional),
            },
            Product(left, right) if let Constant(factor) = **left => {
                let Tally { offset, scale, ticks } = self.tally(right, point)?;
                let times = |value: i128| value.checked_mul(factor).ok_or(Stop::TooLarge);
                Tally { offset: times(offset)?, scale: times(scale)?, ticks }
            }
            _ => return Err(Stop::NotPropositional),
        })
    }

    fn position(&self, point: Point) -> usize {
        self.positions.at(point).expect("`ltl` has a position for every tick")
    }

    fn atom_at(&mut self, atom: cltl::AtomId, position: usize) -> Built {
        self.query.step()?;
        Ok(self.letters.holds(&mut self.query, Letter::Atom(atom), position))
    }

    /// For each tick of a window, whether it adds 1 to the counter's difference over that window.
    fn gains(&mut self, counter: CounterId, window: std::ops::Range<usize>) -> Built<Vec<Term>> {
        match self.kind_of(counter) {
            Kind::Count { counted: Counted::Occurrences(atom) } => {
                window.map(|position| self.atom_at(atom, position)).collect()
            }
            Kind::Count { counted: Counted::Instants(formula) } => window
                .map(|position| {
                    let e = self.letters.holds(&mut self.query, Letter::E, position);
                    let holds = self.holds_at(formula, position)?;
                    Ok(self.query.terms.and([e, holds]))
                })
                .collect(),
            Kind::Pair(pair) if pair.h == counter => {
                window.map(|position| self.atom_at(pair.end, position)).collect()
            }
            // The total distance: the ticks between a start and an end that are both in the window.
            Kind::Pair(pair) => {
                let mut ticks = self.left_waiting(pair, window.clone())?;
                let mut ends_later = Term::FALSE;
                for (tick, position) in ticks.iter_mut().zip(window).rev() {
                    *tick = self.query.terms.and([*tick, ends_later]);
                    let ends = self.atom_at(pair.end, position)?;
                    ends_later = self.query.terms.or([ends, ends_later]);
                }
                Ok(ticks)
            }
        }
    }

    /// For each tick of a window, whether a pair that started in the window is waiting after it.
    fn left_waiting(
        &mut self,
        pair: PairCounters,
        window: std::ops::Range<usize>,
    ) -> Built<Vec<Term>> {
        let mut waiting = Term::FALSE;
        let after = |position| {
            let starts = self.atom_at(pair.start, position)?;
            let ends = self.atom_at(pair.end, position)?;
            let terms = &mut self.query.terms;
            let (begun, goes_on) = (terms.or([starts, waiting]), terms.not(ends));
            let after = terms.and([begun, goes_on]);
            waiting = self.query.define(after);
            Ok(waiting)
        };
        window.map(after).collect()
    }

    /// `g = 1`
    fn waiting(&mut self, pair: PairCounters, position: usize) -> Built {
        let key = Recurrence::Waiting(pair.g);
        if !self.columns.contains_key(&key) {
            let column = self.left_waiting(pair, 0..self.positions.count())?;
            self.columns.insert(key, column);
        }
        Ok(position.checked_sub(1).map_or(Term::FALSE, |before| self.columns[&key][before]))
    }
}
