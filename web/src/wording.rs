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
    let worded = |clause: &str| sentence(&without_flags(clause));
    let hint = diagnostic.hint.as_deref().map(worded).unwrap_or_default();
    format!("{} {hint}", worded(&diagnostic.cause)).trim_end().to_owned()
}

/// A message with the page's controls in place of the command line's flags, which have the same
/// names. What stands in backticks is a quotation or a command, and stays.
pub fn without_flags(message: &str) -> String {
    // The line of the properties that comes before this is all that the page needs.
    let message =
        message.split_once("` or give --").map_or(message.to_owned(), |(own, _)| format!("{own}`"));
    let control = |word: &str| {
        let flag = word.strip_prefix("--").filter(|flag| flag.starts_with(char::is_alphabetic))?;
        let name = flag.trim_end_matches([',', ';', ':', '.']);
        let label = match name {
            "one-trace" => "case: one trace".to_owned(),
            "skip-bad" => "skip bad records".to_owned(),
            "at" => "check at".to_owned(),
            _ => name.replace('-', " ").replace('=', ": "),
        };
        Some(format!("“{label}”{}", &flag[name.len()..]))
    };
    let reworded = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece
            .split(' ')
            .map(|word| control(word).unwrap_or(word.to_owned()))
            .collect::<Vec<_>>()
            .join(" "),
        _ => piece.to_owned(),
    };
    message.split('`').enumerate().map(reworded).collect::<Vec<_>>().join("`")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_become_the_names_of_controls() {
        for (message, on_the_page) in [
            (
                "say which with --dates day-first, or --one-trace.",
                "say which with “dates” day-first, or “case: one trace”.",
            ),
            ("write `option open = end` or give --open=end", "write `option open = end`"),
            ("`--x` is -- no --time-column", "`--x` is -- no “time column”"),
        ] {
            assert_eq!(without_flags(message), on_the_page);
        }
    }

    #[test]
    fn a_duration_of_a_second_or_more_is_in_tenths() {
        assert_eq!(duration(999), "999 ms");
        assert_eq!(duration(2_345), "2.3 s");
    }
}
