//! Finds where the time at the start of a line ends. Whether it is a true date is seen later.

use jiff::fmt::strtime::BrokenDownTime;

use super::parts::{numeric_offset, split_digits};
use super::words;

/// A log keeps to one kind, so that a line which starts with another is no record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    DateAndTime,
    TimeOfDay,
    Number,
    Day,
}

/// `Y` is four digits, `D` two, and `d` one or two. `M` is a month's name and `W` a weekday's.
/// `/` is any of `-/.`, `_` is what parts a date from a time, and `c` is a time with its zone.
const DATES_AND_TIMES: [&str; 24] = [
    "Y/d/d_c",
    "M d c Y",
    "M d c",
    "M d Y_c",
    "M d, Y_c",
    "W M d c Y",
    "W M d Y c",
    "W M d c",
    "W, d M Y c",
    "W d M Y c",
    "W Y/d/d_c",
    "W d/d/Y_c",
    "d/d/Y_c",
    "d/d/D_c",
    "d/M/Y_c",
    "d/M/D c",
    "d M Y_c",
    "d M c",
    "Y/M/d_c",
    "Y M d c",
    "YDD_c",
    "YDDTb",
    "D/D c",
    "DD c",
];
/// No date and hour take more bytes than this.
const LONGEST_DATE: usize = 40;
const DAYS: [&str; 2] = ["Y/D/D", "d/d/Y"];

impl Kind {
    pub const ALL: [Self; 4] = [Self::DateAndTime, Self::TimeOfDay, Self::Number, Self::Day];

    /// The time of this kind that the text starts with, and what follows it.
    pub fn split(self, text: &str) -> Option<(&str, &str)> {
        let rest = match self {
            Self::DateAndTime if !may_have_clock(text) => None,
            Self::DateAndTime => DATES_AND_TIMES.iter().find_map(|shape| after(shape, text)),
            Self::TimeOfDay => after_clock(text).filter(|rest| ends_word(rest)),
            Self::Number => after_number(text),
            // More digits may be a time in an unknown spelling, which must not be passed over.
            Self::Day => DAYS.iter().find_map(|shape| after(shape, text)).filter(|rest| {
                !rest.trim_start_matches([' ', '-', '_', '.', ':']).starts_with(char::is_numeric)
            }),
        }?;
        Some(text.split_at(text.len() - rest.len()))
    }
}

/// The time in a `strptime` format that the text starts with, and what follows it.
pub(crate) fn split_as<'t>(format: &str, text: &'t str) -> Option<(&'t str, &'t str)> {
    let (_, length) = BrokenDownTime::parse_prefix(format, text).ok()?;
    text.split_at_checked(length).filter(|(time, _)| !time.is_empty())
}

/// Spares most lines that have no date the look at every shape.
fn may_have_clock(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(LONGEST_DATE)];
    let is_clock = |at: usize| start[..at].last().is_some_and(u8::is_ascii_digit);
    memchr::memchr2_iter(b':', b'T', start).any(is_clock)
}

fn after<'t>(shape: &str, text: &'t str) -> Option<&'t str> {
    let rest = shape.bytes().try_fold(text, |rest, sign| match sign {
        b'Y' => after_digits(rest, 4),
        b'D' => after_digits(rest, 2),
        b'd' => after_digits(rest, 2).or_else(|| after_digits(rest, 1)),
        b'M' => after_word(rest, |word| words::month(word).is_some()),
        b'W' => after_word(rest, words::is_weekday),
        b'/' => rest.strip_prefix(['-', '/', '.']),
        b'_' => [" - ", ", ", "  ", " ", "T", "_", "-", ":"]
            .iter()
            .find_map(|sign| rest.strip_prefix(sign)),
        b' ' => Some(rest.strip_prefix(' ')?.trim_start_matches(' ')),
        b'c' => after_clock(rest).map(after_zone),
        b'b' => after_digits(rest, 6).map(after_decimals).map(after_zone),
        _ => rest.strip_prefix(char::from(sign)),
    })?;
    // The four digits after `May 1 10:00:00` may be a process or a count.
    let year =
        text[..text.len() - rest.len()].rsplit(' ').next().filter(|_| shape.ends_with("c Y"));
    let has_likely_year = year.is_none_or(|year| ("1970".."2100").contains(&year));
    (ends_word(rest) && has_likely_year).then_some(rest)
}

