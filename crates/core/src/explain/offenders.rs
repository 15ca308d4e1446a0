//! The values of a `forall` that make a property fail.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::gauge::{Gauge, Miss, Worst};
use super::obligations::{Due, Obligation};
use crate::direct::plan::{Binder, Connective, Operation, Search, VariableId};
use crate::direct::{Column, Evaluator, Member, NodeId, Result, witnessed};
use crate::sorting::sort_by_key;
use crate::time::Time;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Offenders {
    pub variable: String,
    /// By the time at which each first fails.
    pub values: Vec<Offender>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Offender {
    pub value: String,
    pub first: Time,
    /// At how many instants it fails.
    #[serde(default)]
    pub violation_count: usize,
    /// `None` unless it fails by one measure.
    #[serde(default)]
    pub worst: Option<Worst>,
}

pub(super) fn offenders(
    broken: &[Obligation],
    evaluator: &mut Evaluator,
) -> Result<Vec<Offenders>> {
    if evaluator.plan().variables.is_empty() {
        return Ok(Vec::new());
    }
    let at = evaluator.problem().at();
    let is_between_events = evaluator.trace().position_of(at).is_none();
    let mut blame = Blame { evaluator, found: IndexMap::new(), quantifiers: Vec::new() };
    for obligation in broken {
        blame.evaluator.renew_allowance();
        if is_between_events && matches!(obligation.due, Due::Once) {
            blame.at_time(obligation.node, at)?;
        } else {
            let violated = obligation.violated_instants(blame.evaluator)?;
            blame.at_instants(obligation.node, &violated)?;
        }
    }
    Ok(blame.finish())
}

/// Follows a failure down to each outermost `forall` that it rests on.
struct Blame<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    /// By the variable's name, and then by value.
    found: IndexMap<&'a str, IndexMap<&'a str, Offender, RandomState>>,
    /// Those that some value fails.
    quantifiers: Vec<VariableId>,
}

/// The operands that would mend a failing connective by holding.
fn at_fault(connective: Connective, operands: &[NodeId]) -> &[NodeId] {
    match connective {
        Connective::And | Connective::Or => operands,
        Connective::Implies => &operands[1..],
        Connective::Iff => &[],
    }
}

impl Blame<'_, '_> {
    /// The node has to hold at the instants that are `due`.
    fn at_instants(&mut self, node: NodeId, due: &Column) -> Result<()> {
        let times = self.evaluator.times();
        match self.evaluator.plan().operation(node) {
            Operation::Quantifier(binder) if binder.universal => {
                let gauge = Gauge::of(binder.body, due, self.evaluator)?;
                for decision in self.evaluator.deciding_among(node, binder, due)? {
                    let mut miss = None;
                    if let Some(gauge) = gauge {
                        gauge.read_for(self.evaluator, binder, &decision, |own| {
                            miss = Miss::worse(miss, Some(own))
                        })?;
                    }
                    let worst =
                        gauge.zip(miss).and_then(|(gauge, miss)| gauge.worst(miss, self.evaluator));
                    self.note(
                        binder,
                        decision.member,
                        times[decision.first],
                        decision.count,
                        worst,
                    )?;
                }
            }
            Operation::Connective(connective, operands) => {
                let failing =
                    due.combined(&*self.evaluator.column(node)?, |due, holds| due & !holds);
                for &operand in at_fault(*connective, operands) {
                    self.at_instants(operand, &failing)?;
                }
            }
            Operation::Search(search) if search.is_invariant() => {
                // The operand is due wherever a due instant lies in range, looking back.
                let back = Search { direction: search.direction.reversed(), ..*search };
                let anywhere = Column::constant(times.len(), true);
                self.at_instants(search.target, &witnessed(back, times, &anywhere, due))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// The same for a time that is no event instant.
    fn at_time(&mut self, node: NodeId, time: Time) -> Result<()> {
        if self.evaluator.verdict_at(node, time)? {
            return Ok(());
        }
        match self.evaluator.plan().operation(node) {
            Operation::Quantifier(binder) if binder.universal => {
                for member in self.evaluator.deciding_members(node, binder, time)? {
                    self.note(binder, member, time, 1, None)?;
                }
            }
            Operation::Connective(connective, operands) => {
                for &operand in at_fault(*connective, operands) {
                    self.at_time(operand, time)?;
                }
            }
            Operation::Search(search) if search.is_invariant() => {
                let mut due = Column::constant(self.evaluator.times().len(), false);
                due.fill(search.range(time, self.evaluator.times()), true);
                self.at_instants(search.target, &due)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn note(
        &mut self,
        binder: &Binder,
        member: Member,
        first: Time,
        violation_count: usize,
        worst: Option<Worst>,
    ) -> Result<()> {
        let variable = &self.evaluator.plan().variables[binder.variable].name;
        let value = self.evaluator.value_of(binder, member)?.text(self.evaluator.trace());
        let again = |known: &mut Offender| {
            known.first = first.min(known.first);
            known.violation_count += violation_count;
        };
        let new = || Offender { value: value.to_owned(), first, violation_count, worst };
        self.found.entry(variable).or_default().entry(value).and_modify(again).or_insert_with(new);
        if !self.quantifiers.contains(&binder.variable) {
            self.quantifiers.push(binder.variable);
        }
        Ok(())
    }

    fn finish(self) -> Vec<Offenders> {
        let variables = &self.evaluator.plan().variables;
        let mut all = Vec::new();
        for (variable, found) in self.found {
            let mut values: Vec<_> = found.into_values().collect();
            if self.quantifiers.iter().filter(|&&own| variables[own].name == variable).count() > 1 {
                // Values of different measures cannot be ranked together.
                values.iter_mut().for_each(|offender| offender.worst = None);
            }
            sort_by_key(&mut values, |offender| offender.first);
            all.push(Offenders { variable: variable.to_owned(), values });
        }
        all
    }
}
