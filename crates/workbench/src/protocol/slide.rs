//! A slide of the stepper.

use serde::{Deserialize, Serialize};
use soloist_core::cltl::Listing;
use soloist_core::diagnostic::Result;
use soloist_core::math::Math;
use soloist_core::translate::{Rule, Stage, Step};

#[derive(Debug, Serialize, Deserialize)]
pub struct Slide {
    pub outline: Vec<SlideName>,
    /// This slide's place in the outline.
    pub shown: usize,
    /// The log is open, so this is the translation of "possibly".
    pub is_open: bool,
    pub content: Content,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SlideName {
    /// The number by which links and queries name the slide. A run of routine steps takes several.
    pub index: usize,
    pub stage: Option<Stage>,
    pub title: String,
    /// What its step acts on.
    pub subject: Option<Math>,
    pub is_routine: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Content {
    Start { formula: Math, tick: Option<String>, omitted: usize },
    Step(Box<Rewriting>),
    Result { listing: Listing, cut: usize, strip: Strip },
    Smtlib { goal: Math, script: Result<Script> },
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Rewriting {
    /// One step, or the first of a run of routine ones.
    pub steps: Vec<Step>,
    /// The whole formula before and after. A part that is out of sight has no mark.
    pub whole: [Math; 2],
    /// Those of the same counters.
    pub earlier_axioms: Vec<Rule>,
    pub strip: Strip,
}

/// The trace under a rule. Without rows, the note says why.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Strip {
    /// Each time, and the events there.
    pub columns: Vec<(String, Vec<String>)>,
    pub rows: Vec<(Math, Vec<StripCell>)>,
    pub note: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StripCell {
    Blank,
    Verdict(bool),
    Earlier(i128),
    /// Filled in by the step on show.
    New(i128),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Script {
    /// Its start and its end.
    pub text: String,
    pub lines: usize,
}

impl Slide {
    /// The place of the slide that has this number.
    pub fn place_in(outline: &[SlideName], index: usize) -> usize {
        outline.partition_point(|name| name.index <= index).saturating_sub(1)
    }
}
