//! What the companion takes and gives as JSON. The page and the companion share these types.

use std::fmt::Display;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize};

pub use soloist_check::Verdict;
use soloist_core::diagnostic::Diagnostic;
use soloist_core::smt::Encoding;
pub use soloist_core::smt::{ModelCounter, ModelTable, TableRange};
use soloist_core::syntax::Settings;
use soloist_core::{Open, Until, Warmup};

/// With this in `Accept`, a reply is a line of JSON per [`Line`].
pub const STREAM_TYPE: &str = "application/x-ndjson";

/// The body of `POST /api/v1/check`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckRequest {
    /// A formula, or the text of a property file.
    pub properties: String,
    /// In the `@time` format.
    pub trace: String,
    /// Wins over the file's own option.
    #[serde(default, deserialize_with = "setting")]
    pub warmup: Option<Warmup>,
    /// Wins over the file's own option.
    #[serde(default, deserialize_with = "setting")]
    pub empty: Option<bool>,
    /// Wins over the file's own option.
    #[serde(default, deserialize_with = "setting", skip_serializing_if = "Option::is_none")]
    pub open: Option<Open>,
    /// Wins over the file's own option.
    #[serde(default, deserialize_with = "setting", skip_serializing_if = "Option::is_none")]
    pub until: Option<Until>,
    /// Wins over the file's own option.
    #[serde(default, deserialize_with = "setting", skip_serializing_if = "Option::is_none")]
    pub by_position: Option<bool>,
    /// A time as the command line takes it. Without one, the first event instant.
    #[serde(default, deserialize_with = "setting")]
    pub at: Option<String>,
    #[serde(default)]
    pub encoding: Encoding,
    /// Asks for the counters in Z3's model.
    pub table: Option<TableRange>,
    /// The companion's own limit holds if it is lower.
    pub timeout_ms: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CheckReply {
    /// One per property, in order.
    pub results: Vec<Checked>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    pub name: Option<String>,
    pub verdict: Verdict,
    /// Why the verdict is unknown.
    pub reason: Option<String>,
    /// The one that was used: never `auto`.
    pub encoding: Encoding,
    pub cost: Cost,
    /// Absent unless it was asked for, and for `ltl`, which has no counters.
    pub table: Option<ModelTable>,
    /// Why a table that was asked for could not be read from the model.
    #[serde(default)]
    pub why_no_table: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    /// The size of the largest problem that Z3 was given.
    pub terms: usize,
    pub translation_ms: f64,
    pub solver_ms: f64,
}

/// The body of `POST /api/v1/solve`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolveRequest {
    /// A formula, or the text of a property file.
    pub properties: String,
    #[serde(default)]
    pub question: Question,
    /// The other side of `implies` and `equivalent`: a formula, or the text of a property file.
    pub other: Option<String>,
    /// The last time that a trace may use: a number, or a duration such as `"20m"`.
    /// Without one, it is worked out from the formulas.
    #[serde(default, deserialize_with = "setting")]
    pub bound: Option<String>,
    /// The paper's setting: no event occurs twice in an instant.
    #[serde(default, skip_serializing_if = "is_false")]
    pub no_repeats: bool,
    /// With `satisfy` or `violate`: a trace that exercises the properties, and not the shortest.
    #[serde(default, skip_serializing_if = "is_false")]
    pub instructive: bool,
    /// A trace in the `@time` format to continue.
    pub prefix: Option<String>,
    /// Wins over the files' own options.
    #[serde(default, deserialize_with = "setting")]
    pub warmup: Option<Warmup>,
    /// Wins over the files' own options.
    #[serde(default, deserialize_with = "setting")]
    pub empty: Option<bool>,
    /// Wins over the files' own option.
    #[serde(default, deserialize_with = "setting", skip_serializing_if = "Option::is_none")]
    pub open: Option<Open>,
    /// Wins over the files' own option.
    #[serde(default, deserialize_with = "setting", skip_serializing_if = "Option::is_none")]
    pub until: Option<Until>,
    /// Wins over the files' own option.
    #[serde(default, deserialize_with = "setting", skip_serializing_if = "Option::is_none")]
    pub by_position: Option<bool>,
    /// The companion's own limit holds if it is lower.
    pub timeout_ms: Option<u64>,
}

