//! Trace checking as bounded satisfiability checking: a problem becomes a query.

use super::Encoding;
use super::encoder::Encoder;
use super::letters::Letters;
use super::model::{ModelCounter, ModelTable, TableRange};
use super::positions::{Point, Positions};
use super::query::{Built, MAX_TERMS, Query, Section, Stop};
use super::smtlib::comment;
use crate::cltl::{Counted, CounterId, Kind, Lookahead, Word};
use crate::diagnostic::{self, Diagnostic, Result};
use crate::problem::Problem;
use crate::syntax::ast::{Formula, Node};
use crate::time::Time;
use crate::translate::Translation;

/// The most ticks that `dense` and `ltl` give a position each.
pub const MAX_DENSE_TICKS: u64 = 500_000;
/// The most terms that `ltl` may write.
pub const MAX_LTL_TERMS: usize = 1_000_000;
/// The most cells that are read back from a model as a table.
pub const MAX_TABLE_CELLS: u128 = 1_000_000;
/// Up to this many ticks and nodes, `auto` is `dense`.
const SHORT_TRACE: u64 = 2_000;
const SHORT_TRANSLATION: usize = 200;

/// A problem, translated and ready to be encoded.
pub struct Checker {
    problem: Problem,
    translation: Translation,
    encoding: Encoding,
    only_applicable_axioms: bool,
}

impl Checker {
    /// # Errors
    /// A problem that is too large for the encoding, or outside what `ltl` covers.
    pub fn new(problem: &Problem, encoding: Encoding) -> Result<Self> {
        let last = problem.last_time().0;
        if matches!(encoding, Encoding::Dense | Encoding::Ltl) && last >= MAX_DENSE_TICKS {
            return Err(Diagnostic::limit(format!(
                "the {encoding} encoding has a position for each tick from 0 to {last}, and its limit is {MAX_DENSE_TICKS}"
            ))
            .hint("the sparse encoding has a position per event instant only"));
        }
        let translation = Translation::of(problem)?;
        let mut checker =
            Self { problem: problem.clone(), translation, encoding, only_applicable_axioms: true };
        match encoding {
            Encoding::Auto => checker.encoding = checker.best_encoding(),
            Encoding::Ltl => checker.require_the_papers_setting()?,
            Encoding::Dense | Encoding::Sparse => {}
        }
        Ok(checker)
    }

    /// Leaves every axiom an implication at every position, as the paper does. That reads well
    /// and solves slowly, so it serves exports, and the benchmark as its baseline.
    pub fn with_plain_axioms(self) -> Self {
        Self { only_applicable_axioms: false, ..self }
    }

    /// Never `auto`.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The trace, the axioms and the negated translation: unsatisfiable if the property holds.
    pub fn refutation(&self) -> Result<Query> {
        self.query(|encoder| {
            let holds = encoder.holds(self.translation.root(), self.problem.at().into())?;
            let fails = encoder.query.terms.not(holds);
            // Kept even when it is `true`, so that an export always shows its goal.
            encoder.query.sections[Section::Goal as usize].push(fails);
            Ok(())
        })
    }

    /// The trace and the axioms, observing the translation at each event instant.
    pub fn verdicts(&self) -> Result<Query> {
        self.query(|encoder| {
            for &time in self.problem.trace().times() {
                let holds = encoder.holds(self.translation.root(), time.into())?;
                let verdict = encoder.query.define(holds);
                encoder.query.observed.push(verdict);
            }
            Ok(())
        })
    }

    /// The trace and the axioms, observing the cells that [`Self::table`] needs.
    pub fn counters(&self, range: TableRange) -> Result<Query> {
        if self.encoding == Encoding::Ltl {
            let error =
                Diagnostic::new(diagnostic::Kind::Setting, "the ltl encoding has no counters");
            return Err(error.hint("the dense and sparse encodings have them"));
        }
        let (ticks, counters) = (self.ticks(range), self.counter_ids());
        if (ticks.end - ticks.start) as u128 * counters.len() as u128 > MAX_TABLE_CELLS {
            let cause = format!("the table would have more than {MAX_TABLE_CELLS} cells");
            return Err(Diagnostic::limit(cause).hint("ask for a shorter range of times"));
        }
        self.query(|encoder| {
            for counter in counters {
                for time in ticks.clone() {
                    let cell = encoder.counter(counter, Point(time));
                    encoder.query.observed.push(cell);
                }
            }
            Ok(())
        })
    }

    /// The table of the values that a model gave to the terms which [`Self::counters`] observes.
    pub fn table(&self, range: TableRange, values: &[i128]) -> ModelTable {
        let mut values = values.iter().copied();
        let column = |counter: CounterId| {
            let is_free = self.freedom(counter);
            let cells = self.ticks(range).zip(&mut values);
            ModelCounter {
                name: self.translation.system.counters[counter.0].name.clone(),
                values: cells.map(|(time, value)| (!is_free(time)).then_some(value)).collect(),
            }
        };
        ModelTable {
            from: range.from,
            counters: self.counter_ids().into_iter().map(column).collect(),
        }
    }

    /// [`Self::refutation`] as an SMT-LIB script.
    pub(super) fn smtlib(&self) -> Result<String> {
        let (formula, trace) = (self.problem.formula(), self.problem.trace());
        let holds = if self.problem.is_open() { "is not violated so far" } else { "holds" };
        let position = if self.encoding == Encoding::Sparse { "event instant" } else { "tick" };
        Ok(format!(
            "; Property: {}\n; Checked at {}, in the {} encoding: x@i is x at {position} i, from 0.\n\
             ; The goal is the negated property, so `unsat` means that the property {holds}.\n{}",
            comment(&formula.to_string()),
            comment(&trace.show_time(self.problem.at())),
            self.encoding,
            self.refutation()?
        ))
    }

