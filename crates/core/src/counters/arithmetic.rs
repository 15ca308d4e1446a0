//! The arithmetic behind the table: the cells that an aggregate reads, and the axiom that sets a cell.

use serde::{Deserialize, Serialize};

use super::Table;
use crate::cltl::{Cltl, Counted, CounterId, Id, Kind, Lookahead, Shift, Term};
use crate::diagnostic::Span;
use crate::math::{Math, row};
use crate::number::Relation;
use crate::time::{Ticks, Time};
use crate::translate::Rule;

/// The most comparisons shown for one time.
const MAX_LINES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cell {
    /// An index into the system's counters.
    pub counter: usize,
    pub time: Time,
}

/// One comparison, worked out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arithmetic {
    pub rule: Rule,
    /// The aggregate that it comes from.
    pub span: Span,
    /// When it is read: the time asked for, or the end of one of `M`'s steps.
    pub time: Time,
    /// `X(c) − Y¹⁰(c) > 1`
    pub formula: Math,
    /// `6 − 1 = 5 > 1`
    pub numbers: Math,
    pub holds: bool,
    pub cells: Vec<Cell>,
}

impl Table {
    /// The comparisons that the aggregates within `root` make at a time. A conjunction stops at a
    /// false guard, as the rest of it is then not read.
    pub fn arithmetic(&self, root: Id, time: Time) -> Vec<Arithmetic> {
        let mut seen = std::collections::HashSet::new();
        let (mut lines, mut pending) = (Vec::new(), vec![(root, time)]);
        while let Some((id, time)) = pending.pop().filter(|_| lines.len() < MAX_LINES) {
            match &self.system().graph[id] {
                _ if !seen.insert((id, time)) => {}
                Cltl::Compare(..) => lines.extend(self.work_out(id, time)),
                Cltl::Ago(ticks, operand) => {
                    pending.push((*operand, time.earlier(*ticks).unwrap_or_default()))
                }
                node => {
                    let mut operands = node.operands();
                    let settles =
                        |guard: Id| self.local(guard, time) == Some(matches!(node, Cltl::Or(_)));
                    if let [guard, _] = operands[..]
                        && self.is_guard(id)
                        && settles(guard)
                    {
                        operands.truncate(1);
                    }
                    pending.extend(operands.into_iter().rev().map(|operand| (operand, time)));
                }
            }
        }
        lines
    }

    fn is_guard(&self, id: Id) -> bool {
        matches!(
            self.system().graph.origin(id).rule,
            Rule::Guard | Rule::RhoDistance | Rule::RhoPooled
        )
    }

    /// The verdict of a formula that looks at no other time than through counters.
    fn local(&self, id: Id, time: Time) -> Option<bool> {
        let all = |operands: &[Id], wanted| {
            operands.iter().map(|&operand| self.local(operand, time)).all(|v| v == Some(wanted))
        };
        match &self.system().graph[id] {
            Cltl::E => Some(self.word().e(time)),
            Cltl::Atom(atom) => Some(self.word().occurrences(*atom, time) > 0),
            Cltl::Not(operand) => self.local(*operand, time).map(|verdict| !verdict),
            Cltl::And(operands) => Some(all(operands, true)),
            Cltl::Or(operands) => Some(!all(operands, false)),
            Cltl::Compare(left, relation, right) => {
                Some(relation.accepts(self.number(left, time)?.cmp(&self.number(right, time)?)))
            }
            _ => None,
        }
    }

    fn number(&self, term: &Term, time: Time) -> Option<i128> {
        self.term(term, time, &|condition| self.local(condition, time) == Some(true)).ok()
    }

    /// The cells that a term reads: of a choice, only those of the branch taken.
    fn add_cells(&self, term: &Term, time: Time, cells: &mut Vec<Cell>) {
        match term {
            Term::Constant(_) | Term::Now | Term::Occurrences(_) => {}
            Term::Counter(counter, shift) => {
                let time = u64::try_from(Self::shifted(time, *shift)).map(Time);
                cells.extend(time.map(|time| Cell { counter: counter.0, time }));
            }
            Term::Sum(terms) => terms.iter().for_each(|term| self.add_cells(term, time, cells)),
            Term::Difference(left, right)
            | Term::Product(left, right)
            | Term::Minimum(left, right) => {
                self.add_cells(left, time, cells);
                self.add_cells(right, time, cells);
            }
            Term::If(condition, then, otherwise) => {
                let holds = self.local(*condition, time) == Some(true);
                self.add_cells(if holds { then } else { otherwise }, time, cells);
            }
        }
    }

