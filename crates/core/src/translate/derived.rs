//! Rewrites derived operators into the paper's own.

use std::collections::HashMap;

use super::basic::{Basic, Counted, Formulas, Id};
use super::steps::{Recorder, SHOWN_NODES};
use super::{MAX_NODES, Rule, Setting, too_large};
use crate::cltl::{AtomId, Metric};
use crate::diagnostic::{Result, Span};
use crate::graph::Origin;
use crate::math::Typesetter;
use crate::syntax::ast::{Aggregate, Formula, Infix, Literal, Node, Prefix};
use crate::time::{Interval, Ticks};

pub(super) struct Expander<'a> {
    pub formulas: &'a mut Formulas,
    pub setting: &'a Setting,
    pub steps: &'a mut Recorder,
    pub atoms: HashMap<String, AtomId>,
    /// The value of each variable in scope.
    pub bindings: Vec<(String, Literal)>,
    /// The values in the trace for the quantifier at each span, found once.
    pub domains: HashMap<Span, Vec<Literal>>,
    /// Nodes visited. Equal results are shared, so the graph's size would not bound the work.
    visits: usize,
}

impl<'a> Expander<'a> {
    pub fn new(formulas: &'a mut Formulas, setting: &'a Setting, steps: &'a mut Recorder) -> Self {
        Self {
            formulas,
            setting,
            steps,
            atoms: HashMap::new(),
            bindings: Vec::new(),
            domains: HashMap::new(),
            visits: 0,
        }
    }

    pub fn spend(&mut self, nodes: usize, span: Span) -> Result<()> {
        self.visits += nodes;
        if self.visits > MAX_NODES {
            return Err(too_large(
                span,
                "it repeats a formula for every value of a variable or id",
            ));
        }
        Ok(())
    }

    pub fn expand(&mut self, formula: &Formula) -> Result<Id> {
        self.spend(1, formula.span)?;
        let place = self.steps.place();
        let mut operands = Vec::new();
        if let Node::Quantified(quantified) = &formula.item {
            return self.quantifier(formula, quantified, place);
        }
        for operand in formula.operands() {
            operands.push(self.expand(operand)?);
        }
        let (rule, id) = self.rewrite(formula, &operands)?;
        if rule != Rule::Source {
            let formulas = &*self.formulas;
            self.steps.record(place, rule, formula.span, || {
                let written = |operand: &Formula| Typesetter::new(SHOWN_NODES).formula(operand);
                let sources = formula
                    .operands()
                    .into_iter()
                    .map(|operand| written(operand).grouped_if(!operand.is_tight()));
                (
                    written(formula),
                    formulas.math_with(id, &operands.iter().copied().zip(sources).collect()),
                )
            });
        }
        Ok(id)
    }

    /// The formula over operands that are already expanded.
    fn rewrite(&mut self, formula: &Formula, operands: &[Id]) -> Result<(Rule, Id)> {
        let clock = self.setting.clock;
        let (rule, leaf) = match &formula.item {
            Node::Constant(value) => (Rule::Source, Some(Basic::Constant(*value))),
            Node::Event(pattern) => (Rule::Source, Some(Basic::Atom(self.atom(pattern, None)))),
            Node::Aggregate(aggregate) => {
                self.aggregate(aggregate, operands).map(|(rule, node)| (rule, Some(node)))?
            }
            node => (rule_for(node), None),
        };
        let origin = Origin { span: formula.span, rule };
        let mut make = Maker { formulas: self.formulas, origin };
        let node = match (&formula.item, operands) {
            (Node::Not(_), &[φ]) => Basic::Not(φ),
            (Node::And(_), _) => Basic::And(operands.to_vec()),
            (Node::Or(_), _) => Basic::Or(operands.to_vec()),
            (Node::Implies(..), &[φ, ψ]) => Basic::Or(vec![make.add(Basic::Not(φ)), ψ]),
            (Node::Iff(..), &[φ, ψ]) => make.iff(φ, ψ),
            (Node::Prefix(operator, bounds, _), &[φ]) => {
                make.prefix(*operator, clock.interval(bounds.as_deref())?, φ)
            }
            (Node::Infix(operator, bounds, ..), &[φ, ψ]) => {
                make.infix(*operator, clock.interval(bounds.as_deref())?, φ, ψ)
            }
            _ => leaf.expect("every other node was made above"),
        };
        Ok((rule, make.add(node)))
    }

