//! The parser's place in the tokens, and the small things that it reads.

use super::ast::{Bound, Spanned, Suffix};
use super::lexer::{Token, number_hint, tokenize};
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::number::{MAX_DIGITS, Ratio, Relation};
use crate::signed::Signed;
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

    pub fn span_ahead(&self, by: usize) -> Span {
        self.ahead(by).1
    }

    /// The token before this one.
    pub fn text_before(&self) -> &'a str {
        let span =
            self.index.checked_sub(1).map(|before| self.tokens[before].1).unwrap_or_default();
        &self.text[span.start..span.end]
    }

    /// Whether the bracket here ends `[a,b)` or the like.
    pub fn closes_interval(&self) -> bool {
        let back = |by: usize| self.index.checked_sub(by).map(|index| &self.tokens[index].0);
        back(2) == Some(&Token::Punctuation(',')) && back(3) == Some(&Token::Number)
    }

    /// How far ahead the token is that follows the brackets which open here.
    pub fn past_brackets(&self) -> usize {
        let mut depth = 0;
        for (by, (token, _)) in self.tokens[self.index..].iter().enumerate() {
            match token {
                Token::Punctuation('(' | '[') => depth += 1,
                Token::Punctuation(')' | ']') if depth == 1 => return by + 1,
                Token::Punctuation(')' | ']') => depth -= 1,
                _ => {}
            }
        }
        self.tokens.len()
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
        self.keyword_ahead(0)
    }

    pub fn keyword_ahead(&self, by: usize) -> Option<Keyword> {
        match self.peek(by) {
            Token::Symbol(keyword) => Some(*keyword),
            Token::Word => Keyword::spelled(self.text_ahead(by)).filter(|keyword| {
                !matches!(keyword, Keyword::Aggregate(_))
                    || *self.peek(by + 1) == Token::Punctuation('[')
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

    /// A number with its sign, and its unit or `%`.
    pub fn bound(&mut self, form: &str) -> Result<Bound> {
        let is_negative = *self.peek(0) == Token::Negative;
        let Quantity { value, unit } = self.size("a number", form)?.item;
        let suffix = match unit {
            Some(unit) => Suffix::Unit(unit),
            None if self.eat('%') => Suffix::Percent,
            None => Suffix::None,
        };
        Ok(Bound { value: if is_negative { -Signed::from(value) } else { value.into() }, suffix })
    }

    pub fn quantity(&mut self, what: &str, form: &str) -> Result<Spanned<Quantity>> {
        if *self.peek(0) == Token::Negative {
            return Err(self.unexpected(what, "times and lengths are never negative"));
        }
        self.size(what, form)
    }

    /// A number without its sign.
    fn size(&mut self, what: &str, form: &str) -> Result<Spanned<Quantity>> {
        if !matches!(self.peek(0), Token::Number | Token::Negative) {
            return Err(self.unexpected_in(what, form));
        }
        let text = self.text().trim_start_matches('-');
        let span = self.advance();
        let (number, suffix) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let value = Ratio::from_decimal(number).ok_or_else(|| {
            let is_long = number.bytes().filter(u8::is_ascii_digit).count() > MAX_DIGITS;
            let cause =
                if is_long { "this number is too long" } else { "this number cannot be read" };
            Diagnostic::formula(span, cause).hint(number_hint())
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
            Token::Punctuation('?') => {
                return Diagnostic::formula(
                    self.span(),
                    "`?` stands for a bound that is still to be found",
                )
                .hint("`soloist fit` finds a measure's bound, or the upper end of an interval");
            }
            Token::End => "the text ends".to_owned(),
            _ => format!("found `{}`", self.text().chars().take(40).collect::<String>()),
        };
        Diagnostic::formula(self.span(), format!("expected {expected}, but {found}")).hint(hint)
    }
}