/// Which trace to look for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    /// All properties hold. If they cannot, the reply names some that conflict.
    #[default]
    Satisfy,
    /// Some property fails.
    Violate,
    /// The properties hold and the other side fails. If there is none, they imply it.
    Implies,
    /// One side holds and the other fails. If there is none, they are equivalent.
    Equivalent,
    /// A few traces that only just hold, and a few that only just fail.
    Examples,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SolveReply {
    pub outcome: Outcome,
    /// The answer as a sentence, with the traces that it covers.
    pub summary: String,
    /// In the `@time` format, and replayed through the direct engine.
    pub trace: Option<String>,
    /// Properties that cannot hold together, each by its name or else its formula.
    pub conflict: Vec<String>,
    /// No trace has fewer events, or no property can leave the conflict.
    /// False when that could not be shown.
    pub minimal: bool,
    /// The answer is "none", and it is proved for traces of any length.
    pub any_length: bool,
    /// The last time that was searched, whether it was given or worked out.
    pub bound: String,
    /// Why the answer may not be the one that was meant.
    pub warnings: Vec<Caution>,
    /// The trace at a glance.
    pub timeline: Option<Timeline>,
    /// The answer to [`Question::Examples`].
    pub examples: Vec<Example>,
    pub cost: Cost,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Found,
    /// There is no such trace among those that the summary names.
    None,
    /// The search gave up: there may be a trace or not.
    #[default]
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Caution {
    pub message: String,
    /// A bound to ask again with.
    pub bound: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Example {
    pub holds: bool,
    /// What it shows, such as "holds, but not with `C[10m](withdraw) <= 2`".
    pub caption: String,
    pub trace: String,
    pub timeline: Timeline,
}

/// A trace beside the verdicts on it. Of a long trace it has the instants that matter most.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timeline {
    /// Each property, and then each of the other side.
    pub rows: Vec<TimelineRow>,
    /// The first and the last of the trace are among them.
    pub instants: Vec<TimelineInstant>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TimelineRow {
    /// The property's name, or else its formula.
    pub title: String,
    pub is_other_side: bool,
    pub holds: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TimelineInstant {
    pub time: String,
    /// How many instants lie between the one before and this one.
    pub left_out_before: usize,
    /// Each different event, and how often it occurs.
    pub events: Vec<(String, usize)>,
    /// By row: whether it is violated here.
    pub violated: Vec<bool>,
}

/// A line of a streamed reply: any number of `progress`, then one `done` or `error`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Line<Reply> {
    /// What is being done now, such as "looking for a trace of 2 instants".
    Progress(String),
    Done(Reply),
    Error(Refusal),
}

/// Why there is no reply. With a status other than 200 the body is a [`Line::Error`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Refusal {
    pub code: Code,
    /// The field of the request that the diagnostic's span lies in.
    pub field: Option<Field>,
    pub diagnostic: Diagnostic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Field {
    Properties,
    Trace,
    At,
    Other,
    Bound,
    Prefix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Code {
    BadInput,
    Forbidden,
    NotFound,
    TooLarge,
    /// The queue is full.
    Busy,
    /// The solver was stopped or died, so the answer is unknown.
    Unknown,
}

/// The reply to `GET /api/v1/status`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Status {
    pub version: String,
    pub z3: String,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limits {
    pub body_bytes: usize,
    pub timeout_ms: u64,
    pub memory_mb: u64,
    /// How many requests are solved at once.
    pub workers: usize,
    /// How many more may wait.
    pub queue: usize,
}

impl CheckRequest {
    pub fn settings(&self) -> Settings {
        let Self { warmup, empty, open, until, by_position, .. } = *self;
        Settings { warmup, empty, open, until, by_position }
    }
}

impl SolveRequest {
    pub fn settings(&self) -> Settings {
        let Self { warmup, empty, open, until, by_position, .. } = *self;
        Settings { warmup, empty, open, until, by_position }
    }
}

impl Refusal {
    pub fn new(code: Code, diagnostic: Diagnostic) -> Self {
        Self { code, field: None, diagnostic }
    }

    /// A fault in one field of the request.
    pub fn of_field(field: Field, diagnostic: Diagnostic) -> Self {
        Self { code: Code::BadInput, field: Some(field), diagnostic }
    }
}

/// Reads a setting that is text on the command line, and may be a bare number or truth in JSON.
struct Written(String);

impl<'de> Deserialize<'de> for Written {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "expected a string, or a whole number from 0 up")]
        enum Bare {
            Number(u64),
            Truth(bool),
            Text(String),
        }
        Ok(Self(match Bare::deserialize(input)? {
            Bare::Number(number) => number.to_string(),
            Bare::Truth(truth) => truth.to_string(),
            Bare::Text(text) => text,
        }))
    }
}

fn is_false(flag: &bool) -> bool {
    !flag
}

fn setting<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    input: D,
) -> Result<Option<T>, D::Error> {
    let written = Option::<Written>::deserialize(input)?;
    written.map(|written| written.0.parse().map_err(serde::de::Error::custom)).transpose()
}
