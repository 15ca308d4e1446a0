//! The cases and the offending values, any of which the figure can show.

use soloist_workbench::protocol::{Entry, Listing, Outcome, Standing};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::page::Page;
use crate::ui::common::standing;
use crate::ui::common::verdicts::entry;
use crate::ui::common::widgets::Draft;
use crate::wording::grouped;

pub fn listings(page: &Page, outcome: &Outcome) -> Html {
    let show_case = page.on(|mut key: Vec<String>| Action::ShowCase(key.remove(0)));
    html! {
        <>
            if !outcome.cases.entries.is_empty() { { listing("Cases", &outcome.cases, show_case) } }
            if !outcome.values.entries.is_empty() { { listing("Offending values", &outcome.values, page.on(Action::ShowValues)) } }
        </>
    }
}

fn listing(title: &'static str, listing: &Listing, show: Callback<Vec<String>>) -> Html {
    let item = |item: &Entry| {
        let (key, mut note) = (item.key.clone(), standing::plain(item.standing, item.violations));
        note.extend(item.worst.iter().map(|worst| format!(", worst {worst}")));
        let onclick = show.reform(move |_| key.clone());
        entry(&item.key.join(", "), item.standing, &note, item.is_shown, onclick)
    };
    let total = listing.tally.total();
    let summary = match listing.tally.of(Standing::Violated) == total {
        true => grouped(total),
        false => standing::of_tally(listing.tally),
    };
    html! {
        <div class="listing">
            <div class="row">
                <h2 class="caption">{ title }</h2>
                <span class="note">{ summary }</span>
                if total > listing.entries.len() {
                    <label class="field">
                        <span>{ format!("{} are listed; open", listing.entries.len()) }</span>
                        <Draft label="Open by name" value="" placeholder="any by name" on_enter={show.reform(|name| vec![name])}/>
                    </label>
                }
            </div>
            <ul class="verdicts" aria-label={title}>{ for listing.entries.iter().map(item) }</ul>
        </div>
    }
}
