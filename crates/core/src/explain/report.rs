//! The verdict of a property with its violations.

use serde::{Deserialize, Serialize};

use super::explainer::{EXAMPLES, Explainer};
use super::obligations::{Due, Obligation, violated_instants};
use super::offenders::{Offenders, offenders};
use super::reason::{Evidence, Reason, Window};
use crate::diagnostic;
use crate::direct::{Evaluation, Evaluator, Result};
use crate::time::Time;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub holds: bool,
    pub violation_count: usize,
    /// The first ones, as many as were asked for.
    pub violations: Vec<Violation>,
    /// For each outermost `forall` that a violation rests on: the values that fail.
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

impl Violation {
    /// The first aggregate among the reasons.
    pub fn window(&self) -> Option<&Window> {
        self.reason.outline(false).into_iter().find_map(|(_, reason)| match &reason.evidence {
            Evidence::Window(window) => Some(&**window),
            _ => None,
        })
    }
}

impl Evaluation {
    /// The verdict, and the reasons for the first `limit` violations.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn report(&mut self, limit: usize) -> diagnostic::Result<Report> {
        self.ask(&[], |evaluator| {
            let broken = Obligation::broken(evaluator)?;
            let (violation_count, times) = violation_times(&broken, limit, evaluator)?;
            let violations = times.into_iter().map(|time| violation(&broken, time, evaluator));
            Ok(Report {
                holds: broken.is_empty(),
                violation_count,
                violations: violations.collect::<Result<_>>()?,
                offenders: offenders(&broken, evaluator)?,
            })
        })
    }
}

/// How many violations there are, and the times of the first `limit`.
fn violation_times(
    broken: &[Obligation],
    limit: usize,
    evaluator: &mut Evaluator,
) -> Result<(usize, Vec<Time>)> {
    let violated = violated_instants(broken, evaluator)?;
    let (times, at) = (evaluator.times(), evaluator.problem().at());
    let mut count = violated.count(true, 0..times.len());
    let mut first: Vec<_> = violated
        .positions(true, 0..times.len())
        .take(limit)
        .map(|position| times[position])
        .collect();

    let is_between_events = evaluator.trace().position_of(at).is_none();
    if is_between_events && broken.iter().any(|obligation| matches!(obligation.due, Due::Once)) {
        count += 1;
        first.insert(first.partition_point(|&time| time < at), at);
        first.truncate(limit);
    }
    Ok((count, first))
}

fn violation(broken: &[Obligation], time: Time, evaluator: &mut Evaluator) -> Result<Violation> {
    evaluator.renew_allowance();
    let mut reasons = Vec::new();
    for obligation in broken {
        if reasons.len() < EXAMPLES
            && obligation.is_due_at(time, evaluator)
            && !evaluator.verdict_at(obligation.node, time)?
        {
            reasons.push(Explainer::tree(evaluator, obligation.node, time, &[])?);
        }
    }
    let trace = evaluator.trace();
    let reason = match <[Reason; 1]>::try_from(reasons) {
        Ok([only]) => only,
        Err(because) => Reason {
            node: 0,
            span: evaluator.problem().formula().span,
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
    let mut reasons = reason.outline(false).into_iter().map(|(_, reason)| reason);
    let own_line = reasons.find_map(|reason| reason.line.filter(|_| reason.time == time));
    let first_line = |position| trace.line(trace.occurrences_at(position).start);
    let line = own_line.or(trace.position_of(time).map(first_line));
    Ok(Violation { time, written_time: trace.show_time(time), line, reason })
}
