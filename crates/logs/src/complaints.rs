//! Errors and notes, by what they are about.

use soloist_core::diagnostic::{Diagnostic, Kind};

/// Something about the log's content: an error, or a note.
pub(crate) fn about_log(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Trace, cause)
}

pub(crate) fn about_setting(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Setting, cause)
}

/// The diagnostic with its file and line as part of its cause.
pub(crate) fn in_file(name: &str, diagnostic: &Diagnostic) -> Diagnostic {
    let mut placed = diagnostic.clone();
    let line = placed.line.take().map_or_else(String::new, |line| format!(", line {line}"));
    placed.cause = format!("in `{name}`{line}: {}", diagnostic.cause);
    placed
}

/// A diagnostic of a part that comes after `lines` lines.
pub(crate) fn moved_down(mut diagnostic: Diagnostic, lines: u64) -> Diagnostic {
    diagnostic.line = diagnostic.line.map(|line| line + lines);
    diagnostic
}
