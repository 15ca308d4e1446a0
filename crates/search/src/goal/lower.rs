//! Rewrites a formula into the goal's operators: connectives, time and quantifiers.

use indexmap::{IndexMap, IndexSet};
use soloist_core::Formula;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::syntax::ast::{self, Infix, Literal, Pattern, Prefix, Quantified, Quantifier};
use soloist_core::time::Interval;

use super::{Id, Node, Reach, Until};
use crate::data::{Amount, Fields, Probe, Selection};
use crate::space::Space;

/// Nested quantifiers multiply the work.
const MOST_STEPS: usize = 200_000;

pub(super) struct Lowering<'a> {
    pub space: &'a Space,
    pub fields: &'a Fields,
    nodes: IndexSet<Node>,
    probes: IndexMap<String, Probe<'a>>,
    bindings: Vec<(&'a str, Literal)>,
    steps: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(space: &'a Space, fields: &'a Fields) -> Self {
        let nodes = IndexSet::from([Node::True, Node::Not(Id::TRUE)]);
        Self { space, fields, nodes, probes: IndexMap::new(), bindings: Vec::new(), steps: 0 }
    }

    pub fn finish(self) -> (IndexSet<Node>, Vec<Probe<'a>>) {
        (self.nodes, self.probes.into_values().collect())
    }

    pub fn formula(&mut self, formula: &'a Formula) -> Result<Id> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(Diagnostic::limit("with each value filled in, the formula is too large")
                .hint("list fewer values, or nest fewer quantifiers"));
        }
        let clock = self.space.clock;
        Ok(match &formula.item {
            ast::Node::Constant(value) => truth(*value),
            ast::Node::Event(selector) => {
                let tally = self.tally(self.selection(selector.patterns()), Amount::One);
                self.add(Node::Event(tally))
            }
            ast::Node::Not(operand) => {
                let operand = self.formula(operand)?;
                self.not(operand)
            }
            ast::Node::And(_) => {
                let operands = self.operands(formula)?;
                self.and(operands)
            }
            ast::Node::Or(_) => {
                let operands = self.operands(formula)?;
                self.or(operands)
            }
            ast::Node::Implies(left, right) => {
                let (left, right) = (self.formula(left)?, self.formula(right)?);
                let otherwise = self.not(left);
                self.or([otherwise, right])
            }
            ast::Node::Iff(left, right) => match (self.formula(left)?, self.formula(right)?) {
                (left, right) if left == right => Id::TRUE,
                (left, right) => self.add(Node::Iff(left, right)),
            },
            ast::Node::Prefix(operator, bounds, operand) => {
                let operand = self.formula(operand)?;
                self.prefix(*operator, clock.interval(bounds.as_deref())?, operand)
            }
            ast::Node::Infix(operator, bounds, left, right) => {
                let operands = [self.formula(left)?, self.formula(right)?];
                self.infix(*operator, clock.interval(bounds.as_deref())?, operands)
            }
            ast::Node::Aggregate(aggregate) => self.aggregate(aggregate)?,
            ast::Node::Quantified(quantified) => self.quantified(quantified)?,
        })
    }

    fn operands(&mut self, formula: &'a Formula) -> Result<Vec<Id>> {
        formula.operands().into_iter().map(|operand| self.formula(operand)).collect()
    }

    pub fn add(&mut self, node: Node) -> Id {
        Id(self.nodes.insert_full(node).0)
    }

    pub fn not(&mut self, operand: Id) -> Id {
        match self.nodes[operand.0] {
            Node::Not(inner) => inner,
            _ => self.add(Node::Not(operand)),
        }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        let mut operands: Vec<_> = operands.into_iter().filter(|&id| id != Id::TRUE).collect();
        operands.sort();
        operands.dedup();
        let is_denied = |&id: &Id| match self.nodes[id.0] {
            Node::Not(inner) => inner == Id::TRUE || operands.binary_search(&inner).is_ok(),
            _ => false,
        };
        match operands[..] {
            _ if operands.iter().any(is_denied) => Id::FALSE,
            [] => Id::TRUE,
            [only] => only,
            _ => self.add(Node::And(operands)),
        }
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        let denied: Vec<_> = operands.into_iter().map(|operand| self.not(operand)).collect();
        let none = self.and(denied);
        self.not(none)
    }

    /// With the values that its variables have here.
    pub fn selection(&self, patterns: impl IntoIterator<Item = &'a Pattern>) -> Selection<'a> {
        let patterns = Vec::from_iter(patterns);
        let is_used = |binding: &&(&str, Literal)| {
            patterns.iter().flat_map(|own| own.variables()).any(|place| place.1 == binding.0)
        };
        let bindings = self.bindings.iter().filter(is_used).cloned().collect();
        Selection { patterns, bindings, id: None }
    }

    pub fn tally(&mut self, selection: Selection<'a>, amount: Amount<'a>) -> usize {
        let probe = Probe { selection, amount };
        self.probes.insert_full(probe.key(), probe).0
    }

    fn prefix(&mut self, operator: Prefix, interval: Interval, operand: Id) -> Id {
        let ahead = matches!(operator, Prefix::Next | Prefix::Eventually | Prefix::Always);
        match operator {
            Prefix::Next | Prefix::Previous => self.strictly(ahead, interval, [Id::FALSE, operand]),
            Prefix::Eventually | Prefix::Once => {
                self.inclusively(ahead, interval, [Id::TRUE, operand])
            }
            Prefix::Always | Prefix::Historically => {
                let fails = self.not(operand);
                let ever_fails = self.inclusively(ahead, interval, [Id::TRUE, fails]);
                self.not(ever_fails)
            }
        }
    }

    fn infix(&mut self, operator: Infix, interval: Interval, operands: [Id; 2]) -> Id {
        let ahead = !matches!(operator, Infix::Since | Infix::Trigger);
        let until = match self.space.semantics.until {
            soloist_core::Until::Strict => Self::strictly,
            soloist_core::Until::Inclusive => Self::inclusively,
        };
        let denied = operands.map(|operand| self.not(operand));
        match operator {
            Infix::Until | Infix::Since => until(self, ahead, interval, operands),
            Infix::Release | Infix::Trigger => {
                let broken = until(self, ahead, interval, denied);
                self.not(broken)
            }
            Infix::WeakUntil => {
                let ever_fails = until(self, ahead, Interval::ALL, [Id::TRUE, denied[0]]);
                let ways = [until(self, ahead, interval, operands), self.not(ever_fails)];
                self.or(ways)
            }
        }
    }

    fn strictly(&mut self, looks_ahead: bool, interval: Interval, [left, right]: [Id; 2]) -> Id {
        let nearest = i128::from(interval.min.0).max(1);
        let farthest = interval.max.map(|max| max.0.into());
        if right == Id::FALSE || farthest == Some(0) {
            return Id::FALSE;
        }
        self.add(Node::Until(Until {
            reach: Reach { looks_ahead, nearest, farthest },
            left,
            right,
        }))
    }

    fn inclusively(&mut self, looks_ahead: bool, interval: Interval, [left, right]: [Id; 2]) -> Id {
        let later = self.strictly(looks_ahead, interval, [left, right]);
        let now = if interval.min.0 == 0 { right } else { Id::FALSE };
        let from_now = self.and([left, later]);
        self.or([now, from_now])
    }

    /// `forall x: φ` is `!exists x: !φ`.
    fn quantified(&mut self, quantified: &'a Quantified) -> Result<Id> {
        let is_universal = quantified.quantifier == Quantifier::ForAll;
        let unlisted = || self.fields.keys.iter().map(Literal::text).collect();
        let mut witnesses = Vec::new();
        for value in quantified.domain.clone().unwrap_or_else(unlisted) {
            let is_in_range = match quantified.domain {
                Some(_) => Id::TRUE,
                None => self.takes(quantified, &value),
            };
            self.bindings.push((&quantified.variable.item, value));
            let body = self.formula(&quantified.body)?;
            self.bindings.pop();
            let witnessed = if is_universal { self.not(body) } else { body };
            witnesses.push(self.and([is_in_range, witnessed]));
        }
        let some = self.or(witnesses);
        Ok(if is_universal { self.not(some) } else { some })
    }

    /// Whether an event of the variable has this value anywhere, whatever other variables are.
    fn takes(&mut self, quantified: &'a Quantified, value: &Literal) -> Id {
        let variable = quantified.variable.item.as_str();
        let patterns = quantified.body.patterns().map(|(pattern, _)| pattern);
        let patterns = patterns.filter(|own| own.variables().any(|place| place.1 == variable));
        let bindings = vec![(variable, value.clone())];
        let selection = Selection { patterns: patterns.collect(), bindings, id: None };
        let tally = self.tally(selection, Amount::One);
        let occurs = self.add(Node::Event(tally));
        let ever = self.inclusively(true, Interval::ALL, [Id::TRUE, occurs]);
        self.add(Node::AtStart(ever))
    }
}

pub(super) fn truth(value: bool) -> Id {
    if value { Id::TRUE } else { Id::FALSE }
}
