//! Builds the tree of reasons; explains events, connectives and quantifiers.

use std::sync::Arc;

use super::{Evidence, Reason, counted};
use crate::diagnostic::Result;
use crate::direct::plan::{Binder, Connective, Operation};
use crate::direct::{Evaluation, NodeId};
use crate::syntax::ast::Node;
use crate::syntax::{Formula, quote};
use crate::time::Time;
use crate::trace::Trace;

/// Once a tree has this many reasons, each further one gets only its first reason in turn.
const BUSHY_REASONS: usize = 40;
/// How many operands, instants or values stand for all of them.
pub(super) const EXAMPLES: usize = 3;
const NAMED_VALUES: usize = 10;
const MAX_FORMULA_CHARACTERS: usize = 100;

pub(super) struct Explainer<'a> {
    pub evaluation: &'a mut Evaluation,
    pub trace: Arc<Trace>,
    pub subformulas: Vec<&'a Formula>,
    /// Whether the verdict at the top is a failure.
    pub failed: bool,
    values: Vec<String>,
    reasons: usize,
}

impl Evaluation {
    /// Why a subformula has its verdict at a time. `values` are as for [`Self::holds_at`].
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn explain(&mut self, node: NodeId, time: Time, values: &[String]) -> Result<Reason> {
        let formula = Arc::clone(self.problem().formula());
        self.with_values(values, |evaluation| {
            let (trace, failed) = (evaluation.trace(), !evaluation.verdict_at(node, time));
            let subformulas = formula.subformulas().collect();
            Explainer {
                evaluation,
                trace,
                subformulas,
                failed,
                values: values.to_vec(),
                reasons: 0,
            }
            .explain(node, time)
        })
    }
}

pub(super) fn verb(holds: bool) -> &'static str {
    if holds { "holds" } else { "fails" }
}

