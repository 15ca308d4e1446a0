//! Recognises the notations that people bring from elsewhere, and rewrites them in ours.
//!
//! A repair is offered only if the text parses with it, so this never has to guess at an error.

use super::cursor::Cursor;
use super::lexer::Token;
use super::vocabulary::{Keyword, MeasureWord};
use crate::diagnostic::{Diagnostic, Span};

const PREFIX_LETTERS: &str = "FGPHXY";
const INFIX_LETTERS: &str = "USRTW";

/// A mistake that has been recognised.
pub(super) struct Slip {
    pub span: Span,
    pub replacement: String,
    cause: String,
    hint: &'static str,
}

impl Slip {
    pub fn diagnostic(&self) -> Diagnostic {
        Diagnostic::formula(self.span, &self.cause).hint(self.hint)
    }
}

pub(super) fn slips(text: &str) -> Vec<Slip> {
    let mut reader =
        Reader { cursor: Cursor::new(text), text, after_operand: false, open: Vec::new() };
    let mut slips = Vec::new();
    while *reader.cursor.peek(0) != Token::End {
        match reader.slip() {
            Some((slip, is_operand)) => {
                while reader.cursor.span().start < slip.span.end
                    && *reader.cursor.peek(0) != Token::End
                {
                    reader.cursor.advance();
                }
                reader.after_operand = is_operand;
                slips.push(slip);
            }
            None => reader.pass(),
        }
    }
    slips
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    text: &'a str,
    after_operand: bool,
    /// For each open bracket: whether it holds formulas, and not data or an interval.
    open: Vec<bool>,
}

