//! The gallery of patterns: a sentence with blanks, and the formula that it gives.

use soloist_core::PropertyFile;
use soloist_core::syntax::holes;
use yew::prelude::*;

use super::common::messages::error;
use super::common::page::{use_page, use_report};
use super::common::widgets::{Dialog, choice, text_field};
use super::help::Props;
use crate::content::patterns::{Blank, Names, PATTERNS, pieces};
use crate::state::Action;

#[function_component]
pub fn Patterns(Props { on_close }: &Props) -> Html {
    let (page, answer) = (use_page(), use_report());
    let report = answer.value.as_deref();
    let names = Names {
        events: report.map(|it| it.event_names()).unwrap_or_default(),
        fields: report.map_or(&[], |it| it.fields()),
    };
    let chosen = use_state_eq(|| 0);
    let values = use_state(|| Blank::ALL.map(|blank| blank.first_value(&names)));
    let has_cases =
        report.and_then(|it| it.trace.as_ref().ok()).is_some_and(|it| it.cases.is_some());
    let pattern = &PATTERNS[*chosen];
    let text = pattern.text(&*values, page.state.work.log.is_some() && !has_cases);

    let tab = |(index, title): (usize, &'static str)| {
        let choose = chosen.setter();
        html! { <button type="button" aria-pressed={(index == *chosen).to_string()} onclick={move |_| choose.set(index)}>{ title }</button> }
    };
    let blank = |index: usize| {
        let (own, blank) = (values.clone(), &Blank::ALL[index]);
        let set = Callback::from(move |value| {
            let mut all = (*own).clone();
            all[index] = value;
            own.set(all);
        });
        match blank.choices(&names) {
            choices if choices.is_empty() => text_field(blank.name, &values[index], "", set),
            choices => choice(blank.name, choices.iter().map(|it| (it, it)), &values[index], set),
        }
    };
    let (mut with_numbers, has_hole) = (text.clone(), !holes(&text).is_empty());
    holes(&text).iter().for_each(|hole| with_numbers.replace_range(hole.start..hole.end, "1"));
    let mistake = PropertyFile::parse(&with_numbers).err();
    let (taken, on_taken) = (text.clone(), on_close.clone());
    let onclick = page.on(move |_| {
        on_taken.emit(());
        Action::OpenProperties("the pattern", taken.clone())
    });
    html! {
        <Dialog title="Patterns" class="wide" {on_close}>
            <div class="row chips">{ for PATTERNS.iter().map(|it| it.title).enumerate().map(tab) }</div>
            <p class="blanks" key={*chosen}>{ for pieces(pattern.sentence).map(|(words, own)| html! { <>{ words }{ own.map(blank) }</> }) }</p>
            <pre class="found" aria-label="Formula" role="group">{ text }</pre>
            if has_hole { <p class="note">{ "Leave the ? and the page can find the tightest value that this trace meets, or write your own." }</p> }
            { mistake.as_ref().map(error) }
            <div><button type="button" class="primary" disabled={mistake.is_some()} {onclick}>{ "Use this formula" }</button></div>
        </Dialog>
    }
}
