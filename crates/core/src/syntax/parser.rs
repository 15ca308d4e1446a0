//! Reads connectives and temporal operators, by precedence.

use super::ast::{Bounds, End, Formula, Infix, Node, Prefix, Spanned};
use super::cursor::Cursor;
use super::lexer::Token;
use super::vocabulary::Keyword;
use super::{advice, edit};
use crate::diagnostic::{Diagnostic, Fix, Result, Span};

/// How deeply operators may nest. Later stages recurse on formulas, on a browser's small stack too.
pub const MAX_DEPTH: usize = 256;

const INTERVAL_FORM: &str = "[a,b], (a,b), [a,b), (a,b] or [a,*)";

/// Reads one formula.
///
/// # Errors
/// The first mistake in the text, with its span and a hint.
pub fn parse(text: &str) -> Result<Formula> {
    with_advice(text, |text| {
        let mut cursor = Cursor::new(text);
        let formula = cursor.whole_formula()?;
        cursor.end("only a property file holds several properties").map(|()| formula)
    })
}

/// Reads a measure without a bound, as a formula whose value at each time can be asked for.
///
/// # Errors
/// As [`parse`].
pub fn parse_measure(text: &str) -> Result<Formula> {
    let mut cursor = Cursor::new(text);
    let formula = cursor.measure_alone()?;
    check_depth(&formula)?;
    cursor.end("a measure stands by itself").map(|()| formula)
}

/// Runs a parser. If it fails on a notation from elsewhere, the error names that and mends it.
pub(super) fn with_advice<T>(text: &str, parser: impl Fn(&str) -> Result<T>) -> Result<T> {
    parser(text).map_err(|error| {
        let slips = advice::slips(text);
        let edits: Vec<_> =
            slips.iter().map(|slip| (slip.span, slip.replacement.clone())).collect();
        match slips.first() {
            Some(first) if parser(&edit::rewritten(text, &edits)).is_ok() => {
                first.diagnostic().with_fix(Fix::Rewrite(edits))
            }
            _ => error,
        }
    })
}

/// How tightly an operator binds; a higher level binds tighter.
pub(super) mod level {
    pub const QUANTIFIER: u8 = 0;
    pub const IFF: u8 = 1;
    pub const IMPLIES: u8 = 2;
    pub const OR: u8 = 3;
    pub const AND: u8 = 4;
    pub const TEMPORAL: u8 = 5;
    pub const PREFIX: u8 = 6;
}

