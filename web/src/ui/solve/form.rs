//! The form in which a question is put.

use soloist_workbench::both_sides::own_side;
use soloist_workbench::link::Question;
use yew::prelude::*;

use super::question::{OFFERS, Offer, compares};
use crate::dom::value_of;
use crate::state::Action;
use crate::ui::common::page::Page;
use crate::ui::common::widgets::{button, text_field};

pub fn form(page: &Page, ask: &Callback<()>) -> Html {
    let draft = &page.snapshot().question;
    let radio = |offer: &'static Offer| {
        let onchange = edit(page, move |draft, _| draft.kind = offer.kind);
        html! {
            <label class="question">
                <input type="radio" name="question" checked={draft.kind == offer.kind} {onchange}/>
                <span>{ offer.title }</span>
                <span class="note">{ offer.note }</span>
            </label>
        }
    };
    let set_other = edit(page, |draft, event: InputEvent| draft.other = value_of(&event));
    let set_bound = edit(page, |draft, text| draft.bound = text);
    let toggle_repeats = edit(page, |draft, _| draft.no_repeats = !draft.no_repeats);
    html! {
        <form class="stack" onsubmit={ask.reform(|event: SubmitEvent| event.prevent_default())}>
            <fieldset><legend class="caption">{ "Question" }</legend>{ for OFFERS.iter().map(radio) }</fieldset>
            if compares(draft.kind) {
                <label>
                    <span class="caption">{ "Other formula" }</span>
                    <textarea class="code" rows="2" required=true spellcheck="false" value={draft.other.clone()}
                        oninput={set_other}/>
                </label>
            }
            <div class="bound" title="The last time that a trace may use, such as 30 or 20m">
                { text_field("Bound: times from 0 to", &draft.bound, "worked out from the formulas", set_bound) }
            </div>
            <div class="row spread">
                <label class="field" title="No event occurs twice in one instant">
                    <input type="checkbox" checked={draft.no_repeats} onchange={toggle_repeats}/>
                    <span>{ "No repeats in an instant, as in the paper" }</span>
                </label>
                <button type="submit" class="primary">{ "Ask" }</button>
            </div>
            { for own_side(&page.snapshot().properties).map(|own| other_side_note(page, own)) }
        </form>
    }
}

fn edit<E>(page: &Page, change: impl Fn(&mut Question, E) + 'static) -> Callback<E> {
    let question = page.snapshot().question.clone();
    page.on(move |event| {
        let mut changed = question.clone();
        change(&mut changed, event);
        Action::place(|work| work.snapshot.question = changed)
    })
}

fn other_side_note(page: &Page, own: &str) -> Html {
    let own = own.to_owned();
    html! {
        <p class="note">
            { "The editor also holds the other side of a comparison, which questions leave out. " }
            { button("link", "Remove the other side", page.on(move |_| Action::Rewrite(own.clone()))) }
        </p>
    }
}
