//! Numbers in sentences.

use std::fmt::Display;

/// `1 pair`, `2 pairs`. The number may be text already, as `1,434` is.
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    let ending = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{ending}")
}
