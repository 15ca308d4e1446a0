//! A formula as the rows of the figure: its parts, their labels, and which to look at first.

use soloist_core::math::{Math, Role, Typesetter};
use soloist_core::syntax::Formula;
use soloist_core::syntax::ast::{Argument, Node, Quantified};
use soloist_core::trace::Trace;

/// How much of a subformula its label shows.
const LABEL_NODES: usize = 12;

/// A subformula and its place in the tree.
pub struct Part<'a> {
    pub formula: &'a Formula,
    pub depth: usize,
    /// The quantifiers around it, outermost first.
    pub scope: Vec<&'a Quantified>,
}

/// By node.
pub fn parts(formula: &Formula) -> Vec<Part<'_>> {
    let mut pending = vec![Part { formula, depth: 0, scope: Vec::new() }];
    let mut parts = Vec::new();
    while let Some(part) = pending.pop() {
        let mut scope = part.scope.clone();
        if let Node::Quantified(quantified) = &part.formula.item {
            scope.push(quantified);
        }
        let below = |formula| Part { formula, depth: part.depth + 1, scope: scope.clone() };
        pending.extend(part.formula.operands().into_iter().rev().map(below));
        parts.push(part);
    }
    parts
}

impl Part<'_> {
    /// The subformula under its quantifiers, each narrowed to one value.
    pub fn instance(&self, values: &[String]) -> Formula {
        self.scope.iter().zip(values).rev().fold(self.formula.clone(), |body, (outer, value)| {
            let (quantifier, variable) = (outer.quantifier, outer.variable.clone());
            let only =
                Quantified { quantifier, variable, domain: Some(vec![outer.literal(value)]), body };
            Formula { item: Node::Quantified(Box::new(only)), span: self.formula.span }
        })
    }
}

/// A subformula, cut short to fit beside its row.
pub fn label(formula: &Formula) -> Math {
    on_one_line(Typesetter::new(LABEL_NODES).formula(formula))
}

/// A row has no room for a fraction, so a slash takes the place of its bar.
fn on_one_line(math: Math) -> Math {
    match math {
        Math::Fraction(dividend, divisor) => bracketed(*dividend).then("/", bracketed(*divisor)),
        Math::Row(items) => Math::Row(items.into_iter().map(on_one_line).collect()),
        Math::Linked(span, inner) => Math::Linked(span, Box::new(on_one_line(*inner))),
        Math::Token(..) | Math::Scripts { .. } | Math::Marked(_) => math,
    }
}

/// One side of a slash, in brackets if it has an operator.
fn bracketed(side: Math) -> Math {
    let side = on_one_line(side);
    if has_operator(&side) {
        Math::Row(vec![Math::plain("("), side, Math::plain(")")])
    } else {
        side
    }
}

/// What is linked is a subformula, which has brackets of its own.
fn has_operator(math: &Math) -> bool {
    match math {
        Math::Token(role, _) => *role == Role::Operator,
        Math::Row(items) => items.iter().any(has_operator),
        Math::Linked(..) | Math::Marked(_) | Math::Scripts { .. } | Math::Fraction(..) => false,
    }
}

/// A value to show a quantifier's rows for, when none offends: the first that the trace has.
pub fn some_value(quantified: &Quantified, trace: &Trace) -> String {
    let variable = Argument::Variable(quantified.variable.item.clone());
    let in_trace = || {
        quantified.body.patterns().find_map(|(pattern, _)| {
            let (field, _) = pattern.arguments.iter().find(|argument| argument.1 == variable)?;
            let has_name =
                |event| pattern.name.as_deref().is_none_or(|name| trace.name(event) == name);
            let field = trace.field(field)?;
            let mut occurrences =
                trace.events().iter().enumerate().filter(|(_, event)| has_name(**event));
            occurrences.find_map(|(index, _)| trace.texts(index, field).next())
        })
    };
    let listed = quantified.domain.iter().flatten().next().map(|literal| literal.text.as_str());
    listed.or_else(in_trace).unwrap_or_default().to_owned()
}
