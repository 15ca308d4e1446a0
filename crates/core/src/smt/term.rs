//! Terms of linear integer arithmetic. Equal terms exist once, and constants fold as they are built.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::number::Relation;

/// A term of some [`Terms`]. Its operands were made before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const ONE: Self = Self(3);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn truth(value: bool) -> Self {
        Self(value.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    /// Only for variables. A sum or a product with one in it still calls itself [`Self::Int`].
    Real,
}

/// A row of variables with one name, such as a counter at each position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Family(pub(super) u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Bool(bool),
    Int(i128),
    Variable(Sort, Family, u32),
    Not(Term),
    And(Box<[Term]>),
    Or(Box<[Term]>),
    Iff([Term; 2]),
    /// An integer, by a condition.
    If([Term; 3]),
    Sum(Box<[Term]>),
    Difference([Term; 2]),
    Product([Term; 2]),
    Compare(Relation, [Term; 2]),
}

impl Node {
    pub fn operands(&self) -> &[Term] {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Variable(..) => &[],
            Self::Not(operand) => std::slice::from_ref(operand),
            Self::And(operands) | Self::Or(operands) | Self::Sum(operands) => operands,
            Self::If(operands) => operands,
            Self::Iff(operands)
            | Self::Difference(operands)
            | Self::Product(operands)
            | Self::Compare(_, operands) => operands,
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Variable(sort, ..) => *sort,
            Self::Int(_) | Self::If(_) | Self::Sum(_) | Self::Difference(_) | Self::Product(_) => {
                Sort::Int
            }
            _ => Sort::Bool,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Terms {
    nodes: IndexSet<Node, RandomState>,
}

impl Default for Terms {
    fn default() -> Self {
        let constants = [Node::Bool(false), Node::Bool(true), Node::Int(0), Node::Int(1)];
        Self { nodes: constants.into_iter().collect() }
    }
}

impl std::ops::Index<Term> for Terms {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }
}

impl Terms {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Every term, each after its operands.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Term, &Node)> {
        self.nodes.iter().enumerate().map(|(index, node)| (Term(index as u32), node))
    }

    /// By term: how often `roots`, and the terms within them, use it.
    pub(super) fn uses(&self, roots: impl IntoIterator<Item = Term>) -> Vec<u32> {
        let mut uses = vec![0; self.count()];
        roots.into_iter().for_each(|root| uses[root.index()] += 1);
        for (term, node) in self.iter().rev() {
            if uses[term.index()] > 0 {
                node.operands().iter().for_each(|operand| uses[operand.index()] += 1);
            }
        }
        uses
    }

    fn intern(&mut self, node: Node) -> Term {
        Term(self.nodes.insert_full(node).0 as u32)
    }

    pub fn variable(&mut self, sort: Sort, family: Family, index: usize) -> Term {
        self.intern(Node::Variable(sort, family, index as u32))
    }

    pub fn int(&mut self, value: i128) -> Term {
        self.intern(Node::Int(value))
    }

    pub fn constant(&self, term: Term) -> Option<i128> {
        if let Node::Int(value) = self[term] { Some(value) } else { None }
    }

    pub fn not(&mut self, operand: Term) -> Term {
        match self[operand] {
            Node::Bool(value) => Term::truth(!value),
            Node::Not(inner) => inner,
            _ => self.intern(Node::Not(operand)),
        }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Term>) -> Term {
        self.connect(operands, [Term::TRUE, Term::FALSE], Node::And)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Term>) -> Term {
        self.connect(operands, [Term::FALSE, Term::TRUE], Node::Or)
    }

    fn connect(
        &mut self,
        operands: impl IntoIterator<Item = Term>,
        [neutral, deciding]: [Term; 2],
        node: fn(Box<[Term]>) -> Node,
    ) -> Term {
        let mut operands: Vec<_> = operands.into_iter().filter(|&term| term != neutral).collect();
        operands.dedup();
        match operands[..] {
            [] => neutral,
            [only] => only,
            _ if operands.contains(&deciding) => deciding,
            _ => self.intern(node(operands.into())),
        }
    }

    pub fn implies(&mut self, condition: Term, consequence: Term) -> Term {
        let otherwise = self.not(condition);
        self.or([otherwise, consequence])
    }

