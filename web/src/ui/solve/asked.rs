//! The question that an answer belongs to, and the buttons that change it and ask again.

use soloist_api::{Refusal, SolveRequest};
use soloist_core::syntax::{has_option, with_option};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::page::Page;
use crate::ui::common::widgets::button;

/// They say how to read a log, so a search refuses them.
const LOG_OPTIONS: [&str; 2] = ["open", "by_position"];

pub struct Asked<'a> {
    pub page: &'a Page,
    pub request: &'a SolveRequest,
    pub ask: &'a Callback<()>,
}

impl Asked<'_> {
    pub fn bound_button(&self, bound: &str) -> Html {
        let (page, ask, longer) = (self.page.clone(), self.ask.clone(), bound.to_owned());
        let onclick = Callback::from(move |_| {
            let longer = longer.clone();
            page.act(Action::place(|work| work.snapshot.question.bound = longer));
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
        let (page, ask) = (self.page.clone(), self.ask.clone());
        let onclick = Callback::from(move |_| {
            let properties = &page.snapshot().properties;
            if has_option(properties, name) {
                page.act(Action::Rewrite(with_option(properties, name, None)));
            }
            let other = with_option(&page.snapshot().question.other, name, None);
            page.act(Action::place(|work| work.snapshot.question.other = other));
            ask.emit(());
        });
        button("fix", &format!("Remove option {name}"), onclick)
    }
}
