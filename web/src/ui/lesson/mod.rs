//! The lesson that is open, in a card beside the work.

mod task;
mod writing;

use serde::{Deserialize, Serialize};
use soloist_workbench::Work;
use soloist_workbench::exercise::{Exercise, Lesson, Progress, Sheet};
use soloist_workbench::protocol::Standing;
use yew::prelude::*;

use super::common::math::with_math;
use super::common::opening::{log_of_text, work_of};
use super::common::page::{Page, use_page};
use super::common::widgets::{button, choice, prose, silent_mark, symbol_button};
use crate::content::course::{self, TRACKS};
use crate::state::Action;
use crate::storage;

/// Lessons are named by id, so that they can be reordered.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Saved {
    /// Of the course.
    current: String,
    done: Vec<String>,
}

fn saved() -> Saved {
    storage::load(storage::LESSONS).unwrap_or_default()
}

/// Closes the lesson, or opens the course where it was left.
pub fn toggle(page: &Page) -> Action {
    if page.state.work.lesson.is_some() {
        return Action::edit(|work| work.lesson = None);
    }
    let current = saved().current;
    let exercise = course::exercises().find(|exercise| exercise.id == current);
    start(page, None, exercise.unwrap_or(&TRACKS[0].exercises[0]))
}

fn start(page: &Page, sheet: Option<&Sheet>, exercise: &Exercise) -> Action {
    let lesson = Lesson { sheet: sheet.cloned(), id: exercise.id.clone(), ..Lesson::default() };
    let log = exercise.log.as_ref().and_then(|log| log_of_text(page, &log.name, &log.text));
    let work = Work { snapshot: exercise.start.clone(), log, lesson: Some(lesson) };
    Action::open("the lesson", work_of(page, work, "the lesson’s trace"))
}

/// What the parts of the card are drawn from.
struct Card<'a> {
    page: &'a Page,
    lesson: &'a Lesson,
    sheet: &'a Sheet,
    index: usize,
    progress: &'a Progress,
    done: &'a [String],
}

#[function_component]
pub fn LessonCard() -> Html {
    let page = use_page();
    let (lesson, progress) = (page.state.work.lesson.as_ref(), &page.state.progress);
    let done = use_progress(lesson, *progress == Progress::Done);
    let comparison = writing::use_comparison(&page);
    let Some((lesson, (sheet, index))) = lesson.and_then(|it| Some((it, course::place_of(it)?)))
    else {
        return Html::default();
    };
    let card = Card { page: &page, lesson, sheet, index, progress, done: &done };
    let exercise = card.exercise();
    let close = page.on(|_| Action::edit(|work| work.lesson = None));
    html! {
        <>
            <section class="card lesson" aria-label="Lesson">
                <div class="lesson-head">{ card.track() }{ symbol_button("×", "Close the lessons", close) }</div>
                <nav aria-label="Lessons">{ for (0..sheet.exercises.len()).map(|own| card.number(own)) }</nav>
                <h2>{ format!("{}. {}", index + 1, exercise.title) }</h2>
                <div class="lesson-text">{ for exercise.text.iter().map(|text| html! { <p>{ card.words(text) }</p> }) }</div>
                { task::view(&card, &comparison) }
            </section>
            { comparison.difference(&page) }
        </>
    }
}

/// Keeps the place in the course, and returns the exercises that are done.
#[hook]
fn use_progress(lesson: Option<&Lesson>, is_done: bool) -> Vec<String> {
    let place = lesson.map(|lesson| (lesson.id.clone(), lesson.sheet.is_none()));
    let known = use_mut_ref(Vec::new);
    use_memo((place, is_done), |(place, is_done)| {
        let Some((id, is_of_course)) = place else { return };
        // Another tab may have got further, and a browser without storage has only what is known here.
        let (mut saved, mut known) = (saved(), known.borrow_mut());
        for id in known.iter().chain(is_done.then_some(id)) {
            if !saved.done.contains(id) {
                saved.done.push(id.clone());
            }
        }
        if *is_of_course {
            saved.current.clone_from(id);
        }
        storage::save(storage::LESSONS, &saved);
        *known = saved.done;
    });
    known.borrow().clone()
}

impl Card<'_> {
    fn exercise(&self) -> &Exercise {
        &self.sheet.exercises[self.index]
    }

    /// Only the course has `$…$` for mathematics. In anyone else's text, a dollar is a dollar.
    fn words(&self, text: &str) -> Html {
        if self.lesson.sheet.is_none() { with_math(text) } else { prose(text) }
    }

    fn go<E>(&self, exercise: &Exercise) -> Callback<E> {
        let (page, id) = (self.page.clone(), exercise.id.clone());
        Callback::from(move |_| {
            let sheet = page.state.work.lesson.as_ref().and_then(|lesson| lesson.sheet.as_ref());
            let wanted = Lesson { sheet: sheet.cloned(), id: id.clone(), ..Lesson::default() };
            course::exercise_of(&wanted)
                .into_iter()
                .for_each(|it| page.act(start(&page, sheet, it)));
        })
    }

    fn is_done(&self, exercise: &Exercise) -> bool {
        self.done.contains(&exercise.id)
    }

    fn track(&self) -> Html {
        if self.lesson.sheet.is_some() {
            return html! { <p class="caption as-written">{ &self.sheet.title }</p> };
        }
        let first_open = |track: &Sheet| {
            let open = track.exercises.iter().find(|exercise| !self.is_done(exercise));
            self.go(open.unwrap_or(&track.exercises[0]))
        };
        let starts: Vec<_> = TRACKS.iter().map(|track| (&track.title, first_open(track))).collect();
        let choose = Callback::from(move |title: String| {
            starts.iter().filter(|start| *start.0 == title).for_each(|start| start.1.emit(()));
        });
        choice("track", TRACKS.iter().map(|it| (&it.title, &it.title)), &self.sheet.title, choose)
    }

    fn number(&self, index: usize) -> Html {
        let exercise = &self.sheet.exercises[index];
        let is_done = self.is_done(exercise);
        let label = format!(
            "Lesson {}: {}{}",
            index + 1,
            exercise.title,
            if is_done { ", done" } else { "" }
        );
        html! {
            <button type="button" aria-label={label} title={exercise.title.clone()}
                aria-current={(index == self.index).then_some("step")} onclick={self.go(exercise)}>
                { index + 1 }if is_done { { silent_mark(Standing::Holds) } }
            </button>
        }
    }

    /// The way on from this exercise: the next, one that is left, or the ending.
    fn onwards(&self) -> Html {
        let class = if *self.progress == Progress::Done { "primary" } else { "" };
        if let Some(next) = self.sheet.exercises.get(self.index + 1) {
            return button(class, "Next lesson", self.go(next));
        }
        if *self.progress != Progress::Done {
            return Html::default();
        }
        if let Some(open) = self.sheet.exercises.iter().find(|exercise| !self.is_done(exercise)) {
            return button(class, &format!("Still to do: {}", open.title), self.go(open));
        }
        let later = TRACKS.iter().skip_while(|track| !std::ptr::eq(*track, self.sheet)).nth(1);
        let ending = Some(self.sheet.ending.as_str()).filter(|ending| !ending.is_empty());
        html! {
            <>
                <p class="ending">{ self.words(ending.unwrap_or("That was the last one, and all are done.")) }</p>
                if let Some(track) = later {
                    { button(class, &format!("Next: {}", track.title), self.go(&track.exercises[0])) }
                }
            </>
        }
    }
}
