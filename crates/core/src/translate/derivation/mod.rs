//! The steps in their context: the whole formula before and after each, and what it means on a trace.

mod so_far;
mod verdicts;

use std::collections::HashMap;

use super::Step;
use super::basic::{Formulas, Id};
use super::steps::{Target, Written};
use crate::cltl::{self, CounterId, System};
use crate::graph::Printer;
use crate::math::{Math, Typesetter};
use crate::syntax::ast::Node;

/// How many nodes of a formula name a step.
const NAMING_NODES: usize = 4;

/// Its methods take a step by its place in [`Steps::shown`](super::Steps::shown).
#[derive(Clone, Debug)]
pub struct Derivation {
    pub(super) formulas: Formulas,
    /// The formula in the paper's own operators, before its normal form.
    pub(super) root: Id,
    /// Of a node, or with `true` of its negation.
    pub(super) normal_forms: HashMap<(Id, bool), Id>,
    pub(super) translated: HashMap<Id, cltl::Id>,
    pub(super) steps: Vec<(Step, Target)>,
    pub(super) written: HashMap<Id, Written>,
}

impl Derivation {
    /// The part that a step acts on, cut short.
    pub fn subject(&self, step: usize, system: &System) -> Math {
        let short = |id| {
            Printer { notation: &self.formulas, stand_ins: &HashMap::new(), budget: NAMING_NODES }
                .print(id)
        };
        match self.steps[step].1 {
            Target::Derived([id, _]) => self.written_short(id).unwrap_or_else(|| short(id)),
            Target::Edge { plain: id, .. } | Target::Rho(id) | Target::Remark(id) => short(id),
            Target::Negated(id) => Math::plain("¬").of(short(id)),
            Target::Family(_) => {
                let names = self.counters(step, system).map(|it| system.counter_math(it));
                Math::joined(names, &", ".into())
            }
            Target::None => Math::Row(Vec::new()),
        }
    }

    fn written_short(&self, id: Id) -> Option<Math> {
        let Written { formula, bound_variables, .. } = self.written.get(&id)?;
        let mut formula = formula.as_ref()?;
        for _ in 0..*bound_variables {
            let Node::Quantified(quantified) = &formula.item else { return None };
            formula = &quantified.body;
        }
        Some(Typesetter::new(NAMING_NODES).formula(formula))
    }

    /// The counters that a step is about, if it is about any.
    pub fn counters(&self, step: usize, system: &System) -> impl Iterator<Item = CounterId> {
        let target = self.steps[step].1;
        let is_own = move |&index: &usize| target == Target::Family(system.counters[index].family);
        (0..system.counters.len()).filter(is_own).map(CounterId)
    }
}
