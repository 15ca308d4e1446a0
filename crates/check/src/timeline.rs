//! The verdict of each property, or the value of a measure, at every event instant.

use soloist_core::problem::Side;
use soloist_core::{Diagnostic, Evaluation, Problem, Signed, parallel};

use crate::check::{Check, Task, Warned};
use crate::engine::{Engine, Error};
use crate::runs::Runs;

pub struct Timeline<Cell> {
    /// By property, then by run, then by position. `None` is undecided, or no value.
    pub cells: Vec<Vec<Vec<Option<Cell>>>>,
    pub warnings: Vec<Diagnostic>,
}

impl Timeline<bool> {
    /// From the direct engine, unless another is given.
    pub fn of(check: &Check, runs: &Runs, engine: Option<&mut dyn Engine>) -> Result<Self, Error> {
        let tasks = check.tasks(runs);
        let rows = match engine {
            None => parallel::try_map(&tasks, |&task| row(check, task, direct_verdicts)),
            Some(engine) => {
                let mut on_engine =
                    |task| row(check, task, |direct| verdicts_on(engine, direct.problem()));
                tasks.into_iter().map(&mut on_engine).collect()
            }
        };
        let (cells, warnings) = check.by_property(runs, rows?);
        Ok(Self { cells, warnings })
    }
}

impl Timeline<Signed> {
    /// Each property is a measure, as `parse_measure` reads one.
    pub fn of_measures(check: &Check, runs: &Runs) -> Result<Self, Error> {
        let rows = parallel::try_map(&check.tasks(runs), |&task| {
            row(check, task, |direct| Ok(direct.known_values()?))
        });
        let (cells, warnings) = check.by_property(runs, rows?);
        Ok(Self { cells, warnings })
    }
}

fn direct_verdicts(direct: &mut Evaluation) -> Result<Vec<Option<bool>>, Error> {
    let (holds, undecided) = (direct.column(0, &[])?, direct.undecided(0, &[])?);
    Ok(holds
        .iter()
        .zip(undecided.iter())
        .map(|(holds, undecided)| (!undecided).then_some(holds))
        .collect())
}

fn verdicts_on(engine: &mut dyn Engine, problem: &Problem) -> Result<Vec<Option<bool>>, Error> {
    let possibly = engine.verdicts(problem)?;
    let surely = if problem.is_open() {
        engine.verdicts(&problem.on_side(Side::Surely))?
    } else {
        possibly.clone()
    };
    Ok(possibly
        .into_iter()
        .zip(surely)
        .map(|(possibly, surely)| (possibly == surely).then_some(surely))
        .collect())
}

fn row<Cell>(
    check: &Check,
    task: Task,
    cells: impl FnOnce(&mut Evaluation) -> Result<Vec<Cell>, Error>,
) -> Result<Warned<Vec<Cell>>, Error> {
    let mut direct = check.evaluation(task.property, &task.run.trace)?;
    Ok((cells(&mut direct)?, direct.overlap_warnings()?))
}
