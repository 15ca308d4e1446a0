//! While keys are typed in a long trace, its text area holds only the lines around the caret.
//!
//! The browser lays out every line at each key. All else, such as scrolling, selecting and
//! copying, gets the whole text back first, and so works as in any text area.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use wasm_bindgen::JsCast;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::dom::{byte_offset, utf16_offset};

const FEWEST_LINES: usize = 1_000;
const LINES_AROUND: usize = 40;
const PAUSE_MS: u32 = 2_000;
const KEYS_NEAR_THE_CARET: [&str; 10] = [
    "Backspace",
    "Delete",
    "Enter",
    "Shift",
    "Home",
    "End",
    "ArrowLeft",
    "ArrowRight",
    "ArrowUp",
    "ArrowDown",
];

/// The text that is out of the text area.
#[derive(Default)]
struct Hidden {
    before: String,
    after: String,
    pause: Option<Timeout>,
}

#[derive(Clone, Default)]
pub struct Narrowing(Rc<RefCell<Hidden>>);

impl Narrowing {
    /// Ends if the text has changed in another way than by typing, as the whole is then put back.
    pub fn follow(&self, node: &NodeRef, text: &str) {
        let area = node.cast::<HtmlTextAreaElement>().filter(|_| self.is_narrow());
        if area.is_some_and(|area| self.whole(&area.value()) != text) {
            self.0.take();
        }
    }

    pub fn whole(&self, shown: &str) -> String {
        let hidden = self.0.borrow();
        [&hidden.before, shown, &hidden.after].concat()
    }

    fn is_narrow(&self) -> bool {
        let hidden = self.0.borrow();
        !hidden.before.is_empty() || !hidden.after.is_empty()
    }

    fn press(&self, area: &HtmlTextAreaElement, event: &KeyboardEvent) {
        let key = event.key();
        let is_chord =
            event.ctrl_key() || event.meta_key() || event.alt_key() || event.is_composing();
        let is_edit = key.chars().count() == 1 || KEYS_NEAR_THE_CARET[..3].contains(&key.as_str());
        let is_near = !is_chord && (is_edit || KEYS_NEAR_THE_CARET.contains(&key.as_str()));
        if self.is_narrow() && (!is_near || self.is_at_an_edge(area)) {
            self.widen(area);
        }
        if is_near && is_edit && !self.is_narrow() {
            self.narrow(area);
        }
        let (own, area) = (self.clone(), area.clone());
        self.0.borrow_mut().pause = Some(Timeout::new(PAUSE_MS, move || own.widen(&area)));
    }

    /// Whether the selection is in a first or last line that has a hidden neighbour.
    fn is_at_an_edge(&self, area: &HtmlTextAreaElement) -> bool {
        let (text, hidden) = (area.value(), self.0.borrow());
        let [start, end] = selection(area, &text);
        !hidden.before.is_empty() && !text[..start].contains('\n')
            || !hidden.after.is_empty() && !text[end..].contains('\n')
    }

    fn narrow(&self, area: &HtmlTextAreaElement) {
        let text = area.value();
        if text.matches('\n').nth(FEWEST_LINES).is_none() {
            return;
        }
        let [start, end] = selection(area, &text);
        let first =
            text[..start].rmatch_indices('\n').nth(LINES_AROUND).map_or(0, |found| found.0 + 1);
        let last = text[end..]
            .match_indices('\n')
            .nth(LINES_AROUND)
            .map_or(text.len(), |found| end + found.0);
        replace_text(
            area,
            &text[first..last],
            [start - first, end - first],
            -lines_in(&text[..first]),
        );
        let hidden = &mut *self.0.borrow_mut();
        (hidden.before, hidden.after) = (text[..first].to_owned(), text[last..].to_owned());
    }

    /// A selection of all that was shown becomes one of the whole text.
    fn widen(&self, area: &HtmlTextAreaElement) {
        if !self.is_narrow() {
            return;
        }
        let shown = area.value();
        let (whole, before) = (self.whole(&shown), std::mem::take(&mut self.0.borrow_mut().before));
        self.0.borrow_mut().after.clear();
        let selected = match selection(area, &shown) {
            [0, end] if end == shown.len() => [0, whole.len()],
            own => own.map(|offset| offset + before.len()),
        };
        replace_text(area, &whole, selected, lines_in(&before));
    }
}

fn lines_in(text: &str) -> f64 {
    text.matches('\n').count() as f64
}

fn selection(area: &HtmlTextAreaElement, text: &str) -> [usize; 2] {
    [area.selection_start(), area.selection_end()]
        .map(|at| byte_offset(text, at.ok().flatten().unwrap_or(0)))
}

/// The same lines stay in sight, though so many are added above them.
fn replace_text(area: &HtmlTextAreaElement, text: &str, selected: [usize; 2], lines_added: f64) {
    let style = crate::dom::window().get_computed_style(area).ok().flatten();
    let height = style.and_then(|style| style.get_property_value("line-height").ok());
    let top = f64::from(area.scroll_top())
        + lines_added * js_sys::parse_float(&height.unwrap_or_default());
    let [start, end] = selected.map(|offset| utf16_offset(text, offset));
    area.set_value(text);
    let _ = area.set_selection_range(start, end);
    area.set_scroll_top(top.round() as i32);
}

#[hook]
pub fn use_narrowing(node: &NodeRef) -> Narrowing {
    let narrowing = (*use_memo((), |()| Narrowing::default())).clone();
    let own = narrowing.clone();
    use_effect_with(node.clone(), move |node| {
        let area =
            node.cast::<HtmlTextAreaElement>().expect("effects run after the editor is rendered");
        let kinds = [
            "keydown",
            "beforeinput",
            "pointerdown",
            "wheel",
            "blur",
            "contextmenu",
            "copy",
            "cut",
        ];
        let listeners = kinds.map(|kind| {
            let (own, target) = (own.clone(), area.clone());
            EventListener::new(&area, kind, move |event| match kind {
                "keydown" => own.press(&target, event.unchecked_ref()),
                "beforeinput" if !own.is_narrow() || !own.is_at_an_edge(&target) => {}
                _ => own.widen(&target),
            })
        });
        move || drop((listeners, own.0.take()))
    });
    narrowing
}