    pub fn iff(&mut self, left: Term, right: Term) -> Term {
        match (left, right) {
            (Term::TRUE, other) | (other, Term::TRUE) => other,
            (Term::FALSE, other) | (other, Term::FALSE) => self.not(other),
            _ if left == right => Term::TRUE,
            _ => self.intern(Node::Iff([left, right])),
        }
    }

    pub fn choose(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match condition {
            Term::TRUE => then,
            Term::FALSE => otherwise,
            _ if then == otherwise => then,
            _ => self.intern(Node::If([condition, then, otherwise])),
        }
    }

    /// 1 if the condition holds, else 0.
    pub fn indicator(&mut self, condition: Term) -> Term {
        self.choose(condition, Term::ONE, Term::ZERO)
    }

    pub fn sum(&mut self, operands: impl IntoIterator<Item = Term>) -> Term {
        let (mut rest, mut total) = (Vec::new(), 0i128);
        for operand in operands {
            match self.constant(operand).and_then(|value| total.checked_add(value)) {
                Some(sum) => total = sum,
                None => rest.push(operand),
            }
        }
        if total != 0 || rest.is_empty() {
            rest.push(self.int(total));
        }
        if let [only] = rest[..] { only } else { self.intern(Node::Sum(rest.into())) }
    }

    pub fn difference(&mut self, left: Term, right: Term) -> Term {
        let known = self.constant(left).zip(self.constant(right));
        match known.and_then(|(left, right)| left.checked_sub(right)) {
            Some(value) => self.int(value),
            None if right == Term::ZERO => left,
            None if left == right => Term::ZERO,
            None => self.intern(Node::Difference([left, right])),
        }
    }

    /// Stays linear when `factor` only chooses among constants, by moving the product inside it.
    pub fn product(&mut self, factor: Term, other: Term) -> Term {
        let known = self.constant(factor).zip(self.constant(other));
        if let Some(value) = known.and_then(|(left, right)| left.checked_mul(right)) {
            return self.int(value);
        }
        match (factor, other) {
            (Term::ZERO, _) | (_, Term::ZERO) => return Term::ZERO,
            (Term::ONE, rest) | (rest, Term::ONE) => return rest,
            _ if self.constant(other).is_some() => {
                return self.intern(Node::Product([other, factor]));
            }
            _ => {}
        }
        match self[factor].clone() {
            Node::If([condition, then, otherwise]) => {
                let [then, otherwise] = [then, otherwise].map(|part| self.product(part, other));
                self.choose(condition, then, otherwise)
            }
            Node::Difference(parts) => {
                let [left, right] = parts.map(|part| self.product(part, other));
                self.difference(left, right)
            }
            Node::Sum(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.product(part, other)).collect();
                self.sum(parts)
            }
            _ => self.intern(Node::Product([factor, other])),
        }
    }

    /// An equation `x = a + …`, with each summand that chooses by `fact` decided.
    pub(super) fn assuming(&mut self, fact: Term, equation: Term) -> Term {
        let Node::Compare(Relation::Equal, [left, right]) = self[equation] else { return equation };
        let Node::Sum(parts) = &self[right] else { return equation };
        let decided = |&part: &Term| match self[part] {
            Node::If([condition, then, _]) if condition == fact => then,
            _ => part,
        };
        let right = self.sum(parts.iter().map(decided).collect::<Vec<_>>());
        self.compare(left, Relation::Equal, right)
    }

    pub fn compare(&mut self, left: Term, relation: Relation, right: Term) -> Term {
        match self.constant(left).zip(self.constant(right)) {
            Some((left, right)) => Term::truth(relation.accepts(left.cmp(&right))),
            None if left == right => Term::truth(relation.accepts(std::cmp::Ordering::Equal)),
            None => self.intern(Node::Compare(relation, [left, right])),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_that_overflow_stay_terms() {
        let mut terms = Terms::default();
        let big = terms.int(i128::MAX);
        let (sum, product) = (terms.sum([big, big]), terms.product(big, big));
        assert_eq!(terms[sum], Node::Sum([big, big].into()));
        assert_eq!(terms[product], Node::Product([big, big]));
    }

    #[test]
    fn a_product_with_a_choice_of_constants_is_linear() {
        let mut terms = Terms::default();
        let p = terms.variable(Sort::Bool, Family(0), 0);
        let r = terms.variable(Sort::Int, Family(1), 0);
        let occurrences = terms.indicator(p);
        let product = terms.product(occurrences, r);
        assert_eq!(terms[product], Node::If([p, r, Term::ZERO]));
    }
}
