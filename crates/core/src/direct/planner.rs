//! Makes the plan of a formula for one trace.

use std::collections::BTreeSet;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::heading::Direction;
use super::plan::{
    Aggregate, Between, Binder, Connective, Counted, Event, Node, NodeId, Operation, PairPlan,
    Pairing, Plan, Search, Variable, VariableId,
};
use crate::diagnostic::Result;
use crate::problem::{Matcher, Problem, pairing_field};
use crate::syntax::ast::{self, Argument, Formula, Infix, Pattern, Prefix, Quantifier};
use crate::time::{Interval, Ticks};
use crate::trace::Trace;

pub(super) fn plan(problem: &Problem) -> Result<Plan> {
    let size = problem.formula().subformulas().count();
    let unplanned = Node { operation: Operation::Constant(false), free: Vec::new(), source: 0 };
    let mut planner = Planner {
        trace: problem.trace(),
        nodes: vec![unplanned; size],
        variables: Vec::new(),
        matchers: IndexSet::default(),
        next: 0,
        scope: Vec::new(),
    };
    planner.plan(problem.formula(), true)?;
    let Planner { nodes, variables, matchers, .. } = planner;
    Ok(Plan { nodes, variables, matchers: matchers.into_iter().collect() })
}

struct Planner<'a> {
    trace: &'a Trace,
    nodes: Vec<Node>,
    variables: Vec<Variable>,
    matchers: IndexSet<Matcher, RandomState>,
    next: NodeId,
    /// The variables in scope, outermost first.
    scope: Vec<VariableId>,
}

impl Planner<'_> {
    /// A formula is *on top* if only conjunctions and `forall` lie above it.
    fn plan(&mut self, formula: &Formula, is_on_top: bool) -> Result<NodeId> {
        let id = self.next;
        self.next += 1;
        let mut operands_are_on_top = is_on_top && matches!(formula.item, ast::Node::And(_));
        if let ast::Node::Quantified(quantified) = &formula.item {
            self.enter(quantified);
            operands_are_on_top = is_on_top && quantified.quantifier == Quantifier::ForAll;
        }
        let mut operands = Vec::new();
        for operand in formula.operands() {
            operands.push(self.plan(operand, operands_are_on_top)?);
        }
        let operation = self.operation(formula, id, operands, is_on_top)?;
        self.nodes[id] = self.node(operation, id);
        Ok(id)
    }

    fn operation(
        &mut self,
        formula: &Formula,
        id: NodeId,
        operands: Vec<NodeId>,
        is_on_top: bool,
    ) -> Result<Operation> {
        let clock = self.trace.clock();
        Ok(match &formula.item {
            ast::Node::Constant(value) => Operation::Constant(*value),
            ast::Node::Event(pattern) => self.event(pattern, id),
            ast::Node::Not(_) => Operation::Not(operands[0]),
            ast::Node::And(_) => Operation::Connective(Connective::And, operands),
            ast::Node::Or(_) => Operation::Connective(Connective::Or, operands),
            ast::Node::Implies(..) => Operation::Connective(Connective::Implies, operands),
            ast::Node::Iff(..) => Operation::Connective(Connective::Iff, operands),
            ast::Node::Prefix(operator, bounds, _) => {
                let interval = clock.interval(bounds.as_deref())?;
                Operation::Search(prefix(*operator, interval, operands[0]))
            }
            ast::Node::Infix(operator, bounds, ..) => {
                let interval = clock.interval(bounds.as_deref())?;
                Operation::Search(self.infix(*operator, interval, id, operands))
            }
            ast::Node::Aggregate(aggregate) => {
                Operation::Aggregate(self.aggregate(aggregate, id, &operands)?)
            }
            ast::Node::Quantified(quantified) => {
                self.quantifier(quantified.quantifier, id, operands[0], is_on_top)
            }
        })
    }

    fn node(&self, operation: Operation, source: NodeId) -> Node {
        let mut free = BTreeSet::new();
        for operand in operation.operands() {
            free.extend(&self.nodes[operand].free);
        }
        match &operation {
            Operation::Event(event) => free.extend(&event.variables),
            Operation::Quantifier(binder) => free.retain(|&variable| variable != binder.variable),
            _ => {}
        }
        Node { operation, free: free.into_iter().collect(), source }
    }

    fn add(&mut self, operation: Operation, source: NodeId) -> NodeId {
        self.nodes.push(self.node(operation, source));
        self.nodes.len() - 1
    }

    /// `id` is the node that the event will be.
    fn event(&mut self, pattern: &Pattern, id: NodeId) -> Operation {
        let (mut pattern, mut variables) = (pattern.clone(), Vec::new());
        for (_, argument) in &mut pattern.arguments {
            let Argument::Variable(name) = argument else { continue };
            match self.scope.iter().find(|&&variable| self.variables[variable].name == *name) {
                Some(&variable) => {
                    self.variables[variable].events.push(id);
                    variables.push(variable);
                }
                // Only a part cut out of a formula has a variable that nothing binds.
                None => *argument = Argument::Skipped,
            }
        }
        let (matcher, _) = self.matchers.insert_full(Matcher::new(self.trace, &pattern));
        Operation::Event(Event { matcher, variables })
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

    fn aggregate(
        &mut self,
        aggregate: &ast::Aggregate,
        id: NodeId,
        operands: &[NodeId],
    ) -> Result<Aggregate> {
        self.trace.clock().in_ticks(aggregate)?.convert(
            self,
            |_, counted| match counted.item {
                ast::Node::Event(_) => Ok(Counted::Occurrences(operands[0])),
                _ => Ok(Counted::Instants(operands[0])),
            },
            |this, pairs| Ok(pairs.iter().map(|pair| this.pair(pair, id)).collect()),
        )
    }

    fn pair(&mut self, pair: &ast::Pair, source: NodeId) -> PairPlan {
        let [start, end] = [&pair.start, &pair.end].map(|pattern| {
            let event = self.event(&pattern.item, self.nodes.len());
            self.add(event, source)
        });
        let pairing = match pairing_field(pair, self.trace) {
            Some(field) => Pairing::ById(self.trace.field(field)),
            None => Pairing::InOrder,
        };
        PairPlan { start, end, pairing }
    }

    fn enter(&mut self, quantified: &ast::Quantified) {
        self.variables.push(Variable {
            name: quantified.variable.item.clone(),
            depth: self.scope.len(),
            listed: quantified.domain.clone(),
            events: Vec::new(),
        });
        self.scope.push(self.variables.len() - 1);
    }

    fn quantifier(
        &mut self,
        quantifier: Quantifier,
        id: NodeId,
        body: NodeId,
        is_on_top: bool,
    ) -> Operation {
        let variable = self.scope.pop().expect("the quantifier's own scope");
        let binder = Binder { universal: quantifier == Quantifier::ForAll, variable, body };
        match self.nodes[body].operation {
            // ∀x: G φ ≡ G ∀x: φ, which has violations at instants, each with its values.
            Operation::Search(search) if is_on_top && binder.universal && search.is_invariant() => {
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