    fn aggregate(&mut self, aggregate: &Aggregate, operands: &[Id]) -> Result<(Rule, Basic)> {
        let (clock, options) = (self.setting.clock, self.setting.options);
        let mut rule = Rule::Source;
        let aggregate = clock.in_ticks(aggregate)?.convert(
            self,
            |this, counted| match &counted.item {
                Node::Event(pattern) => Ok(Counted::Occurrences(this.atom(pattern, None))),
                _ => Ok(Counted::Instants(operands[0])),
            },
            |this, pairs| this.pairs(pairs, &mut rule),
        )?;
        Ok((rule, Basic::Aggregate(Box::new(aggregate), options)))
    }
}

fn rule_for(node: &Node) -> Rule {
    match node {
        Node::Implies(..) => Rule::Implies,
        Node::Iff(..) => Rule::Iff,
        Node::Prefix(Prefix::Next, ..) => Rule::Next,
        Node::Prefix(Prefix::Previous, ..) => Rule::Previous,
        Node::Prefix(Prefix::Eventually, ..) => Rule::Eventually,
        Node::Prefix(Prefix::Always, ..) => Rule::Always,
        Node::Prefix(Prefix::Once, ..) => Rule::Once,
        Node::Prefix(Prefix::Historically, ..) => Rule::Historically,
        Node::Infix(Infix::WeakUntil, ..) => Rule::WeakUntil,
        _ => Rule::Source,
    }
}

struct Maker<'a> {
    formulas: &'a mut Formulas,
    origin: Origin,
}

impl Maker<'_> {
    fn add(&mut self, node: Basic) -> Id {
        self.formulas.graph.add(node, self.origin)
    }

    /// φ ↔ ψ ≡ (φ ∧ ψ) ∨ (¬φ ∧ ¬ψ)
    fn iff(&mut self, φ: Id, ψ: Id) -> Basic {
        let neither = Basic::And(vec![self.add(Basic::Not(φ)), self.add(Basic::Not(ψ))]);
        Basic::Or(vec![self.add(Basic::And(vec![φ, ψ])), self.add(neither)])
    }

    fn prefix(&mut self, operator: Prefix, interval: Interval, φ: Id) -> Basic {
        let (metric, left) = match operator {
            // X φ ≡ ⊥ U φ
            Prefix::Next => {
                return Basic::Metric(Metric::Until, interval, self.add(Basic::Constant(false)), φ);
            }
            Prefix::Previous => {
                return Basic::Metric(Metric::Since, interval, self.add(Basic::Constant(false)), φ);
            }
            Prefix::Eventually => (Metric::Until, true),
            Prefix::Once => (Metric::Since, true),
            Prefix::Always => (Metric::Release, false),
            Prefix::Historically => (Metric::Trigger, false),
        };
        let strict = Basic::Metric(metric, interval, self.add(Basic::Constant(left)), φ);
        if !interval.contains(Ticks(0)) {
            return strict;
        }
        let (e, strict) = (self.add(Basic::E), self.add(strict));
        if metric.is_dual() {
            // G φ ≡ (¬e ∨ φ) ∧ (⊥ R φ)
            let present = Basic::Or(vec![self.add(Basic::Not(e)), φ]);
            Basic::And(vec![self.add(present), strict])
        } else {
            // F φ ≡ (e ∧ φ) ∨ (⊤ U φ)
            Basic::Or(vec![self.add(Basic::And(vec![e, φ])), strict])
        }
    }

    fn infix(&mut self, operator: Infix, interval: Interval, φ: Id, ψ: Id) -> Basic {
        let metric = |metric| Basic::Metric(metric, interval, φ, ψ);
        match operator {
            Infix::Until => metric(Metric::Until),
            Infix::Since => metric(Metric::Since),
            Infix::Release => metric(Metric::Release),
            Infix::Trigger => metric(Metric::Trigger),
            // φ W ψ ≡ (φ U ψ) ∨ (⊥ R φ)
            Infix::WeakUntil => {
                let forever =
                    Basic::Metric(Metric::Release, interval, self.add(Basic::Constant(false)), φ);
                Basic::Or(vec![self.add(metric(Metric::Until)), self.add(forever)])
            }
        }
    }
}
