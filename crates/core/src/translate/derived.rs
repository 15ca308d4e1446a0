//! Rewrites derived operators into the paper's own.

use std::collections::HashMap;

use super::basic::{Basic, Formulas, Id};
use super::maker::{Maker, Range};
use super::steps::{Place, Recorder, SHOWN_NODES, Written};
use super::{MAX_NODES, Rule, Setting, too_large};
use crate::cltl::AtomId;
use crate::diagnostic::{Result, Span};
use crate::graph::Origin;
use crate::math::Typesetter;
use crate::options::{Open, Until};
use crate::problem::{Edges, Side, Sides};
use crate::syntax::ast::{Formula, Infix, Literal, Node, Prefix, Quantified, Quantifier, Spanned};

pub(super) struct Expander<'a> {
    pub formulas: &'a mut Formulas,
    pub setting: &'a Setting,
    pub steps: &'a mut Recorder,
    pub atoms: HashMap<String, AtomId>,
    pub edges: Option<Edges>,
    /// The value of each variable in scope. `None` is one that the trace never has.
    pub bindings: Vec<(String, Option<Literal>)>,
    /// The values in the trace for the quantifier at each span, found once.
    pub domains: HashMap<Span, Vec<Literal>>,
    /// Nodes visited. Equal results are shared, so the graph's size would not bound the work.
    visits: usize,
}

impl<'a> Expander<'a> {
    pub fn new(
        formulas: &'a mut Formulas,
        setting: &'a Setting,
        steps: &'a mut Recorder,
    ) -> Result<Self> {
        Ok(Self {
            edges: setting.edges()?,
            formulas,
            setting,
            steps,
            atoms: HashMap::new(),
            bindings: Vec::new(),
            domains: HashMap::new(),
            visits: 0,
        })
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

    pub fn expand(&mut self, formula: &Formula) -> Result<Sides<Id>> {
        self.spend(1, formula.span)?;
        let place = self.steps.place();
        let mut operands = Vec::new();
        if let Node::Quantified(quantified) = &formula.item {
            let sides = self.quantifier(formula, quantified, place)?;
            self.remember(formula, sides);
            return Ok(sides);
        }
        for operand in formula.operands() {
            operands.push(self.expand(operand)?);
        }
        let (rule, sides) = self.rewrite(formula, &operands, place)?;
        self.remember(formula, sides);
        if rule != Rule::Source {
            let formulas = &*self.formulas;
            self.steps.record(place.about(sides), rule, formula.span, || {
                let written = |operand: &Formula| Typesetter::new(SHOWN_NODES).formula(operand);
                let sources =
                    formula.operands().into_iter().zip(&operands).flat_map(|(operand, sides)| {
                        [sides.surely, sides.possibly]
                            .map(|id| (id, written(operand).grouped_if(!operand.is_tight())))
                    });
                (written(formula), formulas.math_with(sides[self.setting.side], &sources.collect()))
            });
        }
        Ok(sides)
    }

    fn remember(&mut self, formula: &Formula, sides: Sides<Id>) {
        let bind = |body: Formula, (name, value): &(String, Option<Literal>)| {
            let (span, quantifier) = (formula.span, Quantifier::ForAll);
            let (variable, domain) =
                (Spanned { item: name.clone(), span }, Some(vec![value.clone()?]));
            let quantified = Quantified { quantifier, variable, domain, body };
            Some(Formula { item: Node::Quantified(Box::new(quantified)), span })
        };
        let show = |(name, value): &(String, Option<Literal>)| {
            format!("[{name} = {}]", value.as_ref().map_or("new", |value| &value.text))
        };
        self.steps.remember(sides[self.setting.side], || Written {
            formula: self.bindings.iter().rev().try_fold(formula.clone(), bind),
            bound_variables: self.bindings.len(),
            values: self.bindings.iter().map(show).collect(),
        });
    }

    /// The formula over operands that are already expanded.
    fn rewrite(
        &mut self,
        formula: &Formula,
        operands: &[Sides<Id>],
        place: Place,
    ) -> Result<(Rule, Sides<Id>)> {
        let (clock, semantics) = (self.setting.clock, self.setting.semantics);
        let mut rule = rule_for(&formula.item, semantics.until);
        let (mut atom, mut aggregate) = (None, None);
        match &formula.item {
            Node::Event(selector) => atom = Some(self.atom(selector, None)),
            Node::Aggregate(written) => {
                aggregate = Some(self.aggregate(written, operands, formula.span, &mut rule)?)
            }
            _ => {}
        }
        let mut on = |side: Side| {
            let origin = Origin { span: formula.span, rule };
            let mut make = Maker {
                formulas: self.formulas,
                steps: self.steps,
                place,
                origin,
                edges: self.edges,
                side,
            };
            let own: Vec<_> = operands.iter().map(|sides| sides[side]).collect();
            let node = match (&formula.item, operands) {
                (Node::Constant(value), _) => Basic::Constant(*value),
                (Node::Not(_), [φ]) => Basic::Not(φ[side.other()]),
                (Node::And(_), _) => Basic::And(own),
                (Node::Or(_), _) => Basic::Or(own),
                (Node::Implies(..), [φ, ψ]) => {
                    Basic::Or(vec![make.add(Basic::Not(φ[side.other()])), ψ[side]])
                }
                (Node::Iff(..), &[φ, ψ]) => make.iff(φ, ψ),
                (Node::Prefix(operator, bounds, _), _) => {
                    make.prefix(*operator, Range::of(bounds.as_deref(), clock)?, own[0])
                }
                (Node::Infix(operator, bounds, ..), _) => make.infix(
                    *operator,
                    Range::of(bounds.as_deref(), clock)?,
                    semantics.until,
                    (own[0], own[1]),
                ),
                _ if let Some(aggregate) = &aggregate => {
                    make.aggregate(aggregate, semantics.options)
                }
                _ => Basic::Atom(atom.expect("a quantifier does not come here")),
            };
            Result::Ok(make.add(node))
        };
        let possibly = on(Side::Possibly)?;
        let surely = if semantics.open == Open::None { possibly } else { on(Side::Surely)? };
        Ok((rule, Sides { surely, possibly }))
    }
}

fn rule_for(node: &Node, until: Until) -> Rule {
    match node {
        Node::Implies(..) => Rule::Implies,
        Node::Iff(..) => Rule::Iff,
        Node::Prefix(Prefix::Next, ..) => Rule::Next,
        Node::Prefix(Prefix::Previous, ..) => Rule::Previous,
        Node::Prefix(Prefix::Eventually, ..) => Rule::Eventually,
        Node::Prefix(Prefix::Always, ..) => Rule::Always,
        Node::Prefix(Prefix::Once, ..) => Rule::Once,
        Node::Prefix(Prefix::Historically, ..) => Rule::Historically,
        Node::Infix(..) if until == Until::Inclusive => Rule::Inclusive,
        Node::Infix(Infix::WeakUntil, ..) => Rule::WeakUntil,
        _ => Rule::Source,
    }
}