    fn work_out(&self, id: Id, time: Time) -> Option<Arithmetic> {
        let system = self.system();
        let Cltl::Compare(left, relation, right) = &system.graph[id] else { return None };
        let mut cells = Vec::new();
        [left, right].into_iter().for_each(|term| self.add_cells(term, time, &mut cells));
        let side = |term: &Term| {
            let steps = system.term_math_with(term, &mut |part| match part {
                Term::Counter(counter, shift) => {
                    let value = self.value_at(*counter, Self::shifted(time, *shift));
                    Some(value.map_or_else(|| Math::word("free"), signed))
                }
                Term::Now | Term::Occurrences(_) | Term::If(..) => {
                    self.number(part, time).map(signed)
                }
                _ => None,
            });
            Some((steps, (term.subterms().count() > 1).then_some(signed(self.number(term, time)?))))
        };
        let ((left_steps, left_total), (right_steps, right_total)) = (side(left)?, side(right)?);
        let symbol = relation.symbol();
        let numbers = match (left_total, right_total) {
            (Some(total), None) if *relation != Relation::Equal => {
                left_steps.then("=", total).then(symbol, right_steps)
            }
            (None, _) => left_steps.then(symbol, right_steps),
            // A chain with two meanings of `=` in it would mislead.
            (Some(left), right) => {
                let totals = left.then(symbol, right.unwrap_or_else(|| right_steps.clone()));
                row![left_steps.then(symbol, right_steps), Math::word(", that is, "), totals]
            }
        };
        let origin = system.graph.origin(id);
        Some(Arithmetic {
            rule: origin.rule,
            span: origin.span,
            time,
            formula: system.math(id, 1),
            numbers,
            holds: self.local(id, time)?,
            cells,
        })
    }

    /// The axiom that gives a cell its value, and its equation for that cell with the numbers in.
    /// `None` where the axioms leave the cell free.
    pub fn axiom_for(&self, counter: CounterId, time: Time) -> Option<(Math, Arithmetic)> {
        self.value(counter, time)?;
        let system = self.system();
        let family = &system.families[system.counters[counter.0].family];
        let looks_ahead = matches!(family.kind, Kind::Pair(pair) if match pair.lookahead {
            Lookahead::Alternating { b } => counter == b,
            Lookahead::General { r, f } => counter == r || counter == f,
        });
        // Most counters are set by the step from the time before; b, r and f by their own time.
        let (read_at, subject) = match time.earlier(Ticks(1)) {
            Some(before) if !looks_ahead => (before, counter.next()),
            _ => (time, counter.now()),
        };
        let grows = self.value_at(counter, time.0.into()) != self.value(counter, read_at);
        let axioms = family.axioms.iter().filter(|&&(rule, _)| match family.kind {
            // The counted formula may look at other times, but the count shows whether it held.
            Kind::Count { counted: Counted::Instants(_) } if time.0 > 0 => {
                rule == if grows { Rule::A2 } else { Rule::A3 }
            }
            _ => matches!(rule, Rule::A1 | Rule::A4) == (time.0 == 0 && !looks_ahead),
        });
        let unconditional = matches!(family.kind, Kind::Count { counted: Counted::Instants(_) });
        let find = |subject: &Term| {
            axioms.clone().find_map(|&(rule, axiom)| {
                Some((rule, axiom, self.equation(axiom, subject, read_at, unconditional)?))
            })
        };
        let (rule, axiom, equation) =
            find(&subject).or_else(|| find(&Term::Counter(counter, Shift::Next)))?;
        // A5 holds until the first end. After each end, A7 states it again.
        let is_after_an_end =
            matches!(family.kind, Kind::Pair(pair) if self.value(pair.h, time) > Some(0));
        let restated = family.axioms.iter().copied().find(|own| own.0 == Rule::A7);
        let (rule, axiom) =
            restated.filter(|_| rule == Rule::A5 && is_after_an_end).unwrap_or((rule, axiom));
        Some((system.math(axiom, 64), Arithmetic { rule, ..self.work_out(equation, read_at)? }))
    }

    /// The equation for `subject` that an axiom imposes at a time.
    fn equation(&self, id: Id, subject: &Term, time: Time, unconditional: bool) -> Option<Id> {
        let within = |id: &Id| self.equation(*id, subject, time, unconditional);
        match &self.system().graph[id] {
            Cltl::Compare(left, ..) => (left == subject).then_some(id),
            Cltl::Always(operand) | Cltl::WeakUntil(operand, _) => within(operand),
            Cltl::And(operands) => operands.iter().find_map(within),
            Cltl::Implies(condition, effect)
                if unconditional || self.local(*condition, time) == Some(true) =>
            {
                within(effect)
            }
            _ => None,
        }
    }
}

fn signed(value: i128) -> Math {
    Math::plain(value.to_string().replace('-', "−"))
}
