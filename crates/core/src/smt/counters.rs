//! A variable for each counter at each position, and a counter's value at any time.
//!
//! Between positions nothing happens, so a counter there follows from its next cell: `s` gains
//! `g` a tick, `r` loses 1, and the others stay. An axiom's `X s = s + 1` at an event instant
//! thus reads `s′ = s + (τ′ − τ)`, the step of Bersani et al. (FASE 2014).

use super::encoder::Encoder;
use super::positions::Point;
use super::query::Built;
use super::term::{Family, Sort, Term};
use crate::cltl::{CounterId, Kind, Lookahead, PairCounters};
use crate::number::Relation;

#[derive(Clone, Copy)]
pub(super) struct Cells {
    family: Family,
    drift: Drift,
}

/// What a counter does in a tick without events.
#[derive(Clone, Copy)]
enum Drift {
    Stays,
    GainsWaiting(PairCounters),
    CountsDown,
}

impl Encoder<'_> {
    pub fn declare_counters(&mut self) {
        let cells = self.system.counters.iter().enumerate().map(|(index, counter)| {
            let id = CounterId(index);
            let drift =
                match self.system.families[counter.family].kind {
                    Kind::Pair(pair) if pair.s == id => Drift::GainsWaiting(pair),
                    Kind::Pair(PairCounters {
                        lookahead: Lookahead::General { r, .. }, ..
                    }) if r == id => Drift::CountsDown,
                    _ => Drift::Stays,
                };
            let meaning = format!("the counter {}", counter.name);
            Cells { family: self.query.family(&counter.name, meaning), drift }
        });
        self.cells = Some(cells.collect());
    }

    fn cells_of(&self, counter: CounterId) -> Cells {
        self.cells.as_ref().expect("`ltl` reads no counters")[counter.0]
    }

    pub fn cell(&mut self, counter: CounterId, position: usize) -> Term {
        let cell = self.query.terms.variable(Sort::Int, self.cells_of(counter).family, position);
        self.merged.get(&cell).copied().unwrap_or(cell)
    }

    pub fn counter(&mut self, counter: CounterId, point: Point) -> Built {
        match point {
            Point::Tick(time) => self.before(counter, self.positions.first_from(time), point),
            Point::Near { position, offset: 0 } => Ok(self.cell(counter, position)),
            Point::Near { position, offset: 1.. } => self.before(counter, position + 1, point),
            Point::Near { position, .. } => self.at_unknown_edge(counter, position, point),
        }
    }

    /// The counter at a point from which `position` is the next.
    fn before(&mut self, counter: CounterId, position: usize, point: Point) -> Built {
        let cell = self.cell(counter, position);
        Ok(match self.cells_of(counter).drift {
            Drift::Stays => cell,
            Drift::CountsDown => {
                let gap = self.gap(point, position);
                self.query.terms.sum([cell, gap])
            }
            Drift::GainsWaiting(pair) => {
                let gap = self.gap(point, position);
                let gained = self.waiting_for(pair, position, gap)?;
                self.query.terms.difference(cell, gained)
            }
        })
    }

    fn gap(&mut self, from: Point, to: usize) -> Term {
        let from = self.positions.time(&mut self.query.terms, from);
        let to = self.positions.time_of(&mut self.query.terms, to);
        self.query.terms.difference(to, from)
    }

    /// `g · gap`. With both unknown, `g` is taken apart into ones, which keeps the product linear.
    fn waiting_for(&mut self, pair: PairCounters, position: usize, gap: Term) -> Built {
        let g = self.cell(pair.g, position);
        if self.query.terms.constant(gap).is_some() {
            return Ok(self.query.terms.product(gap, g));
        }
        let mut parts = Vec::new();
        for waiting in 0..self.letters.most_waiting(pair.start, pair.end, position) {
            self.query.step()?;
            let terms = &mut self.query.terms;
            let waiting = terms.int(waiting as i128);
            let more = terms.compare(g, Relation::Greater, waiting);
            parts.push(terms.choose(more, gap, Term::ZERO));
        }
        Ok(self.query.terms.sum(parts))
    }

    /// The left edge of a window that ends at a floating position: the solver finds the first
    /// position inside it from the timestamps.
    fn at_unknown_edge(&mut self, counter: CounterId, last: usize, edge: Point) -> Built {
        let edge_time = self.positions.time(&mut self.query.terms, edge);
        let mut value = self.before(counter, last, edge)?;
        for position in (self.positions.first_from(self.positions.earliest(edge))..last).rev() {
            self.query.step()?;
            let time = self.positions.time_of(&mut self.query.terms, position);
            let is_inside = self.query.terms.compare(time, Relation::AtLeast, edge_time);
            let there = self.before(counter, position, edge)?;
            value = self.query.terms.choose(is_inside, there, value);
        }
        Ok(value)
    }
}
