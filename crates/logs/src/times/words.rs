//! The words in dates: months, days of the week and zones.

use jiff::tz::Offset;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Hours east of UTC.
const ZONES: [(&str, i8); 28] = [
    ("Z", 0),
    ("UT", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("WET", 0),
    ("WEST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("MSK", 3),
    ("HKT", 8),
    ("SGT", 8),
    ("JST", 9),
    ("KST", 9),
    ("AEST", 10),
    ("AEDT", 11),
    ("NZST", 12),
    ("NZDT", 13),
    ("EST", -5),
    ("EDT", -4),
    ("CDT", -5),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
    ("AKST", -9),
    ("AKDT", -8),
];

/// Zones whose letters have several meanings, or no whole hours.
const OTHER_ZONES: [&str; 18] = [
    "IST", "CST", "BST", "AST", "ADT", "GST", "HST", "IDT", "NST", "NDT", "ACST", "ACDT", "AWST",
    "SAST", "BRT", "ICT", "PKT", "WIB",
];
/// What the name of a zone starts with.
const AREAS: [&str; 12] = [
    "Africa/",
    "America/",
    "Antarctica/",
    "Arctic/",
    "Asia/",
    "Atlantic/",
    "Australia/",
    "Canada/",
    "Europe/",
    "Indian/",
    "Pacific/",
    "US/",
];

/// From 1, for `May` or `sept`.
pub(super) fn month(word: &str) -> Option<i8> {
    MONTHS.iter().position(|name| abbreviates(word, name)).map(|index| index as i8 + 1)
}

pub(super) fn is_weekday(word: &str) -> bool {
    WEEKDAYS.iter().any(|name| abbreviates(word, name))
}

fn abbreviates(word: &str, name: &str) -> bool {
    word.len() >= 3 && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The offset of `CEST` and the like.
pub(super) fn offset(word: &str) -> Option<Offset> {
    ZONES.iter().find(|zone| word.eq_ignore_ascii_case(zone.0)).map(|zone| Offset::constant(zone.1))
}

/// Whether a word is more likely a zone's letters than the start of a message.
pub(super) fn is_zone(word: &str) -> bool {
    ZONES.iter().any(|zone| zone.0 == word) || OTHER_ZONES.contains(&word)
}

/// The name such as `Europe/Berlin` that the text starts with.
pub(super) fn leading_zone_name(text: &str) -> Option<&str> {
    let is_in_name = |byte: &u8| byte.is_ascii_alphabetic() || b"/_-".contains(byte);
    let has_area = AREAS.iter().any(|area| text.starts_with(area));
    has_area.then(|| &text[..text.bytes().take_while(is_in_name).count()])
}

/// The name such as `Europe/Berlin` within a date.
pub(super) fn zone_name(date: &str) -> Option<&str> {
    date.match_indices(char::is_uppercase).find_map(|(start, _)| leading_zone_name(&date[start..]))
}
