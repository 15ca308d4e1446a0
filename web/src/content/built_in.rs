//! Tells what the page comes with from the user's own work.

use soloist_core::translate::Rule;
use soloist_workbench::Work;
use soloist_workbench::exercise::{Progress, Task};

use super::sample::Sample;
use super::{course, examples, reference};

/// Whether the work is one of the page's own samples, which there is no need to keep.
pub fn is_built_in(work: &Work) -> bool {
    let repairs = Rule::ALL.iter().filter_map(|rule| rule.counterexample()).map(Sample::from);
    examples::all().any(|example| example.work().has_texts_of(work))
        || repairs.chain(reference::samples()).any(|sample| sample.work().has_texts_of(work))
        || is_only_an_exercise(work)
}

fn is_only_an_exercise(work: &Work) -> bool {
    let Some(exercise) = work.lesson.as_ref().and_then(course::exercise_of) else { return false };
    match (&exercise.task, exercise.progress(work)) {
        (_, Progress::Done) => true,
        (_, Progress::Astray) => false,
        (Task::Write(_) | Task::Choose(_), _) => {
            let (own, start) = (&work.snapshot, &exercise.start);
            (&own.properties, &own.trace) == (&start.properties, &start.trace)
        }
        _ => true,
    }
}
