//! Rewrites each measure into linear constraints on windows.

use num_integer::Integer;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::measure::{Measure, Rank, Statistic, Stepped, Term, Total};
use soloist_core::number::Relation;
use soloist_core::syntax::ast::{self, Aggregate, Valued};
use soloist_core::time::Ticks;
use soloist_core::{Formula, Signed, Warmup};

use super::lower::{Lowering, truth};
use super::{Id, Inequality, Mean, Node, Pair, Peak, Weight, Window, fraction};
use crate::data::{Amount, Selection, too_many_digits};

/// All that a relation needs to know of a value.
struct Standing {
    exists: Id,
    above: Id,
    at_least: Id,
}

/// `Σ factor · window`, where no window is the number 1.
type Sum = Vec<(Signed, Option<Window>)>;

/// Refuses the measures that are no linear constraint on counters.
pub fn admit(formula: &Formula) -> Result<()> {
    for part in formula.subformulas() {
        let ast::Node::Aggregate(aggregate) = &part.item else { continue };
        let measure = match aggregate.measure {
            Measure::OfField(Statistic::Distinct, _) => "`distinct`".to_owned(),
            Measure::OfDistances(rank, _) => format!("`{rank}` of distances"),
            _ => continue,
        };
        let cause = format!("a search for a trace does not cover {measure}");
        return Err(Diagnostic::formula(part.span, cause)
            .hint("it is no linear constraint on counters; it can be checked on a given trace"));
    }
    Ok(())
}

impl<'a> Lowering<'a> {
    pub(super) fn aggregate(&mut self, aggregate: &'a Aggregate) -> Result<Id> {
        let own = self.space.clock.in_ticks(aggregate, self.space.prefix.as_deref())?;
        let (window, bound) = (own.window, own.bound);
        let standing = match own.measure {
            Measure::Count(counted) => {
                let count = self.count(counted, window)?;
                self.sign(vec![(Signed::ONE, Some(count)), (-bound, None)])?
            }
            Measure::Average(step, counted) => {
                let stepped = Stepped { window, step };
                let count = self.count(counted, stepped.without_tail())?;
                let per_step = Signed::new(1, stepped.whole_steps().into());
                self.sign(vec![(per_step, Some(count)), (-bound, None)])?
            }
            Measure::Maximum(step, counted) => {
                let count = self.count(counted, window)?;
                self.maximum(count, step, bound)?
            }
            Measure::Distance(pairs) => self.distance(pairs, window, bound)?,
            Measure::OfField(Statistic::Sum, valued) => {
                let sum = self.sum(valued, window);
                self.sign(vec![sum, (-bound, None)])?
            }
            Measure::OfField(Statistic::Mean, valued) => {
                let (sum, count) = (self.sum(valued, window), self.numbers(valued, window, None));
                self.ratio(vec![sum], vec![(Signed::ONE, Some(count))], bound)?
            }
            Measure::OfField(Statistic::Rank(rank), valued) => {
                self.rank(rank, valued, window, bound)?
            }
            Measure::Arithmetic(arithmetic) => {
                let mut left = self.terms(&arithmetic.left)?;
                if arithmetic.divisor.is_empty() {
                    let right = self.terms(&arithmetic.right)?;
                    left.extend(times(-Signed::ONE, &right)?.into_iter().chain([(-bound, None)]));
                    self.sign(left)?
                } else {
                    let divisor = self.terms(&arithmetic.divisor)?;
                    self.ratio(left, divisor, bound)?
                }
            }
            Measure::OfField(Statistic::Distinct, _) | Measure::OfDistances(..) => {
                unreachable!("`admit` refuses it")
            }
        };
        let verdict = self.judged(standing, own.relation);
        Ok(self.warmed_up(verdict, window))
    }

    fn judged(&mut self, standing: Standing, relation: Relation) -> Id {
        let Standing { exists, above, at_least } = standing;
        let (at_most, below) = (self.not(above), self.not(at_least));
        let compared = match relation {
            Relation::Less => below,
            Relation::AtMost => at_most,
            Relation::Equal => self.and([at_least, at_most]),
            Relation::Unequal => self.or([below, above]),
            Relation::AtLeast => at_least,
            Relation::Greater => above,
        };
        let nothing = self.not(exists);
        let if_empty = truth(self.space.semantics.options.empty);
        let ways = [self.and([exists, compared]), self.and([nothing, if_empty])];
        self.or(ways)
    }

    fn warmed_up(&mut self, verdict: Id, window: Ticks) -> Id {
        let warmup = self.space.semantics.options.warmup;
        if warmup == Warmup::Partial {
            return verdict;
        }
        let is_full = self.add(Node::From(window.0.into()));
        let is_short = self.not(is_full);
        if warmup == Warmup::True {
            self.or([is_short, verdict])
        } else {
            self.and([is_full, verdict])
        }
    }

    fn count(&mut self, counted: &'a Formula, length: Ticks) -> Result<Window> {
        let weight = match &counted.item {
            ast::Node::Event(selector) => {
                Weight::Tally(self.tally(self.selection(selector.patterns()), Amount::One))
            }
            _ => Weight::Instants(self.formula(counted)?),
        };
        Ok(Window { weight, length: length.0.into() })
    }

    fn of_field(&mut self, valued: &'a Valued, length: Ticks, amount: Amount<'a>) -> Window {
        let tally = self.tally(self.selection(valued.selector().patterns()), amount);
        Window { weight: Weight::Tally(tally), length: length.0.into() }
    }

    fn numbers(
        &mut self,
        valued: &'a Valued,
        length: Ticks,
        test: Option<(Relation, Signed)>,
    ) -> Window {
        self.of_field(valued, length, Amount::Numbers(&valued.field.item, test))
    }

