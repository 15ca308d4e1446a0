//! Property files: options and named formulas.

use std::collections::HashSet;
use std::str::FromStr;

use super::ast::{Formula, Node, Spanned};
use super::cursor::Cursor;
use super::lexer::Token;
use super::parser::{infix_level, with_advice};
use super::vocabulary::Keyword;
use crate::diagnostic::{Diagnostic, Result};
use crate::options::{Open, Options, Semantics, Until, Warmup};

/// The contents of a `.soloist` file. A formula on its own is a file with one unnamed property.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PropertyFile {
    pub settings: Settings,
    /// Never empty.
    pub properties: Vec<Property>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Property {
    pub name: Option<String>,
    pub formula: Formula,
}

/// The options that a file or a user sets, each for all properties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub warmup: Option<Warmup>,
    pub empty: Option<bool>,
    pub open: Option<Open>,
    pub until: Option<Until>,
    pub by_position: Option<bool>,
}

impl Settings {
    /// `options`, with what is set here in their place.
    pub fn over(self, options: Options) -> Options {
        Options {
            warmup: self.warmup.unwrap_or(options.warmup),
            empty: self.empty.unwrap_or(options.empty),
        }
    }

    /// These, and `others` where these set nothing.
    pub fn or(self, others: Self) -> Self {
        Self {
            warmup: self.warmup.or(others.warmup),
            empty: self.empty.or(others.empty),
            open: self.open.or(others.open),
            until: self.until.or(others.until),
            by_position: self.by_position.or(others.by_position),
        }
    }

    /// The name and value of each option that is set.
    #[doc(hidden)]
    pub fn lines(self) -> Vec<(&'static str, String)> {
        let lines = [
            ("warmup", self.warmup.map(|value| value.to_string())),
            ("empty", self.empty.map(|value| value.to_string())),
            ("open", self.open.map(|value| value.to_string())),
            ("until", self.until.map(|value| value.to_string())),
            ("by_position", self.by_position.map(|value| value.to_string())),
        ];
        lines.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }

    /// Every option, with its default where none is set.
    pub fn semantics(self) -> Semantics {
        Semantics {
            options: self.over(Options::default()),
            open: self.open.unwrap_or_default(),
            until: self.until.unwrap_or_default(),
            by_position: self.by_position.unwrap_or_default(),
        }
    }
}

impl From<Options> for Settings {
    fn from(options: Options) -> Self {
        Self { warmup: Some(options.warmup), empty: Some(options.empty), ..Self::default() }
    }
}

impl Property {
    #[doc(hidden)]
    pub fn unnamed(formula: Formula) -> Self {
        Self { name: None, formula }
    }

    /// Its name, or else its formula.
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.formula.to_string())
    }

    /// The formula that holds where all of these do. `None` for no property.
    pub fn conjunction(properties: &[Self]) -> Option<Formula> {
        let formulas = properties.iter().map(|property| property.formula.clone());
        match properties {
            [] => None,
            [only] => Some(only.formula.clone()),
            [first, .., last] => Some(Formula {
                item: Node::And(formulas.collect()),
                span: first.formula.span.to(last.formula.span),
            }),
        }
    }
}

impl PropertyFile {
    /// # Errors
    /// The first mistake in the text, with its span and a hint.
    pub fn parse(text: &str) -> Result<Self> {
        with_advice(text, Self::read)
    }

    /// A file of these properties. `None` for no property.
    #[doc(hidden)]
    pub fn of(settings: Settings, properties: Vec<Property>) -> Option<Self> {
        (!properties.is_empty()).then_some(Self { settings, properties })
    }

    fn read(text: &str) -> Result<Self> {
        let mut cursor = Cursor::new(text);
        let mut file = Self { settings: Settings::default(), properties: Vec::new() };
        let mut names = HashSet::new();
        while *cursor.peek(0) != Token::End {
            let mut name = None;
            if starts_heading(&cursor) && cursor.eat_word("option") {
                file.read_option(&mut cursor)?;
                continue;
            } else if starts_heading(&cursor) && cursor.eat_word("property") {
                let form = "property NAME: FORMULA";
                let Spanned { item, span } = cursor.name("a name", form)?;
                cursor.expect(':', form)?;
                if !names.insert(item.clone()) {
                    return Err(Diagnostic::formula(
                        span,
                        format!("there is already a property named `{item}`"),
                    )
                    .hint("give each property its own name"));
                }
                name = Some(item);
            } else if !file.properties.is_empty() {
                return Err(cursor.unexpected_in("a named property", "property NAME: FORMULA"));
            }
            file.properties.push(Property { name, formula: cursor.whole_formula()? });
        }
        if file.properties.is_empty() {
            return Err(Diagnostic::formula(cursor.span(), "there is no formula to check")
                .hint("write one, such as G(request -> F[0,5] response)"));
        }
        Ok(file)
    }

    fn read_option(&mut self, cursor: &mut Cursor) -> Result<()> {
        let form = "option warmup = false|true|partial, empty = false|true, open = both|start|end|none, until = strict|inclusive or by_position = false|true";
        let name = cursor.name("an option", form)?;
        if cursor.text() != "=" {
            return Err(cursor.unexpected_in("`=`", form));
        }
        cursor.advance();
        let value = cursor.name("a value", form)?;
        let wrong = |what: &Spanned<String>, role: &str| {
            Diagnostic::formula(what.span, format!("`{}` is not {role}", what.item))
                .hint(format!("the form is {form}"))
        };
        let settings = &mut self.settings;
        let repeated = match name.item.as_str() {
            "warmup" => set(&mut settings.warmup, &value.item),
            "empty" => set(&mut settings.empty, &value.item),
            "open" => set(&mut settings.open, &value.item),
            "until" => set(&mut settings.until, &value.item),
            "by_position" => set(&mut settings.by_position, &value.item),
            _ => return Err(wrong(&name, "an option")),
        };
        let repeated =
            repeated.ok_or_else(|| wrong(&value, &format!("a value of {}", name.item)))?;
        if repeated {
            return Err(Diagnostic::formula(
                name.span,
                format!("the option `{}` is set twice", name.item),
            )
            .hint("an option holds for the whole file; keep one line"));
        }
        Ok(())
    }
}

/// Returns whether the option was set before, or `None` if the text is none of its values.
fn set<T: FromStr>(option: &mut Option<T>, text: &str) -> Option<bool> {
    Some(option.replace(text.parse().ok()?).is_some())
}

/// Also true of a heading with a mistake in it, as two names in a row start no formula.
fn starts_heading(cursor: &Cursor) -> bool {
    let is_operator = Keyword::spelled(cursor.text_ahead(1)).and_then(infix_level).is_some();
    cursor.at_heading() || matches!(cursor.peek(1), Token::Word | Token::Quoted(_)) && !is_operator
}
