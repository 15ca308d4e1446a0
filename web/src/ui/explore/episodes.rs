//! The runs of consecutive violations, each of which a click selects at its worst.

use soloist_workbench::protocol::{Episode, Episodes, Standing};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::page::Page;
use crate::ui::common::verdicts::entry;
use crate::ui::common::widgets::button;
use crate::wording::{counted, grouped};

pub fn episodes(page: &Page, episodes: &Episodes) -> Html {
    let select = |time: &String| {
        let time = time.clone();
        page.on(move |_| Action::Select(time.clone(), None))
    };
    let item = |episode: &Episode| {
        let Episode { start, end, telling_time, .. } = episode;
        let name = if start == end { format!("at {start}") } else { format!("{start} to {end}") };
        let mut note = counted(episode.violations, "violation");
        note.extend(episode.worst.iter().map(|worst| format!(", worst {worst}")));
        let is_shown = page.snapshot().selected.as_ref() == Some(telling_time);
        entry(&name, Standing::Violated, &note, is_shown, select(telling_time))
    };
    let summary = match episodes.first.len() {
        listed if listed < episodes.total => {
            format!("the first {listed} of {}", grouped(episodes.total))
        }
        all => grouped(all),
    };
    html! {
        <div class="episodes">
            <div class="row">
                <h2 class="caption">{ "Episodes" }</h2>
                <span class="note">{ summary }</span>
                if let Some((value, time)) = &episodes.worst {
                    <span class="note">{ button("link", &format!("The worst value is {value}, at {time}"), select(time)) }</span>
                }
            </div>
            <ul class="verdicts" aria-label="Episodes">{ for episodes.first.iter().map(item) }</ul>
        </div>
    }
}
