//! What the translator did, as data.

use serde::{Deserialize, Serialize};

use super::{Rule, Stage};
use crate::diagnostic::Span;
use crate::math::Math;

/// A quantifier over many values repeats the same rules; past this many in a stage they are counted.
const MAX_STEPS_PER_STAGE: usize = 400;
/// How many nodes of a formula one step shows.
pub(super) const SHOWN_NODES: usize = 48;

/// One application of a rule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub rule: Rule,
    /// The part of the source that this step works on.
    pub span: Span,
    pub before: Math,
    pub after: Math,
    /// What is particular to this formula, trace or option.
    pub note: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Steps {
    /// By stage, and from the outside in within a stage.
    pub shown: Vec<Step>,
    pub omitted: usize,
}

/// A step's place in the order, taken before its operands are translated.
#[derive(Clone, Copy)]
pub(super) struct Place(usize);

pub(super) struct Recorder {
    enabled: bool,
    places: usize,
    steps: Vec<(usize, Step)>,
    per_stage: [usize; Stage::ALL.len()],
    omitted: usize,
}

impl Recorder {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, places: 0, steps: Vec::new(), per_stage: Default::default(), omitted: 0 }
    }

    pub fn place(&mut self) -> Place {
        self.places += 1;
        Place(self.places)
    }

    /// `change` gives the part before and after, and is called only if the step is kept.
    pub fn record(
        &mut self,
        place: Place,
        rule: Rule,
        span: Span,
        change: impl FnOnce() -> (Math, Math),
    ) -> Option<&mut Step> {
        let in_stage = &mut self.per_stage[rule.stage() as usize];
        if !self.enabled || *in_stage == MAX_STEPS_PER_STAGE {
            self.omitted += usize::from(self.enabled);
            return None;
        }
        *in_stage += 1;
        let (before, after) = change();
        self.steps.push((place.0, Step { rule, span, before, after, note: None }));
        self.steps.last_mut().map(|(_, step)| step)
    }

    pub fn finish(mut self) -> Steps {
        self.steps.sort_by_key(|(place, step)| (step.rule.stage(), *place));
        Steps {
            shown: self.steps.into_iter().map(|(_, step)| step).collect(),
            omitted: self.omitted,
        }
    }
}
