//! A measure's value as it comes out, which is not worth reducing until it is shown.

use crate::number::Relation;
use crate::signed::Signed;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fraction {
    pub numerator: i128,
    /// Above 0.
    pub denominator: u128,
}

impl Fraction {
    pub fn whole(count: usize) -> Self {
        Self { numerator: count as i128, denominator: 1 }
    }

    /// `None` for a divisor of 0.
    #[inline]
    pub fn new(dividend: i128, divisor: i128) -> Option<Self> {
        (divisor != 0).then(|| Self {
            numerator: dividend * divisor.signum(),
            denominator: divisor.unsigned_abs(),
        })
    }

    #[inline]
    pub fn is(self, relation: Relation, bound: Signed) -> bool {
        relation.accepts(bound.compare_fraction(
            self.numerator < 0,
            self.numerator.unsigned_abs(),
            self.denominator,
        ))
    }

    pub fn reduced(self) -> Signed {
        Signed::new(self.numerator, self.denominator)
    }

    /// For ranking only.
    #[inline]
    pub fn approximate(self) -> f64 {
        // The processor converts 64 bits itself, and 128 only slowly.
        match (i64::try_from(self.numerator), i64::try_from(self.denominator)) {
            (Ok(numerator), Ok(denominator)) => numerator as f64 / denominator as f64,
            _ => self.reduced().approximate(),
        }
    }
}
