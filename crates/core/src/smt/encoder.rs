//! A CLTLB(D) formula at a point as a term. Only what the goal reads is encoded.

use hashbrown::HashMap;

use super::counters::Cells;
use super::letters::{Letter, Letters};
use super::positions::{Point, Positions};
use super::query::{Built, Query};
use super::temporal::Lane;
use super::term::Term;
use crate::cltl::{self, Cltl, Id, Kind, Shift, System};
use crate::number::Relation;

pub(super) struct Encoder<'a> {
    pub system: &'a System,
    pub query: Query,
    pub positions: Positions,
    pub letters: Letters<'a>,
    /// By counter. `None` spells the counters out instead, as `ltl` does.
    pub cells: Option<Vec<Cells>>,
    /// The cells that an axiom made the same variable as an earlier one.
    pub merged: HashMap<Term, Term>,
    /// The metric operators that were read before; from the second time on, with their columns.
    pub lanes: HashMap<Id, Option<Lane>>,
    /// By position, for each recurrence: a `W` of the axioms, or a flag of `ltl`.
    pub columns: HashMap<Recurrence, Vec<Term>>,
    uses: Vec<usize>,
    done: HashMap<(Id, Point), Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Recurrence {
    WeakUntil(Id),
    Waiting(cltl::CounterId),
}

impl<'a> Encoder<'a> {
    pub fn new(
        system: &'a System,
        roots: &[Id],
        query: Query,
        positions: Positions,
        letters: Letters<'a>,
    ) -> Self {
        let uses = system.uses(roots.iter().copied().chain(system.axioms().map(|(_, id)| id)));
        let (merged, lanes, columns, done) = Default::default();
        Self { system, query, positions, letters, cells: None, merged, lanes, columns, uses, done }
    }

    pub fn holds(&mut self, id: Id, point: Point) -> Built {
        self.query.step()?;
        let node = &self.system.graph[id];
        let is_worth_keeping = match node {
            Cltl::Metric(..) => true,
            Cltl::And(_) | Cltl::Or(_) | Cltl::Compare(..) => self.uses[id.index()] > 1,
            _ => false,
        };
        if is_worth_keeping && let Some(&term) = self.done.get(&(id, point)) {
            return Ok(term);
        }
        let term = self.encode(id, node, point)?;
        if is_worth_keeping {
            self.done.insert((id, point), term);
        }
        Ok(term)
    }

    pub fn kind_of(&self, counter: cltl::CounterId) -> Kind {
        self.system.families[self.system.counters[counter.0].family].kind
    }

    pub fn holds_at(&mut self, id: Id, position: usize) -> Built {
        self.holds(id, self.positions.point(position))
    }

    fn encode(&mut self, id: Id, node: &Cltl, point: Point) -> Built {
        Ok(match *node {
            Cltl::Constant(value) => Term::truth(value),
            Cltl::E => self.letter(Letter::E, point),
            Cltl::Atom(atom) => self.letter(Letter::Atom(atom), point),
            Cltl::Compare(ref left, relation, ref right) => {
                self.comparison(left, relation, right, point)?
            }
            Cltl::Not(operand) => {
                let operand = self.holds(operand, point)?;
                self.query.terms.not(operand)
            }
            Cltl::And(ref operands) => self.all(operands, |this, id| this.holds(id, point))?,
            Cltl::Or(ref operands) => self.any(operands, |this, id| this.holds(id, point))?,
            Cltl::Implies(left, right) => {
                let (left, right) = (self.holds(left, point)?, self.holds(right, point)?);
                self.query.terms.implies(left, right)
            }
            Cltl::Metric(operator, interval, left, right) => self.metric(
                id,
                super::temporal::Operator { operator, interval, left, right },
                point,
            )?,
            Cltl::Ago(ticks, operand) => {
                self.holds(operand, point.shifted(-i128::from(ticks.0)))?
            }
            Cltl::Next(_) | Cltl::Always(_) | Cltl::WeakUntil(..) => {
                let position = self.positions.at(point).expect("axioms are read at positions");
                self.axiom_operator(id, position)?
            }
        })
    }

    /// The conjunction of `read` of each operand, reading none after one that is false.
    pub fn all(&mut self, operands: &[Id], read: impl Fn(&mut Self, Id) -> Built) -> Built {
        let terms = self.up_to(Term::FALSE, operands, read)?;
        Ok(self.query.terms.and(terms))
    }

    pub fn any(&mut self, operands: &[Id], read: impl Fn(&mut Self, Id) -> Built) -> Built {
        let terms = self.up_to(Term::TRUE, operands, read)?;
        Ok(self.query.terms.or(terms))
    }

    fn up_to(
        &mut self,
        deciding: Term,
        operands: &[Id],
        read: impl Fn(&mut Self, Id) -> Built,
    ) -> Built<Vec<Term>> {
        let mut terms = Vec::with_capacity(operands.len());
        for &operand in operands {
            terms.push(read(self, operand)?);
            if terms.last() == Some(&deciding) {
                break;
            }
        }
        Ok(terms)
    }

    /// Nothing happens between positions.
    pub fn letter(&mut self, letter: Letter, point: Point) -> Term {
        let position = self.positions.at(point);
        position.map_or(Term::FALSE, |at| self.letters.holds(&mut self.query, letter, at))
    }

    fn comparison(
        &mut self,
        left: &cltl::Term,
        relation: Relation,
        right: &cltl::Term,
        point: Point,
    ) -> Built {
        if self.cells.is_none() {
            return self.spelled_out(left, relation, right, point);
        }
        let (left, right) = (self.value(left, point)?, self.value(right, point)?);
        Ok(self.query.terms.compare(left, relation, right))
    }

    pub fn value(&mut self, term: &cltl::Term, point: Point) -> Built {
        self.query.step()?;
        let mut both = |left, right| Ok((self.value(left, point)?, self.value(right, point)?));
        Ok(match term {
            cltl::Term::Difference(left, right) => {
                let (left, right) = both(left, right)?;
                self.query.terms.difference(left, right)
            }
            cltl::Term::Product(left, right) => {
                let (left, right) = both(left, right)?;
                self.query.terms.product(left, right)
            }
            cltl::Term::Minimum(left, right) => {
                let (left, right) = both(left, right)?;
                let is_left = self.query.terms.compare(left, Relation::AtMost, right);
                self.query.terms.choose(is_left, left, right)
            }
            cltl::Term::If(condition, then, otherwise) => {
                let (then, otherwise) = both(then, otherwise)?;
                let condition = self.holds(*condition, point)?;
                self.query.terms.choose(condition, then, otherwise)
            }
            cltl::Term::Sum(parts) => {
                let parts = parts.iter().map(|part| self.value(part, point));
                let parts = parts.collect::<Built<Vec<_>>>()?;
                self.query.terms.sum(parts)
            }
            &cltl::Term::Constant(value) => self.query.terms.int(value),
            cltl::Term::Now => self.query.terms.int(point.0),
            &cltl::Term::Counter(counter, shift) => self.counter(counter, shifted(point, shift)),
            &cltl::Term::Occurrences(atom) => match self.positions.at(point) {
                Some(position) => self.query.terms.int(self.letters.amount(atom, position)),
                None => Term::ZERO,
            },
        })
    }
}

pub(super) fn shifted(point: Point, shift: Shift) -> Point {
    point.shifted(match shift {
        Shift::Next => 1,
        Shift::Ago(ticks) => -i128::from(ticks.0),
    })
}
