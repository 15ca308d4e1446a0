//! Makes an exercise of the current work, and a sheet of several.

use soloist_api::Refusal;
use soloist_core::diagnostic::Result;
use soloist_workbench::Work;
use soloist_workbench::exercise::{Exercise, Kind, Lesson, Sheet, counters_of, task_for};
use yew::prelude::*;

use super::field::Copyable;
use crate::dom::{fresh_id, page_address, value_of};
use crate::run::Run;
use crate::searcher::search;
use crate::storage::{self, SHEET};
use crate::ui::common::job::{refused, use_job};
use crate::ui::common::messages::error;
use crate::ui::common::page::use_page;
use crate::ui::common::widgets::{button, choice, text_field};
use crate::wording::shortened;

const KINDS: [(&str, &str); 5] = [
    ("write", "Write the formula (yours is the answer)"),
    ("predict", "Predict the verdict"),
    ("cells", "Fill in counter cells"),
    ("add", "Add one event to turn the verdict round"),
    ("remove", "Remove one event to turn the verdict round"),
];

#[derive(Clone, Default, PartialEq)]
struct Form {
    kind: String,
    counter: String,
    times: String,
    title: String,
    prompt: String,
    hint: String,
}

impl Form {
    fn exercise(&self, work: &Work, counter: &str) -> Result<Exercise> {
        let kind = match self.kind.as_str() {
            "predict" => Kind::Predict,
            "cells" => Kind::Cells(counter.to_owned(), self.times.clone()),
            "add" => Kind::Add,
            "remove" => Kind::Remove,
            _ => Kind::Write,
        };
        let (task, start) = task_for(work, &kind)?;
        let given = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        Ok(Exercise {
            id: fresh_id("exercise"),
            title: given(&self.title).unwrap_or_else(|| "Exercise".to_owned()),
            prompt: self.prompt.trim().to_owned(),
            hints: given(&self.hint).into_iter().collect(),
            start,
            task,
            ..Exercise::default()
        })
    }
}

#[function_component]
pub fn Author() -> Html {
    let page = use_page();
    let form = use_state(|| Form { kind: KINDS[0].0.to_owned(), ..Form::default() });
    let sheet = use_state(|| storage::load::<Sheet>(SHEET).unwrap_or_default());
    let counters = use_memo(page.state.input.clone(), |input| counters_of(&input.snapshot));
    let counter = counters.iter().find(|name| **name == form.counter).or(counters.first());
    let counter = counter.cloned().unwrap_or_default();
    let job = use_job::<Option<Refusal>, _>((*form).clone());
    let setter = sheet.setter();
    let keep = Callback::from(move |sheet: Sheet| {
        storage::save(SHEET, &sheet);
        setter.set(sheet);
    });

    let onsubmit = {
        let (form, sheet, keep, job) = (form.clone(), sheet.clone(), keep.clone(), job.clone());
        let (work, counter) = (page.state.work.clone(), counter.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            let exercise = form.exercise(&work, &counter);
            let (mut sheet, keep, own) = ((*sheet).clone(), keep.clone(), exercise.clone());
            // A formula that the search refuses could mark no answer.
            let add = async move |_: &str, run: &Run| {
                let exercise = own.ok()?;
                if let Some(request) = exercise.comparison("true") {
                    let body = serde_json::to_string(&request).expect("it is plain data");
                    if let Err(refusal) = search(&body, run).await {
                        return Some(refusal);
                    }
                }
                sheet.exercises.push(exercise);
                keep.emit(sheet);
                None
            };
            job.start(add)(exercise.map(|_| String::new()));
        }
    };
    let set = |change: fn(&mut Form, String)| {
        let form = form.clone();
        Callback::from(move |text: String| {
            let mut changed = (*form).clone();
            change(&mut changed, text);
            form.set(changed);
        })
    };
    let set_prompt =
        set(|form, text| form.prompt = text).reform(|event: InputEvent| value_of(&event));
    html! {
        <>
            <form class="stack author" {onsubmit}>
                <p class="note">{ "The exercise is made of the formula, the trace and the options that you have now." }</p>
                { choice("Task", KINDS, &form.kind, set(|form, text| form.kind = text)) }
                if form.kind == "cells" {
                    { choice("Counter", counters.iter().map(|name| (name, name)), &counter, set(|form, text| form.counter = text)) }
                    { text_field("At ticks", &form.times, "6, 7, 8", set(|form, text| form.times = text)) }
                }
                { text_field("Title", &form.title, "Exercise", set(|form, text| form.title = text)) }
                <label class="field">
                    <span>{ "Prompt" }</span>
                    <textarea class="code" rows="2" required=true value={form.prompt.clone()} oninput={set_prompt}/>
                </label>
                { text_field("Hint", &form.hint, "none", set(|form, text| form.hint = text)) }
                <div><button type="submit" class="primary">{ "Add to the sheet" }</button></div>
                { job.view(|refusal| refusal.iter().map(|it| refused(it, Html::default())).collect()) }
            </form>
            if !sheet.exercises.is_empty() { { sheet_view(&sheet, &keep) } }
        </>
    }
}

fn sheet_view(sheet: &Sheet, keep: &Callback<Sheet>) -> Html {
    let item = |(index, exercise): (usize, &Exercise)| {
        let mut rest = sheet.clone();
        rest.exercises.remove(index);
        let remove = button("link", "Remove", keep.reform(move |_| rest.clone()));
        html! { <li><strong>{ &exercise.title }</strong>{ format!(": {} ", shortened(&exercise.prompt, 70)) }{ remove }</li> }
    };
    let own = sheet.clone();
    let rename = keep.reform(move |title| Sheet { title, ..own.clone() });
    let first = &sheet.exercises[0];
    let lesson = Lesson { sheet: Some(sheet.clone()), id: first.id.clone(), ..Lesson::default() };
    let work = Work { lesson: Some(lesson), ..first.start.clone().into() };
    html! {
        <section class="stack author" aria-label="Your sheet">
            { text_field("Sheet", &sheet.title, "its title", rename) }
            <ol>{ for sheet.exercises.iter().enumerate().map(item) }</ol>
            { work.to_link(&page_address()).map_or_else(|it| error(&it), |text| html! { <Copyable label="Link" {text}/> }) }
            <p class="message warning">
                { "The answers are inside the link, and “Show me” gives them. Use it for practice, not for an exam." }
            </p>
            <p class="note">{ "For another exercise, change your work and come back: this browser keeps the sheet." }</p>
        </section>
    }
}
