//! The Translate tab: an outline of the translator's steps, and one of them at a time.

mod content;
mod solver;
mod strip;

use gloo_events::{EventListener, EventListenerOptions};
use soloist_core::translate::Stage;
use soloist_workbench::protocol::{Query, Slide, SlideName};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use crate::dom::{closest, document, is_typing};
use crate::state::Action;
use crate::ui::common::math::Typeset;
use crate::ui::common::messages::untranslated;
use crate::ui::common::page::{Page, use_answer, use_overdue, use_page};

const POSSIBLY: &str = "The log is open, so this translates “possibly”: it is true unless the log \
    shows a violation. Where it is true, the property holds or is undecided.";

#[function_component]
pub fn Translate() -> Html {
    let page = use_page();
    let answer = use_answer::<Slide>(Some(Query::Step(page.snapshot().step)));
    let names = answer.value.as_ref().map_or(&[][..], |slide| &slide.outline);
    let (indexes, last): (Vec<_>, _) =
        (names.iter().map(|it| it.index).collect(), names.len().saturating_sub(1));
    // The wanted slide, which runs ahead of the one on show while a key is held.
    let wanted = Slide::place_in(names, page.snapshot().step);
    use_arrow_keys(&page, wanted, indexes.clone());
    let is_overdue = use_overdue(answer.is_current);
    let list = use_following(answer.value.as_ref().map(|slide| slide.shown));

    if let Some(failure) = &answer.error {
        return html! { <div class="slide">{ untranslated(failure) }</div> };
    }
    let Some(slide) = &answer.value else {
        return html! { <div class="slide"><progress aria-label="Translating"/></div> };
    };
    let go = |place: usize| {
        let index = indexes[place.min(last)];
        page.on(move |_: MouseEvent| Action::ShowStep(index))
    };
    html! {
        <div class={classes!("stepper", is_overdue.then_some("stale"))}>
            <nav class="outline" aria-label="Steps" ref={list}>{ outline(&page, slide) }</nav>
            <section class="slide" aria-label="Step">
                <div class="slide-bar">
                    <span class="caption">{ format!("Step {} of {}", slide.shown + 1, last + 1) }</span>
                    <button type="button" disabled={wanted == 0} onclick={go(wanted.saturating_sub(1))}>{ "← Back" }</button>
                    <button type="button" class="primary" disabled={wanted == last} onclick={go(wanted + 1)}>{ "Next →" }</button>
                </div>
                <div class="stack">
                    if slide.is_open { <p class="note">{ POSSIBLY }</p> }
                    <div class="stack" aria-live="polite">{ content::view(&page, slide) }</div>
                </div>
            </section>
        </div>
    }
}

fn outline(page: &Page, slide: &Slide) -> Html {
    let entry = |(place, name): (usize, &SlideName)| {
        let index = name.index;
        html! {
            <button type="button" class={name.is_routine.then_some("routine")}
                aria-current={(place == slide.shown).then_some("step")} onclick={page.on(move |_| Action::ShowStep(index))}>
                { content::title(&name.title) }
                if let Some(subject) = &name.subject { { " " }<span class="subject"><Typeset math={subject.clone()}/></span> }
            </button>
        }
    };
    let entries = || slide.outline.iter().enumerate();
    let stage = |stage: Stage| {
        let own: Vec<_> =
            entries().filter(|(_, name)| name.stage == Some(stage)).map(entry).collect();
        html! {
            <>
                <h3 class="caption as-written">{ stage.title() }</h3>
                if own.is_empty() { <p class="note">{ "Nothing to do for this formula" }</p> }
                { for own }
            </>
        }
    };
    html! {
        <>
            { for entries().take(1).map(entry) }
            { for Stage::ALL.map(stage) }
            <h3 class="caption">{ "Result" }</h3>
            { for entries().skip(slide.outline.len() - 2).map(entry) }
        </>
    }
}

#[hook]
fn use_arrow_keys(page: &Page, wanted: usize, indexes: Vec<usize>) {
    let place = use_mut_ref(|| (0, Vec::new()));
    place.replace((wanted, indexes));
    let show = page.on(Action::ShowStep);
    use_memo((), |()| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&document(), "keydown", options, move |event| {
            let Some(key) = event.dyn_ref::<KeyboardEvent>() else { return };
            let is_taken = is_typing(event)
                || event.default_prevented()
                || closest(event, ".script, .table-scroll").is_some();
            let (wanted, indexes) = &mut *place.borrow_mut();
            *wanted = match key.key().as_str() {
                _ if is_taken || key.alt_key() || key.ctrl_key() || key.meta_key() => return,
                "ArrowRight" => (*wanted + 1).min(indexes.len().saturating_sub(1)),
                "ArrowLeft" => wanted.saturating_sub(1),
                _ => return,
            };
            event.prevent_default();
            let (show, Some(&index)) = (show.clone(), indexes.get(*wanted)) else { return };
            wasm_bindgen_futures::spawn_local(async move { show.emit(index) });
        })
    });
}

/// A list that scrolls to keep its current entry in sight, without moving the page.
#[hook]
fn use_following(current: Option<usize>) -> NodeRef {
    let node = use_node_ref();
    use_effect_with((node.clone(), current), |(node, _)| {
        let Some(list) = node.cast::<HtmlElement>() else { return };
        let Ok(Some(entry)) = list.query_selector("[aria-current]") else { return };
        let top = entry.unchecked_ref::<HtmlElement>().offset_top();
        let margin = 2 * entry.client_height();
        list.set_scroll_top(
            list.scroll_top().min(top - margin).max(top + margin - list.client_height()),
        );
    });
    node
}
