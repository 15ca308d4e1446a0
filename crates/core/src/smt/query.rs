//! One question for a solver: assertions over terms, and the terms to read back from a model.

use std::collections::HashSet;

use super::term::{Family, Node, Sort, Term, Terms};

/// The most terms that a query may have. Z3 needs about a kilobyte for each.
pub const MAX_TERMS: usize = 3_000_000;
/// Work that folds to constants makes no terms, so it has a limit of its own.
const STEPS_PER_TERM: usize = 10;
/// A connective with more parts than this ranges over positions, not over what the user wrote.
const FEW_PARTS: usize = 16;
const SPLIT_DEPTH: usize = 6;
const MAX_NAME_LENGTH: usize = 48;

/// Why an encoding was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    TooLarge,
    /// `ltl` met arithmetic that it cannot spell out.
    NotPropositional,
}

pub type Built<T = Term> = Result<T, Stop>;

/// What an assertion is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Trace,
    Axioms,
    /// Names for the links of the chains that temporal operators become.
    Definitions,
    Goal,
}

/// The name of a family of variables.
#[derive(Clone, Debug)]
pub(super) struct Name {
    /// Unique, and safe as the start of an SMT-LIB symbol.
    pub symbol: String,
    /// What the variables stand for. It may hold the user's text.
    pub meaning: String,
}

#[derive(Clone, Debug)]
pub struct Query {
    pub terms: Terms,
    pub(super) names: Vec<Name>,
    /// By [`Section`].
    pub(super) sections: [Vec<Term>; 4],
    pub(super) observed: Vec<Term>,
    cases: Vec<Term>,
    symbols: HashSet<String>,
    links: Family,
    limit: usize,
    steps: usize,
}

impl Query {
    pub fn new(limit: usize) -> Self {
        let mut query = Self {
            terms: Terms::default(),
            names: Vec::new(),
            sections: Default::default(),
            observed: Vec::new(),
            cases: vec![Term::TRUE],
            symbols: HashSet::new(),
            links: Family(0),
            limit,
            steps: 0,
        };
        query.links = query.family("link", "a part of a temporal operator".to_owned());
        query
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn assertions(&self) -> impl Iterator<Item = Term> {
        self.sections.iter().flatten().copied()
    }

    /// The terms whose values in a model are the answer.
    pub fn observed(&self) -> &[Term] {
        &self.observed
    }

    pub fn observe(&mut self, terms: impl IntoIterator<Item = Term>) {
        self.observed.extend(terms);
    }

    /// Literals of which one holds in every model. Assuming each in turn keeps a solver on one part
    /// of the trace at a time.
    pub fn cases(&self) -> &[Term] {
        &self.cases
    }

    /// By term: how often the query uses it.
    pub fn uses(&self) -> Vec<u32> {
        self.terms.uses(self.assertions().chain(self.observed.iter().chain(&self.cases).copied()))
    }

    /// Whether every comparison bounds one variable or the difference of two, which solvers decide
    /// much faster than linear arithmetic at large.
    pub fn is_difference_logic(&self) -> bool {
        let uses = self.uses();
        self.terms.iter().filter(|(term, _)| uses[term.index()] > 0).all(|(_, node)| match *node {
            Node::Compare(_, sides) => {
                self.signs_of_difference(sides).is_some_and(|[plus, minus]| plus <= 1 && minus <= 1)
            }
            _ => true,
        })
    }

    /// How many variables a sum adds and subtracts. `None` if it does anything else.
    fn signs(&self, term: Term) -> Option<[usize; 2]> {
        match self.terms[term] {
            Node::Int(_) => Some([0, 0]),
            Node::Variable(Sort::Int, ..) => Some([1, 0]),
            Node::Difference(sides) => self.signs_of_difference(sides),
            Node::Sum(ref parts) => parts.iter().try_fold([0, 0], |[plus, minus], &part| {
                self.signs(part).map(|more| [plus + more[0], minus + more[1]])
            }),
            _ => None,
        }
    }

    fn signs_of_difference(&self, [left, right]: [Term; 2]) -> Option<[usize; 2]> {
        let (left, right) = (self.signs(left)?, self.signs(right)?);
        Some([left[0] + right[1], left[1] + right[0]])
    }

    /// A variable's name in SMT-LIB. No reserved word has an `@`.
    pub fn symbol(&self, family: Family, index: u32) -> String {
        format!("{}@{index}", self.names[family.0 as usize].symbol)
    }

    pub fn family(&mut self, name: &str, meaning: String) -> Family {
        let safe = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
        let mut symbol: String = name.chars().take(MAX_NAME_LENGTH).map(safe).collect();
        if !symbol.starts_with(|c: char| c.is_ascii_alphabetic()) {
            symbol.insert(0, 'x');
        }
        if !self.symbols.insert(symbol.clone()) {
            symbol = format!("{symbol}.{}", self.names.len());
        }
        self.names.push(Name { symbol, meaning });
        Family(self.names.len() as u32 - 1)
    }

    pub fn assert(&mut self, section: Section, term: Term) {
        if term != Term::TRUE {
            self.sections[section as usize].push(term);
        }
    }

    /// A variable that is equivalent to a formula, so that a long chain is never one deep term.
    pub fn define(&mut self, formula: Term) -> Term {
        let atom = if let Node::Not(operand) = self.terms[formula] { operand } else { formula };
        if self.terms[atom].operands().is_empty() {
            return formula;
        }
        let index = self.sections[Section::Definitions as usize].len();
        let name = self.terms.variable(Sort::Bool, self.links, index);
        let definition = self.terms.iff(name, formula);
        self.assert(Section::Definitions, definition);
        name
    }

    /// Sets [`Self::cases`] to the ways in which an asserted goal can hold.
    pub fn split(&mut self, goal: Term) {
        let cases = self.ways(goal, SPLIT_DEPTH);
        self.cases = cases.into_iter().map(|case| self.define(case)).collect();
    }

    /// Formulas whose disjunction is `formula`. A conjunction splits on its widest part only.
    fn ways(&mut self, formula: Term, depth: usize) -> Vec<Term> {
        match self.terms[formula].clone() {
            _ if depth == 0 || self.step().is_err() => vec![formula],
            Node::Or(parts) if parts.len() > FEW_PARTS => parts.into(),
            Node::Or(parts) => parts.iter().flat_map(|&part| self.ways(part, depth - 1)).collect(),
            Node::And(parts) if parts.len() <= FEW_PARTS => {
                let splits = parts.iter().map(|&part| (part, self.ways(part, depth - 1)));
                let (widest, ways) =
                    splits.max_by_key(|(_, ways)| ways.len()).expect("it has parts");
                let rest = self.terms.and(parts.iter().copied().filter(|&part| part != widest));
                let rest = self.define(rest);
                ways.into_iter().map(|way| self.terms.and([rest, way])).collect()
            }
            _ => vec![formula],
        }
    }

    /// Fails if `more` terms would pass the limit.
    pub fn make_room(&self, more: u128) -> Built<()> {
        let fits = more.saturating_add(self.terms.count() as u128) <= self.limit as u128;
        if fits { Ok(()) } else { Err(Stop::TooLarge) }
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Counts a step of work, and fails past the limits.
    pub fn step(&mut self) -> Built<()> {
        self.steps += 1;
        if self.steps > self.limit * STEPS_PER_TERM {
            return Err(Stop::TooLarge);
        }
        self.make_room(0)
    }
}
