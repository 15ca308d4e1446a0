//! Reads events with their data, and the quantifiers that bind it.

use super::ast::{Argument, Literal, Node, Pattern, Quantified, Quantifier, Spanned};
use super::cursor::Cursor;
use super::lexer::Token;
use super::parser::level;
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result};
use crate::number::Relation;

const ARGUMENT_FORM: &str =
    "request(client = c, status = 404), or by position request(c, _, \"GET\")";

impl Cursor<'_> {
    pub(super) fn quantified(&mut self, quantifier: Quantifier) -> Result<Node> {
        let (variable, domain) = self.binder(quantifier)?;
        self.variables.push((variable.item.clone(), false));
        let body = self.formula(level::QUANTIFIER)?;
        if self.variables.pop().is_some_and(|(_, used)| !used) {
            let name = &variable.item;
            return Err(Diagnostic::formula(
                variable.span,
                format!("the variable `{name}` is never used"),
            )
            .hint(format!("give it to an event, as in request(client = {name})")));
        }
        Ok(Node::Quantified(Box::new(Quantified { quantifier, variable, domain, body })))
    }

    fn binder(
        &mut self,
        quantifier: Quantifier,
    ) -> Result<(Spanned<String>, Option<Vec<Literal>>)> {
        let word = Keyword::Quantifier(quantifier).spelling();
        let form = format!("{word} x: φ, or {word} x in {{a, b}}: φ");
        self.advance();
        if *self.peek(0) != Token::Word || self.text() == "_" {
            return Err(self.unexpected_in("a variable", &form));
        }
        let variable = self.name("a variable", &form)?;
        if self.variables.iter().any(|(name, _)| *name == variable.item) {
            return Err(Diagnostic::formula(
                variable.span,
                "an outer quantifier already has this variable",
            )
            .hint("give each variable its own name"));
        }
        let mut domain = None;
        if self.eat_word("in") {
            self.expect('{', &form)?;
            let mut values = vec![self.value(&form)?];
            while self.eat(',') {
                values.push(self.value(&form)?);
            }
            self.expect('}', &form)?;
            domain = Some(values);
        }
        self.expect(':', &form)?;
        Ok((variable, domain))
    }

    fn value(&mut self, form: &str) -> Result<Literal> {
        let value = match self.peek(0) {
            Token::Word | Token::Number | Token::Negative => Literal::bare(self.text()),
            Token::Quoted(text) => Literal::text(text),
            _ => return Err(self.unexpected_in("a value", form)),
        };
        self.advance();
        Ok(value)
    }

    pub(super) fn pattern(&mut self, form: &str) -> Result<Spanned<Pattern>> {
        let name = self.name("an event", form)?;
        let mut arguments: Vec<(String, Argument)> = Vec::new();
        if self.eat('(') && !self.eat(')') {
            loop {
                arguments.push(self.field_and_argument(&name.item, arguments.len() + 1)?);
                if !self.eat(',') {
                    break;
                }
            }
            self.expect(')', ARGUMENT_FORM)?;
        }
        Ok(self.since(name.span, Pattern { name: name.item, arguments }))
    }

    /// `field = argument`, or an argument whose field is its `place`.
    fn field_and_argument(&mut self, event: &str, place: usize) -> Result<(String, Argument)> {
        if *self.peek(1) == Token::Relation(Relation::Equal) {
            let field = self.value(ARGUMENT_FORM)?.text;
            self.advance();
            return Ok((field, self.argument(event)?));
        }
        let argument = if self.eat_word("_") { Argument::Skipped } else { self.argument(event)? };
        Ok((place.to_string(), argument))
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
        let hint = match Keyword::spelled(event) {
            Some(keyword @ Keyword::Aggregate(_)) => {
                format!("the aggregate needs its window: {}", keyword.form())
            }
            _ if event.chars().all(|letter| "FGPHXY".contains(letter)) => {
                "put a space between operators: G F(p)".into()
            }
            _ => format!(
                "bind it with `forall {name}:` or `exists {name}:`, or write the value as \"{name}\""
            ),
        };
        Err(Diagnostic::formula(
            span,
            format!("`{name}`, given to the event `{event}`, is not a variable"),
        )
        .hint(hint))
    }
}
