//! Reads one measure, such as `C[5](p)` or `p95[1m](ms of request)`.

use super::ast::{Formula, Measure, Node, Pair, Spanned, Valued};
use super::cursor::Cursor;
use super::lexer::Token;
use super::parser::level;
use super::vocabulary::{Keyword, MeasureWord, percentile};
use crate::diagnostic::{Diagnostic, Result};
use crate::measure::{Rank, Statistic};
use crate::number::Ratio;
use crate::time::Quantity;

type Length = Spanned<Quantity>;

impl Cursor<'_> {
    /// The window, and what is measured in it.
    pub(super) fn measure(&mut self, word: MeasureWord) -> Result<(Length, Measure)> {
        let form = Keyword::Aggregate(word).form();
        let name = Spanned { item: self.text(), span: self.advance() };
        self.expect('[', form)?;
        let window = self.length("window", form)?;
        // `avg[K,h]` and `max[K,h]` are `A` and `M`.
        let word = match word {
            MeasureWord::Mean if self.at(',') => MeasureWord::Average,
            MeasureWord::Greatest if self.at(',') => MeasureWord::Maximum,
            word => word,
        };
        let form = Keyword::Aggregate(word).form();
        let measure = match word {
            MeasureWord::Count => Measure::Count(self.enclosed(form, Self::counted)?),
            MeasureWord::Average => {
                Measure::Average(self.step(form)?, self.enclosed(form, Self::counted)?)
            }
            MeasureWord::Maximum => {
                Measure::Maximum(self.step(form)?, self.enclosed(form, Self::counted)?)
            }
            MeasureWord::Distance => Measure::Distance(self.enclosed(form, Self::pairs)?),
            MeasureWord::Sum => {
                Measure::OfField(Statistic::Sum, self.enclosed(form, Self::valued)?)
            }
            MeasureWord::Distinct => {
                Measure::OfField(Statistic::Distinct, self.enclosed(form, Self::valued)?)
            }
            MeasureWord::Mean => {
                Measure::OfField(Statistic::Mean, self.enclosed(form, Self::valued)?)
            }
            MeasureWord::Least => self.ranked(Rank::Least, form)?,
            MeasureWord::Greatest => self.ranked(Rank::Greatest, form)?,
            MeasureWord::Percentile => self.ranked(percentile_rank(name)?, form)?,
        };
        Ok((window, measure))
    }

    fn step(&mut self, form: &str) -> Result<Length> {
        self.expect(',', form)?;
        self.length("step", form)
    }

    /// `](…)`, with what `read` finds in the parentheses.
    fn enclosed<T>(
        &mut self,
        form: &str,
        read: impl FnOnce(&mut Self, &str) -> Result<T>,
    ) -> Result<T> {
        self.expect(']', form)?;
        let opening = self.span();
        self.expect('(', form)?;
        let inner = read(self, form)?;
        self.close(opening)?;
        Ok(inner)
    }

    fn counted(&mut self, _form: &str) -> Result<Formula> {
        self.formula(level::QUANTIFIER)
    }

    fn ranked(&mut self, rank: Rank, form: &str) -> Result<Measure> {
        self.enclosed(form, |this, form| {
            let names_field =
                this.text_ahead(1) == "of" || *this.peek(1) == Token::Punctuation(')');
            Ok(match names_field {
                true => Measure::OfField(Statistic::Rank(rank), this.valued(form)?),
                false => Measure::OfDistances(rank, this.pairs(form)?),
            })
        })
    }

    /// `bytes of request`
    fn valued(&mut self, form: &str) -> Result<Valued> {
        let field = self.field(form)?;
        if !self.eat_word("of") {
            let error = self.unexpected_in("`of` and an event", form);
            return Err(if self.at(')') { error.rewriting(self.span(), " of *)") } else { error });
        }
        let Spanned { item, span } = self.selector(form)?;
        Ok(Valued { field, of: Formula { item: Node::Event(item), span } })
    }

    /// A field's name, or its place.
    fn field(&mut self, form: &str) -> Result<Spanned<String>> {
        match self.peek(0) {
            Token::Number => Ok(Spanned { item: self.text().to_owned(), span: self.advance() }),
            _ => self.name("a field", form),
        }
    }

    fn length(&mut self, what: &str, form: &str) -> Result<Length> {
        let length = self.quantity(&format!("the length of the {what}"), form)?;
        if length.item.value == Ratio::ZERO {
            return Err(Diagnostic::formula(length.span, format!("the {what} has length 0"))
                .hint(format!("a {what} of length 1 holds one instant")));
        }
        Ok(length)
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
        let start = self.selector(form)?;
        self.expect(',', form)?;
        let end = self.selector(form)?;
        if start == end {
            return Err(Diagnostic::formula(end.span, "D needs two different events")
                .hint("it measures from a start to an end, as in D[60](request, response) < 5"));
        }
        let by = self.eat_word("by").then(|| self.field("D[K](p, q by id) <= n")).transpose()?;
        if !self.at(')') {
            return Err(
                self.unexpected_in("`)`", "D[K](p, q), D[K](p, q by id) or D[K]((p, q), (r, s))")
            );
        }
        Ok(Pair { start, end, by })
    }
}

fn percentile_rank(word: Spanned<&str>) -> Result<Rank> {
    let in_range = |n: &Ratio| *n > Ratio::ZERO && *n <= Ratio::whole(100);
    percentile(word.item).filter(in_range).map(Rank::Percentile).ok_or_else(|| {
        Diagnostic::formula(word.span, format!("`{}` is no percentile", word.item))
            .hint("a percentile is above 0 and at most 100, as in p50, p95 or p99.9; the least value is `min`")
    })
}
