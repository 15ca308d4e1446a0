//! Reads a comparison of measures: sums with constant factors, and one ratio.

use super::ast::{Aggregate, Bound, Formula, Measure, Node, Spanned, Suffix, Term, Valued};
use super::cursor::Cursor;
use super::lexer::Token;
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::measure::{Arithmetic, Statistic, Total};
use crate::number::{MAX_DIGITS, Relation};
use crate::signed::Signed;
use crate::time::Quantity;

const FORM: &str = "C[K](p) <= n, C[K](p) / C[K](q) < 1% or C[K](p) - C[K](q) <= n";

/// One side of a comparison, or a part of one.
enum Expression {
    Constant(Bound),
    Single(Spanned<Quantity>, Measure),
    Sum(Vec<Term>),
    Ratio(Vec<Term>, Vec<Term>),
}

type Placed = Spanned<Expression>;

impl Cursor<'_> {
    /// Whether a comparison starts here, and not a formula in parentheses or an event.
    pub(super) fn at_comparison(&self) -> bool {
        let opened = (0..).take_while(|&by| *self.peek(by) == Token::Punctuation('(')).count();
        let is_number = matches!(self.peek(opened), Token::Number | Token::Negative);
        let is_measure = matches!(self.keyword_ahead(opened), Some(Keyword::Aggregate(_)));
        let is_sign = matches!(self.peek(opened), Token::Punctuation('-' | '?'));
        let goes_on = |by: usize| {
            matches!(
                self.peek(by),
                Token::Relation(_)
                    | Token::Negative
                    | Token::Punctuation('+' | '-' | '*' | '/' | '%')
            )
        };
        match opened {
            0 if is_number => goes_on(1),
            0 if is_sign => {
                goes_on(1) || matches!(self.keyword_ahead(1), Some(Keyword::Aggregate(_)))
            }
            0 => is_measure,
            _ => (is_number || is_measure || is_sign) && goes_on(self.past_brackets()),
        }
    }

    pub(super) fn comparison(&mut self) -> Result<Node> {
        let left = self.sum()?;
        let &Token::Relation(relation) = self.peek(0) else {
            return Err(self.unexpected_in("one of < <= = != >= >", FORM));
        };
        self.advance();
        let right = self.sum()?;
        Ok(Node::Aggregate(Box::new(compared(left, relation, right)?)))
    }

    /// A measure by itself, as the aggregate that says it is at least 0.
    pub(super) fn measure_alone(&mut self) -> Result<Formula> {
        let measure = self.sum()?;
        let span = measure.span;
        let zero = Spanned { item: Expression::Constant(Bound::plain(Signed::ZERO)), span };
        let aggregate = compared(measure, Relation::AtLeast, zero)?;
        Ok(Formula { item: Node::Aggregate(Box::new(aggregate)), span })
    }

    fn sum(&mut self) -> Result<Placed> {
        let mut sum = self.product()?;
        // In `a -1` the sign has been read as part of the number.
        while self.eat('+') || self.at('-') || *self.peek(0) == Token::Negative {
            let next = self.product()?;
            sum = added(sum, next)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Placed> {
        let mut product = self.factor()?;
        loop {
            let combine = match self.peek(0) {
                Token::Punctuation('*') => multiplied,
                Token::Punctuation('/') => divided,
                _ => return Ok(product),
            };
            self.advance();
            product = combine(product, self.factor()?)?;
        }
    }

    fn factor(&mut self) -> Result<Placed> {
        self.descend()?;
        let start = self.span();
        let item = if self.eat('-') {
            let factor = self.factor()?;
            scaled(factor, -Signed::ONE)?
        } else if self.eat('(') {
            let inner = self.sum()?.item;
            self.expect(')', FORM)?;
            inner
        } else if let Some(Keyword::Aggregate(word)) = self.keyword() {
            let (window, measure) = self.measure(word)?;
            Expression::Single(window, measure)
        } else {
            Expression::Constant(self.bound(FORM)?)
        };
        self.nesting -= 1;
        Ok(self.since(start, item))
    }
}

fn compared(left: Placed, relation: Relation, right: Placed) -> Result<Aggregate> {
    let span = left.span.to(right.span);
    let (left, relation, right) = match (&left.item, &right.item) {
        (Expression::Constant(_), Expression::Constant(_)) => {
            return Err(Diagnostic::formula(span, "both sides are numbers")
                .hint(format!("the form is {FORM}")));
        }
        (Expression::Constant(_), _) => (right, relation.mirrored(), left),
        _ => (left, relation, right),
    };
    let (bound, right) = match right.item {
        Expression::Constant(bound) => (Spanned { item: bound, span: right.span }, Vec::new()),
        _ => (Spanned { item: Bound::plain(Signed::ZERO), span: right.span }, terms(right)?),
    };
    let (left, divisor) = match left.item {
        Expression::Single(window, measure) if right.is_empty() => {
            return with_fitting_bound(Aggregate { window, measure, relation, bound });
        }
        Expression::Ratio(numerator, divisor) if right.is_empty() => (numerator, divisor),
        _ => (terms(left)?, Vec::new()),
    };
    let arithmetic = Arithmetic { left, divisor, right };
    let window = arithmetic.terms().find_map(|term| term.total.window());
    let window = window.ok_or_else(|| {
        Diagnostic::formula(span, "there is no measure here").hint(format!("the form is {FORM}"))
    })?;
    with_fitting_bound(Aggregate {
        window,
        measure: Measure::Arithmetic(Box::new(arithmetic)),
        relation,
        bound,
    })
}

fn with_fitting_bound(aggregate: Aggregate) -> Result<Aggregate> {
    let Aggregate { measure, bound, .. } = &aggregate;
    let may_have_unit = measure.is_duration() || measure.field_with_unit().is_some();
    match bound.item.suffix {
        Suffix::Unit(_) if !may_have_unit => {
            Err(Diagnostic::formula(bound.span, "a count has no unit")
                .hint("only a distance, or a field with a unit, is compared with a duration"))
        }
        Suffix::Percent if measure.is_duration() => {
            Err(Diagnostic::formula(bound.span, "a distance is no percentage")
                .hint("compare it with a duration, such as 500ms"))
        }
        _ => Ok(aggregate),
    }
}

fn plain(bound: Bound, span: Span) -> Result<Signed> {
    bound.number().ok_or_else(|| {
        Diagnostic::formula(span, "a duration cannot be used in arithmetic")
            .hint("write a plain number")
    })
}

fn terms(Spanned { item, span }: Placed) -> Result<Vec<Term>> {
    let total: Total<_, Formula, Valued> = match item {
        Expression::Sum(terms) => return Ok(terms),
        Expression::Constant(bound) => {
            return Ok(vec![Term { factor: plain(bound, span)?, total: Total::One }]);
        }
        Expression::Single(window, Measure::Count(counted)) => Total::Count(window, counted),
        Expression::Single(window, Measure::OfField(Statistic::Sum, valued)) => {
            Total::Sum(window, valued)
        }
        Expression::Single(..) => {
            return Err(Diagnostic::formula(
                span,
                "only `C` and `sum` can be added, divided or compared with each other",
            )
            .hint("compare this measure with a number"));
        }
        Expression::Ratio(..) => {
            return Err(Diagnostic::formula(
                span,
                "a ratio must stand alone, and be compared with a number",
            )
            .hint("a comparison has one `/` at most: write (a + b) / c < 1%, or multiply it out"));
        }
    };
    Ok(vec![Term { factor: Signed::ONE, total }])
}

/// The result of arithmetic on constants, if it can still be written.
fn writable(number: Option<Signed>, span: Span) -> Result<Signed> {
    let fits = |number: &Signed| {
        number.to_string().bytes().filter(u8::is_ascii_digit).count() <= MAX_DIGITS
    };
    number.filter(fits).ok_or_else(|| {
        Diagnostic::formula(
            span,
            format!("this comes to a number of more than {MAX_DIGITS} digits"),
        )
        .hint("use smaller factors")
    })
}

fn added(left: Placed, right: Placed) -> Result<Placed> {
    let span = left.span.to(right.span);
    let item =
        if let (&Expression::Constant(a), &Expression::Constant(b)) = (&left.item, &right.item) {
            let sum = plain(a, left.span)?.checked_add(plain(b, right.span)?);
            Expression::Constant(Bound::plain(writable(sum, span)?))
        } else {
            let mut all = terms(left)?;
            all.extend(terms(right)?);
            Expression::Sum(all)
        };
    Ok(Spanned { item, span })
}

fn multiplied(left: Placed, right: Placed) -> Result<Placed> {
    let span = left.span.to(right.span);
    let item = match (&left.item, &right.item) {
        (&Expression::Constant(factor), _) => scaled(right, plain(factor, left.span)?)?,
        (_, &Expression::Constant(factor)) => scaled(left, plain(factor, right.span)?)?,
        _ => {
            return Err(Diagnostic::formula(span, "two measures cannot be multiplied").hint(
                "a factor must be a number, as in 2 * C[5m](p); for a share, divide with /",
            ));
        }
    };
    Ok(Spanned { item, span })
}

fn scaled(expression: Placed, factor: Signed) -> Result<Expression> {
    let span = expression.span;
    let scale = |terms: Vec<Term>| {
        let scale = |term: Term| {
            Ok(Term { factor: writable(term.factor.checked_mul(factor), span)?, ..term })
        };
        terms.into_iter().map(scale).collect::<Result<Vec<_>>>()
    };
    Ok(match expression.item {
        Expression::Constant(bound) => Expression::Constant(Bound {
            value: writable(bound.value.checked_mul(factor), span)?,
            ..bound
        }),
        Expression::Ratio(numerator, divisor) => Expression::Ratio(scale(numerator)?, divisor),
        single @ Expression::Single(..) if factor == Signed::ONE => single,
        Expression::Single(..) | Expression::Sum(_) => Expression::Sum(scale(terms(expression)?)?),
    })
}

fn divided(left: Placed, right: Placed) -> Result<Placed> {
    let span = left.span.to(right.span);
    match (&left.item, &right.item) {
        (Expression::Constant(_), Expression::Constant(_)) => {
            Err(Diagnostic::formula(span, "a number is not written as a fraction")
                .hint("write a decimal or a percentage: 0.25 or 25%"))
        }
        (_, Expression::Constant(divisor)) if divisor.value == Signed::ZERO => {
            Err(Diagnostic::formula(right.span, "the divisor is 0")
                .hint("divide by a count or a sum"))
        }
        _ => Ok(Spanned { item: Expression::Ratio(terms(left)?, terms(right)?), span }),
    }
}
