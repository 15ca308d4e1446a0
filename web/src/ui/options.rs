//! The controls for the options. They show what is in force, whether a line of the text sets it or not.

use soloist_core::syntax::with_option;
use soloist_core::{Open, Options, Semantics, Until, Warmup};
use yew::prelude::*;

use super::common::page::{Page, use_page};
use super::common::widgets::{choice, text_field};
use crate::state::Action;

#[function_component]
pub fn OptionControls() -> Html {
    let (page, was_asked) = (use_page(), use_state_eq(|| false));
    let semantics = page.snapshot().semantics();
    let options = semantics.options;
    let warmups = [Warmup::False, Warmup::True, Warmup::Partial].map(|value| (value, value));
    let set_warmup = page.on(move |text: String| {
        Action::SetOptions(Options { warmup: text.parse().unwrap_or_default(), ..options })
    });
    let set_empty =
        page.on(move |text| Action::SetOptions(Options { empty: text == "true", ..options }));

    // An option that changes the verdict is never out of sight.
    let is_in_use = semantics != Semantics::from(options);
    let is_expanded = is_in_use || *was_asked;
    let (asking, keeping) = (was_asked.setter(), was_asked.setter());
    // A control stays while it is being set back to its default.
    let keep = Callback::from(move |_: FocusEvent| keeping.set(true));
    html! {
        <div class="options">
            <div title="What an aggregate is worth before time K, while its window is still short">
                { choice("warmup", warmups, &options.warmup.to_string(), set_warmup) }
            </div>
            <div title="What a measure is worth when its window has nothing to measure">
                { choice("empty", [(false, false), (true, true)], &options.empty.to_string(), set_empty) }
            </div>
            <div title="The time at which the properties are checked: a number, a date, or end">
                { time_field(&page) }
            </div>
            <button type="button" class="symbol plain" aria-label="More options" title="More options"
                aria-expanded={is_expanded.to_string()} disabled={is_in_use}
                onclick={move |_| asking.set(!is_expanded)}>{ "…" }</button>
            if is_expanded { <div class="more" onfocusin={keep}>{ written_options(&page, semantics) }</div> }
        </div>
    }
}

fn written_options(page: &Page, semantics: Semantics) -> Html {
    let opens = [Open::None, Open::Start, Open::End, Open::Both];
    html! {
        <>
            <div title="The sides on which the log is a piece of a longer run. What it does not show is undecided, and warmup and empty give way to that.">
                { written(page, ("open", "open"), &opens, semantics.open) }
            </div>
            <div title="Whether U, S, R, T and W look at the present instant too">
                { written(page, ("until", "until"), &[Until::Strict, Until::Inclusive], semantics.until) }
            </div>
            <div title="Whether each record’s time is its place in the trace, from 0">
                { written(page, ("by position", "by_position"), &[false, true], semantics.by_position) }
            </div>
        </>
    }
}

/// An option that only a line of the text holds. The first value is its default, which needs no line.
fn written<V: ToString>(
    page: &Page,
    (label, name): (&'static str, &'static str),
    values: &[V],
    chosen: V,
) -> Html {
    let (text, default) = (page.snapshot().properties.clone(), values[0].to_string());
    let set = page.on(move |value: String| {
        Action::Rewrite(with_option(&text, name, (value != default).then_some(&value)))
    });
    let choices = values.iter().map(|value| (value.to_string(), value.to_string()));
    choice(label, choices, &chosen.to_string(), set)
}

fn time_field(page: &Page) -> Html {
    let on_input = page.on(|text: String| {
        Action::edit(|work| {
            (work.snapshot.at, work.snapshot.selected) =
                (Some(text).filter(|it| !it.is_empty()), None);
        })
    });
    text_field(
        "check at",
        page.snapshot().at.as_deref().unwrap_or_default(),
        "first event",
        on_input,
    )
}
