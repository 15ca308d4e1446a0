//! Exact non-negative numbers, and the relations that compare them.

use std::cmp::Ordering;
use std::fmt;

use num_integer::Integer;

/// The most digits that a written number may have, so that products with units fit in 128 bits.
pub(crate) const MAX_DIGITS: usize = 24;

/// A fraction in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: u128,
    denominator: u128,
}

impl Ratio {
    pub const ZERO: Self = Self::whole(0);

    /// # Panics
    /// If `denominator` is 0.
    pub fn new(numerator: u128, denominator: u128) -> Self {
        assert!(denominator > 0, "a ratio needs a denominator above 0");
        let common = numerator.gcd(&denominator);
        Self { numerator: numerator / common, denominator: denominator / common }
    }

    pub const fn whole(value: u128) -> Self {
        Self { numerator: value, denominator: 1 }
    }

    /// Reads `12` or `12.50`, of at most `MAX_DIGITS` digits.
    pub fn from_decimal(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
        let all_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        if !all_digits(whole) || !all_digits(fraction) {
            return None;
        }
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        if whole.len() + fraction.len() > MAX_DIGITS {
            return None;
        }
        let digits = whole.bytes().chain(fraction.bytes());
        let numerator = digits.fold(0, |sum, digit| sum * 10 + u128::from(digit - b'0'));
        Some(Self::new(numerator, 10u128.pow(fraction.len() as u32)))
    }

    pub fn numerator(self) -> u128 {
        self.numerator
    }

    pub fn denominator(self) -> u128 {
        self.denominator
    }

    pub fn floor(self) -> u128 {
        self.numerator / self.denominator
    }

    pub fn ceil(self) -> u128 {
        self.numerator.div_ceil(self.denominator)
    }

    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let left = Self::new(self.numerator, other.denominator);
        let right = Self::new(other.numerator, self.denominator);
        Some(Self {
            numerator: left.numerator.checked_mul(right.numerator)?,
            denominator: left.denominator.checked_mul(right.denominator)?,
        })
    }

    /// How `numerator / denominator` compares with `self`, without reducing or dividing.
    #[inline]
    pub fn compare_fraction(self, numerator: u128, denominator: u128) -> Ordering {
        if (numerator | denominator | self.numerator | self.denominator) >> 64 == 0 {
            let product = |a: u128, b: u128| u128::from(a as u64) * u128::from(b as u64);
            return product(numerator, self.denominator).cmp(&product(self.numerator, denominator));
        }
        let product = |a: u128, b: u128| {
            let (low, high) = a.carrying_mul(b, 0);
            (high, low)
        };
        product(numerator, self.denominator).cmp(&product(self.numerator, denominator))
    }

    /// For drawing only: no verdict is computed in floats.
    pub fn approximate(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        other.compare_fraction(self.numerator, self.denominator)
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Every digit of a decimal that ends; otherwise four significant decimals, or as many as the
/// precision asks for, and `…`.
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.floor())?;
        let mut rest = self.numerator % self.denominator;
        if rest == 0 {
            return Ok(());
        }
        let mut odd_part = self.denominator >> self.denominator.trailing_zeros();
        while odd_part.is_multiple_of(5) {
            odd_part /= 5;
        }
        f.write_str(".")?;
        let mut significant = 0;
        while rest > 0 && (odd_part == 1 || significant < f.precision().unwrap_or(4)) {
            let Some(shifted) = rest.checked_mul(10) else { break };
            let digit = shifted / self.denominator;
            write!(f, "{digit}")?;
            significant += usize::from(digit > 0 || significant > 0 || self.floor() > 0);
            rest = shifted % self.denominator;
        }
        if rest > 0 { f.write_str("…") } else { Ok(()) }
    }
}

/// The paper's ⋈, and `!=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Relation {
    #[inline]
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::AtLeast => ordering.is_ge(),
            Self::Greater => ordering.is_gt(),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }

    /// With its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
            Self::Equal | Self::Unequal => self,
        }
    }

    /// As it is typed.
    pub fn ascii(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        }
    }

    /// As it is typeset.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::AtMost => "≤",
            Self::Unequal => "≠",
            Self::AtLeast => "≥",
            other => other.ascii(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_print_as_they_were_read() {
        for text in ["0", "12.5", "0.000000001", "18446744073709551615.25"] {
            assert_eq!(Ratio::from_decimal(text).unwrap().to_string(), text);
        }
        assert_eq!(Ratio::new(10, 3).to_string(), "3.3333…");
        assert_eq!(Ratio::new(1, 3000).to_string(), "0.0003333…");
    }

    #[test]
    fn comparison_is_exact_past_128_bits() {
        let big = u128::MAX;
        assert!(Ratio::new(big - 1, big) > Ratio::new(big - 2, big - 1));
    }
}
