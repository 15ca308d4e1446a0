//! Consecutive violations, as one episode.
//!
//! `G(request -> C[1m](request) <= 100)` is violated only at requests. Other events in between do
//! not end its episode while the count stays too high.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::gauge::{Gauge, Miss, Worst};
use super::obligations::Obligation;
use super::report::{Violation, violation};
use crate::direct::plan::{Connective, Operation};
use crate::direct::{Column, Evaluator, Result};
use crate::time::Time;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Episode {
    /// Its first and last violation.
    pub start: Time,
    pub end: Time,
    pub violation_count: usize,
    /// `None` unless the violations come from one measure.
    pub worst: Option<Worst>,
    /// The violation with the worst value, or else the first.
    pub example: Violation,
}

#[derive(Default)]
pub(super) struct Episodes {
    pub count: usize,
    pub first: Vec<Episode>,
    /// Of them all.
    pub worst: Option<Worst>,
}

/// `explained` are violations that need no second explanation.
pub(super) fn episodes(
    broken: &[Obligation],
    violated: &Column,
    limit: usize,
    explained: &[Violation],
    evaluator: &mut Evaluator,
) -> Result<Episodes> {
    let times = evaluator.times();
    let going_on = going_on(broken, violated, evaluator)?;
    let mut all = runs_of(violated, &going_on, times.len());
    let listed: Vec<_> = all.by_ref().take(limit).collect();
    let count = listed.len() + all.count();

    let (mut worst, mut worst_of) = (None, vec![None; listed.len()]);
    let gauge = read_gauge(broken, violated, evaluator, |miss| {
        worst = Miss::worse(worst, Some(miss));
        if let Some(own) = worst_of.get_mut(listed.partition_point(|run| run.end <= miss.position))
        {
            *own = Miss::worse(*own, Some(miss));
        }
    })?;
    let shown = |miss: Option<Miss>, evaluator: &Evaluator| gauge?.worst(miss?, evaluator);

    let mut first = Vec::new();
    for (run, miss) in listed.into_iter().zip(worst_of) {
        let time = times[miss.map_or(run.start, |miss| miss.position)];
        let example = match explained.iter().find(|known| known.time == time) {
            Some(known) => known.clone(),
            None => violation(broken, time, evaluator)?,
        };
        let (start, end) = (times[run.start], times[run.end - 1]);
        first.push(Episode {
            start,
            end,
            violation_count: violated.count(true, run),
            worst: shown(miss, evaluator),
            example,
        });
    }
    // A check at a time between events has a violation that no column shows.
    let between =
        explained.iter().find(|known| evaluator.trace().position_of(known.time).is_none());
    if let Some(known) = between {
        let own = Episode {
            start: known.time,
            end: known.time,
            violation_count: 1,
            worst: None,
            example: known.clone(),
        };
        first.insert(first.partition_point(|episode| episode.start < known.time), own);
        first.truncate(limit);
    }
    Ok(Episodes {
        count: count + usize::from(between.is_some()),
        first,
        worst: shown(worst, evaluator),
    })
}

/// The positions of each episode, from its first violation to its last.
pub(super) fn runs_of(
    violated: &Column,
    going_on: &Column,
    instants: usize,
) -> impl Iterator<Item = Range<usize>> {
    let trimmed =
        |run: Range<usize>| Some(violated.first(true, run.clone())?..violated.last(true, run)? + 1);
    going_on.runs(0..instants).filter_map(trimmed)
}

/// The instants that do not end an episode.
pub(super) fn going_on(
    broken: &[Obligation],
    violated: &Column,
    evaluator: &mut Evaluator,
) -> Result<Column> {
    let mut going_on = violated.clone();
    for obligation in broken {
        if let Operation::Connective(Connective::Implies, operands) =
            evaluator.plan().operation(obligation.node)
        {
            going_on = going_on.combined(&*evaluator.column(operands[1])?, |so_far, conclusion| {
                so_far | !conclusion
            });
        }
    }
    Ok(going_on)
}

/// Visits the values behind the violations, if they all come from one measure.
pub(super) fn read_gauge(
    broken: &[Obligation],
    violated: &Column,
    evaluator: &mut Evaluator,
    mut visit: impl FnMut(Miss),
) -> Result<Option<Gauge>> {
    let ([only], plan, all) = (broken, evaluator.plan(), 0..evaluator.times().len()) else {
        return Ok(None);
    };
    match plan.operation(only.node) {
        Operation::Quantifier(binder) if binder.universal => {
            let Some(gauge) = Gauge::of(binder.body, violated, evaluator)? else { return Ok(None) };
            for decision in evaluator.deciding_among(only.node, binder, violated)? {
                gauge.read_for(evaluator, binder, &decision, &mut visit)?;
            }
            Ok(Some(gauge))
        }
        _ => {
            let Some(gauge) = Gauge::of(only.node, violated, evaluator)? else { return Ok(None) };
            gauge.read(
                evaluator,
                (violated.positions(true, all.clone()), violated.count(true, all)),
                visit,
            )?;
            Ok(Some(gauge))
        }
    }
}
