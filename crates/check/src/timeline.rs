//! The verdict of each property at every event instant.

use soloist_core::{Diagnostic, Evaluation, parallel};

use crate::check::{Check, Task, Warned};
use crate::engine::{Engine, Error};
use crate::runs::Runs;

pub struct Timeline {
    /// By property, then by run, then by position.
    pub verdicts: Vec<Vec<Vec<bool>>>,
    pub warnings: Vec<Diagnostic>,
}

impl Timeline {
    /// From the direct engine, unless another is given.
    pub fn of(check: &Check, runs: &Runs, engine: Option<&mut dyn Engine>) -> Result<Self, Error> {
        let tasks = check.tasks(runs);
        let rows = match engine {
            None => parallel::try_map(&tasks, |&task| {
                row(check, task, |direct| Ok(direct.column(0, &[])?.iter().collect()))
            }),
            Some(engine) => {
                let mut on_engine =
                    |task| row(check, task, |direct| engine.verdicts(direct.problem()));
                tasks.into_iter().map(&mut on_engine).collect()
            }
        };
        let (verdicts, warnings) = check.by_property(runs, rows?);
        Ok(Self { verdicts, warnings })
    }
}

fn row(
    check: &Check,
    task: Task,
    verdicts: impl FnOnce(&mut Evaluation) -> Result<Vec<bool>, Error>,
) -> Result<Warned<Vec<bool>>, Error> {
    let mut direct = check.evaluation(task.property, &task.run.trace)?;
    Ok((verdicts(&mut direct)?, direct.overlap_warnings()?))
}
