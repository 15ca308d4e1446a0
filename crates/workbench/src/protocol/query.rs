//! What the page can ask.

use serde::{Deserialize, Serialize};
use soloist_core::smt::Encoding;
use soloist_figure::{Cursor, View};

use super::findings::Sorting;

/// Each names the type of its answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Query {
    /// [`Report`](super::Report)
    Report,
    /// [`Frame`](soloist_figure::Frame)
    Figure(View),
    /// [`Why`](super::Why)
    Why(Cursor),
    /// [`Table`](super::Table)
    Table(Cursor),
    /// The time that these moves lead to, as a `String`.
    Seek(Cursor, Vec<Move>),
    /// The trace's text, with this event added at this time, or removed if it is there.
    Toggle { time: String, event: String },
    /// The whole trace as text, and the field that names its cases: `(String, Option<String>)`.
    TraceText,
    /// The text of the trace or case on show.
    CaseText,
    /// The body of a request to Z3.
    CheckRequest(Cursor, Encoding),
    /// A [`Slide`](super::Slide) of the stepper.
    Step(usize),
    /// The properties with a value for their `?`, and a sentence about it: `(String, String)`.
    Fit,
    /// The text of a file.
    Export(Export, View),
    /// [`Listing`](super::Listing)
    Findings(Sorting),
    /// The whole of that table, as the text of a file.
    FindingsCsv(Sorting),
    /// [`Suggested`](super::Suggested)
    Suggestion(usize),
    /// The [`Records`](super::Records) behind a cell, or `None` for a counter.
    Records(Cursor),
    /// The log's text around a line: `Vec<(u64, String)>`.
    Lines { file: Option<String>, line: u64 },
    /// Work whose trace is cut from the log around a violation, and a note: `(Snapshot, String)`.
    Example { cursor: Cursor, replaces_values: bool },
}

impl Query {
    /// Whether only a session [with extras](crate::Session::with_extras) can answer it.
    pub fn needs_extras(&self) -> bool {
        matches!(
            self,
            Self::Export(..)
                | Self::Step(_)
                | Self::Fit
                | Self::FindingsCsv(_)
                | Self::Suggestion(_)
                | Self::Records(_)
                | Self::Lines { .. }
                | Self::Example { .. }
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    Svg,
    Tikz,
    Csv,
    Latex,
    Smtlib,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    /// By so many slots of the axis.
    Slots(i32),
    NextEvent,
    PreviousEvent,
    NextViolation,
    PreviousViolation,
    /// To where the selected measure comes nearest to its bound, or is farthest past it.
    Peak,
    /// To a time that the user wrote, or `start` or `end`.
    To(String),
}
