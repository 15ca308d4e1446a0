//! Changes to the text of properties, which leave the rest of it as it was typed.

use super::cursor::Cursor;
use super::lexer::Token;
use crate::diagnostic::{Fix, Span};

/// The text with a diagnostic's fix in it.
pub fn with_fix(text: &str, fix: &Fix) -> String {
    match fix {
        Fix::Rewrite(edits) => rewritten(text, edits),
        Fix::Option { name, value } => with_option(text, name, Some(value)),
    }
}

/// `edits` are in order, and do not overlap. One that does not fit the text is left out.
pub(super) fn rewritten(text: &str, edits: &[(Span, String)]) -> String {
    let mut text = text.to_owned();
    for (span, replacement) in edits.iter().rev() {
        if text.get(span.start..span.end).is_some() {
            text.replace_range(span.start..span.end, replacement);
        }
    }
    text
}

/// The text with its line `option NAME = …` rewritten or added, or removed for `None`.
pub fn with_option(text: &str, name: &str, value: Option<&str>) -> String {
    match (option_line(text, name), value) {
        (Some((_, old)), Some(value)) => rewritten(text, &[(old, value.to_owned())]),
        (None, Some(value)) => format!("option {name} = {value}\n{text}"),
        (Some((line, _)), None) => {
            let end = line.end + usize::from(text[line.end..].starts_with('\n'));
            rewritten(text, &[(Span::new(line.start, end), String::new())])
        }
        (None, None) => text.to_owned(),
    }
}

pub fn has_option(text: &str, name: &str) -> bool {
    option_line(text, name).is_some()
}

/// The spans of the whole line and of its value.
fn option_line(text: &str, name: &str) -> Option<(Span, Span)> {
    let mut cursor = Cursor::new(text);
    while *cursor.peek(0) != Token::End {
        let is_line =
            cursor.at_heading() && cursor.text() == "option" && cursor.text_ahead(1) == name;
        // A line without its value would lose the first word of what follows.
        let value = cursor.span_ahead(3);
        if is_line
            && !text[cursor.span().start..value.end].contains('\n')
            && value.end > value.start
        {
            return Some((cursor.span().to(value), value));
        }
        cursor.advance();
    }
    None
}

/// Where each `?` stands.
pub fn holes(text: &str) -> Vec<Span> {
    let tokens = super::lexer::tokenize(text).into_iter();
    tokens.filter(|(token, _)| *token == Token::Punctuation('?')).map(|(_, span)| span).collect()
}
