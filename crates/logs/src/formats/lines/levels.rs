//! The names of levels, and where a line has one.

use std::borrow::Cow;

use super::template::BLANKS;

const LEVELS: [&str; 33] = [
    "INFO",
    "DEBUG",
    "WARN",
    "ERROR",
    "WARNING",
    "TRACE",
    "FATAL",
    "NOTICE",
    "CRITICAL",
    "CRIT",
    "ALERT",
    "EMERG",
    "EMERGENCY",
    "SEVERE",
    "INFORMATION",
    "VERBOSE",
    "PANIC",
    "DPANIC",
    "FINER",
    "FINEST",
    "ERR",
    "WRN",
    "INF",
    "DBG",
    "TRC",
    "VRB",
    "FTL",
    "CRT",
    "ERRO",
    "DEBU",
    "TRAC",
    "FATA",
    "PANI",
];
/// These are as often the name of a component, or a word of the message.
const DOUBTFUL_LEVELS: [&str; 9] =
    ["LOG", "NOTE", "SYSTEM", "CONFIG", "FINE", "SUCCESS", "DETAIL", "HINT", "STATEMENT"];
/// RFC 5424's severities, from 0.
const SEVERITIES: [&str; 8] =
    ["EMERGENCY", "ALERT", "CRITICAL", "ERROR", "WARNING", "NOTICE", "INFO", "DEBUG"];
/// A level stands within this many words of the time.
const MOST_WORDS: usize = 8;

/// The event of a record with this level: the level in capitals, or the name of pino's and
/// bunyan's number. `None` for a text that is no word.
pub(crate) fn event_of_level(level: &str) -> Option<Cow<'static, str>> {
    let known = match level {
        "10" => Some("TRACE"),
        "20" => Some("DEBUG"),
        "30" => Some("INFO"),
        "40" => Some("WARN"),
        "50" => Some("ERROR"),
        "60" => Some("FATAL"),
        _ => among(&LEVELS, level),
    };
    let is_word = || !level.is_empty() && level.chars().all(char::is_alphabetic);
    known.map(Cow::Borrowed).or_else(|| is_word().then(|| level.to_uppercase().into()))
}

pub(super) fn is_level(word: &str) -> bool {
    among(&LEVELS, word).is_some()
}

/// As glog and Android's logcat write levels.
pub(super) fn of_initial(initial: &str) -> Option<&'static str> {
    let names = ["VERBOSE", "DEBUG", "INFO", "WARNING", "ERROR", "FATAL"];
    names.into_iter().find(|name| name[..1] == *initial)
}

/// A priority is eight times the facility, and the severity.
pub(super) fn of_priority(priority: u8) -> &'static str {
    SEVERITIES[usize::from(priority % 8)]
}

fn among(names: &[&'static str], word: &str) -> Option<&'static str> {
    names.iter().copied().find(|name| name.eq_ignore_ascii_case(word))
}

/// A level within a line.
pub(super) struct Found<'t> {
    pub before: &'t str,
    pub level: &'t str,
    pub after: &'t str,
}

/// Looks for the level among the first words after the time. Where levels are not `usual` in the
/// log, it must stand out: `Error saving file` and `got an ERROR` are then messages.
pub(super) fn find(line: &str, usual: bool) -> Option<Found<'_>> {
    let (mut rest, mut doubtful) = (line, None);
    let (mut is_first, mut plain_words) = (true, 0);
    for _ in 0..MOST_WORDS {
        let start = rest.trim_start_matches([' ', '\t', '|', '-', ':', ',']);
        let Some((word, after)) = next_word(start) else { break };
        let (before, gap) = (&line[..line.len() - start.len()], &rest[..rest.len() - start.len()]);
        if let Some(found) = glog(before, word, after) {
            return Some(found);
        }
        let (level, glued) = level_in(word);
        let after = &start[word.len() - glued.len()..];
        let is_fenced = word.starts_with(['[', '<']) || gap.contains(['|', '\t']);
        let stands_out = is_capitals(level) || is_fenced || is_first && word.ends_with(':');
        // A word or two may name the host and the logger; more are a sentence.
        let is_in_head = plain_words == 0 || usual && plain_words <= 2 && !after.is_empty();
        let found = Found { before, level, after };
        if is_level(level) && (stands_out && is_in_head || usual && is_first) {
            return Some(found);
        }
        let is_capitalised = level.starts_with(|c: char| c.is_ascii_uppercase());
        let is_doubtful = is_capitalised && among(&DOUBTFUL_LEVELS, level).is_some();
        if is_doubtful && usual && stands_out && is_in_head {
            doubtful.get_or_insert(found);
        }
        let is_plain = word.trim_end_matches([':', ',']).chars().all(char::is_alphabetic);
        plain_words += usize::from(is_plain && !is_capitals(word));
        (is_first, rest) = (false, &start[word.len()..]);
    }
    doubtful
}

/// A word, or a text in brackets. Quoted text is never the level, and ends the search.
fn next_word(text: &str) -> Option<(&str, &str)> {
    let bracket = text.starts_with('[').then(|| text.find(']')).flatten();
    let end = bracket.map(|end| end + 1).or_else(|| text.find([' ', '\t', '|', '[']));
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    (!word.is_empty() && !word.contains(['"', '\''])).then_some((word, rest))
}

/// What may be the level in `[WARN ]`, `[core:error]`, `app.ERROR:` or `ERROR:root:lost`, and the
/// part of the word that comes after it.
fn level_in(word: &str) -> (&str, &str) {
    let bare = word.trim_matches(['[', ']', '<', '>', '(', ')', '*', ':', ',', ' ']);
    if word.starts_with('[') {
        return (bare.rsplit(':').next().unwrap_or(bare), "");
    }
    match (word.split_once(':'), bare.rsplit_once('.')) {
        (Some((_, "")), Some((_, level))) if is_capitals(level) => (level, ""),
        (Some((_, "")) | None, _) => (bare, ""),
        (Some(glued), _) => glued,
    }
}

fn is_capitals(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// `E0501 10:00:00.000001 1 main.go:9] lost`, behind another time.
fn glog<'t>(before: &'t str, word: &str, after: &'t str) -> Option<Found<'t>> {
    let (initial, day) = word.split_at_checked(1)?;
    let is_day = day.len() == 4 && day.bytes().all(|byte| byte.is_ascii_digit());
    if !is_day || after.trim_start_matches(BLANKS).as_bytes().get(2) != Some(&b':') {
        return None;
    }
    Some(Found { before, level: of_initial(initial)?, after: after.split_once("] ")?.1 })
}
