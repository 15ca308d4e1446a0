//! The `key=value` pairs of a line, or the members of a JSON object that is all of it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::template::BLANKS;

const LONGEST_KEY: usize = 64;
/// Deeper JSON stays one value.
const DEEPEST_MEMBER: usize = 8;

pub(super) struct Pair<'t> {
    pub key: Cow<'t, str>,
    pub value: Cow<'t, str>,
}

/// Whether the line is made of pairs, and does not just mention some.
pub(super) fn starts_with_pair(line: &str) -> bool {
    let length = line.bytes().take_while(is_in_key).count();
    line.starts_with("{\"") || length > 0 && line[length..].starts_with('=')
}

pub(super) fn of(line: &str) -> Vec<Pair<'_>> {
    let mut pairs = Vec::new();
    if line.starts_with("{\"") && serde_json::from_str::<&RawValue>(line).is_ok() {
        add_json("", line, 0, &mut pairs);
        return pairs;
    }
    let mut rest = line;
    while let Some(sign) = memchr::memchr(b'=', rest.as_bytes()) {
        let (before, after) = (&rest[..sign], &rest[sign + 1..]);
        rest = after;
        if let Some(key) = key_at_end(before).filter(|_| !after.starts_with(['=', '>'])) {
            let value;
            (value, rest) = quoted(after).unwrap_or_else(|| bare(after));
            pairs.push(Pair { key: key.into(), value });
        }
    }
    pairs
}

/// The value of the first of these keys that the line has.
pub(super) fn find<'p, 't>(pairs: &'p [Pair<'t>], keys: &[&str]) -> Option<&'p Cow<'t, str>> {
    let with_key = |key: &&str| pairs.iter().find(|pair| pair.key.eq_ignore_ascii_case(key));
    keys.iter().find_map(with_key).map(|pair| &pair.value)
}

fn is_in_key(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_.-@".contains(byte) || !byte.is_ascii()
}

/// A key starts a word, so the `a=1` of a URL and of `--a=1` is none.
fn key_at_end(text: &str) -> Option<&str> {
    let length = text.bytes().rev().take_while(is_in_key).count();
    let (before, key) = text.split_at(text.len() - length);
    let starts_word =
        before.is_empty() || before.ends_with([' ', '\t', ',', ';', '[', '(', '{', '|']);
    let is_name = key.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '@');
    (starts_word && is_name && length <= LONGEST_KEY).then_some(key)
}

/// A value in quotes, without its escapes, and what follows it.
fn quoted(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let quote = text.bytes().next().filter(|quote| b"\"'".contains(quote))?;
    let mut is_escaped = false;
    let length = text.bytes().skip(1).position(|byte| {
        let ends = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    })?;
    let (whole, rest) = text.split_at(length + 2);
    let inner = &whole[1..=length];
    if !inner.contains('\\') {
        return Some((inner.into(), rest));
    }
    // Go's escapes are JSON's, but for rare ones. Syslog has only these three.
    let plain = || inner.replace("\\\"", "\"").replace("\\]", "]").replace("\\\\", "\\");
    Some((serde_json::from_str::<String>(whole).unwrap_or_else(|_| plain()).into(), rest))
}

/// A value up to the next blank or pair, without the signs of the sentence around it.
fn bare(text: &str) -> (Cow<'_, str>, &str) {
    let starts_pair = |at: usize| starts_with_pair(&text[at + 1..]);
    let mut signs = text.match_indices([' ', '\t', ',', ';', '|']);
    let end = signs.find(|&(at, sign)| sign.starts_with(BLANKS) || starts_pair(at));
    let (word, rest) = text.split_at(end.map_or(text.len(), |(at, _)| at));
    let first_bracket = word.find(['(', '[', '{', ')', ']', '}']);
    let closer = first_bracket.filter(|&at| word[at..].starts_with([')', ']', '}']));
    let (value, rest) = closer.map_or((word, rest), |at| text.split_at(at));
    (value.trim_end_matches([',', ';']).into(), rest)
}

/// As in a JSON log: the keys of nested objects are joined by points, and a list is several values.
fn add_json(path: &str, json: &str, depth: usize, pairs: &mut Vec<Pair>) {
    let may_descend = |opener| depth < DEEPEST_MEMBER && json.starts_with(opener);
    if may_descend('{') {
        let members: BTreeMap<String, &RawValue> = serde_json::from_str(json).unwrap_or_default();
        for (key, value) in members {
            let path = if path.is_empty() { key } else { format!("{path}.{key}") };
            add_json(&path, value.get(), depth + 1, pairs);
        }
    } else if may_descend('[') {
        for item in serde_json::from_str::<Vec<&RawValue>>(json).unwrap_or_default() {
            add_json(path, item.get(), DEEPEST_MEMBER, pairs);
        }
    } else if json != "null" && (1..=4 * LONGEST_KEY).contains(&path.len()) {
        let value = serde_json::from_str::<String>(json).unwrap_or_else(|_| json.to_owned());
        pairs.push(Pair { key: path.to_owned().into(), value: value.into() });
    }
}
