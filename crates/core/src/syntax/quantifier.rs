//! Reads quantifiers.

use super::ast::{Literal, Node, Quantified, Quantifier, Spanned};
use super::cursor::Cursor;
use super::lexer::Token;
use super::parser::level;
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result};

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
        let domain = self.eat_word("in").then(|| self.values(&form)).transpose()?;
        self.expect(':', &form)?;
        Ok((variable, domain))
    }
}