    fn word(&self) -> &Word {
        self.translation.system.word.as_ref().expect("a problem has a trace")
    }

    fn counter_ids(&self) -> Vec<CounterId> {
        let has_counters = self.encoding != Encoding::Ltl;
        (0..self.translation.system.counters.len())
            .filter(|_| has_counters)
            .map(CounterId)
            .collect()
    }

    fn ticks(&self, range: TableRange) -> std::ops::Range<i128> {
        let last = i128::from(range.to.0).min(i128::from(self.problem.last_time().0) + 1);
        range.from.0.into()..(last + 1).max(range.from.0.into())
    }

    /// At which times the axioms leave a counter open: it looks ahead, and no end there settles it.
    fn freedom(&self, counter: CounterId) -> impl Fn(i128) -> bool {
        let system = &self.translation.system;
        let ends = match system.families[system.counters[counter.0].family].kind {
            Kind::Pair(pair) if ![pair.g, pair.h, pair.s, pair.a].contains(&counter) => {
                let is_general = matches!(pair.lookahead, Lookahead::General { .. });
                let instants = self.word().pair_instants(pair.start, pair.end);
                let ends =
                    instants.filter(|&(_, _, ends)| ends > 0).map(|(position, starts, _)| {
                        (
                            i128::from(self.problem.trace().times()[position].0),
                            is_general || starts == 0,
                        )
                    });
                Some(ends.collect::<Vec<_>>())
            }
            _ => None,
        };
        move |time| {
            ends.as_ref().is_some_and(|ends| {
                let next = ends.get(ends.partition_point(|&(end, _)| end < time));
                next.is_none_or(|&(_, settles)| !settles)
            })
        }
    }

    /// `sparse` is never the slower, so the paper's own encoding is kept for where it costs little.
    fn best_encoding(&self) -> Encoding {
        let is_small = self.problem.last_time().0 < SHORT_TRACE
            && self.translation.system.graph.size() <= SHORT_TRANSLATION;
        if is_small { Encoding::Dense } else { Encoding::Sparse }
    }

    fn require_the_papers_setting(&self) -> Result<()> {
        let is_new = |part: &&Formula| matches!(&part.item, Node::Aggregate(aggregate) if !aggregate.measure.is_the_papers());
        if let Some(part) = self.problem.formula().subformulas().find(is_new) {
            return Err(outside_ltl("this measure is beyond the paper".to_owned()).at(part.span));
        }
        let (system, word) = (&self.translation.system, self.word());
        for family in &system.families {
            let fault = match family.kind {
                Kind::Count { counted: Counted::Occurrences(atom), .. } => {
                    let cause = format!("`{}` occurs more than once", system.atoms[atom.0]);
                    word.first_repeat(atom).map(|position| (position, cause))
                }
                Kind::Count { .. } => None,
                Kind::Pair(pair) => {
                    word.first_irregularity(pair.start, pair.end).map(|(at, what)| {
                        let (start, end) = (&system.atoms[pair.start.0], &system.atoms[pair.end.0]);
                        (at, format!("`{start}` and `{end}` do not alternate: {what}"))
                    })
                }
            };
            if let Some((position, cause)) = fault {
                let time = word.trace().show_position(position);
                return Err(outside_ltl(format!("at {time} {cause}")));
            }
        }
        Ok(())
    }

    fn query(&self, goal: impl FnOnce(&mut Encoder) -> Built<()>) -> Result<Query> {
        let limit = if self.encoding == Encoding::Ltl { MAX_LTL_TERMS } else { MAX_TERMS };
        let build = || {
            let mut encoder = self.encoder(Query::new(limit))?;
            goal(&mut encoder).map(|()| encoder.query)
        };
        build().map_err(|stop| match stop {
            Stop::NotPropositional => outside_ltl("D pools several pairs of events".to_owned()),
            Stop::TooLarge => Diagnostic::limit(format!(
                "the {} encoding would have more than {limit} terms",
                self.encoding
            ))
            .hint(match self.encoding {
                Encoding::Ltl => "it grows with each window and bound; dense and sparse do not",
                Encoding::Dense => {
                    "the sparse encoding is smaller, and the direct engine has no limit"
                }
                _ => "check a part of the trace, or use the direct engine, which has no limit",
            }),
        })
    }

    fn encoder(&self, mut query: Query) -> Built<Encoder<'_>> {
        let Translation { system, roots, .. } = &self.translation;
        let (is_sparse, last) = (self.encoding == Encoding::Sparse, self.problem.last_time().0);
        let times = self.problem.trace().times();
        // A cell and its equation for each counter: past the limit, there is no need to start.
        let count = if is_sparse { times.len() as u128 } else { u128::from(last) + 1 };
        query.make_room(count * (2 * self.counter_ids().len() as u128 + 1))?;

        let times = if is_sparse { times.to_vec() } else { (0..=last).map(Time).collect() };
        let letters = Letters::asserted(&mut query, system, &times, !is_sparse);
        let positions = Positions { times, end: Point(i128::from(last) + 1) };
        let mut encoder = Encoder::new(system, roots, query, positions, letters);
        if self.encoding != Encoding::Ltl {
            encoder.assert_axioms(self.only_applicable_axioms)?;
        }
        Ok(encoder)
    }
}

fn outside_ltl(reason: String) -> Diagnostic {
    Diagnostic::limit(format!("the ltl encoding covers only the paper's setting, and {reason}"))
        .hint("the dense and sparse encodings cover every formula and trace")
}
