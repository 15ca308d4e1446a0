//! The coloured copy of the text that lies under the transparent text area.

use soloist_core::diagnostic::Span;
use soloist_core::syntax::{Class, highlight};
use yew::prelude::*;

/// Past this many tokens the rest is left plain, to keep typing quick.
const MOST_TOKENS: usize = 5_000;

/// `marks` gives spans further classes. They may be stale, and so lie anywhere.
pub fn paint(text: &str, marks: &[(Span, &'static str)]) -> Html {
    let mut tokens = highlight(text);
    tokens.truncate(MOST_TOKENS);
    // The space gives a last empty line its height, and an error at the very end a place.
    let text = format!("{text} ");
    let marks: Vec<_> = marks.iter().map(|&(span, class)| (visible(&text, span), class)).collect();
    let spans = tokens.iter().map(|token| token.0).chain(marks.iter().map(|mark| mark.0));
    let mut cuts: Vec<_> =
        spans.flat_map(|span| [span.start, span.end]).chain([0, text.len()]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let piece = |cut: &[usize]| {
        let covers = |span: Span| span.start <= cut[0] && cut[0] < span.end;
        let token = tokens.get(tokens.partition_point(|token| token.0.end <= cut[0]));
        let colour = token.filter(|token| covers(token.0)).map(|token| class_of(token.1));
        let marks = marks.iter().filter(|mark| covers(mark.0)).map(|mark| mark.1);
        let class: Classes = colour.into_iter().chain(marks).collect();
        html! { <span {class} data-start={cut[0].to_string()}>{ &text[cut[0]..cut[1]] }</span> }
    };
    cuts.windows(2).map(piece).collect()
}

/// The span within the text, and at least one character long.
fn visible(text: &str, span: Span) -> Span {
    let start = text.floor_char_boundary(span.start.min(text.len() - 1));
    Span::new(start, text.ceil_char_boundary(span.end.clamp(start + 1, text.len())))
}

fn class_of(class: Class) -> &'static str {
    match class {
        Class::Comment => "t-comment",
        Class::Keyword => "t-keyword",
        Class::Title => "t-title",
        Class::Connective | Class::Punctuation => "t-sign",
        Class::Temporal => "t-temporal",
        Class::Aggregate => "t-aggregate",
        Class::Event => "t-event",
        Class::Number => "t-number",
        Class::Error => "t-error",
    }
}
