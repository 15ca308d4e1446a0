//! Cuts trace text into records.

use std::borrow::Cow;

use super::record::{Argument, Event, Record};
use crate::diagnostic::{Diagnostic, Kind, Result, Span};
use crate::trace::{Stamp, excerpt};

const ENDS_NAME: u8 = 1;
const ENDS_VALUE: u8 = 2;

/// Bytes outside ASCII count as ends too, so that the scanner stops and looks at the character.
const ENDS: [u8; 256] = {
    let mut table = [ENDS_NAME | ENDS_VALUE; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = match byte {
            b'(' | b')' | b',' | b';' | b'"' | b'#' | b'=' => ENDS_NAME | ENDS_VALUE,
            b'@' | b'<' | b'>' | b'{' | b'}' => ENDS_NAME,
            _ => 0,
        };
        byte += 1;
    }
    table
};

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    pub line: u64,
    /// It has passed a command at which MonPoly stops.
    pub has_passed_stop: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1, has_passed_stop: false }
    }

    pub fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    /// Reads a line `option NAME = VALUE`, if one comes before the first record.
    pub fn option(&mut self) -> Result<Option<(&'a str, Cow<'a, str>, Span)>> {
        self.skip_blanks();
        self.skip_commands();
        let start = self.at;
        if self.bare(ENDS_NAME) != "option" {
            self.at = start;
            return Ok(None);
        }
        self.skip_spaces();
        let name = self.bare(ENDS_NAME);
        self.skip_spaces();
        if !self.eat(b'=') {
            return Err(self.unexpected("`=`").hint("write an option as `option unit = ms`"));
        }
        self.skip_spaces();
        let value = self.word(ENDS_VALUE, "the option's value")?;
        Ok(Some((name, value, Span::new(start, self.at))))
    }

    /// Reads the record that starts here, and stops at the next one.
    pub fn record(&mut self, record: &mut Record<'a>) -> Result<()> {
        record.events.clear();
        record.arguments.clear();
        record.cut_short = false;
        record.line = self.line;
        let start = self.at;
        if !self.eat(b'@') {
            return Err(self.unexpected("`@` and a time").hint("write a record as `@5 p q`"));
        }
        self.skip_spaces();
        let time_start = self.at;
        record.time = self.bare(ENDS_NAME);
        record.time_span = Span::new(time_start, self.at);
        if record.time.is_empty() {
            return Err(self.unexpected("a time").hint("write a record as `@5 p q`"));
        }
        record.stamp = Stamp::parse(record.time)
            .map_err(|error| error.at(record.time_span).on_line(self.line))?;
        record.span = Span::new(start, self.at);
        self.events(record)
    }

    /// Moves to the next line that starts a record.
    pub fn recover(&mut self, start: usize, line: u64) {
        (self.at, self.line) = (start, line);
        loop {
            self.skip_to_line_end();
            self.skip_blanks();
            if matches!(self.peek(), None | Some(b'@')) {
                return;
            }
        }
    }

    fn events(&mut self, record: &mut Record<'a>) -> Result<()> {
        loop {
            let line_before = self.line;
            self.skip_blanks();
            let (start, line) = (self.at, self.line);
            let name = match (self.peek(), record.events.last()) {
                (None | Some(b'@'), _) => return Ok(()),
                (Some(b'>'), _) if self.skip_commands() => return self.end_after_commands(),
                (Some(b';' | b','), _) => {
                    self.at += 1;
                    record.span.end = self.at;
                    continue;
                }
                (Some(b'('), Some(previous)) => previous.name.clone(),
                _ => self.name(line > line_before, record)?,
            };
            let (name_end, first) = (self.at, record.arguments.len());
            self.skip_blanks();
            if self.eat(b'(') {
                self.arguments(record)?;
            } else {
                (self.at, self.line) = (name_end, line);
            }
            let has_arguments = self.at > name_end;
            let aliases = if has_arguments { self.aliases(record)? } else { Vec::new() };
            let (span, arguments) = (Span::new(start, self.at), first..record.arguments.len());
            record.span.end = self.at;
            record.events.push(Event { name, span, line, arguments, aliases });
        }
    }

    fn end_after_commands(&self) -> Result<()> {
        match self.peek() {
            None | Some(b'@') => Ok(()),
            _ => Err(self.unexpected("`@` and a time").hint("a command ends its record")),
        }
    }

    /// `= GET = status_200`. Only brackets may come before it, so that `client = a` stays a mistake.
    fn aliases(&mut self, record: &Record) -> Result<Vec<Cow<'a, str>>> {
        let mut aliases = Vec::new();
        loop {
            let end = self.at;
            self.skip_spaces();
            if !self.eat(b'=') {
                self.at = end;
                return Ok(aliases);
            }
            self.skip_spaces();
            aliases.push(self.name(false, record)?);
        }
    }

    fn name(&mut self, starts_line: bool, record: &Record) -> Result<Cow<'a, str>> {
        let (start, is_quoted) = (self.at, self.peek() == Some(b'"'));
        let name =
            self.word(ENDS_NAME, "an event").map_err(|error| match record.events.last() {
                Some(_) if self.peek() == Some(b'=') => error.hint(
                    "write data as `request(client = \"a\")`, and options before the first record",
                ),
                _ => error,
            })?;
        let error = |cause: String, hint: String| Err(self.error(start, cause).hint(hint));
        if name.is_empty() {
            return error("an event has an empty name".into(), "`@5` alone has no events".into());
        }
        if !is_quoted && name.as_bytes()[0].is_ascii_digit() {
            let shown = excerpt(&name);
            if starts_line && Stamp::parse(&name).is_ok() {
                let hint = format!("write `@{shown}`, or \"{shown}\" for an event of that name");
                return error(format!("the time `{shown}` has no `@`"), hint);
            }
            let follows_date = record.events.is_empty() && matches!(record.stamp, Stamp::Date(_));
            if follows_date && name.contains(':') {
                let hint = format!("join them with a T: `@{}T{shown}`", record.time);
                return error("a space parts the date from its time of day".into(), hint);
            }
            if start == record.time_span.end + 1 && self.text.as_bytes()[start - 1] == b',' {
                let hint = format!("write `@{}.{shown}`", record.time);
                return error("the time has a decimal comma".into(), hint);
            }
        }
        Ok(name)
    }

    /// Reads up to the `)`. Arguments may go on in the next line, unless that starts a record.
    fn arguments(&mut self, record: &mut Record<'a>) -> Result<()> {
        let mut expects_value = true;
        loop {
            let (end, line) = (self.at, self.line);
            self.skip_blanks();
            match self.peek() {
                Some(b')') => {
                    self.at += 1;
                    return Ok(());
                }
                next if next.is_none() || next == Some(b'@') && self.line > line => {
                    (self.at, self.line, record.cut_short) = (end, line, true);
                    return Ok(());
                }
                Some(b'"') if expects_value && self.is_cut_inside_quotes() => {
                    self.skip_to_line_end();
                    record.cut_short = true;
                    return Ok(());
                }
                _ if expects_value => record.arguments.extend(self.argument()?),
                Some(b',') => self.at += 1,
                _ => {
                    return Err(self
                        .unexpected("`,` or `)`")
                        .hint("put a value with spaces or signs in double quotes"));
                }
            }
            expects_value = !expects_value;
        }
    }

    /// `None` if the line ends after `field =`.
    fn argument(&mut self) -> Result<Option<Argument<'a>>> {
        // MonPoly marks a regular expression with an `r`.
        if self.text.as_bytes()[self.at..].starts_with(b"r\"") {
            self.at += 1;
        }
        let first = self.word(ENDS_VALUE, "a value")?;
        self.skip_spaces();
        if !self.eat(b'=') {
            return Ok(Some(Argument { field: None, value: first }));
        }
        self.skip_spaces();
        if self.peek() == Some(b'"') && self.is_cut_inside_quotes() {
            self.skip_to_line_end();
        }
        if matches!(self.peek(), None | Some(b'\n' | b'\r')) {
            return Ok(None);
        }
        Ok(Some(Argument { field: Some(first), value: self.word(ENDS_VALUE, "a value")? }))
    }

    #[inline]
    fn word(&mut self, ends: u8, expected: &str) -> Result<Cow<'a, str>> {
        if self.peek() == Some(b'"') {
            return self.quoted(ends == ENDS_VALUE);
        }
        let start = self.at;
        match self.bare(ends) {
            "" => Err(self.unexpected(expected).hint("put text with such signs in double quotes")),
            word if word.starts_with(['\'', '‘', '“', '„']) => Err(self
                .error(start, "these are not plain double quotes")
                .hint("write \"check access\"")),
            word => Ok(word.into()),
        }
    }

    #[inline]
    fn bare(&mut self, ends: u8) -> &'a str {
        let start = self.at;
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            self.at += rest.iter().take_while(|&&byte| ENDS[usize::from(byte)] & ends == 0).count();
            match self.wide_character() {
                Some(character) if !is_blank(character) => self.at += character.len_utf8(),
                _ => return &self.text[start..self.at],
            }
        }
    }

    /// Skips white space, line ends and comments.
    #[inline]
    pub fn skip_blanks(&mut self) {
        loop {
            self.skip_spaces();
            match self.peek() {
                Some(b'\n') => (self.at, self.line) = (self.at + 1, self.line + 1),
                Some(b'\r') => {
                    self.at += 1;
                    self.line += u64::from(self.peek() != Some(b'\n'));
                }
                Some(b'#') => self.skip_to_line_end(),
                _ => return,
            }
        }
    }

    #[inline]
    pub fn skip_spaces(&mut self) {
        loop {
            match (self.peek(), self.wide_character()) {
                (Some(b' ' | b'\t' | b'\x0c'), _) => self.at += 1,
                (_, Some(character)) if is_blank(character) => self.at += character.len_utf8(),
                _ => return,
            }
        }
    }

    pub fn skip_to_line_end(&mut self) {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// The next character, if it is not ASCII.
    #[inline]
    fn wide_character(&self) -> Option<char> {
        self.peek()
            .filter(|byte| !byte.is_ascii())
            .and_then(|_| self.text[self.at..].chars().next())
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub fn error(&self, start: usize, cause: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Kind::Trace, cause).at(Span::new(start, self.at)).on_line(self.line)
    }

    #[cold]
    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let mut after = Self { ..*self };
        if after.bare(ENDS_NAME).is_empty() {
            after.at += self.text[self.at..].chars().next().map_or(0, char::len_utf8);
        }
        let found = match &self.text[self.at..after.at] {
            "" | "\n" | "\r" => "the end of the line".into(),
            found => format!("`{}`", excerpt(found)),
        };
        after.error(self.at, format!("expected {expected}, but found {found}"))
    }
}
