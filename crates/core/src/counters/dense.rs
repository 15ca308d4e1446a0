//! Evaluates CLTLB(D) at every time of the ω-word.

use super::Table;
use crate::cltl::{Cltl, Id, Metric, Shift, System, Term};
use crate::diagnostic::{Diagnostic, Result};
use crate::time::{Interval, Time};

/// The most ticks that the counters engine walks through.
pub const MAX_SPAN: u64 = 20_000_000;
/// The most nodes and terms times ticks.
pub const MAX_CELLS: u64 = 2_000_000_000;

pub(super) fn check_size(system: &System, last: Time, roots: &[Id]) -> Result<()> {
    let hint = "the direct engine's cost does not depend on empty time: leave out --engine";
    if last.0 >= MAX_SPAN {
        return Err(Diagnostic::limit(format!(
            "the ω-word runs to tick {}, and the dense span is limited to {MAX_SPAN}",
            last.0
        ))
        .hint(hint));
    }
    let uses = system.uses(roots.iter().copied());
    let cost = |node: &Cltl| match node {
        Cltl::Compare(left, _, right) => left.subterms().count() + right.subterms().count(),
        node => node.operands().len().max(1),
    };
    let size: usize = system
        .graph
        .iter()
        .filter(|(id, _)| uses[id.index()] > 0)
        .map(|(_, node)| cost(node))
        .sum();
    if size as u64 * (last.0 + 1) > MAX_CELLS {
        let cause = format!(
            "a translation of size {size} over {} ticks passes the limit of {MAX_CELLS} cells",
            last.0 + 1
        );
        return Err(Diagnostic::limit(cause).hint(hint));
    }
    Ok(())
}

fn overflow() -> Diagnostic {
    Diagnostic::limit("the counter arithmetic does not fit in 128 bits")
        .hint("write the bound with fewer digits, or use the direct engine")
}

impl Table {
    /// The verdicts of a formula or an axiom at the times `0..=last`. A free counter reads as 0.
    ///
    /// # Errors
    /// An ω-word past the limits.
    pub fn evaluate(&self, root: Id) -> Result<Vec<bool>> {
        let system = self.system();
        check_size(system, self.last(), &[root])?;
        let mut uses = system.uses([root]);
        let mut columns = vec![Vec::new(); system.graph.size()];
        for (id, node) in system.graph.iter() {
            if uses[id.index()] == 0 {
                continue;
            }
            columns[id.index()] = self.column(node, &columns)?;
            for operand in node.operands() {
                uses[operand.index()] -= 1;
                if uses[operand.index()] == 0 {
                    columns[operand.index()] = Vec::new();
                }
            }
        }
        Ok(columns.swap_remove(root.index()))
    }

    fn column(&self, node: &Cltl, columns: &[Vec<bool>]) -> Result<Vec<bool>> {
        let len = self.last().0 as usize + 1;
        let of = |id: &Id| &columns[id.index()];
        let each = |verdict: &dyn Fn(usize) -> bool| (0..len).map(verdict).collect();
        let times = self.word().trace().times();
        let marked = |positions: &mut dyn Iterator<Item = usize>| {
            let mut column = vec![false; len];
            positions.for_each(|position| column[times[position].0 as usize] = true);
            column
        };
        Ok(match node {
            Cltl::Constant(value) => vec![*value; len],
            Cltl::E => marked(&mut (0..times.len())),
            Cltl::Atom(atom) => {
                marked(&mut self.word().instants(*atom).map(|(position, _)| position))
            }
            Cltl::Compare(left, relation, right) => {
                let compare = |t: usize| {
                    let value =
                        |term| self.term(term, Time(t as u64), &|condition| of(&condition)[t]);
                    Ok(relation.accepts(value(left)?.cmp(&value(right)?)))
                };
                (0..len).map(compare).collect::<Result<_>>()?
            }
            Cltl::Not(operand) => each(&|t| !of(operand)[t]),
            Cltl::And(operands) => each(&|t| operands.iter().all(|operand| of(operand)[t])),
            Cltl::Or(operands) => each(&|t| operands.iter().any(|operand| of(operand)[t])),
            Cltl::Implies(left, right) => each(&|t| !of(left)[t] || of(right)[t]),
            Cltl::Ago(ticks, operand) => {
                each(&|t| of(operand)[(t as u64).saturating_sub(ticks.0) as usize])
            }
            Cltl::Next(operand) => each(&|t| of(operand).get(t + 1) != Some(&false)),
            Cltl::Always(operand) => backwards(len, |t, rest| of(operand)[t] && rest),
            Cltl::WeakUntil(left, right) => {
                backwards(len, |t, rest| of(right)[t] || of(left)[t] && rest)
            }
            Cltl::Metric(operator, interval, left, right) => {
                metric(*operator, *interval, of(left), of(right))
            }
        })
    }

    /// The time at which a counter is read.
    pub(super) fn shifted(time: Time, shift: Shift) -> i128 {
        match shift {
            Shift::Next => i128::from(time.0) + 1,
            Shift::Ago(ticks) => time.0.saturating_sub(ticks.0).into(),
        }
    }

    pub(super) fn term(&self, term: &Term, time: Time, holds: &dyn Fn(Id) -> bool) -> Result<i128> {
        let value = |term: &Term| self.term(term, time, holds);
        match term {
            Term::Constant(constant) => Ok(*constant),
            Term::Now => Ok(time.0.into()),
            Term::Counter(counter, shift) => {
                Ok(self.value_at(*counter, Self::shifted(time, *shift)).unwrap_or(0))
            }
            Term::Occurrences(atom) => Ok(self.word().amount(*atom, time)),
            Term::Sum(terms) => terms
                .iter()
                .try_fold(0, |sum: i128, term| sum.checked_add(value(term)?).ok_or_else(overflow)),
            Term::Difference(left, right) => {
                value(left)?.checked_sub(value(right)?).ok_or_else(overflow)
            }
            Term::Product(left, right) => {
                value(left)?.checked_mul(value(right)?).ok_or_else(overflow)
            }
            Term::Minimum(left, right) => Ok(value(left)?.min(value(right)?)),
            Term::If(condition, then, otherwise) => {
                value(if holds(*condition) { then } else { otherwise })
            }
        }
    }
}

/// A verdict that depends on the one a tick later, which is true after the last time.
fn backwards(len: usize, verdict: impl Fn(usize, bool) -> bool) -> Vec<bool> {
    let mut column = vec![true; len + 1];
    for t in (0..len).rev() {
        column[t] = verdict(t, column[t + 1]);
    }
    column.truncate(len);
    column
}

/// All four as since: until reads the word backwards, and a dual negates operands and result.
fn metric(operator: Metric, interval: Interval, left: &[bool], right: &[bool]) -> Vec<bool> {
    let len = left.len();
    let time = |step: usize| if operator.looks_ahead() { len - 1 - step } else { step };
    let read = |column: &[bool], step: usize| column[time(step)] != operator.is_dual();
    let lag = usize::try_from(interval.min.0.max(1)).unwrap_or(usize::MAX);
    let mut column = vec![false; len];
    let (mut witness, mut broken) = (None, 0);
    for step in 0..len {
        witness = step.checked_sub(lag).filter(|&earlier| read(right, earlier)).or(witness);
        let in_range =
            |witness: usize| interval.max.is_none_or(|max| (step - witness) as u64 <= max.0);
        column[time(step)] = witness.is_some_and(|witness| witness >= broken && in_range(witness))
            != operator.is_dual();
        if !read(left, step) {
            broken = step;
        }
    }
    column
}
