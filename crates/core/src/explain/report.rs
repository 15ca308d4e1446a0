//! The verdict of a property with its violations.

use serde::{Deserialize, Serialize};

use super::episodes::{Episode, Episodes, episodes};
use super::explainer::{EXAMPLES, Explainer};
use super::gauge::Worst;
use super::obligations::{Due, Obligation, violated_instants};
use super::offenders::{Offenders, offenders};
use super::reason::{Cause, Evidence, Gap, Reason, Window};
use super::vacuity::is_vacuous;
use crate::diagnostic;
use crate::direct::{Column, Evaluation, Evaluator, Result};
use crate::sorting::sort_by;
use crate::time::Time;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// Whether there is no violation. On an open log it may still be `undecided`.
    pub holds: bool,
    /// It has no violation only because its trigger never occurs, or its `forall` has no value.
    #[serde(default)]
    pub vacuous: bool,
    /// What an open log leaves open, if anything.
    #[serde(default)]
    pub undecided: Option<Undecided>,
    pub violation_count: usize,
    /// The first ones, as many as were asked for.
    pub violations: Vec<Violation>,
    /// For each outermost `forall` that a violation rests on: the values that fail.
    pub offenders: Vec<Offenders>,
    #[serde(default)]
    pub episode_count: usize,
    /// The first ones, as many as were asked for.
    #[serde(default)]
    pub episodes: Vec<Episode>,
    /// Of all violations. `None` unless they come from one measure.
    #[serde(default)]
    pub worst: Option<Worst>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Undecided {
    /// The instants at which there may be a violation. With none, only more of the log could bring one.
    pub count: usize,
    /// What a sample of them waits for.
    pub gaps: Vec<Gap>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    pub time: Time,
    /// The time as the log wrote it.
    pub written_time: String,
    /// `None` where the time is no event instant.
    pub line: Option<u64>,
    /// The file of that line, if the log has several.
    #[serde(default)]
    pub file: Option<String>,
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
            let violated = violated_instants(&broken, evaluator)?;
            let (violation_count, times) = violation_times(&broken, &violated, limit, evaluator);
            let violations = times.into_iter().map(|time| violation(&broken, time, evaluator));
            let violations = violations.collect::<Result<Vec<_>>>()?;
            let episodes = match broken.is_empty() {
                true => Episodes::default(),
                false => episodes(&broken, &violated, limit, &violations, evaluator)?,
            };
            Ok(Report {
                holds: broken.is_empty(),
                vacuous: broken.is_empty() && is_vacuous(evaluator)?,
                undecided: undecided(&violated, evaluator)?,
                violation_count,
                violations,
                offenders: offenders(&broken, evaluator)?,
                episode_count: episodes.count,
                episodes: episodes.first,
                worst: episodes.worst,
            })
        })
    }
}

fn undecided(violated: &Column, evaluator: &mut Evaluator) -> Result<Option<Undecided>> {
    let (problem, times) = (evaluator.problem(), evaluator.times());
    if !problem.is_open() {
        return Ok(None);
    }
    let (mut all, mut samples) = (Column::constant(times.len(), false), Vec::new());
    for obligation in Obligation::all(evaluator) {
        evaluator.renew_allowance();
        let mut own = Column::constant(times.len(), false);
        let node = obligation.two_sided(evaluator.plan());
        match obligation.due {
            Due::Throughout(positions) => own.copy_from(&evaluator.undecided(node)?, positions),
            Due::Once if evaluator.decision_at(node, problem.at())?.is_none() => {
                samples.push((node, problem.at()));
                evaluator
                    .trace()
                    .position_of(problem.at())
                    .into_iter()
                    .for_each(|position| own.set(position));
            }
            Due::Once => {}
        }
        // Each reason makes a run: the start of the log, its end, or a quiet stretch between.
        let firsts =
            own.runs(0..times.len()).take(EXAMPLES).flat_map(|run| [run.start, run.end - 1]);
        let mut positions: Vec<_> = firsts.chain(own.last(true, 0..times.len())).collect();
        positions.sort_unstable();
        positions.dedup();
        samples.extend(positions.into_iter().map(|position| (node, times[position])));
        all = all.combined(&own, |a, b| a | b);
    }
    if samples.is_empty() && evaluator.decision_at(0, problem.at())?.is_none() {
        samples.push((0, problem.at()));
    }
    let mut gaps = Vec::new();
    for &(node, time) in &samples {
        evaluator.renew_allowance();
        let reason = Explainer::tree(evaluator, node, time, &[])?;
        gaps.extend(
            reason
                .causes()
                .into_iter()
                .filter_map(|cause| if let Cause::Unseen(gap) = cause { Some(*gap) } else { None }),
        );
    }
    sort_by(&mut gaps, Ord::cmp);
    gaps.dedup();
    let count = all
        .combined(violated, |undecided, violated| undecided & !violated)
        .count(true, 0..times.len());
    Ok((!samples.is_empty()).then_some(Undecided { count, gaps }))
}

/// How many violations there are, and the times of the first `limit`.
fn violation_times(
    broken: &[Obligation],
    violated: &Column,
    limit: usize,
    evaluator: &Evaluator,
) -> (usize, Vec<Time>) {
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
    (count, first)
}

pub(super) fn violation(
    broken: &[Obligation],
    time: Time,
    evaluator: &mut Evaluator,
) -> Result<Violation> {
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
            undecided: false,
            values: Vec::new(),
            sentence: format!("several parts fail at {}", trace.show_time(time)),
            line: None,
            file: None,
            evidence: Evidence::Operands,
            cause: None,
            because,
            lateness: None,
        },
    };
    let mut reasons = reason.outline(false).into_iter().map(|(_, reason)| reason);
    let own = reasons.find(|reason| reason.line.is_some() && reason.time == time);
    let first = trace.position_of(time).map(|position| trace.occurrences_at(position).start);
    let (line, file) = match (own, first) {
        (Some(own), _) => (own.line, own.file.clone()),
        (None, Some(first)) => (Some(trace.line(first)), trace.file(first).map(str::to_owned)),
        (None, None) => (None, None),
    };
    Ok(Violation { time, written_time: trace.show_time(time), line, file, reason })
}
