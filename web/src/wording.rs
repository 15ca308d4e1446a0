//! Numbers and messages as the page words them.

use soloist_core::diagnostic::Diagnostic;
pub use soloist_figure::wording::{counted, grouped, sentence, shortened};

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

pub fn sentences(diagnostic: &Diagnostic) -> String {
    let hint = diagnostic.hint.as_deref().map(sentence).unwrap_or_default();
    format!("{} {hint}", sentence(&diagnostic.cause)).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_of_a_second_or_more_is_in_tenths() {
        assert_eq!(duration(999), "999 ms");
        assert_eq!(duration(2_345), "2.3 s");
    }
}
