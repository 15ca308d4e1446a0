//! Prints a query as an SMT-LIB 2 script.

use std::fmt::{self, Formatter};

use super::query::Query;
use super::term::{Node, Sort, Term};
use crate::number::Relation;

/// A term any deeper gets a name, which keeps lines readable and this printer's recursion short.
const MAX_DEPTH: u8 = 10;

const HEADINGS: [&str; 4] = ["The trace", "The counters' axioms", "Definitions", "The goal"];

impl fmt::Display for Query {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let uses = self.terms.uses(self.assertions());
        let printer = Printer { query: self, named: self.terms_to_name(&uses) };
        let used = || self.terms.iter().filter(|(term, _)| uses[term.index()] > 0);

        let mut variables: Vec<_> = used()
            .filter_map(|(_, node)| match *node {
                Node::Variable(sort, family, index) => Some((family, index, sort)),
                _ => None,
            })
            .collect();
        variables.sort_by_key(|&(family, index, _)| (family.0, index));
        writeln!(f, "(set-logic QF_LIA)")?;
        for row in variables.chunk_by(|a, b| a.0 == b.0) {
            let name = &self.names[row[0].0.0 as usize];
            writeln!(f, "\n; {}: {}", name.symbol, comment(&name.meaning))?;
            for &(family, index, sort) in row {
                writeln!(f, "(declare-const {} {})", self.symbol(family, index), sort_name(sort))?;
            }
        }

        let shared = used().filter(|(term, _)| printer.named[term.index()]);
        for (count, (term, node)) in shared.enumerate() {
            f.write_str(if count == 0 { "\n; Shared terms\n" } else { "" })?;
            write!(f, "(define-fun ${} () {} ", term.index(), sort_name(node.sort()))?;
            printer.node(f, node)?;
            writeln!(f, ")")?;
        }

        for (heading, assertions) in HEADINGS.iter().zip(&self.sections) {
            if !assertions.is_empty() {
                writeln!(f, "\n; {heading}")?;
            }
            for &assertion in assertions {
                printer.applied(f, "assert", &[assertion])?;
                writeln!(f)?;
            }
        }
        writeln!(f, "\n(check-sat)")
    }
}

impl Query {
    /// By term: whether it is too deep, or shared and not small, to be written in place.
    fn terms_to_name(&self, uses: &[u32]) -> Vec<bool> {
        let (mut named, mut depths) = (Vec::new(), Vec::<u8>::new());
        for (term, node) in self.terms.iter() {
            let operands = node.operands();
            let depth = operands.iter().map(|operand| depths[operand.index()] + 1).max();
            let depth = depth.unwrap_or(0);
            let is_small = depth <= 1 && operands.len() <= 2;
            let name = depth > MAX_DEPTH || uses[term.index()] > 1 && !is_small;
            named.push(name);
            depths.push(if name { 0 } else { depth });
        }
        named
    }
}

struct Printer<'a> {
    query: &'a Query,
    named: Vec<bool>,
}

impl Printer<'_> {
    fn node(&self, f: &mut Formatter<'_>, node: &Node) -> fmt::Result {
        let operator = match *node {
            Node::Bool(value) => return write!(f, "{value}"),
            Node::Int(value) if value < 0 => return write!(f, "(- {})", value.unsigned_abs()),
            Node::Int(value) => return write!(f, "{value}"),
            Node::Variable(_, family, index) => {
                return f.write_str(&self.query.symbol(family, index));
            }
            Node::Or(ref operands)
                if let [first, second] = operands[..]
                    && let Node::Not(condition) = self.query.terms[first]
                    && !self.named[first.index()] =>
            {
                return self.applied(f, "=>", &[condition, second]);
            }
            Node::Not(_) => "not",
            Node::And(_) => "and",
            Node::Or(_) => "or",
            Node::Iff(_) => "=",
            Node::If(_) => "ite",
            Node::Sum(_) => "+",
            Node::Difference(_) => "-",
            Node::Product(_) => "*",
            Node::Compare(Relation::Unequal, _) => "distinct",
            Node::Compare(relation, _) => relation.ascii(),
        };
        self.applied(f, operator, node.operands())
    }

    fn applied(&self, f: &mut Formatter<'_>, operator: &str, operands: &[Term]) -> fmt::Result {
        write!(f, "({operator}")?;
        for &operand in operands {
            f.write_str(if operands.len() > 8 { "\n  " } else { " " })?;
            if self.named[operand.index()] {
                write!(f, "${}", operand.index())?;
            } else {
                self.node(f, &self.query.terms[operand])?;
            }
        }
        f.write_str(")")
    }
}

fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Bool => "Bool",
        Sort::Int => "Int",
        Sort::Real => "Real",
    }
}

/// Text that cannot end the comment that it stands in.
pub fn comment(text: &str) -> String {
    let ends_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.chars()
        .map(|c| if ends_line(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}
