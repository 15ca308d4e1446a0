//! Cuts text into tokens. It never fails: what it cannot read becomes a token that says why.

use super::vocabulary::Keyword;
use crate::diagnostic::Span;
use crate::number::{MAX_DIGITS, Relation};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A bare name, which the parser may yet take for an operator.
    Word,
    Quoted(String),
    /// Digits, decimals and any unit after them.
    Number,
    /// The same after a minus sign, which times and lengths never have.
    Negative,
    /// An operator that is not spelled with letters.
    Symbol(Keyword),
    Relation(Relation),
    /// `~`, or `!~` for not found.
    Search {
        found: bool,
    },
    Punctuation(char),
    Comment,
    Unreadable {
        cause: String,
        hint: &'static str,
    },
    End,
}

const RELATIONS: &[(&str, Relation)] = &[
    ("<=", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("==", Relation::Equal),
    ("!=", Relation::Unequal),
    ("≤", Relation::AtMost),
    ("≥", Relation::AtLeast),
    ("≠", Relation::Unequal),
    ("<", Relation::Less),
    (">", Relation::Greater),
    ("=", Relation::Equal),
];

/// The tokens of `text`, the last of which is [`Token::End`].
pub(super) fn tokenize(text: &str) -> Vec<(Token, Span)> {
    let mut tokens = Vec::new();
    let mut end = 0;
    loop {
        let rest = text[end..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        let Some(first) = rest.chars().next() else {
            tokens.push((Token::End, Span::new(end, end)));
            return tokens;
        };
        let start = text.len() - rest.len();
        let (token, length) = next_token(first, rest);
        end = start + length;
        tokens.push((token, Span::new(start, end)));
    }
}

fn next_token(first: char, rest: &str) -> (Token, usize) {
    let symbol =
        |length: usize| Some((Token::Symbol(Keyword::spelled(rest.get(..length)?)?), length));
    let relation = || {
        let (text, relation) = RELATIONS.iter().find(|(text, _)| rest.starts_with(text))?;
        Some((Token::Relation(*relation), text.len()))
    };
    match first {
        '#' => (Token::Comment, rest.find(['\n', '\r']).unwrap_or(rest.len())),
        '"' => quoted(rest),
        '0'..='9' => (Token::Number, number_length(rest)),
        '-' if starts_with_digit(&rest[1..]) => (Token::Negative, 1 + number_length(&rest[1..])),
        '-' if !rest.starts_with("->") => (Token::Punctuation('-'), 1),
        '~' => (Token::Search { found: true }, 1),
        '!' if rest.starts_with("!~") => (Token::Search { found: false }, 2),
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ':' | '*' | '∞' | '+' | '/' | '%' | '?' => {
            (Token::Punctuation(first), first.len_utf8())
        }
        _ if word_length(rest) > 0 => (Token::Word, word_length(rest)),
        _ => {
            (symbol(3).or_else(|| symbol(2)).or_else(relation).or_else(|| symbol(first.len_utf8())))
                .unwrap_or_else(|| stray(first))
        }
    }
}

fn length_while(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(accept).len()
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// The length of `12`, `1.5`, `10m` or `1e-3`.
fn number_length(text: &str) -> usize {
    let continues = |c: char| c.is_alphanumeric() || c == '.';
    let length = length_while(text, continues);
    match text[length..].strip_prefix(['+', '-']) {
        Some(exponent) if text[..length].ends_with(['e', 'E']) && starts_with_digit(exponent) => {
            length + 1 + length_while(exponent, continues)
        }
        _ => length,
    }
}

/// The length of the bare name that starts `text`. `.` and `-` may join its parts.
pub(super) fn word_length(text: &str) -> usize {
    // The paper's 𝔆 is often typed as U+1D506, which Unicode leaves unassigned.
    let starts = |c: char| c.is_alphabetic() || c == '_' || c == '\u{1D506}';
    let continues = |c: char| starts(c) || c.is_numeric() || ('\u{300}'..='\u{36F}').contains(&c);
    if !text.starts_with(starts) {
        return 0;
    }
    let mut length = length_while(text, continues);
    while let Some(rest) =
        text[length..].strip_prefix(['.', '-']).filter(|rest| rest.starts_with(continues))
    {
        length += 1 + length_while(rest, continues);
    }
    length
}

fn quoted(rest: &str) -> (Token, usize) {
    let mut name = String::new();
    let mut characters = rest.char_indices().skip(1);
    let end = loop {
        match characters.next() {
            Some((index, '"')) => return (Token::Quoted(name), index + 1),
            Some((_, '\\')) => match characters.next() {
                Some((_, 'n')) => name.push('\n'),
                Some((_, 'r')) => name.push('\r'),
                Some((_, 't')) => name.push('\t'),
                Some((_, c @ ('"' | '\\'))) => name.push(c),
                Some((index, '\n')) => break index,
                Some((_, c)) => name.extend(['\\', c]),
                None => break rest.len(),
            },
            Some((index, '\n')) => break index,
            Some((_, c)) => name.push(c),
            None => break rest.len(),
        }
    };
    let cause = "this quoted name is never closed".to_owned();
    (Token::Unreadable { cause, hint: "end it with \" on the same line" }, end)
}

fn stray(character: char) -> (Token, usize) {
    let hint = match character {
        '−' => "write a minus sign as -, and implication as ->",
        '\'' | '‘' | '’' | '“' | '”' | '„' => {
            "quote a name with straight double quotes: \"check access\""
        }
        '.' => "a decimal starts with a digit: 0.5",
        ';' => "to check several formulas, start each with `property NAME:`",
        _ => "put an event name that has this character in double quotes",
    };
    let cause = format!("`{}` has no meaning here", character.escape_debug());
    (Token::Unreadable { cause, hint }, character.len_utf8())
}

pub(super) fn number_hint() -> String {
    format!("write up to {MAX_DIGITS} digits, with a point for decimals: 600, 1.5 or 10m")
}
