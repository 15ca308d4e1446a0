//! Keeps a text area's text, and moves its caret: to a change that was not typed, or to an error.

use soloist_core::diagnostic::Span;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::dom::{document, select_in, utf16_offset, value_of};
use crate::ui::common::widgets::button;

/// Puts `text` in a text area whenever it was not typed there, and returns the `oninput` listener,
/// which passes the new text on. `whole` makes that text of what the text area holds.
///
/// Yew's own `value` would copy a long text out of the page and back at each render.
#[hook]
pub fn use_text(
    node: &NodeRef,
    text: &str,
    whole: Callback<String, String>,
    on_type: Callback<String>,
) -> Callback<InputEvent> {
    let known = use_mut_ref(String::new);
    let (node, shown) = (node.clone(), known.clone());
    let replacement = (*known.borrow() != text).then(|| text.to_owned());
    use_effect(move || {
        let (Some(text), Some(area)) = (replacement, node.cast::<HtmlTextAreaElement>()) else {
            return;
        };
        area.set_value(&text);
        if document().active_element().as_ref() == Some(&area) {
            let caret = utf16_offset(&text, end_of_change(&shown.borrow(), &text));
            let _ = area.set_selection_range(caret, caret);
        }
        shown.replace(text);
    });
    Callback::from(move |event: InputEvent| {
        let text = whole.emit(value_of(&event));
        known.replace(text.clone());
        on_type.emit(text);
    })
}

/// Names the line and column of a span, and on a click selects it in the text area with this id.
pub fn place_button(id: &'static str, text: &str, span: Span) -> Html {
    let before = &text[..text.floor_char_boundary(span.start)];
    let line = before.matches('\n').count();
    let column = before.chars().rev().take_while(|&character| character != '\n').count();
    let select = Callback::from(move |_| select_in(id, span));
    button("link", &format!("Line {}, column {}:", line + 1, column + 1), select)
}

fn end_of_change(before: &str, after: &str) -> usize {
    let start = before.bytes().zip(after.bytes()).take_while(|(a, b)| a == b).count();
    let (before, rest) = (&before.as_bytes()[start..], &after.as_bytes()[start..]);
    after.len() - before.iter().rev().zip(rest.iter().rev()).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::end_of_change;

    #[test]
    fn the_caret_follows_an_insertion_or_a_removal() {
        assert_eq!(end_of_change("G(p)", "G(p & q)"), 7);
        assert_eq!(end_of_change("G(p & q)", "G(p)"), 3);
    }
}
