//! Builds a query out of linear sums, and folds what the ranges of its variables already decide.

use hashbrown::HashMap;
use num_integer::Integer;
use soloist_core::number::Relation;
use soloist_core::smt::term::{Family, Node, Sort, Term};
use soloist_core::smt::{Built, Query, Section, Stop};

use crate::linear::Linear;

/// A longer running sum gets a variable of its own, or each use would repeat all of it.
const LONGEST_RUNNING_SUM: usize = 24;

/// The least and the greatest value. A missing end is infinite.
pub type Ends = [Option<i128>; 2];

#[derive(Clone)]
pub struct Constraints {
    pub query: Query,
    ends: HashMap<Term, Ends>,
    variables: usize,
    sums: Family,
    flags: Family,
    has_overflowed: bool,
}

impl Constraints {
    pub fn new(most_terms: usize) -> Self {
        let mut query = Query::new(most_terms);
        let sums = query.family("sum", "a sum so far".to_owned());
        let flags = query.family("flag", "a choice on the way".to_owned());
        Self { query, ends: HashMap::new(), variables: 0, sums, flags, has_overflowed: false }
    }

    /// Counts a step of work. It fails once the query is too large, or a number in it.
    pub fn step(&mut self) -> Built<()> {
        if self.has_overflowed { Err(Stop::TooLarge) } else { self.query.step() }
    }

    pub fn assert(&mut self, term: Term) {
        self.query.assert(Section::Definitions, term);
    }

    /// Asserts `then`, for where all the conditions hold.
    pub fn assert_if(&mut self, conditions: &[Term], then: Term) {
        let condition = self.and(conditions.iter().copied());
        let implication = self.query.terms.implies(condition, then);
        self.assert(implication);
    }

    pub fn not(&mut self, operand: Term) -> Term {
        self.query.terms.not(operand)
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Term>) -> Term {
        self.query.terms.and(operands)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Term>) -> Term {
        self.query.terms.or(operands)
    }

    pub fn iff(&mut self, left: Term, right: Term) -> Term {
        self.query.terms.iff(left, right)
    }

    pub fn fresh(&mut self, sort: Sort, family: Family) -> Term {
        self.variables += 1;
        self.query.terms.variable(sort, family, self.variables)
    }

    /// A truth that nothing constrains yet.
    pub fn flag(&mut self) -> Term {
        self.fresh(Sort::Bool, self.flags)
    }

    /// 0 or 1, as a truth and not as a number, which spares a solver the arithmetic.
    pub fn bit(&mut self, family: Family, number: usize) -> Linear {
        let is_set = self.query.terms.variable(Sort::Bool, family, number);
        self.only_if(is_set, &1.into())
    }

    pub fn integer(&mut self, family: Family, ends: Ends) -> Linear {
        let variable = self.fresh(Sort::Int, family);
        self.keep_within(variable, ends)
    }

    /// A variable whose name has this number, for a reader of the script.
    pub fn numbered(&mut self, family: Family, number: usize, ends: Ends) -> Linear {
        let variable = self.query.terms.variable(Sort::Int, family, number);
        self.keep_within(variable, ends)
    }

    fn keep_within(&mut self, variable: Term, ends: Ends) -> Linear {
        for (end, relation) in ends.into_iter().zip([Relation::AtLeast, Relation::AtMost]) {
            let Some(end) = end.map(|end| self.query.terms.int(end)) else { continue };
            let kept = self.query.terms.compare(variable, relation, end);
            self.query.assert(Section::Trace, kept);
        }
        self.ends.insert(variable, ends);
        variable.into()
    }

    pub fn ends_of(&self, sum: &Linear) -> Ends {
        [0, 1].map(|side| {
            sum.parts.iter().try_fold(sum.constant, |total, &(term, factor)| {
                let end = self.ends.get(&term)?[if factor > 0 { side } else { 1 - side }]?;
                total.checked_add(end.checked_mul(factor)?)
            })
        })
    }

    /// `left >= right`
    pub fn at_least(&mut self, left: &Linear, right: &Linear) -> Term {
        self.is_positive(&(left - right), true)
    }

    /// `left > right`
    pub fn above(&mut self, left: &Linear, right: &Linear) -> Term {
        self.is_positive(&(left - right), false)
    }

    pub fn equal(&mut self, left: &Linear, right: &Linear) -> Term {
        let both = [self.at_least(left, right), self.at_least(right, left)];
        self.and(both)
    }

