//! Walks JSON text without building a tree. Numbers keep their digits, so no time is rounded.

use std::borrow::Cow;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use soloist_core::diagnostic::{Diagnostic, Result};

use crate::{about_log, count_lines, offset_in};

pub(super) const MAX_DEPTH: usize = 64;

/// A member of an object, its value still as JSON text.
pub(super) struct Member<'a> {
    /// The keys of nested objects are joined by points.
    pub path: Cow<'a, str>,
    pub value: &'a str,
}

/// Why a text is not a whole object.
pub(super) enum Flaw {
    Syntax(serde_json::Error),
    TooDeep,
}

impl From<Flaw> for Diagnostic {
    fn from(flaw: Flaw) -> Self {
        match flaw {
            Flaw::Syntax(error) => syntax_error(&error),
            Flaw::TooDeep => {
                Self::limit(format!("objects are nested deeper than the limit of {MAX_DEPTH}"))
            }
        }
    }
}

/// On the line of the text that was parsed.
pub(in crate::formats) fn syntax_error(error: &serde_json::Error) -> Diagnostic {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let cause = match error.is_eof() {
        true => "the JSON is cut short".into(),
        false => format!(
            "bad JSON at column {}: {}",
            error.column(),
            soloist_core::trace::excerpt(cause)
        ),
    };
    about_log(cause).on_line(error.line().max(1) as u64)
}

/// Adds the members of `object` to `members`, nested ones included. Those before a flaw stay.
#[inline]
pub(super) fn flatten<'a>(object: &'a str, members: &mut Vec<Member<'a>>) -> Result<(), Flaw> {
    let mut too_deep = false;
    let parsed = Flatten { prefix: "", depth: 1, members, too_deep: &mut too_deep }.run(object);
    if too_deep { Err(Flaw::TooDeep) } else { parsed.map_err(Flaw::Syntax) }
}

struct Flatten<'f, 'a> {
    prefix: &'f str,
    depth: usize,
    members: &'f mut Vec<Member<'a>>,
    too_deep: &'f mut bool,
}

impl<'a> Flatten<'_, 'a> {
    fn run(self, object: &'a str) -> serde_json::Result<()> {
        let mut parser = serde_json::Deserializer::from_str(object);
        parser.deserialize_map(self)?;
        parser.end()
    }
}

impl<'a> Visitor<'a> for Flatten<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key_seed(Key)? {
            let value = map.next_value::<&RawValue>()?.get();
            let path = if self.depth == 1 { key } else { [self.prefix, ".", &key].concat().into() };
            if !value.starts_with('{') {
                self.members.push(Member { path, value });
            } else if self.depth == MAX_DEPTH {
                *self.too_deep = true;
            } else {
                let (members, too_deep) = (&mut *self.members, &mut *self.too_deep);
                let inner = Flatten { prefix: &path, depth: self.depth + 1, members, too_deep };
                inner.run(value).map_err(serde::de::Error::custom)?;
            }
        }
        Ok(())
    }
}

/// A key, borrowed unless it has escapes.
struct Key;

impl<'a> DeserializeSeed<'a> for Key {
    type Value = Cow<'a, str>;

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Self::Value, D::Error> {
        parser.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for Key {
    type Value = Cow<'a, str>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_borrowed_str<E>(self, key: &'a str) -> Result<Self::Value, E> {
        Ok(key.into())
    }

    fn visit_str<E>(self, key: &str) -> Result<Self::Value, E> {
        Ok(key.to_owned().into())
    }
}

/// A value as data: a string's content, nothing for `null`, and any other as it is written.
#[inline]
pub(in crate::formats) fn datum_of(value: &str) -> Cow<'_, str> {
    match value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        // Half a surrogate pair is valid JSON and no text, so it stays as it is written.
        Some(content) if content.bytes().any(|byte| byte == b'\\') => {
            serde_json::from_str::<String>(value).map_or(content.into(), Cow::Owned)
        }
        Some(content) => content.into(),
        None if value == "null" => "".into(),
        None => value.into(),
    }
}

/// A value as a name or a time: without spaces at its ends, and `200` for `200.0`.
#[inline]
pub(in crate::formats) fn text_of(value: &str) -> Cow<'_, str> {
    match datum_of(value.strip_suffix(".0").unwrap_or(value)) {
        Cow::Borrowed(text) => text.trim().into(),
        Cow::Owned(text) => text.trim_end_matches('\0').trim().to_owned().into(),
    }
}

/// Calls `visit` with a value, or with each item of a list and of the lists within it.
pub(super) fn for_each_item(value: &str, mut visit: impl FnMut(&str)) {
    if !value.starts_with('[') {
        return visit(&datum_of(value));
    }
    let mut pending = vec![(value, 0)];
    while let Some((value, depth)) = pending.pop() {
        if value.starts_with('[') && depth < MAX_DEPTH {
            pending.extend(elements(value).into_iter().rev().map(|item| (item, depth + 1)));
        } else {
            visit(&datum_of(value));
        }
    }
}

/// `[111, 107]` as `ok`. `None` for any other value.
pub(super) fn text_of_bytes(value: &str) -> Option<String> {
    let bytes: Vec<u8> = serde_json::from_str(value).ok().filter(|_| value.starts_with('['))?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

pub(super) fn elements(array: &str) -> Vec<&str> {
    let elements: Vec<&RawValue> = serde_json::from_str(array).unwrap_or_default();
    elements.into_iter().map(RawValue::get).collect()
}

/// The values of a document, with the elements of each array in its place.
pub(in crate::formats) fn top_values(text: &str) -> Result<Vec<&str>> {
    let mut values = Vec::new();
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        match value.map_err(|error| syntax_error(&error))?.get() {
            array if array.starts_with('[') => values.extend(elements(array)),
            value => values.push(value),
        }
    }
    Ok(values)
}

/// Tells the lines on which pieces of a text start. It is quick when they come in order.
pub(in crate::formats) struct Lines<'a> {
    text: &'a str,
    at: usize,
    line: u64,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, first_line: u64) -> Self {
        Self { text, at: 0, line: first_line }
    }

    pub fn of(&mut self, piece: &str) -> u64 {
        let start = offset_in(self.text, piece).unwrap_or(self.at);
        let between = count_lines(&self.text[start.min(self.at)..start.max(self.at)]);
        self.line = if start < self.at { self.line - between } else { self.line + between };
        self.at = start;
        self.line
    }
}
