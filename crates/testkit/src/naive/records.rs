//! Records, and which of them a selector matches.

use num_rational::Ratio;
use soloist_core::syntax::ast::{Argument, Condition, Literal, Pattern, Selector};

/// A crate's fractions, which share nothing with the product's numbers.
pub(super) type Number = Ratio<i128>;

pub(super) struct Record<'a> {
    /// A format may give one record several.
    pub names: Vec<&'a str>,
    pub data: Vec<(&'a str, &'a str)>,
}

/// What a variable stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value<'a> {
    Text(&'a str),
    Number(&'a str),
    /// One that the log never has.
    New,
}

pub(super) type Bindings<'a> = [(&'a str, Value<'a>)];

/// Exact for the short numbers of tests.
pub(super) fn number(text: &str) -> Option<Number> {
    const MILLION: i128 = 1_000_000;
    let float = text.parse::<serde_json::Number>().ok()?.as_f64()?;
    Some(Number::new((float * MILLION as f64).round() as i128, MILLION))
}

impl<'a> Value<'a> {
    pub fn of(literal: &'a Literal) -> Self {
        if literal.is_number() { Self::Number(&literal.text) } else { Self::Text(&literal.text) }
    }

    fn equals(self, text: &str) -> bool {
        match self {
            Self::Text(own) => own == text,
            Self::Number(own) => number(own) == number(text),
            Self::New => false,
        }
    }
}

fn meets(text: &str, condition: &Condition) -> bool {
    match condition {
        Condition::Unequal(literal) => !Value::of(literal).equals(text),
        Condition::Among(literals) => {
            literals.iter().any(|literal| Value::of(literal).equals(text))
        }
        Condition::Compared(relation, limit) => {
            let limit = number(&limit.item.to_string()).expect("a limit without a unit");
            number(text).is_some_and(|value| relation.accepts(value.cmp(&limit)))
        }
        Condition::Searched { regex, found } => {
            regex::Regex::new(regex.source()).expect("it was parsed once").is_match(text) == *found
        }
    }
}

impl<'a> Record<'a> {
    pub fn values(&self, field: &str) -> impl Iterator<Item = &'a str> {
        self.data.iter().filter(move |datum| datum.0 == field).map(|datum| datum.1)
    }

    pub fn is(&self, selector: &'a Selector, bindings: &Bindings<'a>) -> bool {
        selector.patterns().any(|pattern| self.matches(pattern, bindings))
    }

    /// A variable that is not bound may take any text, but the same one wherever it stands.
    pub fn matches(&self, pattern: &'a Pattern, bindings: &Bindings<'a>) -> bool {
        let bound =
            |name: &str| bindings.iter().find(|binding| binding.0 == name).map(|binding| binding.1);
        if let Some((field, name)) = pattern.variables().find(|&(_, name)| bound(name).is_none()) {
            let with = |text| [bindings, &[(name, Value::Text(text))]].concat();
            return self.values(field).any(|text| self.matches(pattern, &with(text)));
        }
        let is_met = |(field, argument): &'a (String, Argument)| {
            let has = |value: Value| self.values(field).any(|text| value.equals(text));
            match argument {
                Argument::Skipped => true,
                Argument::Present => self.values(field).next().is_some(),
                Argument::Value(literal) => has(Value::of(literal)),
                Argument::Variable(name) => bound(name).is_some_and(has),
                Argument::Condition(condition) => {
                    self.values(field).any(|text| meets(text, condition))
                }
            }
        };
        let has_name = |name: &&str| {
            !name.is_empty() && pattern.name.as_deref().is_none_or(|own| own == *name)
        };
        self.names.iter().any(has_name) && pattern.arguments.iter().all(is_met)
    }
}
