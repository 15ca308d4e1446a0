//! Which verdicts a formula can have, and which of them last, told from its text alone.

use std::cmp::Ordering;

use super::reach::{Way, is_endless};
use crate::measure::{Measure, Operand, Total};
use crate::number::Relation;
use crate::options::{Open, Warmup};
use crate::syntax::ast::{
    Aggregate, Formula, Infix, Node, Pair, Prefix, Quantifier, Selector, Term, Valued,
};

/// What is known of the log.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub open: Open,
    pub warmup: Warmup,
    /// A variable whose value no event has.
    pub absent: Option<&'a str>,
}

impl Given<'_> {
    /// `false` only if the formula is never decided this way.
    pub fn may_be(self, formula: &Formula, verdict: bool) -> bool {
        let may = |operand: &Formula| self.may_be(operand, verdict);
        // An endless search can run out of witnesses only at a closed edge.
        let never_runs_out = self.open.at_end() && is_endless(formula, Way::Ahead)
            || self.open.at_start() && is_endless(formula, Way::Back);
        match &formula.item {
            Node::Constant(value) => *value == verdict,
            Node::Event(selector) => !(verdict && self.lacks(selector)),
            Node::Not(operand) => self.may_be(operand, !verdict),
            Node::And(operands) if verdict => operands.iter().all(may),
            Node::Or(operands) if !verdict => operands.iter().all(may),
            Node::And(operands) | Node::Or(operands) => operands.iter().any(may),
            Node::Implies(left, right) if verdict => self.may_be(left, false) || may(right),
            Node::Implies(left, right) => self.may_be(left, true) && may(right),
            Node::Iff(left, right) => [true, false]
                .into_iter()
                .any(|own| self.may_be(left, own) && self.may_be(right, own == verdict)),
            Node::Prefix(operator, _, operand) if verdict == is_witnessed(*operator) => {
                may(operand)
            }
            Node::Prefix(..) => !never_runs_out,
            Node::Infix(Infix::WeakUntil, _, left, right) => verdict || may(left) && may(right),
            Node::Infix(operator, _, left, right) => {
                let is_witnessed = verdict == matches!(operator, Infix::Until | Infix::Since);
                if is_witnessed { may(right) } else { !never_runs_out || may(left) }
            }
            Node::Aggregate(aggregate) => self.aggregate_may_be(aggregate, verdict),
            Node::Quantified(quantified) => {
                let is_hidden = self.absent == Some(&quantified.variable.item);
                let within = if is_hidden { Self { absent: None, ..self } } else { self };
                let without_values = quantified.quantifier == Quantifier::ForAll;
                verdict == without_values || within.may_be(&quantified.body, verdict)
            }
        }
    }

    fn lacks(self, selector: &Selector) -> bool {
        let is_absent = |(_, variable)| self.absent == Some(variable);
        selector.patterns().all(|pattern| pattern.variables().any(is_absent))
    }

    fn aggregate_may_be(self, aggregate: &Aggregate, verdict: bool) -> bool {
        let in_warmup = if verdict { Warmup::True } else { Warmup::False };
        if !self.open.at_start() && self.warmup == in_warmup {
            return true;
        }
        let bound = aggregate.bound.item.value;
        let zero_is = match bound.size().numerator() {
            0 => Ordering::Equal,
            _ if bound.is_negative() => Ordering::Greater,
            _ => Ordering::Less,
        };
        let as_of_zero = aggregate.relation.accepts(zero_is) == verdict;
        let is_zero = |terms: &[Term]| terms.iter().all(|term| self.is_zero(term));
        let is_unfed = |operand: Operand<Formula, Vec<Pair>, Valued>| match operand {
            Operand::Counted(counted) => !self.may_be(counted, true),
            Operand::Valued(valued) => self.lacks(valued.selector()),
            Operand::Paired(pairs) => {
                pairs.iter().all(|pair| self.lacks(&pair.start.item) || self.lacks(&pair.end.item))
            }
        };
        // On an open log, a measure without a value is undecided.
        match &aggregate.measure {
            Measure::Arithmetic(own) if !own.divisor.is_empty() && is_zero(&own.divisor) => false,
            Measure::Arithmetic(own) => as_of_zero || !(is_zero(&own.left) && is_zero(&own.right)),
            measure if measure.operands().into_iter().all(is_unfed) => {
                as_of_zero && !measure.may_be_empty()
            }
            _ => true,
        }
    }

    fn is_zero(self, term: &Term) -> bool {
        match &term.total {
            Total::One => false,
            Total::Count(_, counted) => !self.may_be(counted, true),
            Total::Sum(_, valued) => self.lacks(valued.selector()),
        }
    }
}

/// The verdict that one instant can give to the operator.
fn is_witnessed(operator: Prefix) -> bool {
    !matches!(operator, Prefix::Always | Prefix::Historically)
}

/// Whether no further record, even at the same time, can take this verdict away.
pub(super) fn stays(formula: &Formula, verdict: bool) -> bool {
    let all_stay = |verdict| formula.operands().into_iter().all(|own| stays(own, verdict));
    match &formula.item {
        Node::Constant(_) => true,
        Node::Event(_) => verdict,
        Node::Not(_) => all_stay(!verdict),
        Node::And(_) | Node::Or(_) => all_stay(verdict),
        Node::Implies(left, right) => stays(left, !verdict) && stays(right, verdict),
        Node::Iff(..) | Node::Infix(..) | Node::Prefix(Prefix::Next | Prefix::Previous, ..) => {
            false
        }
        Node::Prefix(operator, ..) => verdict == is_witnessed(*operator) && all_stay(verdict),
        Node::Aggregate(aggregate) => {
            let met = if verdict { aggregate.relation } else { aggregate.relation.negated() };
            aggregate.measure.only_grows()
                && matches!(met, Relation::Greater | Relation::AtLeast)
                && all_stay(true)
        }
        Node::Quantified(quantified) => {
            verdict == (quantified.quantifier == Quantifier::Exists) && all_stay(verdict)
        }
    }
}