impl Reader<'_> {
    fn pass(&mut self) {
        let cursor = &mut self.cursor;
        if cursor.at_heading() {
            let length = if cursor.text() == "option" { 4 } else { 3 };
            (0..length).for_each(|_| _ = cursor.advance());
            self.after_operand = false;
            return;
        }
        self.after_operand = match cursor.peek(0) {
            Token::Punctuation(bracket @ ('(' | '[' | '{')) => {
                let is_interval =
                    *cursor.peek(1) == Token::Number && *cursor.peek(2) == Token::Punctuation(',');
                self.open.push(*bracket == '(' && !self.after_operand && !is_interval);
                false
            }
            // An interval ends no operand, while an event's data and a group do.
            Token::Punctuation(bracket @ (')' | ']' | '}')) => {
                let held_formulas = self.open.pop().unwrap_or(true);
                held_formulas || *bracket != ']' && !cursor.closes_interval()
            }
            Token::Word => {
                cursor.keyword().is_none_or(|keyword| matches!(keyword, Keyword::Constant(_)))
            }
            Token::Quoted(_) | Token::Number | Token::Negative | Token::Punctuation('*' | '%') => {
                true
            }
            _ => false,
        };
        cursor.advance();
    }

    /// The slip here, if there is one, and whether it comes to a whole operand.
    fn slip(&self) -> Option<(Slip, bool)> {
        if self.open.last() == Some(&false) || self.cursor.at_heading() {
            return None;
        }
        let operator = self
            .symbol()
            .or_else(|| self.letters())
            .or_else(|| self.lone_bound())
            .or_else(|| self.missing_window());
        operator.map(|slip| (slip, false)).or_else(|| Some((self.bare_field()?, true)))
    }

    fn slip_over(
        &self,
        tokens: usize,
        replacement: String,
        cause: String,
        hint: &'static str,
    ) -> Option<Slip> {
        let span = self.cursor.span().to(self.cursor.span_ahead(tokens - 1));
        Some(Slip { span, replacement, cause, hint })
    }

    /// `[]`, `<>`, `□`, `◇` and `=>`.
    fn symbol(&self) -> Option<Slip> {
        let symbols = [
            ("[]", "G"),
            ("□", "G"),
            ("◻", "G"),
            ("<>", "F"),
            ("◇", "F"),
            ("◊", "F"),
            ("⋄", "F"),
            ("○", "X"),
            ("=>", "->"),
            ("~", "!"),
        ];
        let start = self.cursor.span().start;
        let &(symbol, ours) =
            symbols.iter().find(|(symbol, _)| self.text[start..].starts_with(symbol))?;
        if self.after_operand != (ours == "->") {
            return None;
        }
        let span = Span::new(start, start + symbol.len());
        let needs_space =
            ours.chars().all(char::is_alphabetic) && !self.text[span.end..].starts_with([' ', '(']);
        let is_interval =
            self.text[span.end..].starts_with('[') && !self.text[span.end..].starts_with("[]");
        Some(Slip {
            span,
            replacement: format!("{ours}{}", if needs_space && !is_interval { " " } else { "" }),
            cause: format!("`{symbol}` is written `{ours}` here"),
            hint: "G is always, F is eventually, X is next, ! is not and -> is implies",
        })
    }

    /// `g`, `u` and `GF`.
    fn letters(&self) -> Option<Slip> {
        let cursor = &self.cursor;
        let (word, capitals) = (cursor.text(), cursor.text().to_ascii_uppercase());
        let precedes_operand = match cursor.peek(1) {
            Token::Word => {
                let next = cursor.text_ahead(1).to_ascii_uppercase();
                let is_infix_letter =
                    next.len() == 1 && INFIX_LETTERS.contains(&next) && cursor.starts_operand(2);
                cursor.starts_operand(1) && (self.after_operand || !is_infix_letter)
            }
            // `p(x = 1)` is an event.
            Token::Punctuation('(') => self.after_operand || word != "p" && !cursor.holds_data(),
            Token::Punctuation('[') => true,
            _ => cursor.starts_operand(1),
        };
        if *cursor.peek(0) != Token::Word || cursor.keyword().is_some() || !precedes_operand {
            return None;
        }
        let letters = if self.after_operand { INFIX_LETTERS } else { PREFIX_LETTERS };
        if !capitals.chars().all(|letter| letters.contains(letter)) || word.len() > 3 {
            return None;
        }
        let spaced = capitals.chars().map(String::from).collect::<Vec<_>>().join(" ");
        let (cause, hint) = match word.len() {
            1 => (
                format!("`{word}` is an event here, and `{capitals}` the operator"),
                "operators are capital letters",
            ),
            _ => (
                format!("`{word}` is one name, and not the operators {spaced}"),
                "put a space between operators",
            ),
        };
        self.slip_over(1, spaced, cause, hint)
    }

    /// `F[5]`
    fn lone_bound(&self) -> Option<Slip> {
        let cursor = &self.cursor;
        let is_lone = cursor.at('[')
            && *cursor.peek(1) == Token::Number
            && *cursor.peek(2) == Token::Punctuation(']');
        let is_temporal = |word: &str| {
            word.len() == 1 && "FGPHXYUSRT".contains(&word.to_ascii_uppercase())
                || matches!(Keyword::spelled(word), Some(Keyword::Prefix(_) | Keyword::Infix(_)))
        };
        if !is_lone || !is_temporal(cursor.text_before()) {
            return None;
        }
        let hint = "[0,5] is within 5, and [5,5] is exactly 5 away";
        self.slip_over(
            3,
            format!("[0,{}]", cursor.text_ahead(1)),
            "an interval has two ends".to_owned(),
            hint,
        )
    }

    /// `count(p) < 3`
    fn missing_window(&self) -> Option<Slip> {
        let cursor = &self.cursor;
        let Some(Keyword::Aggregate(measure)) = Keyword::spelled(cursor.text()) else {
            return None;
        };
        if *cursor.peek(1) != Token::Punctuation('(') {
            return None;
        }
        let has_step = matches!(measure, MeasureWord::Average | MeasureWord::Maximum)
            && cursor.text().len() == 1;
        let window = if has_step { "[10m,1m]" } else { "[1m]" };
        let cause = format!("`{}` needs a window", cursor.text());
        let hint = "say in brackets how far back it looks, as in C[1m](p) or M[10m,1m](p)";
        self.slip_over(1, format!("{}{window}", cursor.text()), cause, hint)
    }

    /// `status >= 500`
    fn bare_field(&self) -> Option<Slip> {
        let cursor = &self.cursor;
        let is_field = !self.after_operand
            && matches!(cursor.peek(0), Token::Word | Token::Quoted(_))
            && cursor.keyword().is_none();
        let is_condition = matches!(cursor.peek(1), Token::Relation(_) | Token::Search { .. })
            && matches!(cursor.peek(2), Token::Number | Token::Negative | Token::Quoted(_));
        if !is_field || !is_condition {
            return None;
        }
        let span = cursor.span().to(cursor.span_ahead(2));
        let cause =
            format!("`{}` is compared like a field, but stands for an event here", cursor.text());
        let hint = "a field belongs to an event: name it, or write * for any";
        self.slip_over(3, format!("*({})", &self.text[span.start..span.end]), cause, hint)
    }
}

impl Cursor<'_> {
    fn starts_operand(&self, by: usize) -> bool {
        match (self.keyword_ahead(by), self.peek(by)) {
            (Some(keyword), _) => !matches!(
                keyword,
                Keyword::And | Keyword::Or | Keyword::Implies | Keyword::Iff | Keyword::Infix(_)
            ),
            (None, Token::Word) => {
                !["of", "by", "in", "property", "option"].contains(&self.text_ahead(by))
            }
            (None, token) => {
                matches!(token, Token::Quoted(_) | Token::Punctuation('(' | '[' | '{' | '*'))
            }
        }
    }

    /// Whether the parentheses after this name start as an event's data do.
    fn holds_data(&self) -> bool {
        let is_value = matches!(self.peek(2), Token::Number | Token::Negative | Token::Quoted(_))
            || self.text_ahead(2) == "_";
        match self.peek(3) {
            Token::Relation(_) | Token::Search { .. } | Token::Punctuation(',') => true,
            Token::Punctuation(')') => is_value,
            _ => false,
        }
    }
}
