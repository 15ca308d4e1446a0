//! Makes the plan of a formula for one trace.

mod aggregates;
mod searches;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::plan::{
    Binder, Connective, Event, Node, NodeId, Operation, Plan, Search, Variable, VariableId,
};
use crate::diagnostic::Result;
use crate::problem::{Matcher, Problem, Side, Sides};
use crate::syntax::ast::{self, Argument, Formula, Pattern, Quantifier, Selector};

pub(super) fn plan(problem: &Problem) -> Result<Plan> {
    let size = problem.formula().subformulas().count();
    let unplanned =
        Node { operation: Operation::Constant(false), free: Vec::new(), source: 0, twin: 0 };
    let mut planner = Planner {
        problem,
        nodes: vec![unplanned; size],
        variables: Vec::new(),
        matchers: IndexSet::default(),
        next: 0,
        source: 0,
        scope: Vec::new(),
    };
    planner.plan(problem.formula(), true)?;
    let Planner { nodes, variables, matchers, .. } = planner;
    Ok(Plan { nodes, variables, matchers: matchers.into_iter().collect() })
}

struct Planner<'a> {
    problem: &'a Problem,
    nodes: Vec<Node>,
    variables: Vec<Variable>,
    matchers: IndexSet<Matcher, RandomState>,
    next: NodeId,
    /// The subformula that new nodes are added for.
    source: NodeId,
    /// The variables in scope, outermost first.
    scope: Vec<VariableId>,
}

impl Planner<'_> {
    /// A formula is *on top* if only conjunctions and `forall` lie above it.
    fn plan(&mut self, formula: &Formula, is_on_top: bool) -> Result<Sides<NodeId>> {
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
        self.place(id, formula, &operands, is_on_top)
    }

    /// Makes the subformula's own node, and its twin if it can be undecided.
    fn place(
        &mut self,
        id: NodeId,
        formula: &Formula,
        operands: &[Sides<NodeId>],
        is_on_top: bool,
    ) -> Result<Sides<NodeId>> {
        self.source = id;
        let side = self.problem.side();
        let mut own = self.operation(formula, operands, side)?;
        let mut twin = id;
        if self.problem.is_open()
            && (formula.looks_beyond_now() || !operands.iter().all(|sides| sides.agree()))
        {
            let other = self.operation(formula, operands, side.other())?;
            twin = self.add(other);
            self.nodes[twin].twin = id;
        }
        if let Operation::Quantifier(binder) = own {
            self.scope.pop();
            own = self
                .moved_inwards(binder)
                .filter(|_| is_on_top)
                .map_or(own, |search| self.moved(binder, search));
        }
        self.nodes[id] = Node { twin, ..self.node(own) };
        Ok(Sides::new(side, id, twin))
    }

    fn operation(
        &mut self,
        formula: &Formula,
        operands: &[Sides<NodeId>],
        side: Side,
    ) -> Result<Operation> {
        let own: Vec<_> = operands.iter().map(|sides| sides[side]).collect();
        Ok(match &formula.item {
            ast::Node::Constant(value) => Operation::Constant(*value),
            ast::Node::Event(selector) => self.selector(selector),
            ast::Node::Not(_) => Operation::Not(operands[0][side.other()]),
            ast::Node::And(_) => Operation::Connective(Connective::And, own),
            ast::Node::Or(_) => Operation::Connective(Connective::Or, own),
            ast::Node::Implies(..) => implies(operands[0], operands[1], side),
            ast::Node::Iff(..) if operands.iter().all(|sides| sides.agree()) => {
                Operation::Connective(Connective::Iff, own)
            }
            ast::Node::Iff(..) => {
                let ways = [(0, 1), (1, 0)]
                    .map(|(from, to)| self.add(implies(operands[from], operands[to], side)));
                Operation::Connective(Connective::And, ways.to_vec())
            }
            ast::Node::Prefix(operator, bounds, _) => {
                self.prefix(*operator, bounds.as_deref(), own[0], side)?
            }
            ast::Node::Infix(operator, bounds, ..) => {
                self.infix(*operator, bounds.as_deref(), operands, side)?
            }
            ast::Node::Aggregate(aggregate) => self.aggregate(aggregate, operands, side)?,
            ast::Node::Quantified(quantified) => {
                let universal = quantified.quantifier == Quantifier::ForAll;
                let variable = *self.scope.last().expect("the quantifier's own scope");
                Operation::Quantifier(self.binder(universal, variable, own[0], side))
            }
        })
    }

    fn node(&self, operation: Operation) -> Node {
        let mut free: Vec<VariableId> = Vec::new();
        for operand in operation.operands() {
            free.extend(&self.nodes[operand].free);
        }
        match &operation {
            Operation::Event(events) => {
                free.extend(events.iter().flat_map(|event| &event.variables))
            }
            Operation::Quantifier(binder) => free.retain(|&variable| variable != binder.variable),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        Node { operation, free, source: self.source, twin: self.nodes.len() }
    }

    fn add(&mut self, operation: Operation) -> NodeId {
        self.nodes.push(self.node(operation));
        self.nodes.len() - 1
    }

    fn selector(&mut self, selector: &Selector) -> Operation {
        Operation::Event(selector.patterns().map(|pattern| self.event(pattern)).collect())
    }

    fn event(&mut self, pattern: &Pattern) -> Event {
        let (mut pattern, mut variables) = (pattern.clone(), Vec::new());
        for (_, argument) in &mut pattern.arguments {
            let Argument::Variable(name) = argument else { continue };
            match self.scope.iter().find(|&&variable| self.variables[variable].name == *name) {
                Some(&variable) => variables.push(variable),
                // Only a part cut out of a formula has a variable that nothing binds.
                None => *argument = Argument::Skipped,
            }
        }
        let (matcher, _) = self.matchers.insert_full(Matcher::new(self.problem.trace(), &pattern));
        let event = Event { matcher, variables };
        event
            .variables
            .iter()
            .for_each(|&variable| self.variables[variable].events.push(event.clone()));
        event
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

    /// A value that the log never has can leave a quantifier undecided, but cannot decide it.
    fn binder(&self, universal: bool, variable: VariableId, body: NodeId, side: Side) -> Binder {
        let is_open = self.problem.is_open() && self.variables[variable].listed.is_none();
        Binder {
            universal,
            variable,
            body,
            tries_fresh: is_open && side == Side::reaching(!universal),
        }
    }

    /// The `G` or `H` that a `forall` stands just before.
    fn moved_inwards(&self, binder: Binder) -> Option<Search> {
        match self.nodes[binder.body].operation {
            Operation::Search(search) if binder.universal && search.is_invariant() => Some(search),
            _ => None,
        }
    }

    /// ∀x: G φ ≡ G ∀x: φ, which has violations at instants, each with its values.
    fn moved(&mut self, binder: Binder, search: Search) -> Operation {
        let target = self.add(Operation::Quantifier(Binder { body: search.target, ..binder }));
        if self.problem.is_open() {
            let other = self.binder(
                true,
                binder.variable,
                self.nodes[search.target].twin,
                self.problem.side().other(),
            );
            let twin = self.add(Operation::Quantifier(other));
            (self.nodes[target].twin, self.nodes[twin].twin) = (twin, target);
        }
        Operation::Search(Search { target, ..search })
    }
}

fn implies(condition: Sides<NodeId>, conclusion: Sides<NodeId>, side: Side) -> Operation {
    Operation::Connective(Connective::Implies, vec![condition[side.other()], conclusion[side]])
}
