//! ρ for the measures beyond the paper. Each is a linear constraint on counters.

use std::sync::Arc;

use super::Rule;
use super::basic::{self, Aggregate, Counted, Valued};
use super::rho::Translator;
use super::steps::{Place, SHOWN_NODES};
use crate::cltl::{self, Amount, Atom, AtomId, Cltl, Id, Term, Weight};
use crate::diagnostic::Result;
use crate::measure::{Arithmetic, Rank, Statistic, Total};
use crate::number::{Ratio, Relation};
use crate::signed::Signed;
use crate::time::Ticks;

/// A sum of terms, each with its factor.
type Linear = Vec<(Signed, Term)>;

fn constant(value: Signed) -> Linear {
    vec![(value, Term::Constant(1))]
}

impl Translator<'_> {
    pub fn of_field(
        &mut self,
        aggregate: &Aggregate,
        statistic: Statistic,
        valued: &Valued,
        empty: bool,
        place: Place,
    ) -> Result<Id> {
        let Aggregate { window, relation, bound, .. } = *aggregate;
        let (rule, id) = match statistic {
            Statistic::Sum => {
                let sum = self.gain(valued, Amount::Itself, window)?;
                self.origin.rule = Rule::RhoSum;
                (Rule::RhoSum, self.linear(&sum, relation, &constant(bound))?)
            }
            Statistic::Mean => {
                let (sum, count) = (
                    self.gain(valued, Amount::Itself, window)?,
                    self.gain(valued, Amount::One, window)?,
                );
                self.origin.rule = Rule::RhoMean;
                let within = self.linear(&sum, relation, &self.times(bound, &count)?)?;
                (Rule::RhoMean, self.unless_empty(&count, within, empty)?)
            }
            Statistic::Rank(rank) => {
                let count = self.gain(valued, Amount::One, window)?;
                let within = self.ranked(aggregate, rank, valued, relation, &count)?;
                (Rule::RhoRank, self.unless_empty(&count, within, empty)?)
            }
            Statistic::Distinct => unreachable!("it was refused when it was expanded"),
        };
        Ok(self.recorded(aggregate, rule, id, place))
    }

    /// The value at a rank is at most `n` when that many values are, and likewise for `<`.
    fn ranked(
        &mut self,
        aggregate: &Aggregate,
        rank: Rank,
        valued: &Valued,
        relation: Relation,
        all: &Linear,
    ) -> Result<Id> {
        let mut both = |relations: [Relation; 2]| {
            relations
                .into_iter()
                .map(|half| self.ranked(aggregate, rank, valued, half, all))
                .collect::<Result<Vec<_>>>()
        };
        let (below, enough) = match relation {
            Relation::Less | Relation::AtMost => (relation, Relation::AtLeast),
            Relation::Greater | Relation::AtLeast => (relation.negated(), Relation::Less),
            Relation::Equal => {
                return both([Relation::AtMost, Relation::AtLeast])
                    .map(|halves| self.add(Cltl::And(halves)));
            }
            Relation::Unequal => {
                return both([Relation::Less, Relation::Greater])
                    .map(|halves| self.add(Cltl::Or(halves)));
            }
        };
        let below = self.gain(valued, Amount::OneIf(below, aggregate.bound), aggregate.window)?;
        let place = match rank {
            Rank::Least => constant(Signed::ONE),
            Rank::Greatest => all.clone(),
            Rank::Percentile(n) => {
                self.times(Ratio::new(n.numerator(), 100 * n.denominator()).into(), all)?
            }
        };
        self.origin.rule = Rule::RhoRank;
        self.linear(&below, enough, &place)
    }

    pub fn arithmetic(
        &mut self,
        aggregate: &Aggregate,
        arithmetic: &Arithmetic<Ticks, Counted, Valued>,
        empty: bool,
        place: Place,
    ) -> Result<Id> {
        let Aggregate { relation, bound, .. } = *aggregate;
        let left = self.sum(&arithmetic.left)?;
        if arithmetic.divisor.is_empty() {
            let right = if arithmetic.right.is_empty() {
                constant(bound)
            } else {
                self.sum(&arithmetic.right)?
            };
            self.origin.rule = Rule::RhoLinear;
            let id = self.linear(&left, relation, &right)?;
            return Ok(self.recorded(aggregate, Rule::RhoLinear, id, place));
        }

        let divisor = self.sum(&arithmetic.divisor)?;
        let right = self.times(bound, &divisor)?;
        self.origin.rule = Rule::RhoRatio;
        let within = self.linear(&left, relation, &right)?;
        let is_never_negative = |term: &basic::Term| {
            !term.factor.is_negative() && !matches!(term.total, Total::Sum(..))
        };
        let id = if arithmetic.divisor.iter().all(is_never_negative) {
            self.unless_empty(&divisor, within, empty)?
        } else {
            let positive = vec![self.sign(&divisor, Relation::Greater)?, within];
            let negative = vec![
                self.sign(&divisor, Relation::Less)?,
                self.linear(&left, relation.mirrored(), &right)?,
            ];
            let mut cases = vec![self.add(Cltl::And(positive)), self.add(Cltl::And(negative))];
            cases.extend(empty.then(|| self.sign(&divisor, Relation::Equal)).transpose()?);
            self.add(Cltl::Or(cases))
        };
        Ok(self.recorded(aggregate, Rule::RhoRatio, id, place))
    }

    fn sum(&mut self, terms: &[basic::Term]) -> Result<Linear> {
        let mut sum = Vec::new();
        for term in terms {
            let total = match &term.total {
                Total::One => constant(Signed::ONE),
                Total::Count(window, counted) => {
                    vec![(Signed::ONE, self.counter_of(*counted)?.gain(*window))]
                }
                Total::Sum(window, valued) => self.gain(valued, Amount::Itself, *window)?,
            };
            sum.extend(self.times(term.factor, &total)?);
        }
        Ok(sum)
    }

    /// What the numbers of a field add up to in a window.
    fn gain(&mut self, valued: &Valued, amount: Amount, window: Ticks) -> Result<Linear> {
        let atom = self.weighted_atom(valued.of, Weight { field: valued.field.clone(), amount })?;
        let counter = self
            .occurrence_counter(cltl::Counted::Occurrences(atom), self.system.atoms[atom.0].math());
        let denominator = self.system.word.as_ref().map_or(1, |word| word.denominator(atom));
        Ok(vec![(Ratio::new(1, denominator).into(), counter.gain(window))])
    }

    fn weighted_atom(&mut self, plain: AtomId, weight: Weight) -> Result<AtomId> {
        let key = (plain, weight.clone());
        if let Some(&known) = self.weighted.get(&key) {
            return Ok(known);
        }
        let atom =
            Atom { selector: self.system.atoms[plain.0].selector.clone(), weight: Some(weight) };
        if let Some(word) = &mut self.system.word {
            Arc::make_mut(word).add_atom(&atom).map_err(|error| error.at(self.origin.span))?;
        }
        self.system.atoms.push(atom);
        Ok(*self.weighted.entry(key).or_insert(AtomId(self.system.atoms.len() - 1)))
    }

    fn times(&self, factor: Signed, sum: &Linear) -> Result<Linear> {
        let scaled = sum.iter().map(|(own, term)| Some((own.checked_mul(factor)?, term.clone())));
        scaled.collect::<Option<_>>().ok_or_else(|| self.bound_too_large())
    }

    /// `left ⋈ right`, multiplied out to whole factors.
    fn linear(&mut self, left: &Linear, relation: Relation, right: &Linear) -> Result<Id> {
        let factors: Vec<_> = left.iter().chain(right).map(|&(factor, _)| factor).collect();
        let (whole, _) =
            Signed::over_one_denominator(&factors).ok_or_else(|| self.bound_too_large())?;
        let (left_factors, right_factors) = whole.split_at(left.len());
        Ok(self.compare(
            written_out(left_factors, left),
            relation,
            written_out(right_factors, right),
        ))
    }

    fn sign(&mut self, sum: &Linear, relation: Relation) -> Result<Id> {
        self.linear(sum, relation, &constant(Signed::ZERO))
    }

    /// count > 0 ∧ within; or, if a measure of nothing is true, count ≤ 0 ∨ within.
    fn unless_empty(&mut self, count: &Linear, within: Id, empty: bool) -> Result<Id> {
        let guard = self.sign(count, if empty { Relation::AtMost } else { Relation::Greater })?;
        Ok(self.add(if empty { Cltl::Or } else { Cltl::And }(vec![guard, within])))
    }

    fn recorded(&mut self, aggregate: &Aggregate, rule: Rule, id: Id, place: Place) -> Id {
        let formulas = self.formulas;
        self.record(place, rule, |system| {
            (formulas.rho_math(aggregate), system.math(id, SHOWN_NODES))
        });
        id
    }
}

fn written_out(factors: &[i128], sum: &Linear) -> Term {
    let product = |factor: i128, term: &Term| match term {
        Term::Constant(1) => Term::Constant(factor),
        term => Term::Constant(factor) * term.clone(),
    };
    let mut terms = factors.iter().zip(sum).map(|(&factor, (_, term))| (factor, term));
    let first = terms.next().map_or(Term::Constant(0), |(factor, term)| product(factor, term));
    // A flat sum, as a long one would otherwise nest as deep as it is long.
    let (added, taken): (Vec<_>, Vec<_>) = terms.partition(|&(factor, _)| factor >= 0);
    let all = |first: Option<Term>, rest: Vec<(i128, &Term)>| {
        let mut terms: Vec<_> = first
            .into_iter()
            .chain(rest.into_iter().map(|(factor, term)| product(factor.abs(), term)))
            .collect();
        if terms.len() > 1 { Some(Term::Sum(terms)) } else { terms.pop() }
    };
    let added = all(Some(first), added).unwrap_or(Term::Constant(0));
    match all(None, taken) {
        Some(taken) => added - taken,
        None => added,
    }
}
