//! Tests of what the page comes with, through the session that its worker runs.

mod course;
mod print;

use serde::de::DeserializeOwned;
use soloist_core::diagnostic::Result;
use soloist_workbench::protocol::{Query, Report, decode_answer, encode_batch};
use soloist_workbench::{Log, OpenedLog, Session, Work};

use super::{Sample, examples, reference};

/// `file` is the text of the work's log, if it has one.
fn ask<T: DeserializeOwned>(work: &Work, file: &str, query: &Query) -> Result<T> {
    let open = |log: &Log, by_position| {
        Some(OpenedLog::read([(&*log.name, file.as_bytes())], &log.settings, by_position, drop))
    };
    let answers = Session::with_extras().answer_batch(&encode_batch(work, &[query]), open);
    decode_answer(&answers[0])
}

fn warnings(work: &Work, file: &str) -> Vec<String> {
    let outcome = ask::<Report>(work, file, &Query::Report).unwrap().outcome.unwrap().unwrap();
    let describe = |cause| format!("{}: {cause}", work.snapshot.properties);
    outcome.warnings.into_iter().map(|warning| describe(warning.cause)).collect()
}

#[test]
fn no_example_raises_a_warning_but_of_overlapping_pairs() {
    let works = examples::all().map(examples::Example::work);
    let works = works.chain(reference::samples().map(Sample::work));
    let mut raised: Vec<_> = works.flat_map(|work| warnings(&work, "")).collect();
    raised.retain(|warning| !warning.contains("pairs overlap"));
    assert_eq!(raised, Vec::<String>::new());
}

#[test]
fn nor_does_a_formula_that_a_student_is_to_write() {
    for exercise in super::course::exercises() {
        let (snapshot, _) = exercise.solution();
        if snapshot.properties != exercise.start.properties {
            let log = exercise.log.as_ref().map(|log| Log::named("log".to_owned(), &log.name));
            let file = exercise.log.as_ref().map_or("", |log| &log.text);
            assert_eq!(warnings(&Work { snapshot, log, lesson: None }, file), Vec::<String>::new());
        }
    }
}
