//! What an unknown trace adds to an encoding: its times, its first event instant, and hints.

use hashbrown::HashMap;

use super::encoder::Encoder;
use super::letters::Letter;
use super::query::{Built, Section};
use super::term::Term;
use crate::cltl::{Cltl, Counted, CounterId, Id, Kind, Metric};
use crate::number::Relation;
use crate::time::{Interval, Time};

/// Where an unknown trace starts.
struct Start {
    /// By position: whether it is the first event instant.
    here: Vec<Term>,
    /// By position: whether the first event instant came before it.
    earlier: Vec<Term>,
    /// By node: whether its connectives lead down to an operator that looks to the end of the trace.
    looks_to_the_end: Vec<bool>,
    done: HashMap<(Id, bool), Term>,
}

impl Encoder<'_> {
    /// Floating times increase from `first`. Those with events come first and keep to the bound,
    /// so that a shorter trace fits too, even when it ends at the bound.
    pub fn keep_within(&mut self, first: i128, bound: Time) {
        let (mut earliest, mut may_occur) = (self.query.terms.int(first), Term::TRUE);
        for position in self.positions.fixed.len()..self.positions.count() {
            let e = self.letters.holds(&mut self.query, Letter::E, position);
            let terms = &mut self.query.terms;
            let (time, bound) =
                (self.positions.time_of(terms, position), terms.int(bound.0.into()));
            let in_bound = terms.compare(time, Relation::AtMost, bound);
            let allowed = terms.and([may_occur, in_bound]);
            let rules =
                [terms.compare(time, Relation::AtLeast, earliest), terms.implies(e, allowed)];
            (earliest, may_occur) = (terms.sum([time, Term::ONE]), e);
            rules.into_iter().for_each(|rule| self.query.assert(Section::Trace, rule));
        }
    }

    /// How far a counter can move in one step, whatever happens there. The axioms imply it, but
    /// only case by case, so without this the solver tries the cases of a whole window.
    pub fn bound_steps(&mut self, from: usize) -> Built<()> {
        for family in self.families() {
            for position in from..self.positions.count() {
                self.query.step()?;
                match family.kind {
                    Kind::Count { counted, c } => {
                        let most = match counted {
                            Counted::Occurrences(atom) => self.letters.most_occurrences(atom),
                            Counted::Instants(_) => 1,
                        };
                        self.bound_step(c, position, Some(0), Some(most));
                    }
                    Kind::Pair(pair) => {
                        let starts = self.letters.most_occurrences(pair.start);
                        self.bound_step(pair.g, position, None, Some(starts));
                        for counter in [pair.h, pair.s, pair.a] {
                            self.bound_step(counter, position, Some(0), None);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn bound_step(
        &mut self,
        counter: CounterId,
        at: usize,
        least: Option<usize>,
        most: Option<usize>,
    ) {
        let (now, next) = (self.cell(counter, at), self.cell(counter, at + 1));
        let step = self.query.terms.difference(next, now);
        for (relation, limit) in [(Relation::AtLeast, least), (Relation::AtMost, most)] {
            let Some(limit) = limit.map(|limit| self.query.terms.int(limit as i128)) else {
                continue;
            };
            let bound = self.query.terms.compare(step, relation, limit);
            self.query.assert(Section::Axioms, bound);
        }
    }

    /// There is an event instant, and the formula holds at the first.
    pub fn at_first_event(&mut self, formula: Id) -> Built {
        let first = self.letters.holds(&mut self.query, Letter::E, 0);
        if first == Term::TRUE || !self.positions.floating.is_empty() {
            let holds = self.holds_at(formula, 0)?;
            return Ok(self.query.terms.and([first, holds]));
        }
        let mut start = Start {
            here: Vec::new(),
            earlier: Vec::new(),
            looks_to_the_end: self.looking_to_the_end(),
            done: HashMap::new(),
        };
        let mut has_begun = Term::FALSE;
        for position in 0..self.positions.count() {
            let e = self.letters.holds(&mut self.query, Letter::E, position);
            let terms = &mut self.query.terms;
            let not_yet = terms.not(has_begun);
            start.here.push(terms.and([not_yet, e]));
            start.earlier.push(has_begun);
            let by_now = terms.or([has_begun, e]);
            has_begun = self.query.define(by_now);
        }
        let holds = self.at_start(formula, false, &mut start)?;
        Ok(self.query.terms.and([has_begun, holds]))
    }

    /// Splits on where the trace starts as far down the formula as it can. An outer `G` or `F` then
    /// is one flat formula over all positions, and not a chain that each start enters elsewhere.
    /// Within a conjunction the split is one too, and elsewhere it is a disjunction.
    fn at_start(&mut self, id: Id, in_conjunction: bool, start: &mut Start) -> Built {
        if let Some(&term) = start.done.get(&(id, in_conjunction)) {
            return Ok(term);
        }
        let mut parts = Vec::new();
        let term = match self.system.graph[id] {
            ref node @ (Cltl::And(ref operands) | Cltl::Or(ref operands))
                if start.looks_to_the_end[id.index()] =>
            {
                let is_conjunction = matches!(node, Cltl::And(_));
                for &operand in operands {
                    parts.push(self.at_start(operand, is_conjunction, start)?);
                }
                let terms = &mut self.query.terms;
                if is_conjunction { terms.and(parts) } else { terms.or(parts) }
            }
            Cltl::Metric(operator, _, left, right) if start.looks_to_the_end[id.index()] => {
                self.until_from_start(operator, [left, right], start)?
            }
            _ => {
                for (position, &here) in start.here.iter().enumerate() {
                    let holds = self.holds_at(id, position)?;
                    let terms = &mut self.query.terms;
                    parts.push(if in_conjunction {
                        terms.implies(here, holds)
                    } else {
                        terms.and([here, holds])
                    });
                }
                if in_conjunction {
                    self.query.terms.and(parts)
                } else {
                    self.query.terms.or(parts)
                }
            }
        };
        start.done.insert((id, in_conjunction), term);
        Ok(term)
    }

    fn looking_to_the_end(&self) -> Vec<bool> {
        let mut looks = Vec::new();
        for (_, node) in self.system.graph.iter() {
            looks.push(match node {
                Cltl::And(operands) | Cltl::Or(operands) => {
                    operands.iter().any(|id| looks[id.index()])
                }
                Cltl::Metric(operator, Interval { min, max: None }, ..) => {
                    operator.looks_ahead() && min.0 <= 1
                }
                _ => false,
            });
        }
        looks
    }

    fn until_from_start(&mut self, operator: Metric, operands: [Id; 2], start: &Start) -> Built {
        let (mut cases, mut left_so_far) = (Vec::new(), Term::TRUE);
        for (position, &is_later) in start.earlier.iter().enumerate() {
            let [left, right] = operands.map(|id| self.operand(operator, id, position));
            let terms = &mut self.query.terms;
            cases.push(terms.and([is_later, left_so_far, right?]));
            let passes = terms.implies(is_later, left?);
            let longer = terms.and([left_so_far, passes]);
            left_so_far = self.query.define(longer);
        }
        let until = self.query.terms.or(cases);
        Ok(if operator.is_dual() { self.query.terms.not(until) } else { until })
    }
}
