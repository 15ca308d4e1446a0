//! A time as a log gives it: an exact decimal or a date.

use jiff::tz::Offset;

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::time::iso_date;

/// More decimals than this leave no room in 64 bits for one whole unit.
const MAX_DECIMALS: u8 = 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamp {
    /// `digits / 10^decimals`, with no zero at the end of the decimals.
    Number { digits: u64, decimals: u8 },
    /// Nanoseconds since 1970.
    Date(i64),
}

impl Stamp {
    #[inline]
    pub const fn whole(digits: u64) -> Self {
        Self::Number { digits, decimals: 0 }
    }

    /// Reads `12`, `12.5`, `1.25e3` or an ISO 8601 date. A date without an offset is in UTC.
    pub fn parse(text: &str) -> Result<Self> {
        Self::number(text).or_else(|| Self::iso_date(text)).unwrap_or_else(|| {
            Err(bad_time(text, "is neither a number nor a date")
                .hint("write a time such as 12, 12.5 or 2024-05-17T10:05:03Z"))
        })
    }

    /// `None` if the text is not a number; an error if it is one that no time can be.
    pub fn number(text: &str) -> Option<Result<Self>> {
        if let Ok(whole) = text.parse() {
            return Some(Ok(Self::whole(whole)));
        }
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, rest) = split_digits(unsigned);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        let exponent: i16 =
            if rest.is_empty() { 0 } else { rest.strip_prefix(['e', 'E'])?.parse().ok()? };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        Some(match decimal(whole, fraction.trim_end_matches('0'), exponent) {
            Some(stamp) if stamp == Self::whole(0) || !text.starts_with('-') => Ok(stamp),
            Some(_) => Err(bad_time(text, "is negative")
                .hint("times count from 0: add the same amount to every time")),
            None => Err(bad_time(text, "does not fit in 64 bits")
                .hint("a time may have 19 digits, decimals included")),
        })
    }

    /// `None` if the text is not an ISO 8601 date; an error if it is one out of range.
    pub fn iso_date(text: &str) -> Option<Result<Self>> {
        let (civil, offset) = iso_date(text)?;
        Some(Self::date(civil, offset.unwrap_or(Offset::UTC)))
    }

    pub fn date(civil: jiff::civil::DateTime, offset: Offset) -> Result<Self> {
        let instant = offset.to_timestamp(civil).ok();
        let nanoseconds = instant.and_then(|instant| instant.as_nanosecond().try_into().ok());
        nanoseconds.map(Self::Date).ok_or_else(|| {
            bad_time(&civil.to_string(), "is out of range")
                .hint("dates must lie between the years 1678 and 2261")
        })
    }

    /// Whether a clock shows this time just as `text` does, so that `text` need not be kept.
    #[inline]
    pub fn is_shown_as(self, text: &str) -> bool {
        let bytes = text.as_bytes();
        match (self, bytes) {
            (Self::Number { .. }, [b'0', b'0'..=b'9', ..] | [b'.', ..]) => false,
            (Self::Number { decimals: 0, .. }, _) => bytes.iter().all(u8::is_ascii_digit),
            (Self::Number { .. }, [.., last]) => {
                *last != b'0' && bytes.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
            }
            (
                Self::Date(_),
                [_, _, _, _, b'-', _, _, _, _, _, b'T', _, _, _, _, _, b':', rest @ ..],
            ) => {
                matches!(
                    rest,
                    [b'0'..=b'5', _, b'Z'] | [b'0'..=b'5', _, b'.', .., b'1'..=b'9', b'Z']
                )
            }
            _ => false,
        }
    }

    /// Orders two numbers or two dates.
    pub(crate) fn sort_key(self) -> u128 {
        match self {
            Self::Number { digits, decimals } => {
                u128::from(digits) * 10u128.pow(MAX_DECIMALS.saturating_sub(decimals).into())
            }
            Self::Date(nanoseconds) => nanoseconds.abs_diff(i64::MIN).into(),
        }
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn decimal(whole: &str, fraction: &str, exponent: i16) -> Option<Stamp> {
    let add = |sum: u64, digit: u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
    let mut digits = fraction.bytes().try_fold(whole.bytes().try_fold(0, add)?, add)?;
    if digits == 0 {
        return Some(Stamp::whole(0));
    }
    let mut decimals = fraction.len() as i64 - i64::from(exponent);
    while decimals > 0 && digits.is_multiple_of(10) {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    if decimals < 0 {
        return digits.checked_mul(10u64.checked_pow(-decimals as u32)?).map(Stamp::whole);
    }
    (decimals <= MAX_DECIMALS.into()).then_some(Stamp::Number { digits, decimals: decimals as u8 })
}

fn bad_time(text: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(Kind::Trace, format!("the time `{}` {cause}", super::excerpt(text)))
}
