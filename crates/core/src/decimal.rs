//! The numbers that data may spell: exact, signed, and of any length.

use std::cmp::Ordering;
use std::fmt;

use crate::signed::Signed;

/// A number with more zeros than this to write is shown with an exponent.
const MOST_PADDING: i64 = 40;

/// `digits × 10^exponent`. Each number has one form, so equal numbers are equal structs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Decimal {
    negative: bool,
    /// With no zero at either end. Empty for 0.
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// Reads a number as JSON spells one: `404`, `404.0`, `-1.5` or `1e3`, but not `007` or `+1`.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
        if !is_whole_number(whole) || !is_digits(fraction) {
            return None;
        }
        let exponent: i32 = exponent.parse().ok()?;

        let all_digits = [whole, fraction].concat();
        let significant = all_digits.trim_end_matches('0');
        let digits = significant.trim_start_matches('0').to_owned();
        if digits.is_empty() {
            return Some(Self { negative: false, digits, exponent: 0 });
        }
        let exponent = i64::from(exponent) + whole.len() as i64 - significant.len() as i64;
        Some(Self { negative: text.starts_with('-'), digits, exponent })
    }

    /// The number, if `text` spells one in another way than it is shown.
    pub fn if_respelled(text: &str) -> Option<Self> {
        // Most numbers in a log are short and whole, and those need no closer look.
        if is_whole_number(text) && text.len() as i64 <= MOST_PADDING {
            return None;
        }
        Self::parse(text).filter(|number| number.to_string() != text)
    }

    pub fn times(&self, factor: u64) -> Self {
        let (mut digits, mut carry) = (Vec::new(), 0u128);
        let mut own = self.digits.bytes().rev().map(|digit| u128::from(digit - b'0')).peekable();
        while own.peek().is_some() || carry > 0 {
            carry += own.next().unwrap_or(0) * u128::from(factor);
            digits.push(char::from(b'0' + (carry % 10) as u8));
            carry /= 10;
        }
        let zeros = digits.iter().take_while(|&&digit| digit == '0').count();
        let digits = digits[zeros..].iter().rev().collect();
        Self { negative: self.negative, digits, exponent: self.exponent + zeros as i64 }
    }

    /// Its digits as a whole number, and their exponent. `None` past 128 bits.
    pub fn compact(&self) -> Option<(i128, i32)> {
        let size: i128 = if self.digits.is_empty() { 0 } else { self.digits.parse().ok()? };
        Some((if self.negative { -size } else { size }, self.exponent.try_into().ok()?))
    }

    /// `None` past 128 bits.
    pub fn exact(&self) -> Option<Signed> {
        let (digits, exponent) = self.compact()?;
        let power = 10i128.checked_pow(exponent.unsigned_abs())?;
        Some(match exponent {
            0.. => Signed::new(digits.checked_mul(power)?, 1),
            _ => Signed::new(digits, power as u128),
        })
    }

    /// Orders numbers of one sign by their size.
    fn size(&self) -> (bool, i64, &str) {
        (!self.digits.is_empty(), self.digits.len() as i64 + self.exponent, &self.digits)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.negative, other.negative) {
            (false, false) => self.size().cmp(&other.size()),
            (true, true) => other.size().cmp(&self.size()),
            (negative, _) => {
                if negative {
                    Ordering::Less
                } else {
                    Ordering::Greater
                }
            }
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_whole_number(text: &str) -> bool {
    is_digits(text) && (text == "0" || !text.starts_with('0'))
}

/// The plainest spelling: `404`, `-1.5`, `0.001`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { negative, digits, exponent } = self;
        let sign = if *negative { "-" } else { "" };
        let zeros = |count: i64| "0".repeat(count as usize);
        let before_point = digits.len() as i64 + exponent;
        if digits.is_empty() {
            f.write_str("0")
        } else if *exponent > MOST_PADDING || before_point < -MOST_PADDING {
            write!(f, "{sign}{digits}e{exponent}")
        } else if *exponent >= 0 {
            write!(f, "{sign}{digits}{}", zeros(*exponent))
        } else if before_point > 0 {
            let (whole, fraction) = digits.split_at(before_point as usize);
            write!(f, "{sign}{whole}.{fraction}")
        } else {
            write!(f, "{sign}0.{}{digits}", zeros(-before_point))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_number_are_equal() {
        let long = format!("1{}", "0".repeat(50));
        for spellings in [
            &["404", "404.0", "4.04e2", "40400E-2", "0.404e+3"][..],
            &["0", "-0", "0.00", "0e9"],
            &["-1.5", "-1.50", "-15e-1"],
            &["0.001", "1e-3"],
            &["1e50", &long],
        ] {
            for spelling in spellings {
                assert_eq!(Decimal::parse(spelling), Decimal::parse(spellings[0]));
                assert_eq!(Decimal::parse(spelling).unwrap().to_string(), spellings[0]);
                assert_eq!(Decimal::if_respelled(spelling).is_some(), *spelling != spellings[0]);
            }
        }
    }

    #[test]
    fn numbers_are_ordered_and_multiplied_exactly() {
        let rising =
            ["-1e30", "-12", "-1.5", "-0.01", "0", "1e-40", "0.09", "0.1", "0.15", "2", "10"];
        assert!(rising.map(|text| Decimal::parse(text).unwrap()).is_sorted_by(|a, b| a < b));
        assert_eq!(Decimal::parse("-0.125").unwrap().times(60_000).to_string(), "-7500");
        assert_eq!(Decimal::parse("0").unwrap().times(60), Decimal::parse("0").unwrap());
    }

    #[test]
    fn no_digit_is_lost() {
        let [one, other] = ["1", "2"].map(|last| format!("{}{last}", "9".repeat(60)));
        assert_ne!(Decimal::parse(&one), Decimal::parse(&other));
    }

    #[test]
    fn only_what_json_spells_is_a_number() {
        for text in ["", "007", "+1", "1.", ".5", "1,5", "0x10", "1e", "1e1.5", "--1", " 1", "NaN"]
        {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }
}
