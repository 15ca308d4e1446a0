//! The whole formula as it stands between two steps.
//!
//! The translator works from the inside out, and its steps are told from the outside in. So each
//! node is set as its result if its step is done, and otherwise as what that step starts from.

use std::collections::HashMap;
use std::ops::Range;

use super::Derivation;
use crate::diagnostic::Span;
use crate::graph::{Notation, Printer, Shape};
use crate::math::{Math, row};
use crate::translate::basic::{Basic, Id};
use crate::translate::rho::rho_of;
use crate::translate::steps::Target;
use crate::translate::{Rule, Stage, Step};

const MOST_NODES: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Derived(Id),
    /// On the way to the normal form: a node, or with `true` its negation.
    Signed(Id, bool),
    Rho(Id),
    /// e ∧ ρ(φ)
    AtEvent(Id),
    /// ¬e ∨ ρ(φ)
    IfEvent(Id),
    E,
    NotE,
}

struct SoFar<'a> {
    derivation: &'a Derivation,
    /// How many steps are done.
    done: usize,
    marked: &'a [(Step, Target)],
}

impl Derivation {
    /// The formula before and after a run of steps of one stage, with the parts that they rewrite marked.
    pub fn around(&self, steps: Range<usize>) -> [Math; 2] {
        [steps.start, steps.end].map(|done| {
            let so_far = SoFar { derivation: self, done, marked: &self.steps[steps.clone()] };
            let root = match self.steps[steps.start].0.stage() {
                Stage::Derived => Part::Derived(self.root),
                Stage::NormalForm => so_far.signed(self.root, false),
                Stage::Rho | Stage::Repairs | Stage::Axioms => {
                    Part::Rho(self.normal_forms[&(self.root, false)])
                }
            };
            Printer { notation: &so_far, stand_ins: &HashMap::new(), budget: MOST_NODES }
                .print(root)
        })
    }
}

impl Part {
    fn is(self, target: Target) -> bool {
        match (self, target) {
            (Self::Derived(id), Target::Derived(sides)) => sides.contains(&id),
            (Self::Derived(id), Target::Edge { whole: own, .. })
            | (Self::Signed(id, true), Target::Negated(own))
            | (Self::Rho(id), Target::Rho(own)) => id == own,
            _ => false,
        }
    }
}

impl Notation<Part> for SoFar<'_> {
    fn shape(&self, part: Part) -> (Shape<Part>, Span) {
        let connective = |sign, operands| Shape::Infix(Math::operator(sign), operands);
        let (shape, id) = match part {
            Part::Derived(id) => (self.derived(id), Some(id)),
            Part::Signed(id, false) => (self.plain(id, |own| self.signed(own, false)), Some(id)),
            Part::Signed(id, true) => (self.negated(id), Some(id)),
            Part::Rho(id) => (self.rho(id), Some(id)),
            Part::AtEvent(id) => (connective("∧", vec![Part::E, Part::Rho(id)]), Some(id)),
            Part::IfEvent(id) => (connective("∨", vec![Part::NotE, Part::Rho(id)]), Some(id)),
            Part::E => (Shape::Leaf(Math::variable("e")), None),
            Part::NotE => (Shape::Not(Part::E), None),
        };
        (shape, id.map(|id| self.derivation.formulas.graph.origin(id).span).unwrap_or_default())
    }

    fn is_marked(&self, part: Part) -> bool {
        self.marked.iter().any(|&(_, target)| part.is(target))
    }
}

