//! A query's terms as Z3's own.

use std::time::Instant;

use soloist_core::number::Relation;
use soloist_core::smt::Query;
use soloist_core::smt::term::{Node, Sort, Term};
use z3::Model;
use z3::ast::{Bool, Int, Real};

/// Loading a large query takes a while too, so the deadline is looked at every so many terms.
const TERMS_PER_LOOK: usize = 4_096;

enum Ast {
    Bool(Bool),
    Int(Int),
    Real(Real),
    /// Nothing that Z3 is asked about uses the term.
    Unused,
}

/// By term.
pub(crate) struct Asts(Vec<Ast>);

impl Asts {
    /// `None` if the deadline passes.
    pub fn load(query: &Query, deadline: Instant) -> Option<Self> {
        let uses = query.uses();
        let mut asts = Self(Vec::with_capacity(uses.len()));
        for (term, node) in query.terms().iter() {
            if term.index().is_multiple_of(TERMS_PER_LOOK) && Instant::now() >= deadline {
                return None;
            }
            let ast = if uses[term.index()] > 0 { asts.make(query, node) } else { Ast::Unused };
            asts.0.push(ast);
        }
        Some(asts)
    }

    pub fn bool(&self, term: Term) -> &Bool {
        let Ast::Bool(ast) = &self.0[term.index()] else { unreachable!("terms are well sorted") };
        ast
    }

    fn int(&self, term: Term) -> &Int {
        let Ast::Int(ast) = &self.0[term.index()] else { unreachable!("terms are well sorted") };
        ast
    }

    fn make(&self, query: &Query, node: &Node) -> Ast {
        let bools = || node.operands().iter().map(|&term| self.bool(term)).collect::<Vec<_>>();
        let ints = || node.operands().iter().map(|&term| self.int(term)).collect::<Vec<_>>();
        match *node {
            Node::Bool(value) => Ast::Bool(Bool::from_bool(value)),
            Node::Int(value) => Ast::Int(value.to_string().parse().expect("Z3 reads any integer")),
            Node::Variable(Sort::Bool, family, index) => {
                Ast::Bool(Bool::new_const(query.symbol(family, index)))
            }
            Node::Variable(Sort::Int, family, index) => {
                Ast::Int(Int::new_const(query.symbol(family, index)))
            }
            Node::Variable(Sort::Real, family, index) => {
                Ast::Real(Real::new_const(query.symbol(family, index)))
            }
            _ if node
                .operands()
                .iter()
                .any(|term| matches!(self.0[term.index()], Ast::Real(_))) =>
            {
                self.make_real(node)
            }
            Node::Not(operand) => Ast::Bool(self.bool(operand).not()),
            Node::And(_) => Ast::Bool(Bool::and(&bools())),
            Node::Or(_) => Ast::Bool(Bool::or(&bools())),
            Node::Iff([left, right]) => Ast::Bool(self.bool(left).iff(self.bool(right))),
            Node::If([condition, then, otherwise]) => {
                Ast::Int(self.bool(condition).ite(self.int(then), self.int(otherwise)))
            }
            Node::Sum(_) => Ast::Int(Int::add(&ints())),
            Node::Difference(_) => Ast::Int(Int::sub(&ints())),
            Node::Product(_) => Ast::Int(Int::mul(&ints())),
            Node::Compare(relation, [left, right]) => {
                let (left, right) = (self.int(left), self.int(right));
                Ast::Bool(match relation {
                    Relation::Less => left.lt(right),
                    Relation::AtMost => left.le(right),
                    Relation::Equal => left.eq(right),
                    Relation::Unequal => left.ne(right),
                    Relation::AtLeast => left.ge(right),
                    Relation::Greater => left.gt(right),
                })
            }
        }
    }

    /// Only proofs have real numbers, and they only add them up and compare them from below.
    fn make_real(&self, node: &Node) -> Ast {
        let real = |term: &Term| match &self.0[term.index()] {
            Ast::Real(ast) => ast.clone(),
            _ => Real::from_int(self.int(*term)),
        };
        let reals: Vec<_> = node.operands().iter().map(real).collect();
        match node {
            Node::Sum(_) => Ast::Real(Real::add(&reals)),
            Node::Difference(_) => Ast::Real(Real::sub(&reals)),
            Node::Product(_) => Ast::Real(Real::mul(&reals)),
            Node::Compare(Relation::AtLeast, _) => Ast::Bool(reals[0].ge(&reals[1])),
            Node::Compare(Relation::Greater, _) => Ast::Bool(reals[0].gt(&reals[1])),
            _ => unreachable!("no proof has {node:?} of real numbers"),
        }
    }

    pub fn value(&self, model: &Model, term: Term) -> Option<i128> {
        match &self.0[term.index()] {
            Ast::Bool(ast) => model.eval(ast, true)?.as_bool().map(i128::from),
            Ast::Int(ast) => {
                let value = model.eval(ast, true)?;
                value.as_i64().map(i128::from).or_else(|| wide_integer(&value.to_string()))
            }
            Ast::Real(_) | Ast::Unused => None,
        }
    }
}

/// Reads `123` or `(- 123)`.
fn wide_integer(text: &str) -> Option<i128> {
    text.replace(['(', ')', ' ', '\n'], "").parse().ok()
}
