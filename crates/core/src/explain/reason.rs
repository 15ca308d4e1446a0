//! The tree of reasons for a verdict.

use serde::{Deserialize, Serialize};

use crate::diagnostic::Span;
use crate::direct::NodeId;
use crate::options::{Options, Warmup};
use crate::time::{Ticks, Time};

/// The verdict of one subformula at one time, and what it rests on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reason {
    /// The subformula, by its place in `Formula::subformulas`.
    pub node: NodeId,
    pub span: Span,
    pub time: Time,
    /// Also where it is undecided.
    pub holds: bool,
    /// The log is open, and does not show enough.
    #[serde(default)]
    pub undecided: bool,
    /// The values of the enclosing quantifiers, outermost first.
    pub values: Vec<String>,
    pub sentence: String,
    /// The log's line for the event at this time that the verdict rests on.
    pub line: Option<u64>,
    /// The file of that line, if the log has several.
    #[serde(default)]
    pub file: Option<String>,
    pub evidence: Evidence,
    pub cause: Option<Cause>,
    pub because: Vec<Reason>,
    /// For a temporal operator that found no witness in its interval.
    #[doc(hidden)]
    #[serde(default)]
    pub lateness: Option<Lateness>,
}

/// How far a witness is outside its interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Lateness {
    /// The nearest is at this time, so far past the interval's end.
    After(Time, Ticks),
    /// The same, for an operator that looks back.
    Before(Time, Ticks),
    /// The trace has none.
    Never,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Evidence {
    /// A connective: its operands say it all.
    Operands,
    /// An event or a constant.
    Fact,
    /// A temporal operator looked at the times `first..=last`, which may be none.
    Search {
        first: Time,
        last: Time,
        witness: Option<Time>,
        obstacle: Option<Time>,
    },
    Window(Box<Window>),
    /// How many values decide a quantifier; the first few are among the reasons.
    Values {
        variable: String,
        deciding: usize,
    },
}

/// The window of an aggregate. Long lists are cut to their newest 200 items.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window {
    /// The first time in it, or time 0. The last is the reason's time.
    pub first: Time,
    /// In the unit of the bound. `None` for a measure of nothing.
    pub value: Option<String>,
    pub bound: String,
    /// The times of the events that count, with repeats.
    pub counted: Vec<Time>,
    /// Newest first.
    pub steps: Vec<Step>,
    pub pairs: Vec<PairArc>,
}

pub const MAX_LISTED: usize = 200;

/// One step of `A` or `M`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub first: Time,
    pub last: Time,
    pub count: usize,
    /// The tail, which `A` leaves out.
    pub ignored: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PairArc {
    pub start: Time,
    /// `None` if the trace never closes it.
    pub end: Option<Time>,
    pub standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Standing {
    Counted,
    /// It began before the window.
    LeftOpen,
    /// It has not ended yet.
    RightOpen,
}

/// A verdict that comes from too little data.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cause {
    ShortWindow,
    /// With the value that `empty` has now.
    EmptyAverage(bool),
    /// With a way to write the formula so that it lets such a case pass.
    EndOfTrace(Option<String>),
    /// Why it is undecided.
    Unseen(Gap),
}

/// What an open log does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Gap {
    BeforeStart,
    AfterEnd,
    /// A measure of nothing.
    NoValue,
    OtherValues,
}

impl Gap {
    pub fn words(self) -> &'static str {
        match self {
            Self::BeforeStart => "what came before the start of the log",
            Self::AfterEnd => "what comes after the end of the log",
            Self::NoValue => "a window with nothing to measure",
            Self::OtherValues => "values that the log never has",
        }
    }
}

impl Cause {
    /// `short_window`, `empty_average` or `end_of_trace`; on an open log also `start_of_trace`
    /// or `other_values`.
    pub fn code(&self) -> &'static str {
        match self {
            Self::ShortWindow => "short_window",
            Self::EmptyAverage(_) | Self::Unseen(Gap::NoValue) => "empty_average",
            Self::EndOfTrace(_) | Self::Unseen(Gap::AfterEnd) => "end_of_trace",
            Self::Unseen(Gap::BeforeStart) => "start_of_trace",
            Self::Unseen(Gap::OtherValues) => "other_values",
        }
    }

    /// The option that changes the verdict, and the value to give it.
    pub fn option(&self) -> Option<(&'static str, String)> {
        match self {
            Self::ShortWindow => Some(("warmup", Warmup::Partial.to_string())),
            Self::EmptyAverage(empty) => Some(("empty", (!empty).to_string())),
            Self::EndOfTrace(_) | Self::Unseen(_) => None,
        }
    }

    /// `options` with [`Self::option`] applied.
    pub fn remedy(&self, options: Options) -> Options {
        match self {
            Self::ShortWindow => Options { warmup: Warmup::Partial, ..options },
            Self::EmptyAverage(empty) => Options { empty: !empty, ..options },
            Self::EndOfTrace(_) | Self::Unseen(_) => options,
        }
    }

    pub fn advice(&self) -> String {
        match self {
            Self::ShortWindow => "a short window: open = start leaves it undecided, and warmup = partial judges it by what there is".into(),
            Self::EmptyAverage(empty) => format!("an empty average: empty = {} gives it the other verdict", !empty),
            Self::EndOfTrace(None) => "the end of the trace: a longer log might change that, and open = end leaves it undecided".into(),
            Self::EndOfTrace(Some(formula)) => format!("the end of the trace: open = end leaves it undecided; to let it pass, write {formula}"),
            Self::Unseen(gap) => gap.words().into(),
        }
    }
}

impl Reason {
    /// This reason and all below it, each before its own, with its depth.
    /// Connectives are left out if `brief`.
    pub fn outline(&self, brief: bool) -> Vec<(usize, &Self)> {
        let (mut lines, mut pending) = (Vec::new(), vec![(0, self)]);
        while let Some((depth, reason)) = pending.pop() {
            let shown =
                !brief || reason.evidence != Evidence::Operands || reason.because.is_empty();
            lines.extend(shown.then_some((depth, reason)));
            pending.extend(
                reason.because.iter().rev().map(|below| (depth + usize::from(shown), below)),
            );
        }
        lines
    }

    /// That of the first deadline that is missed.
    #[doc(hidden)]
    pub fn first_lateness(&self) -> Option<Lateness> {
        self.outline(false).into_iter().find_map(|(_, reason)| reason.lateness)
    }

    /// Each different cause in the tree.
    pub fn causes(&self) -> Vec<&Cause> {
        let mut causes = Vec::new();
        for cause in self.outline(false).into_iter().filter_map(|(_, reason)| reason.cause.as_ref())
        {
            if !causes.contains(&cause) {
                causes.push(cause);
            }
        }
        causes
    }

    /// The whole tree on one line, with its causes.
    pub fn summary(&self) -> String {
        let sentences = self.outline(true).into_iter().map(|(_, reason)| reason.sentence.clone());
        let causes =
            self.causes().into_iter().map(|cause| format!("the cause is {}", cause.advice()));
        sentences.chain(causes).collect::<Vec<_>>().join("; ")
    }
}
