//! What the page asks the worker, and what it gets back: only ever what is on show.
//!
//! Each batch of queries comes with the whole input, so a new worker can take over at any time.
//! Times cross as text or as `Time`, never as floating-point numbers.

use js_sys::{Array, Uint8Array};
use serde::{Deserialize, Serialize};
use soloist_core::diagnostic::{Diagnostic, Result, Span};
use soloist_core::math::Math;
use soloist_core::options::Options;
use soloist_core::smt::Encoding;
use soloist_core::time::Time;
use wasm_bindgen::{JsCast, JsValue};

/// A message from the worker.
pub enum Signal {
    Ready,
    /// This share of the log has been read.
    Reading(f64),
    Read,
    /// For each query of the batch, a `Result` in postcard's encoding.
    Answers(Vec<Vec<u8>>),
}

impl From<Signal> for JsValue {
    fn from(signal: Signal) -> Self {
        match signal {
            Signal::Ready => "ready".into(),
            Signal::Reading(share) => share.into(),
            Signal::Read => Self::NULL,
            Signal::Answers(answers) => {
                answers.iter().map(|bytes| Uint8Array::from(&bytes[..])).collect::<Array>().into()
            }
        }
    }
}

impl From<JsValue> for Signal {
    fn from(message: JsValue) -> Self {
        match (message.as_f64(), message.dyn_ref::<Array>()) {
            (Some(share), _) => Self::Reading(share),
            (_, Some(answers)) => Self::Answers(
                answers.iter().map(|bytes| bytes.unchecked_into::<Uint8Array>().to_vec()).collect(),
            ),
            _ if message.is_null() => Self::Read,
            _ => Self::Ready,
        }
    }
}

/// Each names the type of its answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Query {
    /// [`Report`]
    Report,
    /// [`Frame`]
    Figure(View),
    /// [`Why`]
    Why(Cursor),
    /// [`Table`]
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
    /// A slide of the stepper.
    Step(usize),
    /// The text of a file.
    Export(Export, View),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    Svg,
    Tikz,
    Csv,
    Latex,
    Smtlib,
}

/// A row of the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Focus {
    /// A subformula, counted from the root in the order of the text.
    Formula(usize),
    Counter(usize),
}

/// The selected cell. The worker picks a telling one where the user has not.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cursor {
    pub time: Option<String>,
    pub focus: Option<Focus>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    /// By so many slots of the axis.
    Slots(i32),
    NextEvent,
    PreviousEvent,
    NextViolation,
    PreviousViolation,
    /// To a time that the user wrote, or `start` or `end`.
    To(String),
}

/// Which part of the axis to draw.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub cursor: Cursor,
    /// In pixels.
    pub width: u32,
    /// The slot at the left edge. Without one, the selected instant is in sight.
    pub left: Option<f64>,
    /// Pixels per slot. Without it, enough to read every cell.
    pub pitch: Option<f64>,
    /// Whether `left` gives way when it hides the selected instant.
    pub reveal: bool,
}

/// A file that the user dropped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Log {
    pub id: String,
    pub name: String,
    pub settings: soloist_logs::Settings,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    /// The property on show.
    pub formula: Result<Reading>,
    /// Those in force, if the properties could be read.
    pub options: Option<Options>,
    pub trace: Result<TraceFacts>,
    /// The id of the log, if the trace is from one.
    pub log: Option<String>,
    /// How that was understood, even if it could not be read.
    pub layout: soloist_logs::Layout,
    /// `None` unless both the properties and the trace could be read.
    pub outcome: Option<Result<Outcome>>,
}

impl Report {
    pub fn event_names(&self) -> Vec<&str> {
        self.trace.iter().flat_map(|facts| &facts.names).map(|(name, _)| name.as_str()).collect()
    }

    pub fn checked(&self) -> Option<&Outcome> {
        self.outcome.as_ref()?.as_ref().ok()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reading {
    pub math: Math,
    pub english: String,
    /// The span of each subformula.
    pub parts: Vec<Span>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TraceFacts {
    pub events: usize,
    pub instants: usize,
    pub first: String,
    pub last: String,
    /// What a bare number in a formula counts.
    pub unit: String,
    /// The most frequent event names, with their counts.
    pub names: Vec<(String, usize)>,
    pub name_count: usize,
    /// The names of the data fields, as a list to show.
    pub fields: String,
    pub cases: Option<usize>,
    pub notes: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    /// One per property.
    pub verdicts: Vec<Verdict>,
    pub shown: usize,
    /// The time of the check, if it is not the first event instant.
    pub at: Option<String>,
    pub warnings: Vec<Diagnostic>,
    /// For the property on show, those that fail first.
    pub cases: Listing,
    /// The values of its outermost quantifiers, in the case on show.
    pub values: Listing,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Verdict {
    pub title: String,
    pub holds: bool,
    pub violations: usize,
    /// How many cases fail, and how many there are.
    pub cases: Option<(usize, usize)>,
}

/// The start of a list of things that the figure can show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub entries: Vec<Entry>,
    pub failing: usize,
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// A case's name, or a value per quantifier.
    pub key: Vec<String>,
    pub holds: bool,
    pub violations: usize,
    pub is_shown: bool,
}

/// Where the axis stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub left: f64,
    pub pitch: f64,
    pub width: f64,
    pub slots: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Frame {
    pub camera: Camera,
    /// Groups of SVG.
    pub svg: Vec<String>,
    pub minimap: Vec<String>,
    pub height: f64,
    pub rows: Vec<Row>,
    /// From left to right.
    pub columns: Vec<Column>,
    /// The names written over the timed word.
    pub tags: Vec<Tag>,
    pub selected: String,
    /// Where the selected instant is, if it is in sight.
    pub selected_x: Option<f64>,
    pub focus: Focus,
    /// Whether a column is one instant, so that a click can add an event to it.
    pub is_detailed: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub top: f64,
    pub height: f64,
    pub label: Math,
    pub depth: usize,
    pub kind: RowKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum RowKind {
    TimedWord,
    Plain,
    Selectable(Focus),
    /// Belongs to the row above.
    Plot(Focus),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Column {
    pub x: f64,
    pub time: String,
    /// The first few, with their data.
    pub events: String,
    /// The names of the events, once each.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tag {
    pub centre: (f64, f64),
    pub width: f64,
    pub time: String,
    pub event: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Why {
    /// A tree, each before those that it rests on.
    pub reasons: Vec<Reason>,
    /// The arithmetic of each aggregate, or the axiom that set a counter.
    pub sums: Vec<Sum>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reason {
    pub depth: usize,
    pub claim: Math,
    /// `None` for a counter.
    pub holds: Option<bool>,
    pub time: String,
    pub focus: Option<Focus>,
    pub because: String,
    /// What to offer, and the options that it puts in force.
    pub remedies: Vec<(String, Options)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sum {
    pub note: String,
    /// In symbols, and then in numbers with whether it holds.
    pub lines: Vec<(Math, Option<(Math, bool)>)>,
}

/// The counters at consecutive ticks around the selected instant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {
    pub from: Time,
    /// Each time as it is shown, and whether `e` holds.
    pub times: Vec<(String, bool)>,
    pub selected: usize,
    pub counters: Vec<CounterRow>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CounterRow {
    /// As Z3's table has it.
    pub name: String,
    pub label: Math,
    /// `None` where the axioms leave the counter free.
    pub values: Vec<Option<i128>>,
}
