//! A lesson's task: the controls for an answer, what is said of it, and the hints.

use soloist_workbench::exercise::{Lesson, Progress, Task, VERDICTS};
use soloist_workbench::protocol::Standing;
use yew::prelude::*;

use super::Card;
use super::writing::Comparison;
use crate::dom::value_of;
use crate::state::Action;
use crate::ui::common::page::use_page;
use crate::ui::common::widgets::{button, silent_mark};

pub(super) fn view(card: &Card, comparison: &Comparison) -> Html {
    let (exercise, is_done) = (card.exercise(), *card.progress == Progress::Done);
    let last_hint =
        exercise.hints.iter().take(card.lesson.hints_shown).next_back().filter(|_| !is_done);
    let hint = card.page.on(|_| change(|lesson| lesson.hints_shown += 1));
    let has_hint = card.lesson.hints_shown < exercise.hints.len();
    let has_moved = card.page.snapshot().properties != exercise.start.properties
        || *card.progress != Progress::Untouched;
    html! {
        <div class={classes!("task", is_done.then_some("done"))}>
            <p><strong>{ card.words(&exercise.prompt) }</strong></p>
            if !is_done && *card.progress != Progress::Astray { { controls(card, comparison) } }
            <div class="feedback stack" aria-live="polite">
                { feedback(card, comparison) }
                { for last_hint.map(|hint| html! { <p>{ "Hint: " }{ card.words(hint) }</p> }) }
            </div>
            <div class="row">
                if !is_done && has_hint { { button("", "Hint", hint) } }
                if !is_done && !has_hint { { button("", "Show me", show_solution(card)) } }
                if has_moved { { button("", "Start again", card.go(exercise)) } }
                { card.onwards() }
            </div>
        </div>
    }
}

pub(super) fn change(change: impl FnOnce(&mut Lesson) + 'static) -> Action {
    Action::place(|work| work.lesson.as_mut().map(change).unwrap_or_default())
}

fn controls(card: &Card, comparison: &Comparison) -> Html {
    let offer = |answer: &str| {
        let (is_given, own) = (card.lesson.answers == [answer], answer.to_owned());
        let onclick = card.page.on(move |_| {
            let answers = vec![own.clone()];
            change(|lesson| lesson.answers = answers)
        });
        html! { <button type="button" aria-pressed={is_given.to_string()} {onclick}>{ card.words(answer) }</button> }
    };
    match &card.exercise().task {
        Task::Predict => {
            let may_be_undecided = card.exercise().start.semantics().open != Default::default();
            let verdicts = VERDICTS.into_iter().take(2 + usize::from(may_be_undecided));
            html! { <div class="row answers">{ for verdicts.map(offer) }</div> }
        }
        Task::Choose(choices) => {
            html! { <div class="stack answers">{ for choices.iter().map(|choice| offer(&choice.text)) }</div> }
        }
        Task::Cells { times, .. } => {
            html! { <Cells key={card.lesson.id.clone()} times={times.clone()}/> }
        }
        Task::Write(_) => comparison.button(card.page, card.exercise()),
        Task::Turn(_) => Html::default(),
    }
}

fn feedback(card: &Card, comparison: &Comparison) -> Html {
    let exercise = card.exercise();
    match (card.progress, &exercise.task) {
        (Progress::Done, task) => html! {
            <p>
                { silent_mark(Standing::Holds) }{ " Done. " }
                if let Task::Write(_) = task { { "No trace was found that tells your formula from the intended one. " } }
                { card.words(&exercise.moral) }
            </p>
        },
        (Progress::NotYet(flaw), _) => html! { <p>{ card.words(flaw) }</p> },
        (Progress::Astray, _) => html! { <p>{ "More has changed than the task allows." }</p> },
        (Progress::Untouched, Task::Write(_)) => comparison.feedback(),
        (Progress::Untouched, Task::Turn(_)) => html! { <p>{ "The page checks as you go." }</p> },
        (Progress::Untouched, _) => Html::default(),
    }
}

fn show_solution(card: &Card) -> Callback<MouseEvent> {
    let exercise = card.exercise().clone();
    card.page.on(move |_| {
        let (solution, answers) = exercise.solution();
        Action::edit(move |work| {
            let own = &mut work.snapshot;
            (own.properties, own.trace) = (solution.properties, solution.trace);
            (own.options, own.at) = (solution.options, solution.at);
            work.lesson.iter_mut().for_each(|lesson| lesson.answers = answers.clone());
        })
    })
}

#[derive(Properties, PartialEq)]
struct CellsProps {
    times: Vec<u64>,
}

/// The numbers are handed in together, so that each keystroke is not a guess.
#[function_component]
fn Cells(CellsProps { times }: &CellsProps) -> Html {
    let page = use_page();
    let typed = use_state(|| {
        let mut typed = page.state.work.lesson.clone().unwrap_or_default().answers;
        typed.resize(times.len(), String::new());
        typed
    });
    let field = |(index, time): (usize, &u64)| {
        let own = typed.clone();
        let oninput = move |event: InputEvent| {
            let mut all = (*own).clone();
            all.get_mut(index).into_iter().for_each(|cell| *cell = value_of(&event));
            own.set(all);
        };
        html! {
            <label class="field">
                <span>{ format!("at {time}") }</span>
                <input type="text" inputmode="numeric" required=true value={typed.get(index).cloned()} {oninput}/>
            </label>
        }
    };
    let answers = (*typed).clone();
    let onsubmit = page.on(move |event: SubmitEvent| {
        event.prevent_default();
        let answers = answers.clone();
        change(|lesson| lesson.answers = answers)
    });
    html! {
        <form class="row cells" {onsubmit}>
            { for times.iter().enumerate().map(field) }
            <button type="submit" class="primary">{ "Check" }</button>
        </form>
    }
}
