//! Where the caret is within `request(status = …)`.

use soloist_core::syntax::{Class, highlight, written_field, written_name};

#[derive(Debug, PartialEq)]
pub enum Place<'a> {
    /// Where a field of this event may come.
    Field(&'a str),
    /// Where a value of this field may come.
    Value(&'a str),
}

/// `before` is the text up to the word that is being written. Names come without their quotes.
pub fn place_after(before: &str) -> Option<Place<'_>> {
    let tokens: Vec<_> = highlight(before)
        .into_iter()
        .map(|(span, class)| (&before[span.start..span.end], class))
        .collect();
    let bracket = tokens.iter().rposition(|token| ["(", ")"].contains(&token.0))?;
    let (event, class) = *tokens.get(bracket.checked_sub(1)?)?;
    if tokens[bracket].0 == ")" || class != Class::Event && event != "*" {
        return None;
    }
    match tokens[bracket..] {
        [.., ("(" | ",", _)] => Some(Place::Field(event.trim_matches('"'))),
        [.., (field, _), ("=" | "!=" | "<" | "<=" | ">" | ">=", _)] => {
            Some(Place::Value(field.trim_matches('"')))
        }
        _ => None,
    }
}

/// What a click on a name puts between these two texts, so that it does not run into a word.
pub fn insertion(before: &str, after: &str, name: &str, is_field: bool) -> String {
    let is_in_word = |c: char| c.is_alphanumeric() || "_\"".contains(c);
    let follows_event = highlight(before)
        .pop()
        .is_some_and(|(span, class)| class == Class::Event && span.end == before.len());
    let written = if is_field { written_field(name) } else { written_name(name) };
    match place_after(before) {
        Some(Place::Field(_)) if is_field => format!("{written} = "),
        None if is_field && follows_event => format!("({written} = "),
        _ => {
            let space = |is_needed| if is_needed { " " } else { "" };
            format!(
                "{}{written}{}",
                space(before.ends_with(is_in_word)),
                space(after.starts_with(is_in_word))
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_events_brackets_have_fields() {
        assert_eq!(place_after("G(C[1m](request("), Some(Place::Field("request")));
        assert_eq!(place_after("F \"a b\"(x = 1, "), Some(Place::Field("a b")));
        assert_eq!(place_after("F *(status >= "), Some(Place::Value("status")));
        for text in ["G(", "C[1m](", "request(x = 1) & ", "C[5](p) <= "] {
            assert_eq!(place_after(text), None, "{text}");
        }
    }

    #[test]
    fn a_name_is_inserted_as_its_place_needs() {
        assert_eq!(insertion("F", "", "Send Fine", false), " \"Send Fine\"");
        assert_eq!(insertion("F request", "", "status", true), "(status = ");
        assert_eq!(insertion("F request(", ")", "status", true), "status = ");
        assert_eq!(insertion("sum[1m](", "of request)", "bytes", true), "bytes ");
    }
}
