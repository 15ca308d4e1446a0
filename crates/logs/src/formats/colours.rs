//! Logs that were written for a terminal.

use std::borrow::Cow;

/// The text without the codes, such as `ESC[32m`, that colour it on a terminal.
pub(super) fn without_colours(text: &str) -> Cow<'_, str> {
    if memchr::memchr(0x1b, text.as_bytes()).is_none() {
        return text.into();
    }
    let Some((start, rest)) = text.split_once("\x1b[") else { return text.into() };
    let pieces = rest.split("\x1b[").map(|piece| {
        let after_numbers = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        after_numbers.strip_prefix(['m', 'K']).unwrap_or(piece)
    });
    Cow::Owned([start].into_iter().chain(pieces).collect())
}
