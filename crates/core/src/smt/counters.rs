//! A variable for each counter at each position, and a counter's value at any time.
//!
//! Between positions nothing happens, so a counter there follows from its next cell: `s` gains
//! `g` a tick, `r` loses 1, and the others stay. An axiom's `X s = s + 1` at an event instant
//! thus reads `s′ = s + (τ′ − τ)`, the step of Bersani et al. (FASE 2014).

use super::encoder::Encoder;
use super::positions::Point;
use super::term::{Family, Sort, Term};
use crate::cltl::{CounterId, Kind, Lookahead, PairCounters};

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

    pub fn counter(&mut self, counter: CounterId, point: Point) -> Term {
        let next = self.positions.first_from(point.0);
        let cell = self.cell(counter, next);
        let gap = self.positions.point(next).0 - point.0;
        match self.cells_of(counter).drift {
            Drift::Stays => cell,
            Drift::CountsDown => {
                let gap = self.query.terms.int(gap);
                self.query.terms.sum([cell, gap])
            }
            Drift::GainsWaiting(pair) => {
                let (gap, waiting) = (self.query.terms.int(gap), self.cell(pair.g, next));
                let gained = self.query.terms.product(gap, waiting);
                self.query.terms.difference(cell, gained)
            }
        }
    }
}
