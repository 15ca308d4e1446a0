//! The verdict of a property with its violations.
//!
//! `G φ` and `H φ` are violated at each instant where `φ` fails, and a conjunction wherever one of
//! its parts is. Any other formula that fails has one violation, at the time it is checked.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Evidence, Reason, Window};
use crate::diagnostic::{Diagnostic, Result};
use crate::direct::plan::{Connective, Operation};
use crate::direct::{Column, Evaluation, NodeId};
use crate::time::Time;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub holds: bool,
    pub violation_count: usize,
    /// The first ones, as many as were asked for.
    pub violations: Vec<Violation>,
    /// For a `forall` next to the outer `G`: the values that fail.
    pub offenders: Vec<Offenders>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    pub time: Time,
    /// The time as the log wrote it.
    pub written_time: String,
    /// `None` where the time is no event instant.
    pub line: Option<u64>,
    pub reason: Reason,
}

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
}

impl Violation {
    /// The first aggregate among the reasons.
    pub fn window(&self) -> Option<&Window> {
        self.reason.outline(false).into_iter().find_map(|(_, reason)| match &reason.evidence {
            Evidence::Window(window) => Some(&**window),
            _ => None,
        })
    }
}

/// A subformula that must hold at some positions, or else at the time of the check.
struct Duty {
    node: NodeId,
    positions: Option<Range<usize>>,
}

impl Evaluation {
    /// The parts of the property that fail.
    fn broken_duties(&mut self) -> Result<Vec<Duty>> {
        let (nodes, trace, at) = (self.nodes(), self.trace(), self.problem().at());
        let (mut duties, mut pending) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop() {
            match &nodes[node].operation {
                _ if self.holds_at(node, at, &[])? => {}
                Operation::Connective(Connective::And, operands) => {
                    pending.extend(operands.iter().rev())
                }
                Operation::Search(search) if search.is_invariant() => {
                    duties.push(Duty {
                        node: search.target,
                        positions: Some(search.range(at, trace.times())),
                    });
                }
                _ => duties.push(Duty { node, positions: None }),
            }
        }
        Ok(duties)
    }

    /// The event instants with a violation, as `true`.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn violated_instants(&mut self) -> Result<Column> {
        let trace = self.trace();
        let mut satisfied = Column::constant(trace.times().len(), true);
        for Duty { node, positions } in self.broken_duties()? {
            let mut own = Column::constant(trace.times().len(), true);
            match (positions, trace.position_of(self.problem().at())) {
                (Some(positions), _) => own.copy_from(&*self.column(node, &[])?, positions),
                (None, Some(position)) => own.fill(position..position + 1, false),
                (None, None) => {}
            }
            satisfied = satisfied.combined(&own, |a, b| a & b);
        }
        Ok(satisfied.negated())
    }

    /// The verdict, and the reasons for the first `limit` violations.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn report(&mut self, limit: usize) -> Result<Report> {
        let duties = self.broken_duties()?;
        let mut report = Report {
            holds: duties.is_empty(),
            violation_count: 0,
            violations: Vec::new(),
            offenders: Vec::new(),
        };
        if report.holds {
            return Ok(report);
        }
        let (trace, at, violated) = (self.trace(), self.problem().at(), self.violated_instants()?);
        let all = 0..trace.times().len();
        let between_events =
            duties.iter().any(|duty| duty.positions.is_none()) && trace.position_of(at).is_none();
        let mut times: Vec<_> = violated
            .positions(true, all.clone())
            .take(limit)
            .map(|position| trace.times()[position])
            .collect();
        times.extend(between_events.then_some(at));
        times.sort_unstable();
        report.violation_count = violated.count(true, all) + usize::from(between_events);
        for time in times.into_iter().take(limit) {
            report.violations.push(self.violation(&duties, time)?);
        }
        for duty in &duties {
            report.offenders.extend(self.offenders(duty)?);
        }
        Ok(report)
    }

    fn violation(&mut self, duties: &[Duty], time: Time) -> Result<Violation> {
        let (trace, at) = (self.trace(), self.problem().at());
        let position = trace.position_of(time);
        let mut reasons = Vec::new();
        for Duty { node, positions } in duties {
            let applies = positions.as_ref().map_or(time == at, |range| {
                position.is_some_and(|position| range.contains(&position))
            });
            if applies
                && reasons.len() < super::explainer::EXAMPLES
                && !self.holds_at(*node, time, &[])?
            {
                reasons.push(self.explain(*node, time, &[])?);
            }
        }
        let reason = match <[Reason; 1]>::try_from(reasons) {
            Ok([only]) => only,
            Err(because) => Reason {
                node: 0,
                span: self.problem().formula().span,
                time,
                holds: false,
                values: Vec::new(),
                sentence: format!("several parts fail at {}", trace.show_time(time)),
                line: None,
                evidence: Evidence::Operands,
                cause: None,
                because,
            },
        };
        let own_line = reason
            .outline(false)
            .into_iter()
            .find_map(|(_, reason)| reason.line.filter(|_| reason.time == time));
        let line =
            own_line.or(position.map(|position| trace.line(trace.occurrences_at(position).start)));
        Ok(Violation { time, written_time: trace.show_time(time), line, reason })
    }

    fn offenders(&mut self, duty: &Duty) -> Result<Option<Offenders>> {
        let (nodes, trace, at) = (self.nodes(), self.trace(), self.problem().at());
        let binder = match &nodes[duty.node].operation {
            Operation::Quantifier(binder) if binder.universal => binder,
            _ => return Ok(None),
        };
        self.with_values(&[], |this| {
            let mut firsts: Vec<_> = match &duty.positions {
                Some(positions) => {
                    let deciding = this.deciding_within(duty.node, binder, positions.clone());
                    deciding
                        .into_iter()
                        .map(|(value, position)| (value, trace.times()[position]))
                        .collect()
                }
                None => this
                    .deciding_values(duty.node, binder, at)
                    .into_iter()
                    .map(|value| (value, at))
                    .collect(),
            };
            firsts.sort_by_key(|&(_, first)| first);
            let offender = |(value, first)| Offender {
                value: this.value_text(duty.node, binder, value),
                first,
            };
            Some(Offenders {
                variable: binder.variable.clone(),
                values: firsts.into_iter().map(offender).collect(),
            })
        })
    }

    /// A warning for each plain `D` in which one end closes several starts.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn overlap_warnings(&mut self) -> Result<Vec<Diagnostic>> {
        let (formula, trace) = (self.problem().formula().clone(), self.trace());
        let mut warnings = Vec::new();
        for (node, subformula) in formula.subformulas().enumerate() {
            let Some(pair) = subformula.pairs().first() else { continue };
            // With variables, the overlaps are those met while the values were tried.
            let overlap = self.with_values(&[], |this| {
                if this.is_closed(node) {
                    this.measured(node);
                }
                this.first_overlap(node)
            })?;
            if let Some(position) = overlap {
                let cause = format!(
                    "pairs overlap: at {} one end closes several starts",
                    trace.show_position(position)
                );
                let (start, end) = (&pair.start.item, &pair.end.item);
                let hint = format!(
                    "for each request's own response time, pair by an id: D[K]({start}, {end} by id)"
                );
                warnings.push(Diagnostic::formula(subformula.span, cause).hint(hint));
            }
        }
        Ok(warnings)
    }
}
