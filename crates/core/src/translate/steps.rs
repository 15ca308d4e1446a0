//! What the translator did, as data.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::basic::Id;
use super::{Rule, Stage};
use crate::diagnostic::Span;
use crate::math::Math;
use crate::problem::Sides;
use crate::sorting::sort_by_key;
use crate::syntax::Formula;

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

impl Step {
    /// Where the step stands. A maximum that equals n must be split before ρ can take its halves.
    pub fn stage(&self) -> Stage {
        if self.rule == Rule::MaximumEquality { Stage::Rho } else { self.rule.stage() }
    }

    /// Whether it only passes something on.
    pub fn is_routine(&self) -> bool {
        matches!(self.rule, Rule::RhoAtom | Rule::RhoConnective | Rule::DoubleNegation)
    }
}

/// The node that a step works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    None,
    /// What a derived operator becomes, on each side of an open log.
    Derived([Id; 2]),
    /// An operator, and the same with the edge of an open log taken in.
    Edge {
        plain: Id,
        whole: Id,
        side: &'static str,
    },
    Negated(Id),
    Rho(Id),
    /// A step that explains what a later one will do to this node.
    Remark(Id),
    Family(usize),
}

impl From<Sides<Id>> for Target {
    fn from(sides: Sides<Id>) -> Self {
        Self::Derived([sides.possibly, sides.surely])
    }
}

/// The subformula that a node was made of.
#[derive(Clone, Debug)]
pub(super) struct Written {
    /// Under a quantifier of one value for each variable. `None` for a value beyond the log.
    pub formula: Option<Formula>,
    pub bound_variables: usize,
    /// Such as `[c = ann]`, or empty.
    pub values: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Steps {
    /// By stage, and from the outside in within a stage.
    pub shown: Vec<Step>,
    pub omitted: usize,
}

/// A step's place in the order, taken before its operands are translated.
#[derive(Clone, Copy)]
pub(super) struct Place(usize, Target);

impl Place {
    pub fn about(self, target: impl Into<Target>) -> Self {
        Self(self.0, target.into())
    }
}

pub(super) struct Recorder {
    enabled: bool,
    places: usize,
    steps: Vec<(Place, Step)>,
    pub written: HashMap<Id, Written>,
    per_stage: [usize; Stage::ALL.len()],
    omitted: usize,
}

impl Recorder {
    pub fn new(enabled: bool) -> Self {
        let (steps, written, per_stage) = Default::default();
        Self { enabled, places: 0, steps, written, per_stage, omitted: 0 }
    }

    /// `written` is called only if steps are kept, and the node is new.
    pub fn remember(&mut self, node: Id, written: impl FnOnce() -> Written) {
        if self.enabled && self.written.len() < MAX_STEPS_PER_STAGE * Stage::ALL.len() {
            self.written.entry(node).or_insert_with(written);
        }
    }

    pub fn place(&mut self) -> Place {
        self.places += 1;
        Place(self.places, Target::None)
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
        self.steps.push((place, Step { rule, span, before, after, note: None }));
        self.steps.last_mut().map(|(_, step)| step)
    }

    /// The steps in order, and the target of each.
    pub fn finish(&mut self) -> (Steps, Vec<Target>) {
        sort_by_key(&mut self.steps, |(Place(number, target), step)| {
            (step.stage(), *number, matches!(target, Target::Edge { .. }))
        });
        let (targets, shown) = self.steps.drain(..).map(|(place, step)| (place.1, step)).unzip();
        (Steps { shown, omitted: self.omitted }, targets)
    }
}
