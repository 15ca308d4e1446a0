//! The buttons that change the text of the properties: a diagnostic's fix, and the value for a `?`.

use soloist_core::diagnostic::{Diagnostic, Fix, Result};
use soloist_core::syntax::with_fix;
use soloist_workbench::protocol::Query;
use yew::prelude::*;

use super::page::{Page, use_page};
use crate::state::{Action, Notice};
use crate::wording::{sentences, shortened};

const MOST_PREVIEW_CHARACTERS: usize = 300;

/// Nothing, if the diagnostic has no fix. One for an earlier text would land in the wrong place,
/// so it waits until `is_current`.
pub fn fix_button(page: &Page, diagnostic: &Diagnostic, is_current: bool) -> Html {
    let Some(fix) = diagnostic.fix.as_deref() else { return Html::default() };
    let label = match fix {
        Fix::Option { name, value } => format!("Set {name} = {value}"),
        _ => "Rewrite it".to_owned(),
    };
    let fixed = with_fix(&page.snapshot().properties, fix);
    let title = shortened(&fixed, MOST_PREVIEW_CHARACTERS);
    let onclick = page.on(move |_| Action::Rewrite(fixed.clone()));
    html! { <button type="button" class="fix" disabled={!is_current} {title} {onclick}>{ label }</button> }
}

/// Offers to find the value for a `?`.
#[function_component]
pub fn FitOffer() -> Html {
    let (page, is_searching) = (use_page(), use_state_eq(|| false));
    // The answer must not replace what has been typed since the click.
    let latest = use_mut_ref(|| None);
    latest.replace(Some(page.state.input.clone()));
    let gone = latest.clone();
    use_effect_with((), |()| move || drop(gone.take()));

    let searching = is_searching.setter();
    let onclick = move |_| {
        let (acting, latest, searching) = (page.clone(), latest.clone(), searching.clone());
        searching.set(true);
        page.ask(Query::Fit, move |answer: Result<(String, String)>| {
            searching.set(false);
            if latest.borrow().as_ref() != Some(&acting.state.input) {
                return;
            }
            match answer {
                Ok((text, note)) => {
                    acting.act(Action::Rewrite(text));
                    acting.act(Action::Notify(Some(Notice::Remark(note))));
                }
                Err(error) => acting.act(Action::problem(sentences(&error))),
            }
        });
    };
    html! {
        <p class="message info">
            { "The " }<code>{ "?" }</code>{ " stands for the tightest value that this trace does not violate." }
            <button type="button" class="fix" disabled={*is_searching} {onclick}>
                { if *is_searching { "Searching…" } else { "Find the value" } }
            </button>
        </p>
    }
}
