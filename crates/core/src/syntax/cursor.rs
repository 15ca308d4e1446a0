//! The parser's place in the tokens, and the small things that it reads.

use super::ast::Spanned;
use super::lexer::{Token, number_hint, tokenize};
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::number::{Ratio, Relation};
use crate::time::{Quantity, Unit};

pub(super) struct Cursor<'a> {
    text: &'a str,
    tokens: Vec<(Token, Span)>,
    index: usize,
    /// How many operators and parentheses are open.
    pub nesting: usize,
    /// The variables in scope, and whether each has been used.
    pub variables: Vec<(String, bool)>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::over(text, tokenize(text))
    }

    pub fn over(text: &'a str, mut tokens: Vec<(Token, Span)>) -> Self {
        tokens.retain(|(token, _)| *token != Token::Comment);
        Self { text, tokens, index: 0, nesting: 0, variables: Vec::new() }
    }

    fn ahead(&self, by: usize) -> &(Token, Span) {
        &self.tokens[(self.index + by).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self, by: usize) -> &Token {
        &self.ahead(by).0
    }

    pub fn span(&self) -> Span {
        self.ahead(0).1
    }

    pub fn text(&self) -> &'a str {
        self.text_ahead(0)
    }

    pub fn text_ahead(&self, by: usize) -> &'a str {
        let span = self.ahead(by).1;
        &self.text[span.start..span.end]
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.index = (self.index + 1).min(self.tokens.len() - 1);
        span
    }

    /// `item`, spanning from `start` to the last token read.
    pub fn since<T>(&self, start: Span, item: T) -> Spanned<T> {
        Spanned { item, span: start.to(self.tokens[self.index.saturating_sub(1)].1) }
    }

    pub fn at(&self, punctuation: char) -> bool {
        *self.peek(0) == Token::Punctuation(punctuation)
    }

    pub fn eat(&mut self, punctuation: char) -> bool {
        let found = self.at(punctuation);
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = *self.peek(0) == Token::Word && self.text() == word;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, punctuation: char, form: &str) -> Result<()> {
        if self.eat(punctuation) {
            Ok(())
        } else {
            Err(self.unexpected_in(&format!("`{punctuation}`"), form))
        }
    }

    /// The operator here. An aggregate's letter is one only before `[`.
    pub fn keyword(&self) -> Option<Keyword> {
        match self.peek(0) {
            Token::Symbol(keyword) => Some(*keyword),
            Token::Word => Keyword::spelled(self.text()).filter(|keyword| {
                !matches!(keyword, Keyword::Aggregate(_))
                    || *self.peek(1) == Token::Punctuation('[')
            }),
            _ => None,
        }
    }

    /// Whether `property NAME:` or `option NAME =` starts here.
    pub fn at_heading(&self) -> bool {
        let named =
            *self.peek(0) == Token::Word && matches!(self.peek(1), Token::Word | Token::Quoted(_));
        named
            && matches!(
                (self.text(), self.peek(2)),
                ("property", Token::Punctuation(':'))
                    | ("option", Token::Relation(Relation::Equal))
            )
    }

    /// A bare or quoted name.
    pub fn name(&mut self, what: &str, form: &str) -> Result<Spanned<String>> {
        let item = match self.peek(0) {
            Token::Word => self.text().to_owned(),
            Token::Quoted(name) if !name.is_empty() => name.clone(),
            _ => return Err(self.unexpected_in(what, form)),
        };
        Ok(Spanned { item, span: self.advance() })
    }

    pub fn quantity(&mut self, what: &str, form: &str) -> Result<Spanned<Quantity>> {
        if *self.peek(0) == Token::Negative {
            return Err(self.unexpected(what, "times and bounds are never negative"));
        }
        if *self.peek(0) != Token::Number {
            return Err(self.unexpected_in(what, form));
        }
        let text = self.text();
        let span = self.advance();
        let (number, suffix) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let value = Ratio::from_decimal(number).ok_or_else(|| {
            Diagnostic::formula(span, "this number cannot be read").hint(number_hint())
        })?;
        let unit = if !suffix.is_empty() {
            let located = |error: Diagnostic| {
                Diagnostic::formula(span, error.cause).hint(error.hint.unwrap_or_default())
            };
            Some(suffix.parse().map_err(located)?)
        } else if let (Token::Word, Ok(unit)) = (self.peek(0), self.text().parse::<Unit>()) {
            self.advance();
            Some(unit)
        } else {
            None
        };
        Ok(self.since(span, Quantity { value, unit }))
    }

    pub fn unexpected_in(&self, expected: &str, form: &str) -> Diagnostic {
        self.unexpected(expected, format!("the form is {form}"))
    }

    pub fn unexpected(&self, expected: &str, hint: impl Into<String>) -> Diagnostic {
        let found = match self.peek(0) {
            Token::Unreadable { cause, hint } => {
                return Diagnostic::formula(self.span(), cause).hint(*hint);
            }
            Token::End => "the text ends".to_owned(),
            _ => format!("found `{}`", self.text().chars().take(40).collect::<String>()),
        };
        Diagnostic::formula(self.span(), format!("expected {expected}, but {found}")).hint(hint)
    }
}
