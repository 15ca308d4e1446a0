//! What a record says after its head: a level, a message and pairs.

use std::borrow::Cow;

use super::layouts::Family;
use super::levels::{self, Found, event_of_level};
use super::pairs::{self, Pair};
use super::records::Record;
use super::repeats;
use super::style::TIME_KEYS;

const LEVEL_KEYS: [&str; 7] =
    ["level", "lvl", "severity", "loglevel", "log.level", "levelname", "@l"];
const MESSAGE_KEYS: [&str; 4] = ["msg", "message", "@m", "@mt"];

pub(super) struct Body<'r> {
    pub event: Option<Cow<'static, str>>,
    /// As it is written.
    pub level: Cow<'r, str>,
    /// What stands between the time and the level.
    pub context: &'r str,
    pub message: Cow<'r, str>,
    pub pairs: Vec<Pair<'r>>,
    /// How many records the line stands for.
    pub count: u64,
}

impl<'r> Body<'r> {
    /// `has_levels` is whether most records of the log have one.
    pub fn of(record: &'r Record, has_levels: bool) -> Self {
        let (head, family) = (&record.head, record.head.layout.family);
        let is_syslog = matches!(family, Family::Syslog | Family::StructuredSyslog);
        let text = record.text[record.body_start..].trim_end();
        let (structured, text) =
            if family == Family::StructuredSyslog { split_structured(text) } else { ("", text) };
        let (count, text) = repeats::of_own_message(text.trim_start()).unwrap_or((1, text));
        let mut pairs = pairs::of(structured);
        let line = first_line(text.trim_start());
        pairs.extend(pairs::of(line));

        let is_keyed = pairs::starts_with_pair(line);
        let stated = (head.fields.get("level"))
            .or_else(|| levels::of_initial(head.fields.get("initial")?))
            .or(head.priority.map(levels::of_priority));
        let paired = pairs::find(&pairs, &LEVEL_KEYS);
        let paired = paired.filter(|level| is_keyed || levels::is_level(level));
        let is_settled = stated.is_some() || is_keyed && paired.is_some();
        let found = if is_settled { None } else { find_level(text, has_levels) };
        let level = stated.or(found.as_ref().map(|found| found.level)).map(Cow::Borrowed);
        let level = level.or(paired.cloned()).unwrap_or_default();

        // Syslog's message is all that the program said.
        let found = found.filter(|_| !is_syslog);
        let context = found.as_ref().map_or("", |found| found.before.trim_matches(is_joint));
        let has_paired_time = matches!(family, Family::Logfmt | Family::Json);
        let below = &text.trim_start()[line.len()..];
        let message = match pairs::find(&pairs, &MESSAGE_KEYS).filter(|_| is_keyed && !is_syslog) {
            Some(message) if below.is_empty() => message.clone(),
            Some(message) => format!("{message}{below}").into(),
            None if has_paired_time => below.trim_start().into(),
            None => without_joint(found.map_or(text, |found| found.after)).into(),
        };
        if has_paired_time {
            let is_in_time = |pair: &Pair| head.time.contains(&*pair.value);
            pairs.retain(|pair| !(TIME_KEYS.contains(&&*pair.key) && is_in_time(pair)));
        }
        Self { event: event_of_level(&level), level, context, message, pairs, count }
    }
}

fn first_line(text: &str) -> &str {
    text.split_once('\n').map_or(text, |(line, _)| line)
}

/// In the first line, or else at the start of the second, where `java.util.logging` has it.
/// What comes after the level includes the other lines.
fn find_level(text: &str, has_levels: bool) -> Option<Found<'_>> {
    let line = first_line(text);
    if let Some(found) = levels::find(line, has_levels) {
        return Some(Found { after: &text[line.len() - found.after.len()..], ..found });
    }
    let (level, after) = text.get(line.len() + 1..)?.split_once(": ")?;
    let is_javas =
        ["SEVERE", "WARNING", "INFO", "CONFIG", "FINE", "FINER", "FINEST"].contains(&level);
    is_javas.then_some(Found { before: line, level, after })
}

fn is_joint(sign: char) -> bool {
    matches!(sign, ' ' | '\t' | '|' | '-' | ':' | ',')
}

/// Without the sign that parts it from the head. `-5` and `-- MARK --` keep theirs.
fn without_joint(message: &str) -> &str {
    let message = message.trim_start();
    let rest = ["- ", ":", "|"].iter().find_map(|joint| message.strip_prefix(joint));
    rest.unwrap_or(message).trim_start()
}

/// RFC 5424's `[id key="value"]…` or `-`, and the message, which may start with a byte-order mark.
fn split_structured(text: &str) -> (&str, &str) {
    let (mut is_quoted, mut is_escaped, mut is_inside) = (false, false, false);
    let end = text.bytes().position(|byte| {
        match byte {
            b'"' if !is_escaped => is_quoted = !is_quoted,
            b'[' | b']' if !is_quoted => is_inside = byte == b'[',
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        byte.is_ascii_whitespace() && !is_inside
    });
    let (structured, message) = text.split_at(end.unwrap_or(text.len()));
    if structured == "-" || structured.starts_with('[') {
        (structured, message.trim_start().trim_start_matches('\u{feff}'))
    } else {
        ("", text)
    }
}
