//! Numbers and clauses as the figure, and the text around it, word them.

/// `1,434`
pub fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 case`, `1,434 cases`
pub fn counted(number: usize, noun: &str) -> String {
    soloist_core::wording::counted(grouped(number), noun)
}

/// A clause of the core's as a sentence.
pub fn sentence(clause: &str) -> String {
    let stop = if clause.ends_with(['.', '?']) { "" } else { "." };
    soloist_core::wording::capitalised(clause) + stop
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
    }
}
