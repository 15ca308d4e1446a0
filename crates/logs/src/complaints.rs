//! Errors and notes, by what they are about.

use soloist_core::diagnostic::{Diagnostic, Kind};

/// Something about the log's content: an error, or a note.
pub(crate) fn about_log(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Trace, cause)
}

pub(crate) fn about_setting(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Setting, cause)
}
