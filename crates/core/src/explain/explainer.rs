//! Builds the tree of reasons; explains events, connectives and quantifiers.

use super::reason::{Evidence, Reason};
use crate::diagnostic;
use crate::direct::plan::{Binder, Connective, Operation};
use crate::direct::{Evaluation, Evaluator, Member, NodeId, Result};
use crate::syntax::ast::Node;
use crate::syntax::{Formula, quote};
use crate::time::Time;
use crate::trace::Trace;
use crate::wording::counted;

/// Once a tree has this many reasons, each further one gets only its first reason in turn.
const BUSHY_REASONS: usize = 40;
/// How many operands, instants or values stand for all of them.
pub(super) const EXAMPLES: usize = 3;
const NAMED_VALUES: usize = 10;
const MAX_FORMULA_CHARACTERS: usize = 100;

pub(super) struct Explainer<'e, 'a> {
    pub evaluator: &'e mut Evaluator<'a>,
    pub trace: &'a Trace,
    pub subformulas: Vec<&'a Formula>,
    /// Whether the verdict at the top is a failure.
    pub failed: bool,
    pub values: Vec<String>,
    pub reasons: usize,
}

impl Evaluation {
    /// Why a subformula has its verdict at a time. `values` are as for [`Self::holds_at`].
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn explain(
        &mut self,
        node: NodeId,
        time: Time,
        values: &[String],
    ) -> diagnostic::Result<Reason> {
        self.ask(values, |evaluator| Explainer::tree(evaluator, node, time, values))
    }
}

pub(super) fn verb(holds: bool) -> &'static str {
    if holds { "holds" } else { "fails" }
}

impl<'e, 'a> Explainer<'e, 'a> {
    /// `values` name those that the evaluator has bound.
    pub fn tree(
        evaluator: &'e mut Evaluator<'a>,
        node: NodeId,
        time: Time,
        values: &[String],
    ) -> Result<Reason> {
        let mut explainer = Self {
            trace: evaluator.trace(),
            subformulas: evaluator.problem().formula().subformulas().collect(),
            failed: !evaluator.verdict_at(node, time)?,
            values: values.to_vec(),
            reasons: 0,
            evaluator,
        };
        match explainer.evaluator.decision_at(node, time)? {
            Some(_) => explainer.explain(node, time),
            None => explainer.undecided(node, time),
        }
    }

