//! Numbers in sentences.

use std::fmt::Display;

/// `1 pair`, `2 pairs`. The number may be text already, as `1,434` is.
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    let ending = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

/// With a capital at the start, unless that is a letter such as φ, whose capital is another symbol.
pub fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}
