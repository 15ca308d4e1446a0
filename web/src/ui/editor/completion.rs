//! What the word before the caret may become: an operator, or one of the trace's events.

use soloist_core::diagnostic::Span;
use soloist_core::syntax::vocabulary::OPERATORS;
use soloist_core::syntax::{Class, highlight, written_name};

const MOST: usize = 8;
const MOST_ON_REQUEST: usize = 60;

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
pub fn complete(
    text: &str,
    caret: usize,
    events: &[&str],
    is_requested: bool,
) -> Option<Completion> {
    let token =
        highlight(text).into_iter().find(|(span, _)| span.start < caret && caret <= span.end);
    let is_word = |span: Span| {
        text[span.start..].starts_with(|c: char| c.is_alphabetic() || "\"_".contains(c))
    };
    let word = match token {
        Some((_, Class::Comment | Class::Title)) => return None,
        // A quote left open runs to the end of its line.
        Some((span, Class::Error)) if is_word(span) => Span::new(span.start, caret),
        Some((span, _)) if is_word(span) && (is_requested || caret == span.end) => span,
        _ => Span::new(caret, caret),
    };
    let typed = &text[word.start..caret];
    let prefix = typed.trim_start_matches('"').to_lowercase();
    let matches = |name: &str| name.to_lowercase().starts_with(&prefix);

    let events = events.iter().filter(|name| matches(name));
    let events =
        events.map(|name| Candidate { text: written_name(name).into(), note: "event".into() });
    let operators = OPERATORS.iter().filter(|_| !typed.starts_with('"')).filter_map(|operator| {
        let text = operator.spellings.iter().find(|spelling| matches(spelling))?.to_string();
        Some(Candidate { text, note: format!("{}: {}", operator.form, operator.meaning) })
    });
    let mut candidates: Vec<_> = events.chain(operators).collect();
    let is_whole = candidates.iter().any(|candidate| candidate.text == typed);
    candidates.truncate(if is_requested { MOST_ON_REQUEST } else { MOST });
    let is_welcome = is_requested || typed.chars().count() >= 2 && !is_whole;
    (is_welcome && !candidates.is_empty()).then_some(Completion { word, candidates, chosen: 0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offered(text: &str) -> Vec<String> {
        let completion = complete(text, text.len(), &["event_a", "check access"], false);
        completion.into_iter().flat_map(|it| it.candidates).map(|it| it.text).collect()
    }

    #[test]
    fn offers_events_then_operators() {
        assert_eq!(offered("G(ev"), ["event_a", "eventually"]);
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