    pub fn operation(&self, node: NodeId) -> &'a Operation {
        self.evaluator.plan().operation(node)
    }

    fn explain(&mut self, node: NodeId, time: Time) -> Result<Reason> {
        self.reasons += 1;
        // Boxed, to keep the frames of this recursion small.
        let mut reason = Box::new(self.bare(node, time)?);
        let plain = self.evaluator.plan().plain(node);
        match self.operation(plain) {
            Operation::Constant(_) | Operation::Before(_) | Operation::Edged { .. } => {
                reason.evidence = Evidence::Fact
            }
            Operation::Event(_) => self.event(node, &mut reason)?,
            Operation::Not(operand) => self.add_reason(&mut reason, *operand, time)?,
            Operation::Connective(connective, operands) => {
                self.connective(*connective, operands, &mut reason)?
            }
            Operation::Search(search) => self.search(*search, &mut reason)?,
            Operation::Aggregate(..) => self.aggregate(plain, &mut reason)?,
            Operation::Quantifier(binder) => self.quantifier(node, binder, &mut reason)?,
        }
        Ok(*reason)
    }

    pub fn bare(&mut self, node: NodeId, time: Time) -> Result<Reason> {
        let source = self.evaluator.plan().nodes[node].source;
        let holds = self.evaluator.verdict_at(node, time)?;
        Ok(Reason {
            node: source,
            span: self.subformulas[source].span,
            time,
            holds,
            undecided: false,
            values: self.values.clone(),
            sentence: format!(
                "{} {} at {}",
                self.text(node),
                verb(holds),
                self.trace.show_time(time)
            ),
            line: None,
            file: None,
            evidence: Evidence::Operands,
            cause: None,
            because: Vec::new(),
            lateness: None,
        })
    }

    pub fn add_reason(&mut self, reason: &mut Reason, node: NodeId, time: Time) -> Result<()> {
        if reason.because.is_empty() || self.reasons < BUSHY_REASONS {
            let is_decided = self.evaluator.decision_at(node, time)?.is_some();
            reason.because.push(if is_decided {
                self.explain(node, time)
            } else {
                self.undecided(node, time)
            }?);
        }
        Ok(())
    }

    /// A node as the user would write it, cut if it is long.
    pub fn text(&self, node: NodeId) -> String {
        let plan = self.evaluator.plan();
        let text = match plan.operation(node) {
            _ if let Some(formula) = self.written(node) => formula.to_string(),
            Operation::Quantifier(binder) => {
                format!(
                    "forall {}: {}",
                    plan.variables[binder.variable].name,
                    self.text(binder.body)
                )
            }
            Operation::Connective(Connective::Implies, operands) => {
                format!("{} -> {}", self.grouped_text(operands[0]), self.grouped_text(operands[1]))
            }
            Operation::Connective(_, operands) => operands
                .iter()
                .map(|&operand| self.grouped_text(operand))
                .collect::<Vec<_>>()
                .join(" | "),
            _ => self.subformulas[plan.nodes[node].source].to_string(),
        };
        match text.char_indices().nth(MAX_FORMULA_CHARACTERS) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    /// `None` for a node that the plan added, unless it is the twin of a subformula.
    pub fn written(&self, node: NodeId) -> Option<&'a Formula> {
        let twin = self.evaluator.plan().nodes[node].twin;
        self.subformulas.get(node.min(twin)).copied()
    }

    pub fn grouped_text(&self, node: NodeId) -> String {
        let tight = self.written(node).is_some_and(|formula| {
            formula.is_tight() && !matches!(formula.item, Node::Aggregate(_))
        });
        if tight { self.text(node) } else { format!("({})", self.text(node)) }
    }

    fn event(&mut self, node: NodeId, reason: &mut Reason) -> Result<()> {
        let (event, time) = (self.text(node), self.trace.show_time(reason.time));
        let position = self.trace.position_of(reason.time);
        reason.evidence = Evidence::Fact;
        self.cite(node, reason.time, reason)?;
        reason.sentence = match (reason.holds, position) {
            (true, _) => format!("{event} occurs at {time}"),
            (false, Some(_)) => format!("{event} does not occur at {time}"),
            (false, None) => format!("{event} does not occur at {time}, which is no event instant"),
        };
        Ok(())
    }

    /// Gives the reason the log's file and line for an event at a time.
    pub fn cite(&mut self, event: NodeId, time: Time, reason: &mut Reason) -> Result<()> {
        if let Some(position) = self.trace.position_of(time)
            && let Some(occurrence) = self.evaluator.last_match(event, position)?
        {
            reason.line = Some(self.trace.line(occurrence));
            reason.file = self.trace.file(occurrence).map(str::to_owned);
        }
        Ok(())
    }

    /// The operands that settle it, or all of them if none does so alone.
    fn connective(
        &mut self,
        connective: Connective,
        operands: &[NodeId],
        reason: &mut Reason,
    ) -> Result<()> {
        // One is enough for a formula that holds, but a failure should show each thing that is wrong.
        let enough = if reason.holds { 1 } else { EXAMPLES };
        let mut settling = Vec::new();
        for (index, &operand) in operands.iter().enumerate() {
            let verdict = self.evaluator.verdict_at(operand, reason.time)?;
            settling.extend(connective.settled_by(index, verdict).map(|_| operand));
            if settling.len() == enough {
                break;
            }
        }
        let shown = if settling.is_empty() { operands } else { &settling };
        shown.iter().try_for_each(|&operand| self.add_reason(reason, operand, reason.time))
    }

    fn quantifier(&mut self, node: NodeId, binder: &Binder, reason: &mut Reason) -> Result<()> {
        let deciding = self.evaluator.deciding_members(node, binder, reason.time)?;
        let variable = &self.evaluator.plan().variables[binder.variable].name;
        let time = self.trace.show_time(reason.time);
        let claim = format!("at {time}, {} {}", self.grouped_text(binder.body), verb(reason.holds));
        reason.evidence = Evidence::Values { variable: variable.clone(), deciding: deciding.len() };
        reason.sentence = match self.evaluator.domain_size(binder)? {
            0 => format!("the trace has no value for {variable}"),
            size if deciding.is_empty() => {
                format!("{claim} for each {variable}, of {}", counted(size, "value"))
            }
            _ => format!("{claim} for {variable} = {}", self.named(binder, &deciding)?),
        };
        deciding.iter().take(EXAMPLES).try_for_each(|&member| self.instance(binder, member, reason))
    }

    fn value_text(&self, binder: &Binder, member: Member) -> Result<&'a str> {
        Ok(self.evaluator.value_of(binder, member)?.text(self.trace))
    }

    /// `"a", "b" and 5 more`
    pub fn named(&self, binder: &Binder, members: &[Member]) -> Result<String> {
        let quoted = |&member: &Member| self.value_text(binder, member).map(quote);
        let texts = members.iter().take(NAMED_VALUES).map(quoted).collect::<Result<Vec<_>>>()?;
        Ok(match members.len() - texts.len() {
            0 => texts.join(", "),
            more => format!("{} and {more} more", texts.join(", ")),
        })
    }

    /// Adds the reason for a quantifier's body with one value.
    pub fn instance(&mut self, binder: &Binder, member: Member, reason: &mut Reason) -> Result<()> {
        let variable = &self.evaluator.plan().variables[binder.variable];
        let text = self.value_text(binder, member)?;
        self.evaluator.bind_member(binder, member)?;
        let outer = self.values.clone();
        self.values.resize(variable.depth, String::new());
        self.values.push(text.to_owned());
        let known = reason.because.len();
        self.add_reason(reason, binder.body, reason.time)?;
        self.values = outer;
        if let Some(instance) = reason.because.get_mut(known) {
            let value = match member {
                Member::FRESH => format!("a new {}", variable.name),
                _ => format!("{} = {}", variable.name, quote(text)),
            };
            instance.sentence.insert_str(0, &format!("for {value}: "));
            // A brief outline must keep the line that says which value follows.
            if instance.evidence == Evidence::Operands {
                instance.evidence = Evidence::Fact;
            }
        }
        Ok(())
    }
}
