//! The properties that suit the open log, as a row of buttons under the editor.

use soloist_core::diagnostic::Result;
use soloist_workbench::Work;
use soloist_workbench::protocol::{Query, Suggested, Suggestion};
use yew::prelude::*;

use super::common::page::{Page, use_page, use_report, use_settled};
use super::common::widgets::{button, prose};
use crate::content::examples;
use crate::state::Action;
use crate::wording::shortened;

/// Those that have been fitted so far.
#[derive(Clone, Default)]
struct Fitted {
    suggestions: Vec<Suggestion>,
    options: String,
    asked: usize,
    is_complete: bool,
}

impl Fitted {
    fn text_of(&self, formula: &str) -> String {
        format!("{}{formula}", self.options)
    }

    fn as_file(&self) -> String {
        self.suggestions.iter().fold(self.options.clone(), |file, own| file + &own.as_property())
    }

    /// Whether the page itself wrote this text, so that nothing is lost with it.
    fn has(&self, text: &str) -> bool {
        let tighter = self.suggestions.iter().filter_map(|own| Some(&own.tighter.as_ref()?.1));
        let mut formulas = self.suggestions.iter().map(|own| &own.formula).chain(tighter);
        is_the_demo(text)
            || text == self.as_file()
            || formulas.any(|formula| self.text_of(formula) == text)
    }
}

fn is_the_demo(text: &str) -> bool {
    text == examples::FIRST.work().snapshot.properties
}

/// The instant to select with a suggestion. With cases or a quantifier, the rows would be of another.
fn telling_time(suggestion: &Suggestion, fitted: &Fitted) -> Option<String> {
    let has_cases = fitted.options.is_empty();
    suggestion.reached.clone().filter(|_| !has_cases && !suggestion.formula.starts_with("forall"))
}

fn with_properties(work: &mut Work, (text, time): (String, Option<String>)) {
    let own = &mut work.snapshot;
    (own.properties, own.property, own.values) = (text, 0, Vec::new());
    (own.selected, own.row, own.case, own.at) = (time, None, None, None);
}

/// Its key must change with the log and with how that is read.
#[function_component]
pub fn Suggestions() -> Html {
    let (page, report) = (use_page(), use_report());
    let is_read = report.is_current && report.value.as_deref().is_some_and(|it| it.trace.is_ok());
    let fitted = use_fitted(&page, is_read);
    let text = &page.snapshot().properties;

    // The first screen's formula is about another trace, and no one's own.
    let first = fitted
        .suggestions
        .first()
        .map(|first| (fitted.text_of(&first.formula), telling_time(first, &fitted)));
    let (acting, is_demo) = (page.clone(), is_the_demo(text));
    use_effect_with(first, move |first| {
        if let Some(first) = first.clone().filter(|_| is_demo) {
            acting.act(Action::edit(|work| with_properties(work, first)));
        }
    });

    let is_own = !fitted.has(text);
    let take = |text: String, time: Option<String>| {
        let work = page.state.work.clone();
        page.on(move |_: MouseEvent| {
            let mut changed = (*work).clone();
            with_properties(&mut changed, (text.clone(), time.clone()));
            if is_own {
                Action::open("the suggestion", changed)
            } else {
                Action::edit(|work| *work = changed)
            }
        })
    };
    let is_in_use = |own: &&Suggestion| fitted.text_of(&own.formula) == *text;
    let offer = |own: &Suggestion| {
        html! {
            <button type="button" aria-pressed={is_in_use(&own).to_string()} title={own.sentence.replace('`', "")}
                onclick={take(fitted.text_of(&own.formula), telling_time(own, &fitted))}>{ shortened(&own.title, 60) }</button>
        }
    };
    let in_use = fitted.suggestions.iter().find(is_in_use);
    html! {
        <section class="suggestions stack" aria-label="Suggestions" aria-busy={(is_read && !fitted.is_complete).to_string()}>
            <div class="row">
                if !fitted.suggestions.is_empty() { <h2 class="caption">{ "For this log" }</h2> }
                { for fitted.suggestions.iter().map(offer) }
                if is_read && !fitted.is_complete { <span class="note">{ "fitting properties to the log…" }</span> }
                if fitted.is_complete && fitted.suggestions.len() > 1 { { button("link", "all of them", take(fitted.as_file(), None)) } }
            </div>
            if let Some(Suggestion { sentence, tighter: Some((bound, formula)), .. }) = in_use {
                <p class="message info">
                    { prose(sentence) }{ " That is the tightest bound that this log meets." }
                    { button("fix", &format!("See what breaks {bound}"), take(fitted.text_of(formula), None)) }
                </p>
            }
        </section>
    }
}

/// Asks for one after the other, once the first picture has had its turn.
#[hook]
fn use_fitted(page: &Page, is_read: bool) -> Fitted {
    let (fitted, is_settled) = (use_state(Fitted::default), use_settled(is_read));
    let (page, so_far, setter) = (page.clone(), (*fitted).clone(), fitted.setter());
    let last_asked = use_mut_ref(|| None);
    use_effect_with((so_far.asked, is_read && is_settled), move |&(index, may_ask)| {
        if !may_ask || so_far.is_complete || last_asked.replace(Some(index)) == Some(index) {
            return;
        }
        page.ask(Query::Suggestion(index), move |answer: Result<Suggested>| {
            let mut fitted = Fitted { asked: index + 1, is_complete: true, ..so_far };
            if let Ok(answer) = answer {
                fitted.suggestions.extend(answer.suggestion);
                (fitted.options, fitted.is_complete) = (answer.options, answer.is_last);
            }
            setter.set(fitted);
        });
    });
    (*fitted).clone()
}
