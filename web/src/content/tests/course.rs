//! Each lesson, with its right answer and the wrong ones that students give.

use std::collections::HashSet;

use soloist_search::answer_without_z3;
use soloist_workbench::Work;
use soloist_workbench::exercise::{Exercise, Lesson, Progress, Task, verdict};
use soloist_workbench::link::Snapshot;

use crate::content::course::exercises;

fn lesson(id: &str) -> &'static Exercise {
    exercises().find(|exercise| exercise.id == id).expect(id)
}

fn progress(exercise: &Exercise, snapshot: Snapshot, answers: &[impl ToString]) -> Progress {
    let answers = answers.iter().map(ToString::to_string).collect();
    let lesson = Lesson { id: exercise.id.clone(), answers, ..Lesson::default() };
    exercise.progress(&Work { snapshot, log: None, lesson: Some(lesson) })
}

const NO_ANSWER: &[&str] = &[];

#[test]
fn each_task_starts_undone_and_its_solution_does_it() {
    let mut ids = HashSet::new();
    for exercise in exercises() {
        let (id, (solution, answers)) = (&exercise.id, exercise.solution());
        assert!(ids.insert(id), "{id} is there twice");
        assert!(!exercise.hints.is_empty() && !exercise.moral.is_empty(), "{id}");
        let at_first = progress(exercise, exercise.start.clone(), NO_ANSWER);
        assert_eq!(at_first, Progress::Untouched, "{id}");
        assert_eq!(progress(exercise, solution.clone(), &answers), Progress::Done, "{id}");
        if let Task::Turn(_) = exercise.task {
            let is_to_hold = exercise.prompt.contains("holds");
            assert_eq!(verdict(&solution) == Ok("holds"), is_to_hold, "{id}");
        }
    }
}

#[test]
fn answers_that_are_handed_in() {
    let answers: [(_, &[&str], &[&str]); 9] = [
        ("intervals", &["holds"], &["violated"]),
        ("measures", &["violated"], &["holds"]),
        ("maximum", &["holds"], &["violated"]),
        ("count", &["1", "2", " 6"], &["2", "3", "6"]),
        ("distance", &["5", "6", "8"], &["2", "3", "5"]),
        ("conflict", &["Used, Fast and Checked"], &["Fast and Checked alone"]),
        ("implies", &["6"], &["5"]),
        ("equivalent", &["The other wants `b` and `c` at one instant"], &["They do not"]),
        ("bound", &["A violation would need a longer trace"], &["The solver ran out of time"]),
    ];
    for (id, right, wrong) in answers {
        let mark = |answers| progress(lesson(id), lesson(id).start.clone(), answers);
        assert_eq!(mark(right), Progress::Done, "{id}");
        assert!(matches!(mark(wrong), Progress::NotYet(_)), "{id}");
    }
}

#[test]
fn changes_to_a_trace_or_a_formula() {
    // A text of the start, and what a right and a wrong attempt put in its place.
    for (id, given, right, wrong) in [
        ("eventually", "@8 work", "@8 work @9 done", "@8 work @9 work"),
        ("vacuous", "@4 ship", "@4 ship refund", "@4 ship @9 refund"),
        ("timed-words", "@6 req", "@6 req @10 resp", "@6 req @11 resp"),
        ("omega-words", "@3 work", "@3 work @4 x", "@3 work @4 work"),
        ("average", "= 1", "= 2.0", "= 2.67"),
        ("open-pairs", "= 4", "= 5", "= 3"),
        ("overlaps", "@2 p\n@5 p", "@5 p", "@2 p"),
        ("bsc", "@2 p", "@1 p @2 p", "@0 p @2 p"),
    ] {
        let mark = |text: &str| {
            let mut snapshot = lesson(id).start.clone();
            snapshot.trace = snapshot.trace.replace(given, text);
            snapshot.properties = snapshot.properties.replace(given, text);
            progress(lesson(id), snapshot, NO_ANSWER)
        };
        assert_eq!(mark(right), Progress::Done, "{id}");
        assert!(matches!(mark(wrong), Progress::NotYet(_)), "{id}");
    }
}

#[test]
fn a_task_is_not_done_by_another_change() {
    for (id, trace, formula) in [
        ("timed-words", "@9 resp resp", ""),
        ("timed-words", "", " | true"),
        ("timed-words", "@@", ""),
        ("warmup", "", " | true"),
        ("intervals", "@9 work", ""),
        ("count", "@6 x", ""),
    ] {
        let mut snapshot = lesson(id).start.clone();
        snapshot.trace += trace;
        snapshot.properties += formula;
        assert_eq!(progress(lesson(id), snapshot, &["holds"]), Progress::Astray, "{id}");
    }
}

/// Each lesson that asks for a formula, another spelling of its answer, and wrong answers.
const FORMULAS: [(&str, &str, &[&str]); 7] = [
    ("always", "!F error", &["!error", "F !error", "!G error", "G work"]),
    (
        "deadline",
        "G(!order | F[0,6) ship)",
        &[
            "order -> F[0,5] ship",
            "G(order -> F ship)",
            "G(order & F[0,5] ship)",
            "G(order -> F[0,4] ship)",
        ],
    ),
    (
        "past",
        "!F(pay & H[0,6] !approve)",
        &["G(approve -> F[0,6] pay)", "G(pay -> P approve)", "G(pay -> H[0,6] approve)"],
    ),
    (
        "counting",
        "G(logOff -> C[10](withdraw) < 4)",
        &[
            "G(C[10](withdraw) <= 3)",
            "G(logOff -> C[10](withdraw) < 3)",
            "G(logOff -> C[11](withdraw) <= 3)",
        ],
    ),
    (
        "data",
        "G(!request(status >= 500) | F[0,3] alert)",
        &["G(request(status = 500) -> F[0,3] alert)", "G(request(status > 500) -> F[0,3] alert)"],
    ),
    (
        "real-log",
        "forall who: G(C[10](request(status = 401, client = who)) < 3)",
        &[
            "forall c: G(C[10s](request(client = c)) <= 2)",
            "exists c: G(C[10s](request(client = c, status = 401)) <= 2)",
        ],
    ),
    ("off-by-one", "G(retry -> C[6](retry) = 1)", &["G(C[4](retry) <= 1)", "G(C[7](retry) <= 1)"]),
];

#[test]
fn a_wrong_formula_gets_a_small_trace_and_another_spelling_passes() {
    let asking = exercises().filter(|exercise| matches!(exercise.task, Task::Write(_)));
    assert!(asking.map(|exercise| &exercise.id).eq(FORMULAS.iter().map(|entry| entry.0)));
    for (id, right, wrong) in FORMULAS {
        let difference = |attempt: &str| {
            let request = lesson(id).comparison(attempt).unwrap();
            answer_without_z3(&request, &mut drop).expect(attempt).trace
        };
        assert_eq!(difference(right), None, "{right}");
        for attempt in wrong.iter().copied().chain([&*lesson(id).start.properties]) {
            let trace = difference(attempt).expect(attempt);
            assert!(trace.lines().count() <= 6, "{attempt}: {trace}");
        }
    }
}
