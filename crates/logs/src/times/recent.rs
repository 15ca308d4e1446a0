//! Reads a date by remembering an earlier one of the same hour.
//!
//! ```text
//! 17/May/2024:10:05:03.250 +0200
//! └──── head ───┘└───────┘└tail┘
//! ```

const SECOND: i64 = 1_000_000_000;
const HOUR: i64 = 3600 * SECOND;
/// What the last of so many decimals is worth, in nanoseconds.
const LAST_DECIMAL: [i64; 10] =
    [SECOND, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1_000, 100, 10, 1];

/// `T` is what else holds for every date of the hour.
pub(super) struct RecentHour<T> {
    head: Vec<u8>,
    tail: Vec<u8>,
    /// When the hour starts, in nanoseconds since 1970.
    known: Option<(i64, T)>,
}

impl<T> Default for RecentHour<T> {
    fn default() -> Self {
        Self { head: Vec::new(), tail: Vec::new(), known: None }
    }
}

impl<T: Copy> RecentHour<T> {
    /// Nanoseconds since 1970, if the text differs from the remembered one only below the hour.
    #[inline(always)]
    pub fn recall(&self, text: &str) -> Option<(i64, T)> {
        let (start, facts) = self.known?;
        let (head, rest) = text.as_bytes().split_at_checked(self.head.len())?;
        let (elapsed, tail) = past_the_hour(rest)?;
        (is_same(head, &self.head) && is_same(tail, &self.tail)).then_some((start + elapsed, facts))
    }

    pub fn remember(&mut self, text: &str, nanoseconds: i64, facts: T) {
        let Some((head, rest)) = split_after_hour(text.as_bytes()) else { return };
        let Some((elapsed, tail)) = past_the_hour(rest) else { return };
        let is_in_range = (i64::MIN + HOUR..i64::MAX - HOUR).contains(&nanoseconds);
        // More digits would belong to the time.
        if is_in_range && !matches!(tail, [b':' | b'0'..=b'9', ..]) {
            head.clone_into(&mut self.head);
            tail.clone_into(&mut self.tail);
            self.known = Some((nanoseconds - elapsed, facts));
        }
    }
}

/// `==`, without the call that costs more than comparing so few bytes.
#[inline(always)]
fn is_same(one: &[u8], other: &[u8]) -> bool {
    fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (bytes.first_chunk(), bytes.last_chunk())
    }
    match one.len() {
        length if length != other.len() => false,
        0 => true,
        1 => one[0] == other[0],
        4..8 => ends::<4>(one) == ends(other),
        8..=16 => ends::<8>(one) == ends(other),
        _ => one == other,
    }
}

/// The hour is the first number of one or two digits before a colon, unless that is an offset.
fn split_after_hour(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let digits_before =
        |colon: usize| text[..colon].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let colon = memchr::memchr_iter(b':', text).find(|&at| matches!(digits_before(at), 1 | 2))?;
    let is_offset = matches!(text[..colon - digits_before(colon)], [.., b'+' | b'-']);
    (!is_offset).then(|| text.split_at(colon + 1))
}

/// The nanoseconds in `05:03.25`, and what follows. Leap seconds are left to the parser.
#[inline(always)]
fn past_the_hour(text: &[u8]) -> Option<(i64, &[u8])> {
    let (&[minute_tens, minute, b':', second_tens, second], rest) = text.split_first_chunk()?
    else {
        return None;
    };
    let seconds = 60 * below_sixty(minute_tens, minute)? + below_sixty(second_tens, second)?;
    let [b'.' | b',', b'0'..=b'9', ..] = rest else { return Some((seconds * SECOND, rest)) };
    let (mut fraction, mut decimals) = (0, 0);
    for digit in rest[1..].iter().take(9).take_while(|byte| byte.is_ascii_digit()) {
        fraction = 10 * fraction + i64::from(digit - b'0');
        decimals += 1;
    }
    Some((seconds * SECOND + fraction * LAST_DECIMAL[decimals], &rest[1 + decimals..]))
}

#[inline(always)]
fn below_sixty(tens: u8, ones: u8) -> Option<i64> {
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    (tens < 6 && ones < 10).then(|| i64::from(10 * tens + ones))
}
