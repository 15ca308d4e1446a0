//! Exercises that an author makes of their own work.

use soloist_workbench::Work;
use soloist_workbench::exercise::{Exercise, Kind, Lesson, Progress, Task, counters_of, task_for};
use soloist_workbench::link::Snapshot;

use crate::page::DEADLINE;

const LIMIT: &str = "C[5](p) < 3";

fn exercise(properties: &str, trace: &str, kind: &Kind) -> Result<Exercise, String> {
    let work = Snapshot::new(properties, trace).into();
    let (task, start) = task_for(&work, kind).map_err(|error| error.cause)?;
    Ok(Exercise { task, start, ..Exercise::default() })
}

fn cells(times: &str) -> Kind {
    Kind::Cells("c_p".into(), times.into())
}

#[test]
fn each_kind_of_task_can_be_done() {
    for (properties, trace, kind) in [
        (DEADLINE, "@1 req\n@9 resp\n", Kind::Predict),
        (DEADLINE, "@1 req\n@9 resp\n", Kind::Add),
        (DEADLINE, "@1 req\n@3 resp\n", Kind::Add),
        (DEADLINE, "@1 req\n@3 resp\n", Kind::Remove),
        (DEADLINE, "@1 req\n", Kind::Write),
        ("option open = end\nG(req -> F[0,4] resp)", "@1 req\n", Kind::Predict),
        (LIMIT, "@5 p\n@7 p\n", cells("5, 6 8")),
    ] {
        let exercise = exercise(properties, trace, &kind).unwrap();
        assert_eq!(exercise.progress(&exercise.start.clone().into()), Progress::Untouched);
        let (snapshot, answers) = exercise.solution();
        let lesson = Some(Lesson { answers, ..Lesson::default() });
        assert_eq!(
            exercise.progress(&Work { snapshot, log: None, lesson }),
            Progress::Done,
            "{kind:?}"
        );
    }
}

#[test]
fn a_task_without_an_answer_is_refused() {
    for (properties, kind, cause) in [
        ("true", Kind::Add, "no single event"),
        ("property A: p\nproperty B: q", Kind::Predict, "one property"),
        (LIMIT, cells("99"), "no such cells"),
        (LIMIT, cells("five"), "no such cells"),
        ("option open = both\nG p", Kind::Write, "whole traces"),
    ] {
        let refusal = exercise(properties, "@5 p\n", &kind).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_formula_to_write_is_not_in_the_start_but_its_options_are() {
    let exercise =
        exercise("option warmup = partial\nC[5](p) < 3", "@5 p\n", &Kind::Write).unwrap();
    assert_eq!((&*exercise.start.properties, &exercise.task), ("true", &Task::Write(LIMIT.into())));
    assert_eq!(exercise.comparison("p").unwrap().warmup, Some(soloist_core::Warmup::Partial));
}

#[test]
fn the_counters_on_offer_are_those_of_the_figure() {
    assert_eq!(counters_of(&Snapshot::new(LIMIT, "@5 p\n")), ["c_p"]);
}
