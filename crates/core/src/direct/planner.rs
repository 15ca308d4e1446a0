//! Makes the plan of a formula for one trace.

use std::collections::BTreeSet;

use super::column::Direction;
use super::plan::{
    Aggregate, Between, Binder, Connective, Node, NodeId, Operation, PairPlan, Pairing, Search,
    Subject,
};
use crate::diagnostic::Result;
use crate::problem::{Matcher, Problem, pairing_field};
use crate::syntax::ast::{self, Formula, Infix, Measure, Pattern, Prefix, Quantifier};
use crate::time::{Interval, Ticks};
use crate::trace::Trace;

pub(super) fn plan(problem: &Problem) -> Result<Vec<Node>> {
    let size = problem.formula().subformulas().count();
    let unplanned = Node { operation: Operation::Constant(false), free: Vec::new(), source: 0 };
    let mut planner = Planner {
        trace: problem.trace(),
        nodes: vec![unplanned; size],
        next: 0,
        scope: Vec::new(),
    };
    planner.plan(problem.formula())?;
    Ok(planner.nodes)
}

struct Planner<'a> {
    trace: &'a Trace,
    nodes: Vec<Node>,
    next: NodeId,
    /// Each variable in scope, and the events seen so far that have it.
    scope: Vec<(&'a str, Vec<NodeId>)>,
}

impl<'a> Planner<'a> {
    fn plan(&mut self, formula: &'a Formula) -> Result<NodeId> {
        let id = self.next;
        self.next += 1;
        if let ast::Node::Quantified(quantified) = &formula.item {
            self.scope.push((&quantified.variable.item, Vec::new()));
        }
        let mut operands = Vec::new();
        for operand in formula.operands() {
            operands.push(self.plan(operand)?);
        }
        self.nodes[id] = self.node(formula, id, operands)?;
        Ok(id)
    }

    fn node(&mut self, formula: &Formula, id: NodeId, operands: Vec<NodeId>) -> Result<Node> {
        let clock = self.trace.clock();
        let operation = match &formula.item {
            ast::Node::Constant(value) => Operation::Constant(*value),
            ast::Node::Event(pattern) => return Ok(self.event(pattern, id, id)),
            ast::Node::Not(_) => Operation::Not(operands[0]),
            ast::Node::And(_) => Operation::Connective(Connective::And, operands),
            ast::Node::Or(_) => Operation::Connective(Connective::Or, operands),
            ast::Node::Implies(..) => Operation::Connective(Connective::Implies, operands),
            ast::Node::Iff(..) => Operation::Connective(Connective::Iff, operands),
            ast::Node::Prefix(operator, bounds, _) => Operation::Search(prefix(
                *operator,
                clock.interval(bounds.as_deref())?,
                operands[0],
            )),
            ast::Node::Infix(operator, bounds, ..) => Operation::Search(self.infix(
                *operator,
                clock.interval(bounds.as_deref())?,
                id,
                operands,
            )),
            ast::Node::Aggregate(aggregate) => Operation::Aggregate(Aggregate {
                kind: aggregate.measure.kind(),
                subject: self.subject(&aggregate.measure, id, &operands),
                lengths: clock.lengths(aggregate)?,
                relation: aggregate.relation,
            }),
            ast::Node::Quantified(quantified) => self.quantifier(quantified, id, operands[0]),
        };
        Ok(self.with_free_variables(operation, id))
    }

    fn with_free_variables(&self, operation: Operation, source: NodeId) -> Node {
        let operands = match &operation {
            Operation::Constant(_) | Operation::Event(_) => Vec::new(),
            Operation::Not(operand) | Operation::Quantifier(Binder { body: operand, .. }) => {
                vec![*operand]
            }
            Operation::Connective(_, operands) => operands.clone(),
            Operation::Search(Search { between: Between::Formula(between), target, .. }) => {
                vec![*between, *target]
            }
            Operation::Search(search) => vec![search.target],
            Operation::Aggregate(aggregate) => match &aggregate.subject {
                Subject::Occurrences(counted) | Subject::Instants(counted) => vec![*counted],
                Subject::Pairs(pairs) => {
                    pairs.iter().flat_map(|pair| [pair.start, pair.end]).collect()
                }
            },
        };
        let mut free: BTreeSet<_> =
            operands.iter().flat_map(|&operand| self.nodes[operand].free.iter().copied()).collect();
        if let Operation::Quantifier(binder) = &operation {
            free.remove(&binder.depth);
        }
        Node { operation, free: free.into_iter().collect(), source }
    }