fn ends_word(rest: &str) -> bool {
    !rest.starts_with(|c: char| c.is_ascii_alphanumeric())
}

fn after_digits(text: &str, count: usize) -> Option<&str> {
    let (digits, rest) = text.split_at_checked(count)?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(rest)
}

fn after_word(text: &str, is_wanted: impl Fn(&str) -> bool) -> Option<&str> {
    let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    is_wanted(word).then_some(rest)
}

/// After `10:05`, `10:05:03.25`, `10:05:03:250` or `2:05:03 PM`.
fn after_clock(text: &str) -> Option<&str> {
    fn after_number(text: &str, most_digits: usize) -> Option<&str> {
        let (digits, rest) = split_digits(text);
        (1..=most_digits).contains(&digits.len()).then_some(rest)
    }
    let after_colon = |text, most_digits| after_number(str::strip_prefix(text, ':')?, most_digits);
    let mut rest = after_colon(after_number(text, 2)?, 2)?;
    if let Some(after_seconds) = after_colon(rest, 2) {
        rest = after_colon(after_seconds, 3).unwrap_or_else(|| after_decimals(after_seconds));
    }
    let word = rest.strip_prefix([' ', '\u{202f}', '\u{a0}']).unwrap_or(rest);
    Some(after_word(word, |word| ["AM", "PM", "am", "pm"].contains(&word)).unwrap_or(rest))
}

fn after_decimals(text: &str) -> &str {
    let Some((digits, rest)) = text.strip_prefix(['.', ',']).map(split_digits) else { return text };
    // Other digits after a comma are a table's next cell, unless a level or the like follows.
    let capitals = rest.bytes().skip(1).take_while(u8::is_ascii_uppercase).count();
    let ends_head = rest.starts_with(']') || rest.starts_with(' ') && capitals >= 4;
    let are_decimals =
        text.starts_with('.') || matches!(digits.len(), 3 | 4 | 6 | 7 | 9) || ends_head;
    if are_decimals && !digits.is_empty() { rest } else { text }
}

/// After `Z`, ` +0200`, ` UTC+2`, ` +0200 CEST` or ` Europe/Berlin`, if the text starts so.
fn after_zone(text: &str) -> &str {
    fn after_name(text: &str) -> Option<&str> {
        if let Some(name) = text.strip_prefix('[').and_then(words::leading_zone_name) {
            return text[1 + name.len()..].strip_prefix(']');
        }
        let word = text.strip_prefix(' ').unwrap_or(text);
        let name = words::leading_zone_name(word).map(|name| &word[name.len()..]);
        // ` Z` is as likely a word of the message.
        let letters =
            || after_word(word, |own| words::is_zone(own) && (own != "Z" || word == text));
        name.or_else(letters).filter(|rest| ends_word(rest) && !rest.starts_with(['=', '_']))
    }
    fn after_offset(text: &str) -> Option<&str> {
        let number = text.strip_prefix(' ').unwrap_or(text);
        let (offset, rest) = numeric_offset(number)?;
        let is_likely = offset.seconds().abs() <= 14 * 3600 && offset.seconds() % 900 == 0;
        // ` -5 degrees` is a message.
        let is_padded = number == text || number.len() - rest.len() >= "+02".len();
        (is_likely && is_padded && ends_word(rest) && !rest.starts_with(['.', '%'])).then_some(rest)
    }
    match after_offset(text) {
        Some(rest) => after_name(rest).unwrap_or(rest),
        None => after_name(text).map_or(text, |rest| after_offset(rest).unwrap_or(rest)),
    }
}

/// After seconds, or their thousandths, since 1970; or seconds with six decimals, as of a kernel.
fn after_number(text: &str) -> Option<&str> {
    let (whole, rest) = split_digits(text);
    let (decimals, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
    let is_epoch = matches!(whole.len(), 10 | 13 | 16 | 19) && whole.starts_with(['1', '2']);
    let is_uptime = !whole.is_empty() && decimals.len() == 6 && rest.starts_with(']');
    ((is_epoch || is_uptime) && ends_word(rest)).then_some(rest)
}
