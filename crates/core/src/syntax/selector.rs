//! Reads selectors: events, and the conditions on their data.

use super::ast::{Argument, Literal, Pattern, Selector, Spanned};
use super::condition::{Condition, Limit, Regex};
use super::cursor::Cursor;
use super::lexer::Token;
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result};
use crate::number::Relation;

const ARGUMENT_FORM: &str =
    "request(client = c, status >= 500), or by position request(c, _, \"GET\")";

impl Cursor<'_> {
    /// `p(…)`, `*(…)` or `{p(…), q(…)}`.
    pub(super) fn selector(&mut self, form: &str) -> Result<Spanned<Selector>> {
        let start = self.span();
        if !self.eat('{') {
            let alternatives = vec![self.pattern(form)?];
            return Ok(self.since(start, Selector { alternatives }));
        }
        let form = "{GET, POST(status = 404)}";
        let mut alternatives = vec![self.pattern(form)?];
        while self.eat(',') {
            alternatives.push(self.pattern(form)?);
        }
        self.expect('}', form)?;
        Ok(self.since(start, Selector { alternatives }))
    }

    fn pattern(&mut self, form: &str) -> Result<Spanned<Pattern>> {
        let start = self.span();
        let name = if self.eat('*') { None } else { Some(self.name("an event", form)?.item) };
        let mut arguments: Vec<(String, Argument)> = Vec::new();
        if self.eat('(') && !self.eat(')') {
            loop {
                let event = name.as_deref().unwrap_or("*");
                arguments.push(self.field_and_argument(event, arguments.len() + 1)?);
                if !self.eat(',') {
                    break;
                }
            }
            self.expect(')', ARGUMENT_FORM)?;
        }
        Ok(self.since(start, Pattern { name, arguments }))
    }

    /// A field and what it must be, or an argument whose field is its `place`.
    fn field_and_argument(&mut self, event: &str, place: usize) -> Result<(String, Argument)> {
        let names_field = matches!(self.peek(1), Token::Relation(_) | Token::Search { .. })
            || *self.peek(1) == Token::Word && self.text_ahead(1) == "in";
        if !names_field {
            let argument =
                if self.eat_word("_") { Argument::Skipped } else { self.argument(event)? };
            return Ok((place.to_string(), argument));
        }
        let field = self.value(ARGUMENT_FORM)?.text;
        let operator = self.peek(0).clone();
        self.advance();
        let condition = match operator {
            Token::Relation(Relation::Equal) => return Ok((field, self.argument(event)?)),
            Token::Relation(Relation::Unequal) => Condition::Unequal(self.constant()?),
            Token::Relation(relation) => Condition::Compared(relation, self.limit()?),
            Token::Search { found } => Condition::Searched { regex: self.regex()?, found },
            _ => Condition::Among(self.values("method in {\"GET\", \"POST\"}")?),
        };
        Ok((field, Argument::Condition(condition)))
    }

    fn argument(&mut self, event: &str) -> Result<Argument> {
        if self.eat_word("_") {
            return Ok(Argument::Present);
        }
        if *self.peek(0) != Token::Word {
            return self.value(ARGUMENT_FORM).map(Argument::Value);
        }
        let name = self.text();
        let span = self.advance();
        if let Some((_, used)) = self.variables.iter_mut().find(|(variable, _)| variable == name) {
            *used = true;
            return Ok(Argument::Variable(name.to_owned()));
        }
        let error = Diagnostic::formula(
            span,
            format!("`{name}`, given to the event `{event}`, is not a variable"),
        );
        Err(match Keyword::spelled(event) {
            Some(keyword @ Keyword::Aggregate(_)) => error.hint(format!("the aggregate needs its window: {}", keyword.form())),
            _ => error
                .hint(format!("bind it with `forall {name}:` or `exists {name}:`, or write the value as \"{name}\""))
                .rewriting(span, format!("\"{name}\"")),
        })
    }

    /// A value that is no bare name, which could be taken for a variable.
    fn constant(&mut self) -> Result<Literal> {
        if *self.peek(0) == Token::Word {
            return Err(self.unexpected(
                "a number or quoted text",
                "only `=` takes a variable or `_`; put text in quotes",
            ));
        }
        self.value(ARGUMENT_FORM)
    }

    /// `{a, 1, "b c"}`
    pub(super) fn values(&mut self, form: &str) -> Result<Vec<Literal>> {
        self.expect('{', form)?;
        let mut values = vec![self.value(form)?];
        while self.eat(',') {
            values.push(self.value(form)?);
        }
        self.expect('}', form)?;
        Ok(values)
    }

    pub(super) fn value(&mut self, form: &str) -> Result<Literal> {
        let value = match self.peek(0) {
            Token::Word | Token::Number | Token::Negative => Literal::bare(self.text()),
            Token::Quoted(text) => Literal::text(text),
            _ => return Err(self.unexpected_in("a value", form)),
        };
        self.advance();
        Ok(value)
    }

    fn limit(&mut self) -> Result<Spanned<Limit>> {
        let is_number = matches!(self.peek(0), Token::Number | Token::Negative);
        let limit = Limit::parse(self.text()).filter(|_| is_number).ok_or_else(|| {
            self.unexpected(
                "a number",
                "`<` and `>` compare numbers, such as 500, -1.5 or 300ms; for text, use `~`",
            )
        })?;
        Ok(Spanned { item: limit, span: self.advance() })
    }

    fn regex(&mut self) -> Result<Regex> {
        let Token::Quoted(source) = self.peek(0) else {
            return Err(self.unexpected_in("a regular expression in quotes", "path ~ \"^/api/\""));
        };
        let regex = Regex::new(source).map_err(|error| error.at(self.span()))?;
        self.advance();
        Ok(regex)
    }
}
