//! Both sides of a step on a trace: SOLOIST by the direct engine, and CLTLB(D) by the counters.

use super::Derivation;
use crate::cltl;
use crate::direct::Evaluation;
use crate::options::{Semantics, Until};
use crate::problem::{At, Problem};
use crate::syntax::{Formula, parse};
use crate::translate::basic::{Basic, Id};
use crate::translate::steps::Target;

/// A graph shares its nodes, so written out it may be very long.
const LONGEST_TEXT: usize = 20_000;

/// A verdict for each event instant.
type Row = Option<Vec<bool>>;

impl Derivation {
    /// The verdicts of the part that a step starts from, and of what that comes to in the end.
    /// A side that SOLOIST cannot say, such as the edge of an open log, has none.
    /// `by_tick` gives the verdicts of a CLTLB(D) formula at each tick.
    pub fn verdicts(
        &self,
        step: usize,
        problem: &Problem,
        by_tick: impl Fn(cltl::Id) -> Option<Vec<bool>>,
    ) -> [Row; 2] {
        let closed = Semantics::from(problem.options());
        let of_node = |id| direct(parse(&self.text(id, problem)?).ok()?, closed, problem);
        match self.steps[step].1 {
            Target::Derived([id, _]) => {
                let written = self.written.get(&id).and_then(|written| written.formula.clone());
                // The trace is by position already, if it is to be.
                let semantics = Semantics { by_position: false, ..problem.semantics() };
                [written.and_then(|formula| direct(formula, semantics, problem)), of_node(id)]
            }
            Target::Negated(id) => {
                let negated = of_node(id).map(|row| row.into_iter().map(|holds| !holds).collect());
                [negated, of_node(self.normal_forms[&(id, true)])]
            }
            Target::Rho(id) | Target::Remark(id) => {
                let result = self.translated.get(&id).copied().and_then(by_tick);
                let times = problem.trace().times().iter();
                [of_node(id), result.map(|row| times.map(|time| row[time.0 as usize]).collect())]
            }
            Target::Edge { .. } | Target::Family(_) | Target::None => [None, None],
        }
    }

    /// A node as a formula that has its verdicts at the event instants.
    fn text(&self, id: Id, problem: &Problem) -> Option<String> {
        let grouped = |&operand: &Id| Some(format!("({})", self.text(operand, problem)?));
        let joined = |operands: &[Id], sign: &str| {
            Some(operands.iter().map(grouped).collect::<Option<Vec<_>>>()?.join(sign))
        };
        let text = match &self.formulas.graph[id] {
            Basic::Constant(value) => value.to_string(),
            Basic::E => "true".to_owned(),
            Basic::Clock(..) => return None,
            Basic::Atom(atom) => self.formulas.atoms[atom.0].selector.to_string(),
            Basic::Not(operand) => format!("!{}", grouped(operand)?),
            Basic::And(operands) => joined(operands, " & ")?,
            Basic::Or(operands) => joined(operands, " | ")?,
            &Basic::Metric(operator, interval, left, right) => {
                let written = |ticks: u64| problem.trace().clock().in_units(ticks.into());
                let end = interval.max.map_or("*)".into(), |max| format!("{}]", written(max.0)));
                let letter = ["U", "S", "R", "T"][operator as usize];
                joined(&[left, right], &format!(" {letter}[{},{end} ", written(interval.min.0)))?
            }
            Basic::Aggregate(..) => self.aggregate_text(id, problem)?,
        };
        (text.len() <= LONGEST_TEXT).then_some(text)
    }

    /// The user's own aggregate that a node is, or is the negation of.
    fn aggregate_text(&self, id: Id, problem: &Problem) -> Option<String> {
        let counts_formulas = !self.formulas.graph[id].operands().is_empty();
        if problem.is_open() || counts_formulas && problem.semantics().until == Until::Inclusive {
            return None;
        }
        let sources = self.normal_forms.iter().filter(|&(_, &normal)| normal == id).map(|it| *it.0);
        let is_aggregate =
            |own: &(Id, bool)| matches!(self.formulas.graph[own.0], Basic::Aggregate(..));
        sources.chain([(id, false)]).filter(is_aggregate).find_map(|(source, is_negated)| {
            let formula = self.written.get(&source)?.formula.as_ref()?;
            Some(format!("{}({formula})", if is_negated { "!" } else { "" }))
        })
    }
}

fn direct(formula: Formula, semantics: Semantics, like: &Problem) -> Row {
    let problem = Problem::under(formula, like.trace().clone(), semantics, &At::Start).ok()?;
    let column = Evaluation::new(&problem).ok()?.column(0, &[]).ok()?;
    Some((0..like.trace().times().len()).map(|position| column.get(position)).collect())
}
