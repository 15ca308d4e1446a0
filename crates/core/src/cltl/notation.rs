//! Sets CLTLB(D) as the paper does.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Cltl, Counted, Counter, CounterId, Family, Id, Kind, Metric, Shift, System, Term};
use crate::diagnostic::Span;
use crate::graph::{Notation, Printer, Shape};
use crate::math::{Math, row};
use crate::rules::Rule;
use crate::time::{Interval, Ticks};

/// A shared subformula with more nodes than this is written once, under a name.
const LARGEST_REPEATED: usize = 6;
const LONGEST_NAME: usize = 16;
/// Any subformula deeper than this gets a name, so that no line nests without bound.
const DEEPEST_LINE: usize = 24;

const LIST_LAYOUT: &str = r"\labelwidth=3em \labelsep=1em \leftmargin=4em";

/// A whole translation, line by line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub formula: Math,
    /// `φ₁ ≡ …` for the parts that the formula names.
    pub definitions: Vec<Math>,
    pub axioms: Vec<(Rule, Math)>,
}

impl Metric {
    pub(crate) fn math(self, interval: Interval) -> Math {
        let end = interval.max.map_or_else(|| "∞)".to_owned(), |max| format!("{}]", max.0));
        let interval =
            (interval != Interval::ALL).then(|| Math::plain(format!("[{},{end}", interval.min.0)));
        Math::infix(Math::modality(["U", "S", "R", "T"][self as usize]).scripts(interval, None))
    }
}

fn yesterday(ticks: Ticks) -> Math {
    Math::modality("Y").scripts(None, (ticks.0 != 1).then(|| Math::plain(ticks.0)))
}

impl Notation<Id> for System {
    fn shape(&self, id: Id) -> (Shape<Id>, Span) {
        let shape = match &self.graph[id] {
            Cltl::Constant(value) => Shape::Leaf(Math::truth(*value)),
            Cltl::E => Shape::Leaf(Math::variable("e")),
            Cltl::Atom(atom) => Shape::Leaf(self.atoms[atom.0].math()),
            Cltl::Compare(left, relation, right) => {
                Shape::Relation(self.term_math(left).then(relation.symbol(), self.term_math(right)))
            }
            Cltl::Not(operand) => Shape::Not(*operand),
            Cltl::And(operands) => Shape::Infix(Math::operator("∧"), operands.clone()),
            Cltl::Or(operands) => Shape::Infix(Math::operator("∨"), operands.clone()),
            Cltl::Implies(left, right) => Shape::Infix(Math::operator("→"), vec![*left, *right]),
            Cltl::Metric(operator, interval, left, right) => {
                Shape::Infix(operator.math(*interval), vec![*left, *right])
            }
            Cltl::WeakUntil(left, right) => {
                Shape::Infix(Math::infix(Math::modality("W")), vec![*left, *right])
            }
            Cltl::Ago(ticks, operand) => Shape::Applied(yesterday(*ticks), *operand),
            Cltl::Next(operand) => Shape::Applied(Math::modality("X"), *operand),
            Cltl::Always(operand) => Shape::Applied(Math::modality("G"), *operand),
        };
        (shape, self.graph.origin(id).span)
    }
}

impl System {
    /// A node in full, up to `budget` nodes.
    pub fn math(&self, id: Id, budget: usize) -> Math {
        Printer { notation: self, stand_ins: &HashMap::new(), budget }.print(id)
    }

    /// A counter within a formula. Long names are left off those of the only pair of events.
    pub(crate) fn counter_math(&self, counter: CounterId) -> Math {
        let Counter { name, math, family } = &self.counters[counter.0];
        let is_pair = |family: &Family| matches!(family.kind, Kind::Pair(_));
        let is_only_pair = || {
            self.families.iter().enumerate().all(|(other, own)| other == *family || !is_pair(own))
        };
        match math {
            Math::Scripts { base, .. }
                if name.len() > LONGEST_NAME && !name.starts_with('c') && is_only_pair() =>
            {
                (**base).clone()
            }
            _ => math.clone(),
        }
    }

    pub(crate) fn term_math(&self, term: &Term) -> Math {
        self.term_math_with(term, &mut |_| None)
    }