pub(super) fn infix_level(keyword: Keyword) -> Option<u8> {
    match keyword {
        Keyword::Iff => Some(level::IFF),
        Keyword::Implies => Some(level::IMPLIES),
        Keyword::Or => Some(level::OR),
        Keyword::And => Some(level::AND),
        Keyword::Infix(_) => Some(level::TEMPORAL),
        _ => None,
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(format!("the formula nests more than {MAX_DEPTH} levels deep"))
        .at(span)
        .hint("split it into several properties")
}

fn check_depth(formula: &Formula) -> Result<()> {
    let mut pending = vec![(formula, 0)];
    while let Some((formula, depth)) = pending.pop() {
        if depth > MAX_DEPTH {
            return Err(too_deep(formula.span));
        }
        pending.extend(formula.operands().into_iter().map(|operand| (operand, depth + 1)));
    }
    Ok(())
}

impl Cursor<'_> {
    /// A formula that runs to the end of the text or to the next heading.
    pub(super) fn whole_formula(&mut self) -> Result<Formula> {
        let formula = self.formula(level::QUANTIFIER)?;
        check_depth(&formula)?;
        if *self.peek(0) == Token::End || self.at_heading() {
            Ok(formula)
        } else {
            Err(self.missing_operator())
        }
    }

    fn end(&self, hint: &str) -> Result<()> {
        if *self.peek(0) == Token::End {
            Ok(())
        } else {
            Err(self.unexpected("the end of the formula", hint))
        }
    }

    /// Enters one more level, which the caller leaves by lowering `nesting`.
    pub(super) fn descend(&mut self) -> Result<()> {
        // An operator and the parentheses around its operand are one level of the tree.
        self.nesting += 1;
        if self.nesting > 2 * MAX_DEPTH + 2 { Err(too_deep(self.span())) } else { Ok(()) }
    }

    /// A formula whose outermost operator binds at least as tightly as `loosest`.
    pub(super) fn formula(&mut self, loosest: u8) -> Result<Formula> {
        self.descend()?;
        let start = self.span();
        let mut formula = self.operand()?;
        while let Some(keyword) = self.keyword()
            && let Some(level) = infix_level(keyword).filter(|&level| level >= loosest)
        {
            let node = self.infix(keyword, level, formula)?;
            formula = self.since(start, node);
        }
        self.nesting -= 1;
        Ok(formula)
    }

    fn infix(&mut self, keyword: Keyword, level: u8, left: Formula) -> Result<Node> {
        if matches!(keyword, Keyword::And | Keyword::Or) {
            let mut operands = vec![left];
            while self.keyword() == Some(keyword) {
                self.advance();
                operands.push(self.formula(level + 1)?);
            }
            return Ok(if keyword == Keyword::And {
                Node::And(operands)
            } else {
                Node::Or(operands)
            });
        }
        self.advance();
        let bounds = self.interval_of(keyword)?;
        let (left, right) = (Box::new(left), Box::new(self.formula(level)?));
        Ok(match keyword {
            Keyword::Infix(operator) => Node::Infix(operator, bounds, left, right),
            Keyword::Implies => Node::Implies(left, right),
            _ => Node::Iff(left, right),
        })
    }

    fn operand(&mut self) -> Result<Formula> {
        let start = self.span();
        if self.at_comparison() {
            return self.comparison().map(|node| self.since(start, node));
        }
        if self.eat('(') {
            let formula = self.formula(level::QUANTIFIER)?;
            return self.close(start).map(|()| formula);
        }
        let node = match self.keyword() {
            Some(Keyword::Not) => self.negation(),
            Some(Keyword::Prefix(operator)) => self.prefix(operator),
            Some(Keyword::Quantifier(quantifier)) => self.quantified(quantifier),
            _ => self.leaf(),
        };
        node.map(|node| self.since(start, node))
    }

    pub(super) fn close(&mut self, opening: Span) -> Result<()> {
        if self.eat(')') {
            Ok(())
        } else if *self.peek(0) == Token::End || self.at_heading() {
            Err(Diagnostic::formula(opening, "this parenthesis is never closed")
                .hint("add a `)` where it should end"))
        } else {
            Err(self.missing_operator())
        }
    }

    fn missing_operator(&self) -> Diagnostic {
        let hint = match self.peek(0) {
            Token::Punctuation(')') => "this parenthesis closes nothing: remove it, or add its `(`",
            Token::Punctuation('[') => {
                "only F G P H X Y U S R T and measures such as C take `[`; case matters"
            }
            Token::Relation(_) => {
                "only an aggregate is compared, as in C[60](p) <= 3; implication is written ->"
            }
            Token::Punctuation('-') => "implication is written ->",
            _ => "join formulas with & | -> U and the like; a name with spaces needs \"quotes\"",
        };
        self.unexpected("an operator", hint)
    }

    fn negation(&mut self) -> Result<Node> {
        self.advance();
        Ok(Node::Not(Box::new(self.formula(level::PREFIX)?)))
    }

    fn prefix(&mut self, operator: Prefix) -> Result<Node> {
        let word = self.text();
        let span = self.advance();
        if *self.peek(0) == Token::End || self.at(')') {
            return Err(Diagnostic::formula(
                span,
                format!("the operator `{word}` has no formula after it"),
            )
            .hint(format!(
                "add one, as in {word} p; an event of this name is written \"{word}\""
            )));
        }
        let bounds = self.interval_of(Keyword::Prefix(operator))?;
        Ok(Node::Prefix(operator, bounds, Box::new(self.formula(level::PREFIX)?)))
    }

    fn interval_of(&mut self, operator: Keyword) -> Result<Option<Box<Spanned<Bounds>>>> {
        let start = self.span();
        let included = self.at('[');
        // `F(2 * C[5](p) > 1)` has no interval.
        let starts_arithmetic = matches!(
            self.peek(2),
            Token::Relation(_) | Token::Punctuation('+' | '-' | '*' | '/' | '%')
        );
        let is_round = self.at('(')
            && matches!(self.peek(1), Token::Number | Token::Negative)
            && !starts_arithmetic;
        if !included && !is_round {
            return Ok(None);
        }
        if !matches!(operator, Keyword::Prefix(_) | Keyword::Infix(_))
            || operator == Keyword::Infix(Infix::WeakUntil)
        {
            return Err(Diagnostic::formula(
                start,
                format!("`{}` takes no interval", operator.spelling()),
            )
            .hint("bound the time with F[a,b] or U[a,b]"));
        }
        self.advance();
        let low = End {
            distance: self.quantity("the start of the interval", INTERVAL_FORM)?.item,
            included,
        };
        self.expect(',', INTERVAL_FORM)?;
        let unbounded = self.eat('*') || self.eat('∞') || self.eat_word("inf");
        let high = (!unbounded)
            .then(|| self.quantity("the end of the interval", INTERVAL_FORM))
            .transpose()?;
        let included = self.eat(']');
        if !included && !self.eat(')') {
            return Err(self.unexpected_in("`]` or `)`", INTERVAL_FORM));
        }
        let high = high.map(|high| End { distance: high.item, included });
        Ok(Some(Box::new(self.since(start, Bounds { low, high }))))
    }

    fn leaf(&mut self) -> Result<Node> {
        let text = self.text();
        let is_event = match self.keyword() {
            Some(Keyword::Constant(value)) => {
                self.advance();
                return Ok(Node::Constant(value));
            }
            // `release` and `trigger` are common names, and no infix operator can stand here.
            Some(Keyword::Infix(_)) => text.len() > 1,
            Some(_) => false,
            None if self.at('*') || self.at('{') => true,
            None => matches!(self.peek(0), Token::Word | Token::Quoted(_)) && !self.at_heading(),
        };
        if is_event {
            return Ok(Node::Event(self.selector("an event name, bare or in \"quotes\"")?.item));
        }
        let hint = match self.peek(0) {
            Token::Word | Token::Number if !self.at_heading() => {
                format!("an event of this name is written \"{text}\"")
            }
            Token::Search { .. } => "negation is written !".to_owned(),
            _ => "a formula starts with an event, `(`, `!`, or an operator such as G or C[K]"
                .to_owned(),
        };
        Err(self.unexpected("a formula", hint))
    }
}
