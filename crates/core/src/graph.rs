//! Formulas as graphs in which equal subformulas are one node, and how those are typeset.

use std::collections::HashMap;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::Index;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::diagnostic::Span;
use crate::math::{Math, row};
use crate::rules::Rule;

/// A node of a [`Graph`] of `N`.
pub struct Id<N>(u32, PhantomData<fn() -> N>);

impl<N> Id<N> {
    /// A node's operands all have a lower index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

// By hand, as deriving would demand the same traits of `N`.
impl<N> Clone for Id<N> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<N> Copy for Id<N> {}
impl<N> PartialEq for Id<N> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
impl<N> Eq for Id<N> {}
impl<N> Hash for Id<N> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}
impl<N> std::fmt::Debug for Id<N> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The source and the rule that first made a node.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub span: Span,
    pub rule: Rule,
}

#[derive(Clone, Debug)]
pub struct Graph<N> {
    nodes: IndexMap<N, Origin, RandomState>,
}

impl<N> Default for Graph<N> {
    fn default() -> Self {
        Self { nodes: IndexMap::default() }
    }
}

impl<N: Eq + Hash> Graph<N> {
    pub(crate) fn add(&mut self, node: N, origin: Origin) -> Id<N> {
        let entry = self.nodes.entry(node);
        let id = Id(entry.index() as u32, PhantomData);
        entry.or_insert(origin);
        id
    }
}

impl<N> Graph<N> {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn origin(&self, id: Id<N>) -> Origin {
        self.nodes[id.index()]
    }

    /// Every node, operands first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Id<N>, &N)> {
        self.nodes.keys().enumerate().map(|(index, node)| (Id(index as u32, PhantomData), node))
    }
}

impl<N> Index<Id<N>> for Graph<N> {
    type Output = N;

    fn index(&self, id: Id<N>) -> &N {
        self.nodes.get_index(id.index()).expect("an id comes from its own graph").0
    }
}

/// How one node is set around its operands, which are named by keys.
pub(crate) enum Shape<K> {
    Leaf(Math),
    /// A comparison, which needs no parentheses beside a connective.
    Relation(Math),
    /// Notation with an operator of its own at the top, which needs them beside any other.
    Compound(Math),
    Not(K),
    Infix(Math, Vec<K>),
    Applied(Math, K),
}

pub(crate) trait Notation<K> {
    fn shape(&self, id: K) -> (Shape<K>, Span);

    fn is_marked(&self, _id: K) -> bool {
        false
    }
}

/// Sets a node of a graph as a tree, within a budget of nodes.
pub(crate) struct Printer<'a, K> {
    pub notation: &'a dyn Notation<K>,
    /// What to show in place of these nodes, where they are operands.
    pub stand_ins: &'a HashMap<K, Math>,
    pub budget: usize,
}

impl<K: Copy + Eq + Hash> Printer<'_, K> {
    pub fn print(&mut self, id: K) -> Math {
        let (shape, span) = self.notation.shape(id);
        self.set(shape).linked(span).marked_if(self.notation.is_marked(id))
    }

    fn set(&mut self, shape: Shape<K>) -> Math {
        self.budget = self.budget.saturating_sub(1);
        match shape {
            Shape::Leaf(math) | Shape::Relation(math) | Shape::Compound(math) => math,
            Shape::Not(operand) => row!["¬", self.operand(operand, is_compound)],
            Shape::Applied(operator, operand) => operator.of(self.operand(operand, |_| false)),
            Shape::Infix(operator, operands) => {
                let is_connective = matches!(operator, Math::Token(..));
                let mut shown = Vec::new();
                for operand in operands {
                    let last = self.budget == 0 && !shown.is_empty();
                    shown.push(
                        self.operand(operand, if is_connective { is_infix } else { is_compound }),
                    );
                    if last {
                        break;
                    }
                }
                Math::joined(shown, &operator)
            }
        }
    }

    fn operand(&mut self, id: K, needs_parentheses: fn(&Shape<K>) -> bool) -> Math {
        let (shape, span) = self.notation.shape(id);
        if self.budget == 0 {
            return Math::plain("…").linked(span);
        }
        if let Some(stand_in) = self.stand_ins.get(&id) {
            self.budget -= 1;
            return stand_in.clone();
        }
        let grouped = needs_parentheses(&shape);
        self.set(shape).linked(span).marked_if(self.notation.is_marked(id)).grouped_if(grouped)
    }
}

fn is_infix<K>(shape: &Shape<K>) -> bool {
    matches!(shape, Shape::Infix(..) | Shape::Compound(_))
}

fn is_compound<K>(shape: &Shape<K>) -> bool {
    is_infix(shape) || matches!(shape, Shape::Relation(_))
}
