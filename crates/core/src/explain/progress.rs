//! What a stretch of a growing log adds to what was known of a property.

use std::ops::Range;

use super::episodes::{going_on, read_gauge, runs_of};
use super::gauge::{Miss, Worst};
use super::obligations::{Due, Obligation};
use super::report::{Violation, violation};
use super::vacuity::asks_something;
use crate::diagnostic;
use crate::direct::{Column, Evaluation, Evaluator, Result};
use crate::outlook::Outlook;

/// What earlier stretches have shown.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    pub outlook: &'a Outlook,
    /// How many instants of this stretch are settled: no record can change their verdicts.
    pub settled: usize,
    /// If so, the stretch need not start where the log does.
    pub is_past_opening: bool,
    /// The positions of the later violations.
    pub violated: &'a [usize],
    pub has_trigger: bool,
}

pub struct Progress {
    /// As in [`Known`], but with this stretch.
    pub settled: usize,
    pub is_past_opening: bool,
    pub has_trigger: bool,
    /// The violations that were not known.
    pub found: Column,
    /// Those of them that follow each other.
    pub streaks: Vec<Streak>,
    /// The instants that do not end an episode.
    pub going_on: Column,
    /// Among the instants that were not settled.
    pub undecided: Column,
    /// Whether more of the log could still bring a violation, or settle a doubt.
    pub is_undecided: bool,
    broken: Vec<Obligation>,
}

pub struct Streak {
    /// From its first violation to its last.
    pub positions: Range<usize>,
    pub worst: Option<Worst>,
}

#[doc(hidden)]
impl Evaluation {
    pub fn progress(&mut self, known: Known) -> diagnostic::Result<Progress> {
        self.ask(&[], |evaluator| progress(known, evaluator))
    }

    /// The reasons at these positions of [`Progress::found`].
    pub fn violations(
        &mut self,
        progress: &Progress,
        positions: &[usize],
    ) -> diagnostic::Result<Vec<Violation>> {
        self.ask(&[], |evaluator| {
            let times = evaluator.times();
            positions
                .iter()
                .map(|&own| violation(&progress.broken, times[own], evaluator))
                .collect()
        })
    }
}

fn progress(known: Known, evaluator: &mut Evaluator) -> Result<Progress> {
    let (problem, times) = (evaluator.problem(), evaluator.times());
    let (unsettled, none) = (known.settled..times.len(), Column::constant(times.len(), false));
    let (mut violated, mut undecided, mut pending) = (none.clone(), none.clone(), none);
    let (mut broken, mut has_trigger) = (Vec::new(), known.has_trigger);
    for obligation in obligations(known, evaluator) {
        evaluator.renew_allowance();
        let part = known.outlook.part_of(evaluator.plan().nodes[obligation.node].source);
        let (own_violated, mut own_undecided) = verdicts(&obligation, evaluator)?;
        has_trigger =
            has_trigger || asks_something(obligation.node, obligation.positions(), evaluator)?;
        undecided = undecided.combined(&own_undecided, |a, b| a | b);
        let is_final = part.final_positions(evaluator.trace(), problem.end());
        own_undecided.fill(is_final.start.min(is_final.end)..is_final.end, false);
        pending = pending.combined(&own_undecided, |a, b| a | b);
        if own_violated.first(true, unsettled.clone()).is_some() {
            violated = violated.combined(&own_violated, |a, b| a | b);
            broken.push(obligation);
        }
    }
    known.violated.iter().for_each(|&position| violated.set(position));
    let unless_violated =
        |column: Column| column.combined(&violated, |own, violated| own & !violated);
    let settled = unless_violated(pending).first(true, unsettled).unwrap_or(times.len());
    let opening_ends = problem.at().later(known.outlook.opening(evaluator.trace().clock()));
    let has_opened =
        times[..settled].last().is_some_and(|&last| opening_ends.is_some_and(|end| last >= end));

    let going_on = going_on(&obligations(known, evaluator), &violated, evaluator)?;
    let mut found = violated.clone();
    known.violated.iter().for_each(|&position| found.fill(position..position + 1, false));
    Ok(Progress {
        settled,
        is_past_opening: known.is_past_opening || has_opened,
        has_trigger,
        streaks: streaks(&broken, &found, &going_on, evaluator)?,
        found,
        going_on,
        undecided: unless_violated(undecided),
        is_undecided: known.outlook.lasts() || evaluator.decision_at(0, problem.at())?.is_none(),
        broken,
    })
}

/// Each obligation, due only where it is not settled.
fn obligations(known: Known, evaluator: &Evaluator) -> Vec<Obligation> {
    let narrowed = |Obligation { node, due }| {
        let lasts = known.outlook.part_of(evaluator.plan().nodes[node].source).lasts;
        let due = match due {
            _ if known.is_past_opening => {
                lasts.then_some(Due::Throughout(known.settled..evaluator.times().len()))?
            }
            Due::Throughout(all) => {
                Due::Throughout(all.start.max(known.settled).min(all.end)..all.end)
            }
            Due::Once => (known.settled == 0).then_some(Due::Once)?,
        };
        Some(Obligation { node, due })
    };
    Obligation::all(evaluator).into_iter().filter_map(narrowed).collect()
}

/// Where the obligation is violated, and where it is undecided.
fn verdicts(obligation: &Obligation, evaluator: &mut Evaluator) -> Result<(Column, Column)> {
    let mut undecided = Column::constant(evaluator.times().len(), false);
    let mut violated = undecided.clone();
    let (two_sided, at) = (obligation.two_sided(evaluator.plan()), evaluator.problem().at());
    match &obligation.due {
        Due::Throughout(positions) => {
            violated = obligation.violated_instants(evaluator)?;
            undecided.copy_from(&evaluator.undecided(two_sided)?, positions.clone());
        }
        Due::Once if evaluator.decision_at(two_sided, at)?.is_none() => undecided.set(0),
        Due::Once if !evaluator.verdict_at(obligation.node, at)? => violated.set(0),
        Due::Once => {}
    }
    Ok((violated, undecided))
}

fn streaks(
    broken: &[Obligation],
    found: &Column,
    going_on: &Column,
    evaluator: &mut Evaluator,
) -> Result<Vec<Streak>> {
    let runs: Vec<_> = runs_of(found, going_on, evaluator.times().len()).collect();
    if runs.is_empty() {
        return Ok(Vec::new());
    }
    let mut misses = vec![None; runs.len()];
    let gauge = read_gauge(broken, found, evaluator, |miss| {
        let own = &mut misses[runs.partition_point(|run| run.end <= miss.position)];
        *own = Miss::worse(*own, Some(miss));
    })?;
    let worst = |miss: Option<Miss>| gauge?.worst(miss?, evaluator);
    let streak = |(positions, miss)| Streak { positions, worst: worst(miss) };
    Ok(runs.into_iter().zip(misses).map(streak).collect())
}
