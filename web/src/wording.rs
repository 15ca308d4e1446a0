//! Numbers and messages as the page words them.

use soloist_core::diagnostic::Diagnostic;

/// `1,434`
pub fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 case`, `1,434 cases`
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `once`, `twice`, `3 times`
pub fn times(number: usize) -> String {
    match number {
        1 => "once".to_owned(),
        2 => "twice".to_owned(),
        _ => counted(number, "time"),
    }
}

/// `0.25 s`, `12 ms`
pub fn duration(milliseconds: u64) -> String {
    match milliseconds {
        ..1000 => format!("{milliseconds} ms"),
        _ => format!("{}.{} s", milliseconds / 1000, milliseconds % 1000 / 100),
    }
}

/// A clause of the core's as a sentence.
pub fn sentence(clause: &str) -> String {
    let mut characters = clause.chars();
    let first: String = characters.next().into_iter().flat_map(char::to_uppercase).collect();
    let stop = if clause.ends_with(['.', '?']) { "" } else { "." };
    format!("{first}{}{stop}", characters.as_str())
}

pub fn sentences(diagnostic: &Diagnostic) -> String {
    let hint = diagnostic.hint.as_deref().map(sentence).unwrap_or_default();
    format!("{} {hint}", sentence(&diagnostic.cause)).trim_end().to_owned()
}

/// At most `most` characters of a text.
pub fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        None => text.to_owned(),
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_agree_with_their_noun() {
        assert_eq!(counted(1, "case"), "1 case");
        assert_eq!(counted(1_002_030, "event"), "1,002,030 events");
        assert_eq!(duration(2_345), "2.3 s");
    }
}