    fn sum(&mut self, valued: &'a Valued, length: Ticks) -> (Signed, Option<Window>) {
        let window = self.of_field(valued, length, Amount::Sum(&valued.field.item));
        (Signed::new(1, self.fields.scale as u128), Some(window))
    }

    fn terms(&mut self, terms: &[Term<Ticks, &'a Formula, &'a Valued>]) -> Result<Sum> {
        let mut sum = Sum::new();
        for term in terms {
            let total = match term.total {
                Total::One => (Signed::ONE, None),
                Total::Count(window, counted) => (Signed::ONE, Some(self.count(counted, window)?)),
                Total::Sum(window, valued) => self.sum(valued, window),
            };
            sum.extend(times(term.factor, &[total])?);
        }
        Ok(sum)
    }

    /// How a sum stands to 0.
    fn sign(&mut self, sum: Sum) -> Result<Standing> {
        let factors: Vec<_> = sum.iter().map(|term| term.0).collect();
        let (factors, _) = Signed::over_one_denominator(&factors).ok_or_else(too_many_digits)?;
        let (mut terms, mut limit) = (Vec::new(), 0i128);
        for (factor, (_, window)) in factors.into_iter().zip(sum) {
            match window {
                Some(window) => terms.extend((factor != 0).then_some((factor, window))),
                None => limit = limit.checked_sub(factor).ok_or_else(too_many_digits)?,
            }
        }
        let [above, at_least] = [false, true].map(|or_equal| {
            self.add(Node::Exceeds(Inequality { terms: terms.clone(), limit, or_equal }))
        });
        Ok(Standing { exists: Id::TRUE, above, at_least })
    }

    /// `a / b ⋈ n` is `a − n·b ⋈ 0`, with the sides swapped where `b` is below 0.
    fn ratio(&mut self, dividend: Sum, divisor: Sum, bound: Signed) -> Result<Standing> {
        let excess = self.sign([dividend, times(-bound, &divisor)?].concat())?;
        let divisor = self.sign(divisor)?;
        let (is_positive, is_negative) = (divisor.above, self.not(divisor.at_least));
        let mut by_sign = |if_positive, unless_negative| {
            let if_negative = self.not(unless_negative);
            let ways = [self.and([is_positive, if_positive]), self.and([is_negative, if_negative])];
            self.or(ways)
        };
        let above = by_sign(excess.above, excess.at_least);
        let at_least = by_sign(excess.at_least, excess.above);
        Ok(Standing { exists: self.or([is_positive, is_negative]), above, at_least })
    }

    /// `pN <= n` is `100 · C(x <= n) >= N · C(all)`. `min` needs one such value, and `max` all.
    fn rank(
        &mut self,
        rank: Rank,
        valued: &'a Valued,
        length: Ticks,
        bound: Signed,
    ) -> Result<Standing> {
        let all = Some(self.numbers(valued, length, None));
        let needed = match rank {
            Rank::Least => (Signed::ONE, None),
            Rank::Greatest => (Signed::ONE, all),
            Rank::Percentile(n) => times(Signed::new(1, 100), &[(n.into(), all)])?[0],
        };
        let mut is_not = |relation| -> Result<Id> {
            let passing = self.numbers(valued, length, Some((relation, bound)));
            Ok(self.sign(vec![needed, (-Signed::ONE, Some(passing))])?.above)
        };
        let (above, at_least) = (is_not(Relation::AtMost)?, is_not(Relation::Less)?);
        Ok(Standing { exists: self.sign(vec![(Signed::ONE, all)])?.above, above, at_least })
    }

    fn maximum(&mut self, window: Window, step: Ticks, bound: Signed) -> Result<Standing> {
        let (numerator, denominator) = fraction(bound).ok_or_else(too_many_digits)?;
        let step = window.length.min(step.0.into());
        let [above, at_least] =
            [numerator, numerator - 1].map(|numerator| {
                match Integer::div_floor(&numerator, &denominator) {
                    ..0 => Id::TRUE,
                    limit => self.add(Node::Peak(Peak { window, step, limit })),
                }
            });
        Ok(Standing { exists: Id::TRUE, above, at_least })
    }

    fn distance(
        &mut self,
        written: &'a [ast::Pair],
        length: Ticks,
        bound: Signed,
    ) -> Result<Standing> {
        let (fields, mut pairs) = (self.fields, Vec::new());
        for pair in written {
            let ids = match fields.id_of(pair) {
                Some(field) => fields.keys.iter().map(|id| Some((field, id.clone()))).collect(),
                None => vec![None],
            };
            for id in ids {
                let [start, end] = [&pair.start, &pair.end].map(|selector| {
                    let selection = self.selection(selector.item.patterns());
                    self.tally(Selection { id: id.clone(), ..selection }, Amount::One)
                });
                pairs.push(Pair { start, end });
            }
        }
        // A proof takes the least common multiple of these denominators.
        let limit = fraction(bound).filter(|limit| limit.1 <= 10i128.pow(18));
        let limit = limit.ok_or_else(too_many_digits)?;
        let mut mean = |limit, or_equal| {
            self.add(Node::Mean(Mean {
                pairs: pairs.clone(),
                length: length.0.into(),
                limit,
                or_equal,
            }))
        };
        Ok(Standing {
            exists: mean((0, 1), true),
            above: mean(limit, false),
            at_least: mean(limit, true),
        })
    }
}

fn times(factor: Signed, sum: &[(Signed, Option<Window>)]) -> Result<Sum> {
    let scaled = sum.iter().map(|&(own, window)| Some((own.checked_mul(factor)?, window)));
    scaled.collect::<Option<_>>().ok_or_else(too_many_digits)
}