impl SoFar<'_> {
    /// The next step that is still to be done to a part.
    fn pending(&self, part: Part) -> Option<&(Step, Target)> {
        self.derivation.steps[self.done..].iter().find(|&&(_, target)| part.is(target))
    }

    /// The node's own operator, over these parts.
    fn plain(&self, id: Id, part: impl Fn(Id) -> Part) -> Shape<Part> {
        match self.derivation.formulas.shape(id).0 {
            Shape::Leaf(math) => Shape::Leaf(math),
            Shape::Relation(math) => Shape::Relation(math),
            Shape::Compound(math) => Shape::Compound(math),
            Shape::Not(operand) => Shape::Not(part(operand)),
            Shape::Infix(sign, operands) => {
                Shape::Infix(sign, operands.into_iter().map(part).collect())
            }
            Shape::Applied(sign, operand) => Shape::Applied(sign, part(operand)),
        }
    }

    fn derived(&self, id: Id) -> Shape<Part> {
        use Rule::*;
        let step = match self.pending(Part::Derived(id)) {
            None => return self.plain(id, Part::Derived),
            Some(&(_, Target::Edge { plain, side, .. })) => {
                return Shape::Applied(Math::word(side), Part::Derived(plain));
            }
            Some((step, _)) => step,
        };
        let is_infix = matches!(step.rule, Implies | Iff | WeakUntil | Inclusive | ForAll | Exists);
        match self.derivation.written.get(&id).filter(|written| !written.values.is_empty()) {
            Some(written) => Shape::Leaf(row![
                step.before.clone().grouped_if(is_infix),
                Math::word(&written.values)
            ]),
            None if is_infix => Shape::Compound(step.before.clone()),
            None => Shape::Leaf(step.before.clone()),
        }
    }

    /// `¬φ` is the same part as the negation of `φ`.
    fn signed(&self, id: Id, is_negated: bool) -> Part {
        match self.derivation.formulas.graph[id] {
            Basic::Not(operand) if !is_negated => Part::Signed(operand, true),
            _ => Part::Signed(id, is_negated),
        }
    }

    fn negated(&self, id: Id) -> Shape<Part> {
        let Derivation { formulas, normal_forms, .. } = self.derivation;
        let normal = normal_forms.get(&(id, true));
        let Some(&normal) = normal.filter(|_| self.pending(Part::Signed(id, true)).is_none())
        else {
            return Shape::Not(self.signed(id, false));
        };
        let operands = formulas.graph[id].operands();
        match (&formulas.graph[id], self.plain(normal, |own| Part::Signed(own, false))) {
            (&Basic::Not(operand), _) => self.shape(self.signed(operand, false)).0,
            (_, Shape::Infix(sign, _)) => Shape::Infix(
                sign,
                operands.into_iter().map(|own| Part::Signed(own, true)).collect(),
            ),
            (_, Shape::Applied(sign, _)) => Shape::Applied(sign, self.signed(operands[0], false)),
            (_, shape) => shape,
        }
    }

    fn rho(&self, id: Id) -> Shape<Part> {
        let formulas = &self.derivation.formulas;
        match (&formulas.graph[id], self.plain(id, Part::Rho)) {
            (Basic::Aggregate(aggregate, _), _) => self.aggregate(id, formulas.rho_math(aggregate)),
            _ if self.pending(Part::Rho(id)).is_some() => Shape::Leaf(rho_of(formulas.math(id))),
            (&Basic::Metric(operator, _, φ, ψ), Shape::Infix(sign, _)) => {
                let operands = match operator.is_dual() {
                    true => vec![Part::AtEvent(φ), Part::IfEvent(ψ)],
                    false => vec![Part::IfEvent(φ), Part::AtEvent(ψ)],
                };
                Shape::Infix(sign, operands)
            }
            (_, shape) => shape,
        }
    }

    /// An aggregate takes several steps, some of which are notation without a node.
    fn aggregate(&self, id: Id, mut math: Math) -> Shape<Part> {
        let done = self.derivation.steps[..self.done].iter();
        let mut last_rule = None;
        for (step, _) in done.filter(|&&(_, target)| target == Target::Rho(id)) {
            let old = step.before.to_string();
            let is_half = step.rule == Rule::RhoMaximum && math.to_string() != old;
            let rewritten = math.replacing(&old, &step.after.clone().grouped_if(is_half));
            // The guard's step writes ρ(…) in place of a long formula, which goes back in here.
            let is_guarded = step.before != step.after;
            let guarded = || step.after.replacing(&old, &math.clone().grouped_if(is_guarded));
            math = rewritten.or_else(guarded).unwrap_or(math);
            last_rule = Some(step.rule);
        }
        match last_rule {
            None | Some(Rule::RhoAverage) => Shape::Leaf(math),
            _ if math.to_string().contains(['∧', '∨']) => Shape::Compound(math),
            _ => Shape::Relation(math),
        }
    }
}
