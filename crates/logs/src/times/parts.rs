//! Takes a date apart, in whatever order it is written.

use jiff::civil::Time;
use jiff::tz::Offset;

use super::spelling::Spelling;
use super::words;

/// The parts of a date, before it is known which number is which.
#[derive(Default)]
pub(super) struct Parts<'a> {
    numbers: [&'a str; 3],
    count: usize,
    pub month: Option<i8>,
    /// The sign after the first number.
    pub separator: Option<char>,
    pub time: Option<Time>,
    pub offset: Option<Offset>,
    /// How a zone is named, where that gives no offset.
    pub zone: Option<Spelling>,
    has_numeric_offset: bool,
    time_follows_date: bool,
}

impl<'a> Parts<'a> {
    pub fn numbers(&self) -> &[&'a str] {
        &self.numbers[..self.count]
    }

    pub fn scan(mut rest: &'a str) -> Option<Self> {
        let mut parts = Self::default();
        while let Some(next) = rest.chars().next() {
            rest = match next {
                '0'..='9' => {
                    let (number, after) = split_digits(rest);
                    if number.len() <= 2 && after.starts_with(':') && parts.time.is_none() {
                        parts.time_of_day(rest)?
                    } else {
                        *parts.numbers.get_mut(parts.count)? = number;
                        parts.count += 1;
                        parts.time_follows_date = parts.time.is_none();
                        let ordinal =
                            ["st", "nd", "rd", "th"].iter().find_map(|end| after.strip_prefix(end));
                        ordinal.unwrap_or(after)
                    }
                }
                '+' | '-' if parts.may_have_offset() => parts.numeric_offset(rest)?,
                'A'..='Z' if let Some(name) = words::leading_zone_name(rest) => {
                    parts.zone = Some(Spelling::ZoneName);
                    &rest[name.len()..]
                }
                '(' if parts.has_numeric_offset => rest.split_once(')')?.1,
                _ if next.is_ascii_alphabetic() => {
                    let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
                    parts.word(&rest[..length])?;
                    &rest[length..]
                }
                _ if next.is_whitespace() || "/-.,:_[]".contains(next) => {
                    if parts.count == 1 {
                        parts.separator.get_or_insert(next);
                    }
                    &rest[next.len_utf8()..]
                }
                _ => return None,
            };
        }
        Some(parts)
    }

    /// Whether a sign here starts an offset, and does not part the numbers of the date.
    fn may_have_offset(&self) -> bool {
        let date_is_whole = self.count + usize::from(self.month.is_some()) == 3;
        let lacks_only_year = self.count < 2 && self.month.is_some();
        self.time.is_some() && (self.time_follows_date || date_is_whole || lacks_only_year)
    }

    fn time_of_day(&mut self, text: &'a str) -> Option<&'a str> {
        let after_colon = |text: &'a str| Some(split_digits(text.strip_prefix(':')?));
        let (hour, rest) = split_digits(text);
        let (minute, rest) = after_colon(rest)?;
        let (second, mut rest) = after_colon(rest).unwrap_or(("", rest));
        let mut nanoseconds = 0;
        if let Some((digits, after)) = after_colon(rest).filter(|_| self.time_follows_date) {
            // Java's `H:m:s:S` counts milliseconds, and pads nothing.
            let milliseconds = digits.parse::<i32>().ok().filter(|_| digits.len() <= 3)?;
            (nanoseconds, rest) = (milliseconds * 1_000_000, after);
        } else if minute.len() != 2 || !matches!(second.len(), 0 | 2) {
            return None;
        } else if let Some((digits, after)) = rest.strip_prefix(['.', ',']).map(split_digits)
            && !digits.is_empty()
        {
            // `10:05.3` is minutes and seconds, as a spreadsheet shows a time whose hour it hides.
            if second.is_empty() {
                return None;
            }
            let digits = digits.trim_end_matches('0');
            let scale = 10i32.pow(9u32.checked_sub(digits.len().try_into().ok()?)?);
            (nanoseconds, rest) = (digits.parse().unwrap_or(0) * scale, after);
        }
        let second = if second.is_empty() { 0 } else { second.parse().ok()? };
        // A leap second counts as the second before it.
        let second = if second == 60 { 59 } else { second };
        self.time =
            Some(Time::new(hour.parse().ok()?, minute.parse().ok()?, second, nanoseconds).ok()?);
        Some(rest)
    }

    fn numeric_offset(&mut self, text: &'a str) -> Option<&'a str> {
        let (offset, rest) = numeric_offset(text).filter(|_| !self.has_numeric_offset)?;
        (self.offset, self.has_numeric_offset) = (Some(offset), true);
        Some(rest)
    }

    fn word(&mut self, word: &str) -> Option<()> {
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        if let Some(month) = words::month(word) {
            return self.month.replace(month).is_none().then_some(());
        }
        if is("AM") || is("PM") {
            let time = self.time.filter(|time| time.hour() <= 12)?;
            let hour = time.hour() % 12 + if is("PM") { 12 } else { 0 };
            self.time = Some(time.with().hour(hour).build().ok()?);
            return Some(());
        }
        if self.has_numeric_offset || is("T") || is("at") || words::is_weekday(word) {
            return Some(());
        }
        self.offset = words::offset(word);
        if self.offset.is_none() {
            let is_capitals = word.bytes().all(|byte| byte.is_ascii_uppercase());
            let is_like_zone = is_capitals && (3..=5).contains(&word.len()) && word.ends_with('T');
            if self.time.is_none() || !(is_like_zone || words::is_zone(word)) {
                return None;
            }
            self.zone = Some(Spelling::ZoneLetters);
        }
        Some(())
    }
}

/// Reads `+02:00`, `-0530` or `+2`, and returns what follows too.
pub(super) fn numeric_offset(text: &str) -> Option<(Offset, &str)> {
    let (digits, rest) = split_digits(text.strip_prefix(['+', '-'])?);
    let ((minutes, rest), hours) = match rest.strip_prefix(':') {
        Some(rest) => (split_digits(rest), digits),
        None if digits.len() == 4 => ((&digits[2..], rest), &digits[..2]),
        None => (("0", rest), digits),
    };
    let minutes = minutes.parse::<u8>().ok().filter(|&minutes| minutes < 60)?;
    let seconds = 3600 * i32::from(hours.parse::<u8>().ok()?) + 60 * i32::from(minutes);
    let seconds = if text.starts_with('-') { -seconds } else { seconds };
    Some((Offset::from_seconds(seconds).ok()?, rest))
}

pub(super) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}
