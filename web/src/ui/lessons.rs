//! The lessons, in a card above the property.

use serde::{Deserialize, Serialize};
use soloist_workbench::Work;
use soloist_workbench::protocol::Standing;
use yew::prelude::*;

use super::common::math::with_math;
use super::common::page::use_page;
use super::common::widgets::{button, silent_mark, symbol_button};
use crate::content::course::LESSONS;
use crate::content::lesson::{Lesson, Progress};
use crate::state::Action;
use crate::storage;

/// Lessons are named by id, so that they can be reordered.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Saved {
    current: String,
    done: Vec<String>,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[function_component]
pub fn Lessons(props: &Props) -> Html {
    let page = use_page();
    let saved = use_state_eq(|| storage::load::<Saved>(storage::LESSONS).unwrap_or_default());
    let index = LESSONS.iter().position(|lesson| lesson.id == saved.current).unwrap_or(0);
    let lesson = &LESSONS[index];
    let progress = *use_memo((index, page.state.input.clone()), |(_, work)| lesson.progress(work));

    let opening = page.clone();
    use_effect_with(index, move |_| {
        if progress == Progress::Astray {
            opening.act(Action::open("the lesson", lesson.sample.work()));
        }
    });
    let marking = saved.clone();
    use_effect_with((progress, (*saved).clone()), move |(_, saved)| {
        let mut saved = saved.clone();
        if progress == Progress::Done && !saved.done.iter().any(|id| id == lesson.id) {
            saved.done.push(lesson.id.to_owned());
        }
        storage::save(storage::LESSONS, &saved);
        marking.set(saved);
    });

    let go = |index: usize| {
        let saved = saved.clone();
        Callback::from(move |_| {
            saved.set(Saved { current: LESSONS[index].id.to_owned(), done: saved.done.clone() })
        })
    };
    let number = |(own, other): (usize, &Lesson)| {
        let is_done = saved.done.iter().any(|id| id == other.id);
        let label =
            format!("Lesson {}: {}{}", own + 1, other.title, if is_done { ", done" } else { "" });
        html! {
            <button type="button" aria-label={label} title={other.title} aria-current={(own == index).then_some("step")} onclick={go(own)}>
                { own + 1 }if is_done { { silent_mark(Standing::Holds) } }
            </button>
        }
    };
    let replace =
        |work: fn(&Lesson) -> Work| page.on(move |_| Action::open("the lesson", work(lesson)));
    html! {
        <section class="card lesson" aria-label="Lesson">
            <div class="lesson-head">
                <h2>{ format!("{}. {}", index + 1, lesson.title) }</h2>
                <nav aria-label="Lessons">{ for LESSONS.iter().enumerate().map(number) }</nav>
                { symbol_button("×", "Close the lessons", props.on_close.reform(drop)) }
            </div>
            <div class="lesson-text">{ for lesson.text.map(|text| html! { <p>{ with_math(text) }</p> }) }</div>
            <div class={classes!("task", (progress == Progress::Done).then_some("done"))}>
                <p class="caption">{ "Your turn" }</p>
                <p><strong>{ lesson.task }</strong></p>
                <p class="feedback" aria-live="polite">{ feedback(progress) }</p>
                <div class="row">
                    if progress != Progress::Done { { button("", "Show me", replace(Lesson::solved)) } }
                    if progress != Progress::Untouched { { button("", "Start again", replace(|lesson| lesson.sample.work())) } }
                    if index + 1 < LESSONS.len() { { button(if progress == Progress::Done { "primary" } else { "" }, "Next lesson", go(index + 1)) } }
                </div>
            </div>
        </section>
    }
}

fn feedback(progress: Progress) -> Html {
    match progress {
        Progress::Untouched => "The page checks as you go.".into(),
        Progress::NotYet => "Not yet: the verdict is the same. Undo, and try another.".into(),
        Progress::Astray => "More has changed than the task allows.".into(),
        Progress::Done => html! { <>{ silent_mark(Standing::Holds) }{ " Done." }</> },
    }
}
