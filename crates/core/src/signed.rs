//! Exact numbers that may be negative: bounds, factors, and the values of measures.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use num_integer::Integer;

use crate::number::Ratio;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signed {
    /// Never for 0.
    negative: bool,
    size: Ratio,
}

impl From<Ratio> for Signed {
    fn from(size: Ratio) -> Self {
        Self { negative: false, size }
    }
}

impl Neg for Signed {
    type Output = Self;

    fn neg(self) -> Self {
        Self { negative: !self.negative && self.size != Ratio::ZERO, size: self.size }
    }
}

impl Signed {
    pub const ZERO: Self = Self { negative: false, size: Ratio::ZERO };
    pub const ONE: Self = Self { negative: false, size: Ratio::whole(1) };

    /// # Panics
    /// If `denominator` is 0.
    pub fn new(numerator: i128, denominator: u128) -> Self {
        Self { negative: numerator < 0, size: Ratio::new(numerator.unsigned_abs(), denominator) }
    }

    pub fn is_negative(self) -> bool {
        self.negative
    }

    pub fn size(self) -> Ratio {
        self.size
    }

    /// `None` if it does not fit beside a sign.
    pub fn numerator(self) -> Option<i128> {
        let size = i128::try_from(self.size.numerator()).ok()?;
        Some(if self.negative { -size } else { size })
    }

    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let size = Self::from(self.size.checked_mul(other.size)?);
        Some(if self.negative == other.negative { size } else { -size })
    }

    /// `None` also for a divisor of 0.
    pub fn checked_div(self, divisor: Ratio) -> Option<Self> {
        let inverse = (divisor != Ratio::ZERO)
            .then(|| Ratio::new(divisor.denominator(), divisor.numerator()));
        self.checked_mul(inverse?.into())
    }

    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (numerators, denominator) = Self::over_one_denominator(&[self, other])?;
        Some(Self::new(numerators[0].checked_add(numerators[1])?, denominator))
    }

    /// Their numerators over the least common denominator, and that denominator.
    pub fn over_one_denominator(numbers: &[Self]) -> Option<(Vec<i128>, u128)> {
        let mut common = 1u128;
        for denominator in numbers.iter().map(|number| number.size.denominator()) {
            common = common.checked_mul(denominator / denominator.gcd(&common))?;
        }
        let numerator = |number: &Self| {
            number.numerator()?.checked_mul((common / number.size.denominator()).try_into().ok()?)
        };
        Some((numbers.iter().map(numerator).collect::<Option<_>>()?, common))
    }

    /// How `±size / denominator` compares with `self`, without reducing or dividing.
    #[inline]
    pub(crate) fn compare_fraction(
        self,
        negative: bool,
        size: u128,
        denominator: u128,
    ) -> Ordering {
        match (negative && size > 0, self.negative) {
            (false, false) => self.size.compare_fraction(size, denominator),
            (true, true) => self.size.compare_fraction(size, denominator).reverse(),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }

    /// For drawing and ranking only: no verdict is computed in floats.
    pub fn approximate(self) -> f64 {
        if self.negative { -self.size.approximate() } else { self.size.approximate() }
    }

    /// Digits that any program reads as a number: all of them, or else the first twelve decimals.
    pub fn to_decimal(self) -> String {
        format!("{self:.12}").trim_end_matches('…').to_owned()
    }
}

impl Ord for Signed {
    fn cmp(&self, other: &Self) -> Ordering {
        other.compare_fraction(self.negative, self.size.numerator(), self.size.denominator())
    }
}

impl PartialOrd for Signed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Signed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.negative { "-" } else { "" })?;
        self.size.fmt(f)
    }
}
