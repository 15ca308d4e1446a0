//! An oracle that needs no Z3: it spells each number in binary, for a SAT solver written in Rust.

mod circuit;
mod numbers;

use soloist_core::number::Relation;
use soloist_core::smt::term::{Node, Sort, Term};

use crate::oracle::{Answer, Effort, Oracle, Puzzle, Work};
use circuit::{Bit, Circuit};
use numbers::Number;

const WORK_IN_ALL: Work = 3_000_000;
const WORK_PER_EFFORT: Work = 100_000;
const PROPAGATIONS_PER_WORK: u64 = 6;

pub struct Sat<'a> {
    work: Work,
    progress: &'a mut dyn FnMut(String),
}

impl<'a> Sat<'a> {
    pub fn new(progress: &'a mut dyn FnMut(String)) -> Self {
        Self { work: 0, progress }
    }
}

impl Oracle for Sat<'_> {
    fn ask(&mut self, puzzle: Puzzle, effort: Effort) -> Answer {
        let left = WORK_IN_ALL.saturating_sub(self.work);
        let allowed = left.min(WORK_PER_EFFORT.saturating_mul(effort.0.into()));
        let mut spelling = Spelling { circuit: Circuit::new(), values: Vec::new() };
        let answer = spelling.answer(puzzle, allowed).unwrap_or(Answer::GaveUp);
        self.work += spelling.work();
        answer
    }

    fn work(&self) -> Work {
        self.work
    }

    fn charge(&mut self, work: Work) {
        self.work += work;
    }

    fn is_unbounded(&self) -> bool {
        false
    }

    fn why_exhausted(&self) -> Option<String> {
        (self.work >= WORK_IN_ALL).then(|| "without Z3 the work is limited".to_owned())
    }

    fn report(&mut self, phrase: String) {
        (self.progress)(phrase);
    }
}

struct Spelling {
    circuit: Circuit,
    /// By term. A truth is a number from 0 to 1, and a term that nothing uses is 0.
    values: Vec<Number>,
}

impl Spelling {
    fn work(&self) -> Work {
        self.circuit.size() + self.circuit.propagations() / PROPAGATIONS_PER_WORK
    }

    /// `None` if it takes more work than is allowed, or a variable has no greatest value.
    fn answer(&mut self, puzzle: Puzzle, allowed: Work) -> Option<Answer> {
        let (query, uses) = (puzzle.query(), puzzle.query().uses());
        for (term, node) in query.terms().iter() {
            let is_used = uses[term.index()] > 0;
            let value = if is_used { self.spell(puzzle, term, node)? } else { Number::constant(0) };
            self.values.push(value);
            allowed.checked_sub(self.work())?;
        }
        query.assertions().for_each(|assertion| self.circuit.assert(self.truth(assertion)));
        if !self.circuit.is_satisfiable(allowed * PROPAGATIONS_PER_WORK)? {
            return Some(Answer::Unsat);
        }
        let read = |term: &Term| self.values[term.index()].read(&self.circuit);
        Some(Answer::Sat(query.observed().iter().map(read).collect()))
    }

    fn truth(&self, term: Term) -> Bit {
        self.values[term.index()].as_truth()
    }

    fn spell(&mut self, puzzle: Puzzle, term: Term, node: &Node) -> Option<Number> {
        let operands: Vec<_> =
            node.operands().iter().map(|own| &self.values[own.index()]).collect();
        let truths = || operands.iter().map(|operand| operand.as_truth());
        let circuit = &mut self.circuit;
        let truth = match *node {
            Node::Int(value) => return Some(Number::constant(value)),
            Node::Variable(Sort::Int | Sort::Real, ..) => {
                let [least, most] = puzzle.0.ends_of(&term.into());
                return Number::unknown(circuit, least?, most?);
            }
            Node::If(_) => {
                return Number::choose(circuit, operands[0].as_truth(), operands[1], operands[2]);
            }
            Node::Sum(_) => return Number::sum(circuit, &operands),
            Node::Difference(_) => return operands[0].minus(circuit, operands[1]),
            Node::Product(_) => return operands[1].times(circuit, operands[0].as_constant()?),
            Node::Bool(value) => Bit::Known(value),
            Node::Variable(Sort::Bool, ..) => circuit.unknown(),
            Node::Not(_) => !operands[0].as_truth(),
            Node::And(_) => circuit.all(truths()),
            Node::Or(_) => circuit.any(truths()),
            Node::Iff(_) => !circuit.differ(operands[0].as_truth(), operands[1].as_truth()),
            Node::Compare(relation, _) => {
                let difference = operands[0].minus(circuit, operands[1])?;
                let (at_least, above) =
                    (difference.reaches(circuit, 0)?, difference.reaches(circuit, 1)?);
                match relation {
                    Relation::Less => !at_least,
                    Relation::AtMost => !above,
                    Relation::Equal => circuit.all([at_least, !above]),
                    Relation::Unequal => circuit.any([!at_least, above]),
                    Relation::AtLeast => at_least,
                    Relation::Greater => above,
                }
            }
        };
        Some(Number::of_truth(truth))
    }
}
