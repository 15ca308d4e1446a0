//! The cases and the offending values, any of which the figure can show.

use soloist_workbench::protocol::{Entry, Listing, Outcome};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::page::Page;
use crate::ui::common::verdicts::{entry, plain_wording};
use crate::ui::common::widgets::Draft;
use crate::wording::grouped;

pub fn listings(page: &Page, outcome: &Outcome) -> Html {
    let show_case = page.on(|mut key: Vec<String>| Action::ShowCase(key.remove(0)));
    html! {
        <>
            if outcome.cases.total > 0 { { listing("Cases", &outcome.cases, show_case) } }
            if outcome.values.total > 0 { { listing("Offending values", &outcome.values, page.on(Action::ShowValues)) } }
        </>
    }
}

fn listing(title: &'static str, listing: &Listing, show: Callback<Vec<String>>) -> Html {
    let item = |item: &Entry| {
        let (key, note) = (item.key.clone(), plain_wording(item.holds, item.violations));
        entry(
            &item.key.join(", "),
            item.holds,
            &note,
            item.is_shown,
            show.reform(move |_| key.clone()),
        )
    };
    let summary = match listing.total - listing.failing {
        0 => grouped(listing.failing),
        holding => format!("{} hold, {} violated", grouped(holding), grouped(listing.failing)),
    };
    html! {
        <div class="listing">
            <div class="row">
                <h2 class="caption">{ title }</h2>
                <span class="note">{ summary }</span>
                if listing.total > listing.entries.len() {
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
