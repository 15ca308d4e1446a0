//! Selectors in words.

use super::quantities::relation_words;
use crate::syntax::ast::{Argument, Condition, Pattern, Selector};
use crate::syntax::{quote, written_field};

pub(super) fn event(selector: &Selector) -> String {
    let patterns: Vec<_> = selector.patterns().map(pattern).collect();
    match &patterns[..] {
        [only] => only.clone(),
        _ => format!("one of {{{}}}", patterns.join(", ")),
    }
}

/// "“request” events", "events (where status is at least 500)"
pub(super) fn events(selector: &Selector) -> String {
    match selector.only() {
        Some(any @ Pattern { name: None, .. }) => format!("events{}", data(any)),
        Some(named @ Pattern { name: Some(name), .. }) if data(named).starts_with(' ') => {
            format!("“{name}” events{}", data(named))
        }
        Some(named) => format!("{} events", pattern(named)),
        None => format!("events that are {}", event(selector)),
    }
}

fn pattern(pattern: &Pattern) -> String {
    let name = pattern.name.as_ref().map_or("an event".to_owned(), |name| format!("“{name}”"));
    name + &data(pattern)
}

/// Plain values and variables read well as they are written.
fn data(pattern: &Pattern) -> String {
    let needs_words = |(_, argument): &(String, Argument)| {
        matches!(argument, Argument::Condition(_) | Argument::Present)
    };
    if pattern.name.is_some() && !pattern.arguments.iter().any(needs_words)
        || pattern.arguments.is_empty()
    {
        return pattern.written_arguments();
    }
    let worded = |(field, argument): &(String, Argument)| {
        let field = written_field(field);
        Some(match argument {
            Argument::Skipped => return None,
            Argument::Present => format!("{field} is present"),
            Argument::Value(_) | Argument::Variable(_) => format!("{field} is {argument}"),
            Argument::Condition(own) => format!("{field} {}", condition(own)),
        })
    };
    let conditions: Vec<_> = pattern.arguments.iter().filter_map(worded).collect();
    format!(" (where {})", conditions.join(" and "))
}

fn condition(condition: &Condition) -> String {
    match condition {
        Condition::Unequal(literal) => format!("is other than {literal}"),
        Condition::Compared(relation, limit) => {
            format!("is {} {}", relation_words(*relation), limit.item)
        }
        Condition::Among(literals) => {
            format!(
                "is {}",
                literals.iter().map(ToString::to_string).collect::<Vec<_>>().join(" or ")
            )
        }
        Condition::Searched { regex, found } => {
            format!("has {} match of {}", if *found { "a" } else { "no" }, quote(regex.source()))
        }
    }
}
