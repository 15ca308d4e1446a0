//! `sum`, `avg` and arithmetic: each thing in the window adds to a dividend, a divisor or both.

use super::fraction::Fraction;
use super::slider::Schedule;
use crate::measure::{Arithmetic, Total};
use crate::number::Ratio;
use crate::problem::Numbers;
use crate::signed::Signed;
use crate::time::{Ticks, Time};

const DIVIDEND: usize = 0;
const DIVISOR: usize = 1;

#[derive(Debug)]
pub(super) struct Quotient {
    /// By thing: what it adds to each of `totals`.
    weights: Vec<[i128; 2]>,
    totals: [i128; 2],
}

/// Each of these is `None` if some total could pass 128 bits.
impl Quotient {
    pub fn sum(numbers: &Numbers) -> Option<Self> {
        let weights = numbers.numerators.iter().map(|&value| [value, 0]).collect();
        Self { weights, totals: [0, numbers.denominator.try_into().ok()?] }.if_it_fits()
    }

    pub fn mean(numbers: &Numbers) -> Option<Self> {
        let one = numbers.denominator.try_into().ok()?;
        Self {
            weights: numbers.numerators.iter().map(|&value| [value, one]).collect(),
            totals: [0, 0],
        }
        .if_it_fits()
    }

    /// `left − right`, or `left / divisor`.
    pub fn of(
        arithmetic: &Arithmetic<Ticks, Vec<u32>, Box<Numbers>>,
        times: &[Time],
    ) -> Option<(Schedule, Self)> {
        let left = arithmetic.left.iter().map(|term| (DIVIDEND, term.factor, &term.total));
        let right = arithmetic.right.iter().map(|term| (DIVIDEND, -term.factor, &term.total));
        let divisor = arithmetic.divisor.iter().map(|term| (DIVISOR, term.factor, &term.total));
        let one = arithmetic.divisor.is_empty().then_some((DIVISOR, Signed::ONE, &Total::One));
        let terms: Vec<_> = left.chain(right).chain(divisor).chain(one).collect();

        // Their common denominator cancels, which leaves whole numbers.
        let per_unit = terms.iter().map(|&(_, factor, total)| match total {
            Total::Sum(_, numbers) => factor.checked_div(Ratio::whole(numbers.denominator)),
            Total::One | Total::Count(..) => Some(factor),
        });
        let (factors, _) = Signed::over_one_denominator(&per_unit.collect::<Option<Vec<_>>>()?)?;

        let (mut schedule, mut quotient) =
            (Schedule::default(), Self { weights: Vec::new(), totals: [0, 0] });
        for ((part, _, total), factor) in terms.into_iter().zip(factors) {
            let weight = |amount: i128| if part == DIVIDEND { [amount, 0] } else { [0, amount] };
            match total {
                Total::One => quotient.totals[part] = quotient.totals[part].checked_add(factor)?,
                Total::Count(window, positions) => {
                    schedule.add_all(positions, *window, times);
                    quotient.weights.extend(positions.iter().map(|_| weight(factor)));
                }
                Total::Sum(window, numbers) => {
                    schedule.add_all(&numbers.positions, *window, times);
                    for value in &numbers.numerators {
                        quotient.weights.push(weight(value.checked_mul(factor)?));
                    }
                }
            }
        }
        Some((schedule, quotient.if_it_fits()?))
    }

    fn if_it_fits(self) -> Option<Self> {
        for part in [DIVIDEND, DIVISOR] {
            let mut amounts = self.weights.iter().chain([&self.totals]).map(|weight| weight[part]);
            amounts.try_fold(0i128, |size, amount| size.checked_add(amount.checked_abs()?))?;
        }
        Some(self)
    }
}

impl Quotient {
    #[inline]
    pub fn apply(&mut self, thing: usize, enters: bool) {
        for (total, weight) in self.totals.iter_mut().zip(self.weights[thing]) {
            *total += if enters { weight } else { -weight };
        }
    }

    #[inline]
    pub fn value(&self) -> Option<Fraction> {
        Fraction::new(self.totals[DIVIDEND], self.totals[DIVISOR])
    }
}
