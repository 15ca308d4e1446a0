//! Sums of terms with constant factors, in one form, so that equal sums are seen to be equal.

use std::ops::{Add, Mul, Sub};

use soloist_core::smt::term::Term;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// In order of the terms, and with no factor of 0.
    pub parts: Vec<(Term, i128)>,
    pub constant: i128,
    /// Some number passed 128 bits, so the sum is worthless.
    pub has_overflowed: bool,
}

impl From<i128> for Linear {
    fn from(constant: i128) -> Self {
        Self { constant, ..Self::default() }
    }
}

impl From<Term> for Linear {
    fn from(term: Term) -> Self {
        Self { parts: vec![(term, 1)], ..Self::default() }
    }
}

impl Linear {
    pub fn sum(addends: impl IntoIterator<Item = Self>) -> Self {
        let (mut sum, mut parts) = (Self::default(), Vec::new());
        for addend in addends {
            sum.has_overflowed |= addend.has_overflowed;
            sum.constant = sum.checked(sum.constant.checked_add(addend.constant));
            parts.extend(addend.parts);
        }
        parts.sort_by_key(|part| part.0);
        for same in parts.chunk_by(|a, b| a.0 == b.0) {
            let factor =
                sum.checked(same.iter().try_fold(0, |all: i128, own| all.checked_add(own.1)));
            sum.parts.extend((factor != 0).then_some((same[0].0, factor)));
        }
        sum
    }

    pub fn as_constant(&self) -> Option<i128> {
        (self.parts.is_empty() && !self.has_overflowed).then_some(self.constant)
    }

    /// The least number is left out too, as it has no negative.
    fn checked(&mut self, number: Option<i128>) -> i128 {
        let number = number.filter(|&number| number != i128::MIN);
        self.has_overflowed |= number.is_none();
        number.unwrap_or(1)
    }
}

impl Add<&Linear> for &Linear {
    type Output = Linear;

    fn add(self, other: &Linear) -> Linear {
        Linear::sum([self.clone(), other.clone()])
    }
}

impl Add<i128> for &Linear {
    type Output = Linear;

    fn add(self, constant: i128) -> Linear {
        self + &Linear::from(constant)
    }
}

impl Sub<&Linear> for &Linear {
    type Output = Linear;

    fn sub(self, other: &Linear) -> Linear {
        Linear::sum([self.clone(), other * -1])
    }
}

impl Mul<i128> for &Linear {
    type Output = Linear;

    fn mul(self, factor: i128) -> Linear {
        let mut product = Linear { has_overflowed: self.has_overflowed, ..Linear::default() };
        product.constant = product.checked(self.constant.checked_mul(factor));
        for &(term, own) in self.parts.iter().filter(|_| factor != 0) {
            let own = product.checked(own.checked_mul(factor));
            product.parts.push((term, own));
        }
        product
    }
}
