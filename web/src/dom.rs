//! Small conveniences over the browser's interfaces.

use gloo_timers::callback::Timeout;
use js_sys::{Array, Reflect};
use soloist_core::Span;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{
    Blob, BlobPropertyBag, Document, Element, Event, HtmlAnchorElement, HtmlTextAreaElement,
    ScrollIntoViewOptions, ScrollLogicalPosition, Url, Window,
};

pub fn window() -> Window {
    web_sys::window().expect("the page runs in a window")
}

pub fn document() -> Document {
    window().document().expect("a window has a document")
}

/// Milliseconds since the page began to load.
pub fn now() -> f64 {
    window().performance().map_or(0.0, |clock| clock.now())
}

/// The value of the input, select or text area that an event came from.
pub fn value_of(event: &Event) -> String {
    let value = event.target().and_then(|target| Reflect::get(&target, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}

/// The nearest element around an event's target that matches a selector.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// Whether a key belongs to a field or a dialog, and so is no shortcut.
pub fn is_typing(event: &Event) -> bool {
    closest(event, "input, textarea, select, dialog").is_some()
}

/// Scrolls no further than it takes to have an element in sight.
pub fn reveal(element: &Element) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}

pub fn text_area(id: &str) -> Option<HtmlTextAreaElement> {
    Some(document().get_element_by_id(id)?.unchecked_into())
}

/// Selects a span of the text area with this id.
pub fn select_in(id: &str, span: Span) {
    let Some(area) = text_area(id) else { return };
    let text = area.value();
    let [start, end] = [span.start, span.end].map(|byte| utf16_offset(&text, byte));
    // Taking the focus scrolls to a caret, but not to a selection.
    let _ = area.set_selection_range(start, start);
    let _ = area.focus();
    let _ = area.set_selection_range(start, end);
}

/// Whether this is only a figure, in the frame that Share offers.
pub fn is_embedded() -> bool {
    window().location().search().is_ok_and(|search| search == "?embed")
}

pub fn fresh_id(kind: &str) -> String {
    format!("{kind}-{}-{}", js_sys::Date::now(), (js_sys::Math::random() * 1e12) as u64)
}

/// The page's own address, without a fragment.
pub fn page_address() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split('#').next().unwrap_or_default().to_owned()
}

pub fn blob_of(text: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options)
}

/// Offers a text as a file to save.
pub fn download(name: &str, text: &str) -> Result<(), JsValue> {
    let address = Url::create_object_url_with_blob(&blob_of(text)?)?;
    let anchor: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    anchor.set_href(&address);
    anchor.set_download(name);
    anchor.click();
    // The browser reads the address some time after the click.
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&address))).forget();
    Ok(())
}

/// Text fields count UTF-16 units, where the core counts bytes.
pub fn utf16_offset(text: &str, byte: usize) -> u32 {
    text[..text.floor_char_boundary(byte)].encode_utf16().count() as u32
}

pub fn byte_offset(text: &str, utf16: u32) -> usize {
    let mut units = 0;
    let reached = text.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > utf16 as usize
    });
    reached.map_or(text.len(), |(byte, _)| byte)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_convert_both_ways_past_wide_characters() {
        let text = "¬𝔇p";
        for (byte, utf16) in [(0, 0), (2, 1), (6, 3), (7, 4)] {
            assert_eq!(utf16_offset(text, byte), utf16);
            assert_eq!(byte_offset(text, utf16), byte);
        }
    }
}
