//! `sum`, `avg` and arithmetic: each thing in the window adds to a dividend, a divisor or both.

use super::fraction::Fraction;
use super::slider::{Accumulator, Things};
use crate::measure::{Arithmetic, Total};
use crate::number::Ratio;
use crate::problem::Numbers;
use crate::signed::Signed;
use crate::time::Ticks;

const DIVIDEND: usize = 0;
const DIVISOR: usize = 1;

/// A lane adds its values, times a factor, to one of the totals.
#[derive(Clone, Copy)]
struct Share {
    part: usize,
    factor: i128,
}

pub(super) struct Quotient {
    /// By lane.
    shares: Vec<Share>,
    totals: [i128; 2],
}

pub(super) type Lanes<'a> = Vec<(Things<'a>, Ticks)>;

/// Each of these is `None` if some total could pass 128 bits.
impl Quotient {
    pub fn sum(numbers: &Numbers, window: Ticks) -> Option<(Lanes<'_>, Self)> {
        let shares = vec![Share { part: DIVIDEND, factor: 1 }];
        let totals = [0, numbers.denominator.try_into().ok()?];
        Self { shares, totals }.if_it_fits(vec![(Things::Numbers(numbers), window)])
    }

    pub fn mean(numbers: &Numbers, window: Ticks) -> Option<(Lanes<'_>, Self)> {
        let one = numbers.denominator.try_into().ok()?;
        let shares =
            vec![Share { part: DIVIDEND, factor: 1 }, Share { part: DIVISOR, factor: one }];
        let lanes = [Things::Numbers(numbers), Things::Counted(&numbers.positions)];
        Self { shares, totals: [0, 0] }.if_it_fits(lanes.map(|things| (things, window)).into())
    }

    /// `left − right`, or `left / divisor`.
    pub fn of(arithmetic: &Arithmetic<Ticks, Vec<u32>, Box<Numbers>>) -> Option<(Lanes<'_>, Self)> {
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

        let (mut lanes, mut quotient) = (Vec::new(), Self { shares: Vec::new(), totals: [0, 0] });
        for ((part, _, total), factor) in terms.into_iter().zip(factors) {
            lanes.push(match total {
                Total::One => {
                    quotient.totals[part] = quotient.totals[part].checked_add(factor)?;
                    continue;
                }
                Total::Count(window, positions) => (Things::Counted(positions), *window),
                Total::Sum(window, numbers) => (Things::Numbers(numbers), *window),
            });
            quotient.shares.push(Share { part, factor });
        }
        quotient.if_it_fits(lanes)
    }

    fn if_it_fits(self, lanes: Lanes<'_>) -> Option<(Lanes<'_>, Self)> {
        let mut sizes = [self.totals[DIVIDEND].checked_abs()?, self.totals[DIVISOR].checked_abs()?];
        for (&Share { part, factor }, (things, _)) in self.shares.iter().zip(&lanes) {
            let size = match things {
                Things::Counted(positions) => positions.len() as i128,
                Things::Numbers(numbers) => numbers.size,
                Things::Distances(_) => unreachable!("distances are ranked, or have a shortcut"),
            };
            sizes[part] = sizes[part].checked_add(size.checked_mul(factor.checked_abs()?)?)?;
        }
        Some((lanes, self))
    }

    #[inline(always)]
    pub fn value(&self) -> Option<Fraction> {
        Fraction::new(self.totals[DIVIDEND], self.totals[DIVISOR])
    }
}

impl Accumulator for Quotient {
    #[inline(always)]
    fn change(&mut self, lane: usize, value: i128, count: isize) {
        let Share { part, factor } = self.shares[lane];
        self.totals[part] += value * count as i128 * factor;
    }
}
