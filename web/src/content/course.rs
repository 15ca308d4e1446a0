//! The course: three sheets of exercises, in the files of `web/course`.

use std::sync::LazyLock;

use soloist_workbench::exercise::{Exercise, Lesson, Sheet};

const FILES: [&str; 3] = [
    include_str!("../../course/writing.json"),
    include_str!("../../course/translation.json"),
    include_str!("../../course/solving.json"),
];

pub static TRACKS: LazyLock<[Sheet; 3]> =
    LazyLock::new(|| FILES.map(|file| serde_json::from_str(file).expect("a test reads each file")));

pub fn exercises() -> impl Iterator<Item = &'static Exercise> {
    TRACKS.iter().flat_map(|track| &track.exercises)
}

/// The sheet that a lesson is on, and its place there.
pub fn place_of(lesson: &Lesson) -> Option<(&Sheet, usize)> {
    let sheets = lesson.sheet.as_ref().map_or_else(|| &TRACKS[..], std::slice::from_ref);
    sheets.iter().find_map(|sheet| {
        Some((sheet, sheet.exercises.iter().position(|exercise| exercise.id == lesson.id)?))
    })
}

pub fn exercise_of(lesson: &Lesson) -> Option<&Exercise> {
    place_of(lesson).map(|(sheet, index)| &sheet.exercises[index])
}
