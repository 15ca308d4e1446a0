//! Text in double quotes.

use std::borrow::Cow;

use super::bounds::starts_record;
use super::scan::Scanner;
use crate::diagnostic::Result;

impl<'a> Scanner<'a> {
    /// With a `)` further on, the quote was forgotten rather than cut off.
    pub fn is_cut_inside_quotes(&self) -> bool {
        let rest = &self.text.as_bytes()[self.at + 1..];
        let ends_with_line =
            memchr::memchr3(b'"', b')', b'\n', rest).is_none_or(|found| rest[found] == b'\n');
        ends_with_line && !is_closed_as_value(&self.text[self.at + 1..])
    }

    /// Only a value may go on over several lines.
    pub fn quoted(&mut self, is_value: bool) -> Result<Cow<'a, str>> {
        let (start, first_line) = (self.at, self.line);
        self.at += 1;
        let mut unescaped = String::new();
        loop {
            let rest = &self.text[self.at..];
            let length = rest.bytes().take_while(|byte| !b"\"\\\n".contains(byte)).count();
            let piece = &rest[..length];
            self.at += length;
            if self.eat(b'"') {
                return Ok(if unescaped.is_empty() {
                    piece.into()
                } else {
                    (unescaped + piece).into()
                });
            }
            if self.eat(b'\\') {
                unescaped.push_str(piece);
                unescaped.push(self.escape());
                continue;
            }
            let goes_on =
                self.line > first_line || is_value && is_closed_as_value(&self.text[self.at..]);
            if !(goes_on && self.eat(b'\n')) {
                return Err(self
                    .error(start, "the quote is never closed")
                    .hint("add a `\"` before the end of the line"));
            }
            self.line += 1;
            unescaped.extend([piece.trim_end_matches('\r'), "\n"]);
        }
    }

    /// What follows a backslash. One that escapes nothing stands for itself, as in `C:\logs`.
    fn escape(&mut self) -> char {
        let rest = &self.text[self.at..];
        let coded = || {
            let digits = rest.strip_prefix("u{")?;
            let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
            Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 3))
        };
        let (character, length) = match self.peek() {
            Some(byte @ (b'"' | b'\\')) => (byte.into(), 1),
            Some(b'n') => ('\n', 1),
            Some(b'r') => ('\r', 1),
            Some(b't') => ('\t', 1),
            _ => coded().unwrap_or(('\\', 0)),
        };
        self.at += length;
        character
    }
}

/// Whether the quotes that `rest` is in close before the next record, with `,` or `)` after them.
/// A record that was cut short must not swallow those that follow it.
fn is_closed_as_value(mut rest: &str) -> bool {
    while let Some(found) = memchr::memchr3(b'"', b'\\', b'\n', rest.as_bytes()) {
        let sign = rest.as_bytes()[found];
        rest = &rest[found + 1..];
        match sign {
            b'"' => return rest.trim_start().starts_with([',', ')']),
            b'\\' => rest = rest.strip_prefix(['"', '\\']).unwrap_or(rest),
            _ if starts_record(rest) => return false,
            _ => {}
        }
    }
    false
}
