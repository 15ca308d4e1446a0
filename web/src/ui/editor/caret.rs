//! Moves a text area's caret: to a change that was not typed, and to the place of an error.

use soloist_core::diagnostic::Span;
use wasm_bindgen::JsCast;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::dom::{document, utf16_offset, value_of};
use crate::ui::common::widgets::button;

/// Returns the text area's `oninput` listener, which passes the new text on.
#[hook]
pub fn use_caret(node: &NodeRef, text: &str, on_type: Callback<String>) -> Callback<InputEvent> {
    let known = use_mut_ref(|| text.to_owned());
    let (node, shown) = (node.clone(), known.clone());
    use_effect_with(text.to_owned(), move |text| {
        let before = shown.replace(text.clone());
        if let Some(area) = node.cast::<HtmlTextAreaElement>()
            && before != *text
            && document().active_element().as_ref() == Some(&area)
        {
            let caret = utf16_offset(text, end_of_change(&before, text));
            let _ = area.set_selection_range(caret, caret);
        }
    });
    Callback::from(move |event: InputEvent| {
        let text = value_of(&event);
        known.replace(text.clone());
        on_type.emit(text);
    })
}

/// Names the line and column of a span, and on a click selects it in the text area with this id.
pub fn place_button(id: &'static str, text: &str, span: Span) -> Html {
    let before = &text[..text.floor_char_boundary(span.start)];
    let line = before.matches('\n').count();
    let column = before.chars().rev().take_while(|&character| character != '\n').count();
    let select = Callback::from(move |_| {
        let Some(area) = document().get_element_by_id(id) else { return };
        let area: HtmlTextAreaElement = area.unchecked_into();
        let text = area.value();
        let [start, end] = [span.start, span.end].map(|byte| utf16_offset(&text, byte));
        // Taking the focus scrolls to a caret, but not to a selection.
        let _ = area.set_selection_range(start, start);
        let _ = area.focus();
        let _ = area.set_selection_range(start, end);
    });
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