impl Explainer<'_> {
    pub fn explain(&mut self, node: NodeId, time: Time) -> Reason {
        self.reasons += 1;
        let nodes = self.evaluation.nodes();
        let mut reason = Box::new(self.bare(node, time));
        match &nodes[node].operation {
            Operation::Constant(_) => reason.evidence = Evidence::Fact,
            Operation::Event(_) => self.event(node, &mut reason),
            Operation::Not(operand) => self.add_reason(&mut reason, *operand, time),
            Operation::Connective(connective, operands) => {
                self.connective(*connective, operands, &mut reason)
            }
            Operation::Search(search) => self.search(node, *search, &mut reason),
            Operation::Aggregate(aggregate) => self.aggregate(node, aggregate, &mut reason),
            Operation::Quantifier(binder) => self.quantifier(node, binder, &mut reason),
        }
        *reason
    }

    fn bare(&mut self, node: NodeId, time: Time) -> Reason {
        let (source, holds) =
            (self.evaluation.nodes()[node].source, self.evaluation.verdict_at(node, time));
        Reason {
            node: source,
            span: self.subformulas[source].span,
            time,
            holds,
            values: self.values.clone(),
            sentence: format!(
                "{} {} at {}",
                self.text(node),
                verb(holds),
                self.trace.show_time(time)
            ),
            line: None,
            evidence: Evidence::Operands,
            cause: None,
            because: Vec::new(),
        }
    }

    pub fn add_reason(&mut self, reason: &mut Reason, node: NodeId, time: Time) {
        if reason.because.is_empty() || self.reasons < BUSHY_REASONS {
            reason.because.push(self.explain(node, time));
        }
    }

    /// A node as the user would write it, cut if it is long.
    pub fn text(&self, node: NodeId) -> String {
        let nodes = self.evaluation.nodes();
        let text = match &nodes[node].operation {
            _ if node < self.subformulas.len() => self.subformulas[node].to_string(),
            Operation::Quantifier(binder) => {
                format!("forall {}: {}", binder.variable, self.text(binder.body))
            }
            Operation::Connective(_, operands) => operands
                .iter()
                .map(|&operand| self.grouped_text(operand))
                .collect::<Vec<_>>()
                .join(" | "),
            _ => self.subformulas[nodes[node].source].to_string(),
        };
        match text.char_indices().nth(MAX_FORMULA_CHARACTERS) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    pub fn grouped_text(&self, node: NodeId) -> String {
        let tight = self.subformulas.get(node).is_some_and(|formula| {
            formula.is_tight() && !matches!(formula.item, Node::Aggregate(_))
        });
        if tight { self.text(node) } else { format!("({})", self.text(node)) }
    }

    fn event(&self, node: NodeId, reason: &mut Reason) {
        let (event, time) = (self.text(node), self.trace.show_time(reason.time));
        let position = self.trace.position_of(reason.time);
        reason.evidence = Evidence::Fact;
        reason.line = position.and_then(|position| self.evaluation.line_of(node, position));
        reason.sentence = match (reason.holds, position) {
            (true, _) => format!("{event} occurs at {time}"),
            (false, Some(_)) => format!("{event} does not occur at {time}"),
            (false, None) => format!("{event} does not occur at {time}, which is no event instant"),
        };
    }

    /// The operands that settle it, or all of them if none does so alone.
    fn connective(&mut self, connective: Connective, operands: &[NodeId], reason: &mut Reason) {
        let time = reason.time;
        let settles = |&(index, &operand): &(usize, &NodeId)| {
            connective.settled_by(index, self.evaluation.verdict_at(operand, time)).is_some()
        };
        // One is enough for a formula that holds, but a failure should show each thing that is wrong.
        let enough = if reason.holds { 1 } else { EXAMPLES };
        let settling: Vec<_> = operands
            .iter()
            .enumerate()
            .filter(settles)
            .map(|(_, &operand)| operand)
            .take(enough)
            .collect();
        for &operand in if settling.is_empty() { operands } else { &settling } {
            self.add_reason(reason, operand, time);
        }
    }

    fn quantifier(&mut self, node: NodeId, binder: &Binder, reason: &mut Reason) {
        let deciding = self.evaluation.deciding_values(node, binder, reason.time);
        let (variable, time, body) =
            (&binder.variable, self.trace.show_time(reason.time), self.grouped_text(binder.body));
        reason.evidence = Evidence::Values { variable: variable.clone(), deciding: deciding.len() };
        if deciding.is_empty() {
            reason.sentence = match self.evaluation.domain_size(node, binder) {
                0 => format!("the trace has no value for {variable}"),
                size => format!(
                    "at {time}, {body} {} for each {variable}, of {}",
                    verb(reason.holds),
                    counted(size, "value")
                ),
            };
            return;
        }
        let texts: Vec<_> = deciding
            .iter()
            .take(NAMED_VALUES)
            .map(|&value| self.evaluation.value_text(node, binder, value))
            .collect();
        let mut named = texts.iter().map(|text| quote(text)).collect::<Vec<_>>().join(", ");
        if deciding.len() > texts.len() {
            named += &format!(" and {} more", deciding.len() - texts.len());
        }
        reason.sentence =
            format!("at {time}, {body} {} for {variable} = {named}", verb(reason.holds));
        let outer = self.values.clone();
        for (&value, text) in deciding.iter().zip(texts).take(EXAMPLES) {
            self.evaluation.bind_value(node, binder, value);
            let prefix = format!("for {variable} = {}: ", quote(&text));
            self.values.resize(binder.depth, String::new());
            self.values.push(text);
            let known = reason.because.len();
            self.add_reason(reason, binder.body, reason.time);
            if let Some(instance) = reason.because.get_mut(known) {
                instance.sentence.insert_str(0, &prefix);
                // A brief outline must keep the line that says which value follows.
                if instance.evidence == Evidence::Operands {
                    instance.evidence = Evidence::Fact;
                }
            }
        }
        self.values = outer;
    }
}
