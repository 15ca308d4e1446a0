//! The question that an answer belongs to, and the buttons that change it and ask again.

use soloist_api::{Refusal, SolveRequest};
use soloist_core::syntax::{has_option, with_option};
use yew::prelude::*;

use super::question::Draft;
use crate::state::Action;
use crate::ui::common::page::Page;
use crate::ui::common::widgets::button;

/// They say how to read a log, so a search refuses them.
const LOG_OPTIONS: [&str; 2] = ["open", "by_position"];

pub struct Asked<'a> {
    pub page: &'a Page,
    pub draft: &'a UseStateHandle<Draft>,
    pub request: &'a SolveRequest,
    pub ask: &'a Callback<()>,
}

impl Asked<'_> {
    pub fn bound_button(&self, bound: &str) -> Html {
        let (draft, ask) = (self.draft.clone(), self.ask.clone());
        let longer = Draft { bound: bound.to_owned(), ..(*draft).clone() };
        let onclick = Callback::from(move |_| {
            draft.set(longer.clone());
            ask.emit(());
        });
        button("fix", &format!("Ask again with bound {bound}"), onclick)
    }

    /// A button for each `option` line that the refusal is about.
    pub fn option_buttons(&self, refusal: &Refusal) -> Html {
        let texts = [Some(&self.request.properties), self.request.other.as_ref()];
        let is_refused = |name: &&str| {
            refusal.diagnostic.cause.contains(name)
                && texts.iter().flatten().any(|text| has_option(text, name))
        };
        LOG_OPTIONS.into_iter().filter(is_refused).map(|name| self.option_button(name)).collect()
    }

    fn option_button(&self, name: &'static str) -> Html {
        let (page, draft, ask) = (self.page.clone(), self.draft.clone(), self.ask.clone());
        let onclick = Callback::from(move |_| {
            let properties = &page.snapshot().properties;
            if has_option(properties, name) {
                page.act(Action::Rewrite(with_option(properties, name, None)));
            }
            draft.set(Draft { other: with_option(&draft.other, name, None), ..(*draft).clone() });
            ask.emit(());
        });
        button("fix", &format!("Remove option {name}"), onclick)
    }
}
