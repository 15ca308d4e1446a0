//! Warnings about the properties, gathered from one stretch after another.

use soloist_core::problem::{left_out, unknown_names};
use soloist_core::{Diagnostic, Formula, Trace};

pub(super) struct Doubts {
    /// All the properties as one.
    formula: Formula,
    /// What every stretch so far has lacked. `None` before the first.
    unknown: Option<Vec<Diagnostic>>,
    /// The warnings that were given.
    pub given: Vec<Diagnostic>,
    noted: Vec<Diagnostic>,
}

fn is_among(all: &[Diagnostic], one: &Diagnostic) -> bool {
    all.iter().any(|other| other.span == one.span)
}

impl Doubts {
    pub fn new(formula: Formula) -> Self {
        Self { formula, unknown: None, given: Vec::new(), noted: Vec::new() }
    }

    /// Returns the new notes on what measures leave out.
    pub fn review(&mut self, trace: &Trace) -> Vec<Diagnostic> {
        if self.unknown.as_ref().is_none_or(|unknown| !unknown.is_empty()) {
            let mut now = unknown_names(&self.formula, trace);
            now.retain(|own| self.unknown.as_ref().is_none_or(|before| is_among(before, own)));
            self.unknown = Some(now);
        }
        let mut notes = left_out(&self.formula, trace);
        notes.retain(|note| !is_among(&self.noted, note));
        self.noted.extend(notes.clone());
        notes.iter_mut().for_each(|note| note.cause.insert_str(0, "so far, "));
        notes
    }

    pub fn unknown(&self) -> &[Diagnostic] {
        self.unknown.as_deref().unwrap_or_default()
    }

    /// Returns the warning, unless there has been one for its place.
    pub fn once(&mut self, warning: Diagnostic) -> Option<Diagnostic> {
        (!is_among(&self.given, &warning)).then(|| self.given.push_mut(warning).clone())
    }
}
