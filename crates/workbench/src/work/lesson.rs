//! Exercises, as the course's files and links both hold them, and a student's place in one.

use serde::{Deserialize, Serialize};
use soloist_core::Warmup;

use super::snapshot::Snapshot;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sheet {
    pub title: String,
    pub exercises: Vec<Exercise>,
    /// What is said once all are done.
    pub ending: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Exercise {
    /// Browsers keep progress by it, so it never changes.
    pub id: String,
    pub title: String,
    /// Paragraphs that come before the task.
    pub text: Vec<String>,
    pub start: Snapshot,
    /// Takes the place of the start's trace.
    pub log: Option<SampleLog>,
    /// The event that a click on the timed word adds.
    pub brush: Option<String>,
    pub prompt: String,
    pub task: Task,
    pub hints: Vec<String>,
    /// What is said once it is done.
    pub moral: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SampleLog {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    /// Say what the verdict is, before it is shown.
    #[default]
    Predict,
    /// Give a counter's values at these ticks.
    Cells {
        counter: String,
        times: Vec<u64>,
    },
    /// Turn the verdict round with one change like this one, which does so.
    Turn(Change),
    /// Write a formula that cannot be told apart from this one.
    Write(String),
    Choose(Vec<Choice>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    /// An event, at a time.
    Add(String, u64),
    Remove(String, u64),
    /// The number that an aggregate is compared with. This is the whole formula.
    Bound(String),
    Warmup(Warmup),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub text: String,
    /// Why it is wrong. The right one has none.
    #[serde(default)]
    pub flaw: Option<String>,
}

/// The exercise that is open, and the attempt at it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Lesson {
    /// `None` for the page's own course.
    pub sheet: Option<Sheet>,
    pub id: String,
    /// What was handed in: a verdict, a choice, a number for each cell, or a formula that passed.
    pub answers: Vec<String>,
    pub hints_shown: usize,
}
