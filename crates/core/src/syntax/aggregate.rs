//! Reads `C`, `A`, `M` and `D`.

use super::ast::{Aggregate, Measure, Node, Pair, Spanned};
use super::cursor::Cursor;
use super::lexer::Token;
use super::parser::level;
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result};
use crate::measure::MeasureKind;
use crate::number::Ratio;
use crate::time::Quantity;

type Length = Spanned<Quantity>;

impl Cursor<'_> {
    pub(super) fn aggregate(&mut self, kind: MeasureKind) -> Result<Node> {
        let form = Keyword::Aggregate(kind).form();
        let (window, step) = self.lengths(kind, form)?;
        let opening = self.span();
        self.expect('(', form)?;
        let measure = kind.convert(
            self,
            |()| Ok(step.expect("a measure with a step has read one")),
            |cursor, ()| cursor.formula(level::QUANTIFIER),
            |cursor, ()| cursor.pairs(form),
        )?;
        self.close(opening)?;
        self.comparison(window, measure, form)
    }

    /// `[K]` or `[K,h]`, with the letter before it.
    fn lengths(&mut self, kind: MeasureKind, form: &str) -> Result<(Length, Option<Length>)> {
        self.advance();
        self.expect('[', form)?;
        let window = self.length("window", form)?;
        let mut step = None;
        if kind.step().is_some() {
            self.expect(',', form)?;
            step = Some(self.length("step", form)?);
        }
        self.expect(']', form)?;
        Ok((window, step))
    }

    fn length(&mut self, what: &str, form: &str) -> Result<Length> {
        let length = self.quantity(&format!("the length of the {what}"), form)?;
        if length.item.value == Ratio::ZERO {
            return Err(Diagnostic::formula(length.span, format!("the {what} has length 0"))
                .hint(format!("a {what} of length 1 holds one instant")));
        }
        Ok(length)
    }

    fn comparison(&mut self, window: Length, measure: Measure, form: &str) -> Result<Node> {
        let &Token::Relation(relation) = self.peek(0) else {
            return Err(self.unexpected_in("one of < <= = != >= >", form));
        };
        self.advance();
        let bound = self.quantity("a number", form)?;
        if bound.item.unit.is_some() && !measure.is_duration() {
            return Err(Diagnostic::formula(bound.span, "a count has no unit")
                .hint("only D is compared with a duration"));
        }
        Ok(Node::Aggregate(Box::new(Aggregate { window, measure, relation, bound })))
    }

    /// `p, q` or `(p, q), (r, s)`.
    fn pairs(&mut self, form: &str) -> Result<Vec<Pair>> {
        if !self.at('(') {
            return Ok(vec![self.pair(form)?]);
        }
        let form = "D[K]((p, q), (r, s by id)) <= n";
        let mut pairs = Vec::new();
        while pairs.is_empty() || self.eat(',') {
            self.expect('(', form)?;
            pairs.push(self.pair(form)?);
            self.expect(')', form)?;
        }
        Ok(pairs)
    }

    fn pair(&mut self, form: &str) -> Result<Pair> {
        let start = self.pattern(form)?;
        self.expect(',', form)?;
        let end = self.pattern(form)?;
        if start == end {
            return Err(Diagnostic::formula(end.span, "D needs two different events")
                .hint("it measures from a start to an end, as in D[60](request, response) < 5"));
        }
        let mut by = None;
        if self.eat_word("by") {
            by = Some(match self.peek(0) {
                Token::Number => Spanned { item: self.text().to_owned(), span: self.advance() },
                _ => self.name("a field", "D[K](p, q by id) <= n")?,
            });
        }
        if !self.at(')') {
            return Err(
                self.unexpected_in("`)`", "D[K](p, q), D[K](p, q by id) or D[K]((p, q), (r, s))")
            );
        }
        Ok(Pair { start, end, by })
    }
}