    /// `sum > 0`, or `sum >= 0`. A comparison and its negation share one term.
    pub fn is_positive(&mut self, sum: &Linear, or_zero: bool) -> Term {
        self.has_overflowed |= sum.has_overflowed;
        let passes = |value: i128| value > 0 || or_zero && value == 0;
        match self.ends_of(sum) {
            [Some(least), _] if passes(least) => return Term::TRUE,
            [_, Some(most)] if !passes(most) => return Term::FALSE,
            _ => {}
        }
        if sum.parts[0].1 < 0 {
            let opposite = self.is_positive(&(sum * -1), !or_zero);
            return self.not(opposite);
        }
        // Between its two ends, 0 and 1, the sum changes just with that term's condition.
        if let [(term, _)] = sum.parts[..]
            && let Node::If([condition, Term::ONE, Term::ZERO]) = self.query.terms[term]
        {
            return condition;
        }
        let is_real = |part: &(Term, i128)| self.query.terms[part.0].sort() == Sort::Real;
        let (mut parts, mut least, mut relation) =
            (sum.parts.clone(), -sum.constant, Relation::AtLeast);
        if !parts.iter().any(is_real) {
            let common = parts.iter().fold(0, |common, part| part.1.gcd(&common));
            parts.iter_mut().for_each(|part| part.1 /= common);
            least = Integer::div_ceil(&least.saturating_add((!or_zero).into()), &common);
        } else if !or_zero {
            relation = Relation::Greater;
        }
        let left = self.term(&Linear { parts, ..Linear::default() });
        let least = self.query.terms.int(least);
        self.query.terms.compare(left, relation, least)
    }

    pub fn term(&mut self, sum: &Linear) -> Term {
        self.has_overflowed |= sum.has_overflowed;
        let terms = &mut self.query.terms;
        let (mut added, mut taken) = (vec![terms.int(sum.constant)], Vec::new());
        for &(term, factor) in &sum.parts {
            let size = terms.int(factor.abs());
            if factor > 0 { &mut added } else { &mut taken }.push(terms.product(size, term));
        }
        let (added, taken) = (terms.sum(added), terms.sum(taken));
        terms.difference(added, taken)
    }

    pub fn choose(&mut self, condition: Term, then: &Linear, otherwise: &Linear) -> Linear {
        match condition {
            Term::FALSE => return otherwise.clone(),
            _ if condition == Term::TRUE || then == otherwise => return then.clone(),
            _ => {}
        }
        let ([a_least, a_most], [b_least, b_most]) = (self.ends_of(then), self.ends_of(otherwise));
        let [then, otherwise] = [then, otherwise].map(|sum| self.term(sum));
        let chosen = self.query.terms.choose(condition, then, otherwise);
        let ends = [a_least.min(b_least), a_most.zip(b_most).map(|(a, b)| a.max(b))];
        self.ends.insert(chosen, ends);
        chosen.into()
    }

    /// The sum where the condition holds, and else 0.
    pub fn only_if(&mut self, condition: Term, sum: &Linear) -> Linear {
        self.choose(condition, sum, &0.into())
    }

    /// A variable that equals the sum, so that a long chain is never one deep term.
    pub fn named(&mut self, sum: &Linear) -> Linear {
        if sum.as_constant().is_some() {
            return sum.clone();
        }
        let name = self.integer(self.sums, self.ends_of(sum));
        let definition = self.equal(&name, sum);
        self.assert(definition);
        name
    }

    /// The next of some running sums.
    pub fn running(&mut self, so_far: &Linear, more: &Linear) -> Linear {
        let sum = so_far + more;
        if sum.parts.len() > LONGEST_RUNNING_SUM { self.named(&sum) } else { sum }
    }

    /// `⌊sum / divisor⌋`, for a divisor above 0.
    pub fn quotient(&mut self, sum: &Linear, divisor: i128) -> Linear {
        let floor = |value: i128| Integer::div_floor(&value, &divisor);
        if let Some(value) = sum.as_constant() {
            return floor(value).into();
        }
        let quotient = self.integer(self.sums, self.ends_of(sum).map(|end| end.map(floor)));
        let whole = &quotient * divisor;
        let within = [self.at_least(sum, &whole), self.above(&(&whole + divisor), sum)];
        within.into_iter().for_each(|term| self.assert(term));
        quotient
    }
}