    fn add(&mut self, operation: Operation, source: NodeId) -> NodeId {
        self.nodes.push(self.with_free_variables(operation, source));
        self.nodes.len() - 1
    }

    fn event(&mut self, pattern: &Pattern, id: NodeId, source: NodeId) -> Node {
        let (mut free, mut variables) = (Vec::new(), Vec::new());
        for (depth, (variable, events)) in self.scope.iter_mut().enumerate() {
            if pattern.variables().any(|used| used == *variable) {
                events.push(id);
                free.push(depth);
                variables.push(*variable);
            }
        }
        Node {
            operation: Operation::Event(Matcher::new(self.trace, pattern, &variables)),
            free,
            source,
        }
    }

    fn infix(
        &mut self,
        operator: Infix,
        interval: Interval,
        id: NodeId,
        operands: Vec<NodeId>,
    ) -> Search {
        let (mut between, mut target) = (operands[0], operands[1]);
        if operator == Infix::WeakUntil {
            // φ W ψ ≡ ψ R (φ ∨ ψ)
            (between, target) =
                (target, self.add(Operation::Connective(Connective::Or, operands), id));
        }
        Search {
            direction: if matches!(operator, Infix::Since | Infix::Trigger) {
                Direction::Earlier
            } else {
                Direction::Later
            },
            interval,
            present: false,
            between: Between::Formula(between),
            target,
            wanted: matches!(operator, Infix::Until | Infix::Since),
        }
    }

    fn subject(&mut self, measure: &Measure, id: NodeId, operands: &[NodeId]) -> Subject {
        let Measure::Distance(pairs) = measure else {
            let is_event = matches!(self.nodes[operands[0]].operation, Operation::Event(_));
            return if is_event {
                Subject::Occurrences(operands[0])
            } else {
                Subject::Instants(operands[0])
            };
        };
        let trace = self.trace;
        let plan = |pair: &ast::Pair| {
            let [start, end] = [&pair.start, &pair.end].map(|pattern| {
                let node = self.event(&pattern.item, self.nodes.len(), id);
                self.nodes.push(node);
                self.nodes.len() - 1
            });
            let pairing = pairing_field(pair, trace)
                .map_or(Pairing::InOrder, |field| Pairing::ById(trace.field(field)));
            PairPlan { start, end, pairing }
        };
        Subject::Pairs(pairs.iter().map(plan).collect())
    }

    fn quantifier(&mut self, quantified: &ast::Quantified, id: NodeId, body: NodeId) -> Operation {
        let (variable, events) = self.scope.pop().expect("the quantifier's own scope");
        let universal = quantified.quantifier == Quantifier::ForAll;
        let (variable, depth, listed) =
            (variable.to_owned(), self.scope.len(), quantified.domain.clone());
        let binder = Binder { universal, variable, depth, listed, events, body };
        match self.nodes[body].operation {
            // ∀x: G φ ≡ G ∀x: φ, which has violations at instants, each with its values.
            Operation::Search(search) if universal && search.is_invariant() => {
                let target =
                    self.add(Operation::Quantifier(Binder { body: search.target, ..binder }), id);
                Operation::Search(Search { target, ..search })
            }
            _ => Operation::Quantifier(binder),
        }
    }
}

fn prefix(operator: Prefix, interval: Interval, target: NodeId) -> Search {
    let neighbour = matches!(operator, Prefix::Next | Prefix::Previous);
    let later = matches!(operator, Prefix::Next | Prefix::Eventually | Prefix::Always);
    Search {
        direction: if later { Direction::Later } else { Direction::Earlier },
        interval,
        present: !neighbour && interval.contains(Ticks(0)),
        between: if neighbour { Between::Nothing } else { Between::Anything },
        target,
        wanted: !matches!(operator, Prefix::Always | Prefix::Historically),
    }
}
