//! Classes of tokens for an editor, decided by the parser's own lexer and keyword rules.

use serde::{Deserialize, Serialize};

use super::cursor::Cursor;
use super::lexer::{Token, tokenize};
use super::vocabulary::Keyword;
use crate::diagnostic::Span;
use crate::sorting::sort_by_key;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    Comment,
    /// `property`, `option`, `forall`, `true`, …
    Keyword,
    /// The name of a property or an option.
    Title,
    Connective,
    Temporal,
    Aggregate,
    Event,
    Number,
    Punctuation,
    Error,
}

/// The tokens of a formula or property file, in order. Broken text has them too.
pub fn highlight(text: &str) -> Vec<(Span, Class)> {
    let tokens = tokenize(text);
    let comments = tokens.iter().filter(|(token, _)| *token == Token::Comment);
    let mut classes: Vec<_> = comments.map(|&(_, span)| (span, Class::Comment)).collect();
    let mut cursor = Cursor::over(text, tokens);
    let mut after_operand = false;
    while *cursor.peek(0) != Token::End {
        if cursor.at_heading() {
            for class in [Class::Keyword, Class::Title, Class::Punctuation] {
                classes.push((cursor.advance(), class));
            }
            after_operand = false;
            continue;
        }
        let class = class_at(&cursor, after_operand);
        after_operand = matches!(class, Class::Event | Class::Number)
            || cursor.at(')')
            || matches!(cursor.keyword(), Some(Keyword::Constant(_)));
        classes.push((cursor.advance(), class));
    }
    sort_by_key(&mut classes, |(span, _)| span.start);
    classes
}

fn class_at(cursor: &Cursor, after_operand: bool) -> Class {
    match (cursor.keyword(), cursor.peek(0)) {
        (Some(Keyword::Infix(_)), _) if !after_operand && cursor.text().len() > 1 => Class::Event,
        (Some(Keyword::Prefix(_) | Keyword::Infix(_)), _) => Class::Temporal,
        (Some(Keyword::Aggregate(_)), _) => Class::Aggregate,
        (Some(Keyword::Constant(_) | Keyword::Quantifier(_)), _) => Class::Keyword,
        (Some(_), _) | (_, Token::Relation(_) | Token::Search { .. }) => Class::Connective,
        (_, Token::Word) if after_operand && ["by", "in", "of"].contains(&cursor.text()) => {
            Class::Keyword
        }
        (_, Token::Word | Token::Quoted(_)) => Class::Event,
        (_, Token::Number | Token::Negative) => Class::Number,
        (_, Token::Unreadable { .. }) => Class::Error,
        _ => Class::Punctuation,
    }
}
