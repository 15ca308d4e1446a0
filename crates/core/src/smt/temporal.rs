//! The metric operators, in a size that is linear in the positions whatever the interval is.
//!
//! With `l` the first position at least `a` away, `φ U[a,b] ψ` is: `φ` at all positions before
//! `l`, an unbounded until from `l`, and `ψ` somewhere from `l` to `b` away. `S` is its mirror
//! image, and `R` and `T` negate both operands and the result.

use super::encoder::Encoder;
use super::positions::Point;
use super::query::{Built, Query};
use super::term::Term;
use crate::cltl::{Id, Metric};
use crate::time::Interval;

/// A window with no more positions than this is written out.
const SHORT_WINDOW: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Operator {
    pub operator: Metric,
    pub interval: Interval,
    pub left: Id,
    pub right: Id,
}

impl Operator {
    /// Times are multiplied by this, so that the operator always looks towards larger ones.
    fn sign(self) -> i128 {
        if self.operator.looks_ahead() { 1 } else { -1 }
    }

    /// The least distance of a witness, which is never the present.
    fn nearest(self) -> i128 {
        i128::from(self.interval.min.0).max(1)
    }

    fn farthest(self) -> Option<i128> {
        self.interval.max.map(|max| max.0.into())
    }
}

impl Encoder<'_> {
    pub fn metric(&mut self, id: Id, operator: Operator, point: Point) -> Built {
        let until = match self.lanes.remove(&id) {
            Some(lane) => {
                let mut lane = lane.map_or_else(|| self.lane(operator), Ok)?;
                let until = lane.until(&mut self.query, operator, point.0 * operator.sign());
                self.lanes.insert(id, Some(lane));
                until
            }
            // The outermost operators are read only once, and need no columns.
            None => {
                self.lanes.insert(id, None);
                self.by_cases(operator, point)?
            }
        };
        Ok(if operator.operator.is_dual() { self.query.terms.not(until) } else { until })
    }

    /// An operand at a position, as an until reads it.
    fn operand(&mut self, operator: Metric, id: Id, position: usize) -> Built {
        let term = self.holds_at(id, position)?;
        Ok(if operator.is_dual() { self.query.terms.not(term) } else { term })
    }

    /// A case for each position that may be the witness.
    fn by_cases(&mut self, operator: Operator, point: Point) -> Built {
        let [before, after] = [point.0, point.0 + 1].map(|time| self.positions.first_from(time));
        let ahead = operator.operator.looks_ahead();
        let (mut cases, mut left_so_far) = (Vec::new(), Term::TRUE);
        for step in 0..if ahead { self.positions.count() - after } else { before } {
            let position = if ahead { after + step } else { before - 1 - step };
            let distance = (self.positions.point(position).0 - point.0).abs();
            let is_too_far = operator.farthest().is_some_and(|farthest| distance > farthest);
            if is_too_far || left_so_far == Term::FALSE {
                break;
            }
            if distance >= operator.nearest() {
                let right = self.operand(operator.operator, operator.right, position)?;
                cases.push(self.query.terms.and([left_so_far, right]));
            }
            let left = self.operand(operator.operator, operator.left, position)?;
            let longer = self.query.terms.and([left_so_far, left]);
            left_so_far = self.query.define(longer);
        }
        Ok(self.query.terms.or(cases))
    }

    fn lane(&mut self, operator: Operator) -> Built<Lane> {
        let mut order: Vec<_> = (0..self.positions.count()).collect();
        if !operator.operator.looks_ahead() {
            order.reverse();
        }
        let (mut places, mut blockers, mut witnesses) = (Vec::new(), Vec::new(), Vec::new());
        for position in order {
            places.push(self.positions.point(position).0 * operator.sign());
            let left = self.operand(operator.operator, operator.left, position)?;
            blockers.push(self.query.terms.not(left));
            witnesses.push(self.operand(operator.operator, operator.right, position)?);
        }
        // With nothing in the way, a witness in a bounded window is all that it takes.
        let is_clear = blockers.iter().all(|&blocker| blocker == Term::FALSE);
        let mut unbounded = vec![Term::TRUE; places.len()];
        unbounded.push(Term::FALSE);
        for index in (0..places.len()).rev().filter(|_| !is_clear || operator.farthest().is_none())
        {
            self.query.step()?;
            let terms = &mut self.query.terms;
            let passes = terms.not(blockers[index]);
            let later = terms.and([passes, unbounded[index + 1]]);
            let until = terms.or([witnesses[index], later]);
            unbounded[index] = self.query.define(until);
        }
        let (blockers, witnesses) = (Windows::new(blockers), Windows::new(witnesses));
        Ok(Lane { places, unbounded, blockers, witnesses })
    }
}

/// The operands of one operator at every position, in the order in which it meets them.
pub(super) struct Lane {
    /// The times, negated for a past operator.
    places: Vec<i128>,
    /// `ψ ∨ (φ ∧ the next of these)`
    unbounded: Vec<Term>,
    /// `¬φ`
    blockers: Windows,
    /// `ψ`
    witnesses: Windows,
}

impl Lane {
    fn until(&mut self, query: &mut Query, operator: Operator, place: i128) -> Term {
        let nearest = place + operator.nearest();
        let blocked = self.blockers.any(query, &self.places, place + 1, nearest - 1);
        let reaches = self.unbounded[self.places.partition_point(|&other| other < nearest)];
        let in_time = operator.farthest().map_or(Term::TRUE, |max| {
            self.witnesses.any(query, &self.places, nearest, place + max)
        });
        let clear = query.terms.not(blocked);
        query.terms.and([clear, reaches, in_time])
    }
}

/// Disjunctions over windows that all have one width. Time is cut into blocks of that width, so a
/// window is the end of one block and the start of the next, and both are shared.
struct Windows {
    column: Vec<Term>,
    /// By position: the disjunction from the start of its block, and to the end of it.
    blocks: Option<(Vec<Term>, Vec<Term>)>,
}

impl Windows {
    fn new(column: Vec<Term>) -> Self {
        Self { column, blocks: None }
    }

    /// Whether the column holds at some place in `from..=to`.
    fn any(&mut self, query: &mut Query, places: &[i128], from: i128, to: i128) -> Term {
        let first = places.partition_point(|&place| place < from);
        let end = first + places[first..].partition_point(|&place| place <= to);
        if end - first <= SHORT_WINDOW {
            return query.terms.or(self.column[first..end].iter().copied());
        }
        let width = to - from + 1;
        let (prefixes, suffixes) = self.blocks.get_or_insert_with(|| {
            let cells = places.iter().map(|place| place.div_euclid(width)).zip(&self.column);
            let mut suffixes = running(query, cells.clone().rev());
            suffixes.reverse();
            (running(query, cells), suffixes)
        });
        let border = to.div_euclid(width) * width;
        let before = (places[first] < border).then(|| suffixes[first]);
        let after = (places[end - 1] >= border).then(|| prefixes[end - 1]);
        query.terms.or(before.into_iter().chain(after))
    }
}

/// The disjunction so far at each `(block, term)`, starting afresh with each block.
fn running<'a>(query: &mut Query, cells: impl Iterator<Item = (i128, &'a Term)>) -> Vec<Term> {
    let mut last = None;
    let next = |(block, &term)| {
        let so_far = last.filter(|&(same, _)| same == block).map_or(Term::FALSE, |(_, term)| term);
        let longer = query.terms.or([so_far, term]);
        last.insert((block, query.define(longer))).1
    };
    cells.map(next).collect()
}
