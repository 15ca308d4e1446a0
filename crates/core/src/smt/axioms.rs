//! Asserts the counters' axioms at every position.
//!
//! Where the trace is known it picks the axiom that applies, so the solver gets equations between
//! cells instead of implications. It still has to derive every value.

use super::encoder::{Encoder, Recurrence};
use super::letters::Letter;
use super::positions::Point;
use super::query::{Built, Section};
use super::term::{Node, Term};
use crate::cltl::{self, Cltl, Counted, Id, Kind};
use crate::number::Relation;

/// How the axioms of one family are asserted.
#[derive(Clone, Copy)]
struct Reading {
    /// Whether only the axiom that applies is asserted, where the trace is known.
    only_applicable: bool,
    /// A counted formula, which is the solver's to evaluate.
    counted: Option<Id>,
}

impl Encoder<'_> {
    pub fn assert_axioms(&mut self, only_applicable: bool) -> Built<()> {
        self.declare_counters();
        for family in &self.system.families {
            let counted = match family.kind {
                Kind::Count { counted: Counted::Instants(formula) } => Some(formula),
                _ => None,
            };
            let reading = Reading { only_applicable, counted };
            let mut steps = Vec::new();
            for &(_, axiom) in &family.axioms {
                match self.system.graph[axiom] {
                    Cltl::Always(step) => steps.push(step),
                    Cltl::WeakUntil(..) => self.require(axiom, 0, reading)?,
                    _ => {
                        let initial = self.holds(axiom, Point(0))?;
                        self.query.assert(Section::Axioms, initial);
                    }
                }
            }
            // In order of time, so that the solver can derive each cell from the one before.
            for position in 0..self.positions.count() {
                steps.iter().try_for_each(|&step| self.require(step, position, reading))?;
            }
        }
        Ok(())
    }

    fn require(&mut self, id: Id, position: usize, reading: Reading) -> Built<()> {
        let term = match self.system.graph[id] {
            Cltl::And(ref parts) => {
                return parts.iter().try_for_each(|&part| self.require(part, position, reading));
            }
            Cltl::Implies(condition, effect) => match self.applies(condition, position, reading)? {
                Term::TRUE => return self.require(effect, position, reading),
                Term::FALSE => Term::TRUE,
                condition => {
                    let effect = self.holds_at(effect, position)?;
                    let effect = self.query.terms.assuming(condition, effect);
                    self.query.terms.implies(condition, effect)
                }
            },
            Cltl::Next(operand) if position + 1 < self.positions.count() => {
                return self.require(operand, position + 1, reading);
            }
            Cltl::WeakUntil(stays, ends) => {
                return self.require_until(id, stays, ends, position, reading);
            }
            Cltl::Compare(ref left, Relation::Equal, ref right) if reading.only_applicable => {
                self.equation(left, right, position)?
            }
            _ => self.holds_at(id, position)?,
        };
        self.query.assert(Section::Axioms, term);
        Ok(())
    }

    /// Most equations only say that a cell equals another. A cell that nothing has read yet then
    /// becomes that other variable, and there is nothing to assert.
    fn equation(&mut self, left: &cltl::Term, right: &cltl::Term, position: usize) -> Built {
        let (point, first_new) = (self.positions.point(position), self.query.terms.count());
        let (left, right) = (self.value(left, point)?, self.value(right, point)?);
        let is_cell = |term| matches!(self.query.terms[term], Node::Variable(..));
        let (older, newer) = (left.min(right), left.max(right));
        if is_cell(older) && is_cell(newer) && newer.index() >= first_new {
            self.merged.insert(newer, older);
            return Ok(Term::TRUE);
        }
        Ok(self.query.terms.compare(left, Relation::Equal, right))
    }

    fn require_until(
        &mut self,
        id: Id,
        stays: Id,
        ends: Id,
        from: usize,
        reading: Reading,
    ) -> Built<()> {
        for position in from..self.positions.count() {
            match self.applies(ends, position, reading)? {
                Term::TRUE => break,
                Term::FALSE => self.require(stays, position, reading)?,
                _ => {
                    let rest = self.holds_at(id, position)?;
                    self.query.assert(Section::Axioms, rest);
                    break;
                }
            }
        }
        Ok(())
    }

    /// The condition of an axiom, with what the trace says filled in.
    fn applies(&mut self, id: Id, position: usize, reading: Reading) -> Built {
        self.query.step()?;
        let read = |this: &mut Self, operand| this.applies(operand, position, reading);
        let letter = match self.system.graph[id] {
            _ if !reading.only_applicable => None,
            // Beside events `e` says nothing: where one occurs, it holds.
            Cltl::E if reading.counted.is_none() => return Ok(Term::TRUE),
            Cltl::E => Some(Letter::E),
            Cltl::Atom(atom) => Some(Letter::Atom(atom)),
            _ if reading.counted == Some(id) => None,
            Cltl::And(ref operands) => return self.all(operands, read),
            Cltl::Or(ref operands) => return self.any(operands, read),
            Cltl::Not(operand) => {
                let operand = read(self, operand)?;
                return Ok(self.query.terms.not(operand));
            }
            _ => None,
        };
        match letter.map(|letter| self.letters.given(letter, position)) {
            Some(count) => Ok(Term::truth(count > 0)),
            None => self.holds_at(id, position),
        }
    }

    /// `X`, `G` and `W` as the axioms have them: over positions, and weak at the end.
    pub fn axiom_operator(&mut self, id: Id, position: usize) -> Built {
        let count = self.positions.count();
        let (stays, ends) = match self.system.graph[id] {
            Cltl::Next(_) if position + 1 == count => return Ok(Term::TRUE),
            Cltl::Next(operand) => return self.holds_at(operand, position + 1),
            Cltl::Always(operand) => (operand, None),
            Cltl::WeakUntil(stays, ends) => (stays, Some(ends)),
            _ => unreachable!("the other operators are not the axioms' own"),
        };
        let key = Recurrence::WeakUntil(id);
        if !self.columns.contains_key(&key) {
            let mut column = vec![Term::TRUE; count + 1];
            for at in (0..count).rev() {
                let stays = self.holds_at(stays, at)?;
                let ends = ends.map_or(Ok(Term::FALSE), |ends| self.holds_at(ends, at))?;
                let goes_on = self.query.terms.and([stays, column[at + 1]]);
                let holds = self.query.terms.or([ends, goes_on]);
                column[at] = self.query.define(holds);
            }
            self.columns.insert(key, column);
        }
        Ok(self.columns[&key][position])
    }
}
