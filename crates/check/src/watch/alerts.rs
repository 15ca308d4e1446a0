//! What a watch tells while it runs, and at its end.

use soloist_core::Diagnostic;

use crate::report::{Moment, Verdict, Violation, Worst};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Alert {
    /// No further record can undo it.
    #[non_exhaustive]
    Violation {
        /// The property's name, or else its formula.
        property: String,
        case: Option<String>,
        violation: Violation,
    },
    /// Something about the records, such as one that came too late and is left out.
    Note(Diagnostic),
    /// Something about a property. Its span lies in the properties' text.
    Warning(Diagnostic),
    #[doc(hidden)]
    EpisodeEnd { property: String, case: Option<String>, episode: Course },
}

/// How an episode went.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct Course {
    pub start: Moment,
    pub end: Moment,
    pub violation_count: usize,
    pub worst: Option<Worst>,
}

/// All that a watch has seen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// In the order of the file.
    pub properties: Vec<Tally>,
    /// The late ones are not among them.
    pub record_count: u64,
    pub late_count: u64,
    /// Silent cases that there was no room to remember.
    pub forgotten_case_count: u64,
    /// Reasons to doubt that a property says what was meant, such as an event that never came.
    pub warnings: Vec<Diagnostic>,
}

/// One property, on all cases.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// Its name, or else its formula.
    pub title: String,
    pub formula: String,
    pub verdict: Verdict,
    /// Its trigger has not occurred.
    pub vacuous: bool,
    pub violation_count: usize,
    pub episode_count: usize,
    pub undecided_count: usize,
    /// `None` unless the violations come from one measure.
    pub worst: Option<Worst>,
}

impl Summary {
    pub fn verdict(&self) -> Verdict {
        Verdict::worst(self.properties.iter().map(|tally| tally.verdict))
    }
}

/// The earlier of two that are as bad.
pub(super) fn worse(earlier: Option<Worst>, later: Option<Worst>) -> Option<Worst> {
    later.into_iter().chain(earlier).max_by(|a, b| a.badness.total_cmp(&b.badness))
}