    /// A term, with whatever `replace` gives in place of its subterms.
    pub(crate) fn term_math_with(
        &self,
        term: &Term,
        replace: &mut dyn FnMut(&Term) -> Option<Math>,
    ) -> Math {
        if let Some(replacement) = replace(term) {
            return replacement;
        }
        let is_sum = |term: &Term| matches!(term, Term::Sum(_) | Term::Difference(..));
        let mut set = |term: &Term| self.term_math_with(term, replace);
        match term {
            Term::Constant(value) => Math::plain(value.to_string().replace('-', "−")),
            Term::Now => Math::variable("t"),
            Term::Counter(counter, shift) => {
                let counter = self.counter_math(*counter);
                match *shift {
                    Shift::Next => Math::modality("X").of(counter),
                    Shift::Ago(Ticks(0)) => counter,
                    Shift::Ago(ticks) => yesterday(ticks).of(counter),
                }
            }
            Term::Occurrences(atom) => row!["#", self.atoms[atom.0].math()],
            Term::Sum(terms) => Math::joined(terms.iter().map(set), &Math::operator("+")),
            Term::Difference(left, right) => {
                set(left).then("−", set(right).grouped_if(is_sum(right)))
            }
            Term::Product(left, right) => set(left).then("·", set(right).grouped_if(is_sum(right))),
            Term::Minimum(left, right) => Math::word("min").of(row![set(left), ", ", set(right)]),
            Term::If(condition, then, otherwise) => {
                let condition = self.math(*condition, usize::MAX);
                row![
                    Math::word("if "),
                    condition,
                    Math::word(" then "),
                    set(then),
                    Math::word(" else "),
                    set(otherwise)
                ]
                .grouped()
            }
        }
    }

    /// The formula at `root` and the axioms. Its size is linear in that of the graph.
    pub fn listing(&self, root: Id) -> Listing {
        self.listing_within(root, usize::MAX)
    }

    /// The same, with each line cut after `budget` nodes.
    pub fn listing_within(&self, root: Id, budget: usize) -> Listing {
        let counted = self.families.iter().filter_map(|family| match family.kind {
            Kind::Count { counted: Counted::Instants(formula) } => Some(formula),
            _ => None,
        });
        // A2 and A3 each show the formula that they count.
        let uses = self.uses(counted.flat_map(|formula| [formula, formula]).chain([root]));
        let mut names = HashMap::new();
        let mut definitions = Vec::new();
        let mut extents = vec![(1, 1); self.graph.size()];
        for (id, node) in self
            .graph
            .iter()
            .filter(|(id, node)| uses[id.index()] > 0 && !matches!(node, Cltl::Compare(..)))
        {
            let operands = node.operands().into_iter().map(|operand| extents[operand.index()]);
            let (size, depth) =
                operands.fold((1, 1), |(size, depth), (s, d)| (size + s, depth.max(d + 1)));
            if id != root
                && (uses[id.index()] > 1 && size > LARGEST_REPEATED || depth > DEEPEST_LINE)
            {
                let name = Math::variable("φ")
                    .below(Math::plain(definitions.len() + 1))
                    .linked(self.graph.origin(id).span);
                let body = Printer { notation: self, stand_ins: &names, budget }.print(id);
                definitions.push(name.clone().then("≡", body));
                names.insert(id, name);
            } else {
                extents[id.index()] = (size, depth);
            }
        }
        let line = |id| Printer { notation: self, stand_ins: &names, budget }.print(id);
        Listing {
            formula: line(root),
            definitions,
            axioms: self.axioms().map(|(rule, id)| (rule, line(id))).collect(),
        }
    }
}

impl Listing {
    fn lines(&self) -> impl Iterator<Item = (&str, &Math)> {
        let definitions = self.definitions.iter().map(|definition| ("where", definition));
        let axioms = self.axioms.iter().map(|(rule, axiom)| (rule.label(), axiom));
        [("", &self.formula)].into_iter().chain(definitions).chain(axioms)
    }

    pub fn text(&self) -> String {
        self.lines()
            .map(|(label, math)| {
                format!("{:<7}{math}\n", if label.is_empty() { "ρ" } else { label })
            })
            .collect()
    }

    /// A list with an item for each line, for `amsmath` and `amssymb`. TeX breaks the lines and
    /// the pages, so it fits any column.
    pub fn latex(&self) -> String {
        let item = |(label, math): (&str, &Math)| {
            let label = if label.is_empty() { r"$\rho$" } else { label }.replace('′', "$'$");
            format!("  \\item[{label}] $\\displaystyle {}$\n", math.breakable_latex())
        };
        let items: String = self.lines().map(item).collect();
        format!("\\begin{{list}}{{}}{{{LIST_LAYOUT}}}\\raggedright\n{items}\\end{{list}}\n")
    }
}
