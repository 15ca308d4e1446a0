//! What the word before the caret may become: an operator, an option, or a name from the trace.

use soloist_core::diagnostic::Span;
use soloist_core::syntax::ast::Literal;
use soloist_core::syntax::vocabulary::OPERATORS;
use soloist_core::syntax::{Class, highlight, written_field, written_name};
use soloist_workbench::protocol::FieldFacts;

use super::selector::{Place, place_after};
use crate::content::patterns::Names;
use crate::wording::counted;

const MOST: usize = 8;
const MOST_ON_REQUEST: usize = 100;

/// What the language has besides its operators, each with a note.
const FORMS: [(&str, &str); 7] = [
    ("of", "sum[K](field of p): the event that has the field"),
    ("by", "D[K](p, q by id): the field that pairs them"),
    ("in", "p(field in {a, b}): one of these values"),
    ("*", "*(field = value): any event"),
    ("{", "{p, q}: any of these, counted once"),
    ("~", "p(field ~ \"^a\"): a regular expression is found; !~ is not"),
    ("option", "option NAME = VALUE: for all properties"),
];

/// What may follow `option`.
const OPTIONS: [(&str, &str); 8] = [
    ("open = both", "what the log does not show is undecided"),
    ("open = start", "what came before the log is undecided"),
    ("open = end", "what comes after the log is undecided"),
    ("until = inclusive", "U S R T W look at the present too"),
    ("by_position = true", "a record’s time is its place, from 0"),
    ("warmup = partial", "a short window is judged by what it has"),
    ("warmup = true", "a short window passes"),
    ("empty = true", "a measure of nothing passes"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub text: String,
    pub note: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Completion {
    /// What a candidate replaces.
    pub word: Span,
    pub candidates: Vec<Candidate>,
    pub chosen: usize,
}

/// Unless it was asked for, a completion needs two characters that are not yet a whole word.
/// In a selector it needs none.
pub fn complete(text: &str, caret: usize, names: &Names, is_requested: bool) -> Option<Completion> {
    let token =
        highlight(text).into_iter().find(|(span, _)| span.start < caret && caret <= span.end);
    let is_word = |span: Span| {
        let is_value = || matches!(place_after(&text[..span.start]), Some(Place::Value(_)));
        text[span.start..].starts_with(|c: char| {
            c.is_alphabetic() || "\"_".contains(c) || c.is_ascii_digit() && is_value()
        })
    };
    let start = token.filter(|&(span, _)| is_word(span)).map_or(caret, |(span, _)| span.start);
    let line = text[..start].rsplit('\n').next().unwrap_or_default();
    let is_option = line.trim() == "option";
    let word = match token {
        Some((_, Class::Comment)) => return None,
        Some((_, Class::Title)) if !is_option => return None,
        // A quote left open runs to the end of its line.
        Some((span, Class::Error)) if is_word(span) => Span::new(span.start, caret),
        Some((span, _)) if is_word(span) && (is_requested || caret == span.end) => span,
        _ => Span::new(caret, caret),
    };
    let typed = &text[word.start..caret];
    let prefix = typed.trim_start_matches('"').to_lowercase();
    let matches = |name: &str| name.to_lowercase().starts_with(&prefix);

    let named = |names: &[&str], note: &str| -> Vec<_> {
        let names = names.iter().filter(|name| matches(name));
        names.map(|name| Candidate { text: written_name(name).into(), note: note.into() }).collect()
    };
    let listed = |table: &[(&str, &str)]| -> Vec<_> {
        let rows = table.iter().filter(|(text, _)| matches(text) && !typed.starts_with('"'));
        rows.map(|&(text, note)| Candidate { text: text.into(), note: note.into() }).collect()
    };
    let operators = OPERATORS.iter().filter(|_| !typed.starts_with('"')).filter_map(|operator| {
        let text = operator.spellings.iter().find(|spelling| matches(spelling))?.to_string();
        Some(Candidate { text, note: format!("{}: {}", operator.form, operator.meaning) })
    });
    let place = place_after(&text[..word.start]);
    let fields: Vec<_> = names.fields.iter().map(|field| field.name.as_str()).collect();
    let mut candidates = match &place {
        _ if is_option => listed(&OPTIONS),
        Some(Place::Field(event)) => {
            fields_of(event, names).filter(|it| matches(&it.name)).map(as_condition).collect()
        }
        Some(Place::Value(name)) => {
            let values = names
                .fields
                .iter()
                .filter(|field| field.name == *name)
                .flat_map(|field| &field.values);
            let value = |(text, count): &(String, usize)| Candidate {
                text: Literal::bare(text).to_string(),
                note: counted(*count, "time"),
            };
            values.filter(|value| matches(&value.0)).map(value).collect()
        }
        None => [
            named(&names.events, "event"),
            named(&fields, "field"),
            operators.collect(),
            listed(&FORMS),
        ]
        .concat(),
    };
    let is_whole = candidates.iter().any(|candidate| candidate.text == typed);
    candidates.truncate(if is_requested { MOST_ON_REQUEST } else { MOST });
    let is_welcome = is_requested || (place.is_some() || typed.chars().count() >= 2) && !is_whole;
    (is_welcome && !candidates.is_empty()).then_some(Completion { word, candidates, chosen: 0 })
}

/// All fields, if it is not known which the event has.
fn fields_of<'a>(event: &str, names: &Names<'a>) -> impl Iterator<Item = &'a FieldFacts> + use<'a> {
    let place = names.events.iter().position(|own| *own == event);
    let has_it = move |field: &FieldFacts| place.is_some_and(|place| field.events.contains(&place));
    let is_known = names.fields.iter().any(has_it);
    names.fields.iter().filter(move |field| !is_known || has_it(field))
}

fn as_condition(field: &FieldFacts) -> Candidate {
    let values: Vec<_> = field.values.iter().take(3).map(|value| value.0.as_str()).collect();
    Candidate { text: format!("{} = ", written_field(&field.name)), note: values.join(", ") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offered(text: &str) -> Vec<String> {
        let field = |name: &str, event, values: [&str; 2]| FieldFacts {
            name: name.into(),
            values: values.map(|value| (value.to_owned(), 1)).into(),
            events: vec![event],
            is_numeric: false,
        };
        let fields = [field("status", 0, ["200", "404"]), field("user", 1, ["ann", "bob b"])];
        let names = Names { events: vec!["event_a", "check access"], fields: &fields };
        let completion = complete(text, text.len(), &names, false);
        completion.into_iter().flat_map(|it| it.candidates).map(|it| it.text).collect()
    }

    #[test]
    fn offers_events_then_operators() {
        assert_eq!(offered("G(ev"), ["event_a", "eventually"]);
    }

    #[test]
    fn offers_measures_and_fields() {
        assert_eq!(offered("G(di"), ["dist", "distinct"]);
        assert_eq!(offered("G(p9"), ["p95"]);
        assert_eq!(offered("G(sum[5](st"), ["status"]);
    }

    #[test]
    fn offers_an_events_own_fields_and_then_their_values() {
        assert_eq!(offered("F event_a("), ["status = "]);
        assert_eq!(offered("F *("), ["status = ", "user = "]);
        assert_eq!(offered("F event_a(status = "), ["200", "404"]);
        assert_eq!(offered("F event_a(status >= 4"), ["404"]);
        assert_eq!(offered("F *(user = b"), ["\"bob b\""]);
        assert!(offered("F event_a(status = 404").is_empty());
    }

    #[test]
    fn offers_options_after_their_keyword() {
        assert_eq!(offered("op"), ["option"]);
        assert_eq!(offered("option op"), ["open = both", "open = start", "open = end"]);
    }

    #[test]
    fn every_option_that_is_offered_can_be_read() {
        for (option, _) in OPTIONS {
            let file = soloist_core::PropertyFile::parse(&format!("option {option}\np")).unwrap();
            assert_eq!(file.settings.lines().len(), 1, "{option}");
        }
    }

    #[test]
    fn quotes_a_name_that_needs_it() {
        assert_eq!(offered("F ch"), ["\"check access\""]);
        assert_eq!(offered("F \"check a"), ["\"check access\""]);
    }

    #[test]
    fn keeps_quiet_on_whole_words_and_comments() {
        for text in ["G", "F event_a", "p # ev"] {
            assert!(offered(text).is_empty(), "{text}");
        }
    }
}
