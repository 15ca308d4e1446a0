//! The browser's history: each example, link and lesson is a visit that Back and Forward return to.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use soloist_workbench::Work;
use yew::prelude::*;

use super::opening::work_of;
use super::page::Page;
use crate::dom::{fresh_id, is_embedded, page_address, window};
use crate::state::{Action, kept};
use crate::storage::{VISIT, load_in_tab, save_in_tab};
use crate::wording::sentences;

/// Browsers limit how often an entry may be rewritten.
const WRITING_PAUSE_MS: u32 = 400;

#[derive(Default)]
struct Trail {
    visit: String,
    /// An entry can be written only while it is the current one, so it may lack the last edits.
    latest: HashMap<String, Rc<Work>>,
}

/// The visit that the browser is at, and its work.
fn entry() -> Option<(String, Work)> {
    serde_json::from_str(&window().history().ok()?.state().ok()?.as_string()?).ok()
}

/// The work to start with. Back may lead here from another site, to any visit.
pub fn first_work() -> Option<Work> {
    let current = kept::current();
    let other_visit = entry().filter(|(visit, _)| load_in_tab(VISIT).as_ref() != Some(visit));
    let Some((_, work)) = other_visit else { return current };
    current.iter().for_each(|current| _ = kept::shelve(current));
    Some(work)
}

impl Trail {
    fn turn_to(&mut self, visit: String) {
        save_in_tab(VISIT, &visit);
        self.visit = visit;
    }

    /// Writes the current visit into the browser's current entry, or into a new one.
    fn write(&self, is_new: bool) {
        let Some(work) = self.latest.get(&self.visit) else { return };
        let (Ok(history), Ok(state)) =
            (window().history(), serde_json::to_string(&(&self.visit, &**work)))
        else {
            return;
        };
        // Left in the address, a link would open again over the user's edits at the next reload.
        let (state, address) = (state.into(), page_address());
        let _ = match is_new {
            true => history.push_state_with_url(&state, "", Some(&address)),
            false => history.replace_state_with_url(&state, "", Some(&address)),
        };
    }
}

/// Opens the link in the address bar, and follows Back and Forward.
#[hook]
pub fn use_trail(page: &Page) {
    let trail = use_mut_ref(Trail::default);
    let (listening, own) = (page.clone(), trail.clone());
    use_effect_with((), move |()| {
        if is_embedded() {
            open_link(&listening);
            return Box::new(|| ()) as Box<dyn FnOnce()>;
        }
        own.borrow_mut().turn_to(entry().map_or_else(|| fresh_id("visit"), |entry| entry.0));
        arrive(&listening, &own, listening.state.work.clone());
        let listener = EventListener::new(&window(), "popstate", move |_| {
            let left = {
                let own = own.borrow();
                own.latest.get(&own.visit).cloned()
            };
            match entry().filter(|_| fragment().is_empty()) {
                Some((visit, work)) => return_to(&listening, &own, visit, work),
                None => {
                    own.borrow_mut().turn_to(fresh_id("visit"));
                    arrive(&listening, &own, left.unwrap_or_default());
                }
            }
        });
        Box::new(|| drop(listener))
    });

    let departures = use_mut_ref(|| page.state.departures);
    use_effect_with((page.state.work.clone(), page.state.departures), move |(work, count)| {
        let has_departed = departures.replace(*count) != *count;
        let pause = (!is_embedded()).then(|| {
            follow(&mut trail.borrow_mut(), work.clone(), has_departed);
            Timeout::new(WRITING_PAUSE_MS, move || trail.borrow().write(false))
        });
        || drop(pause)
    });
}

fn follow(trail: &mut Trail, work: Rc<Work>, has_departed: bool) {
    if has_departed {
        trail.write(false);
        trail.turn_to(fresh_id("visit"));
    }
    trail.latest.insert(trail.visit.clone(), work);
    if has_departed {
        trail.write(true);
    }
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// At an entry that the browser made itself, which may have a link. `own` stays if it has none.
fn arrive(page: &Page, trail: &RefCell<Trail>, own: Rc<Work>) {
    let work = open_link(page).map_or(own, Rc::new);
    let mut trail = trail.borrow_mut();
    let visit = trail.visit.clone();
    trail.latest.insert(visit, work);
    trail.write(false);
}

fn return_to(page: &Page, trail: &RefCell<Trail>, visit: String, written: Work) {
    let work = trail.borrow().latest.get(&visit).map_or(written, |latest| (**latest).clone());
    trail.borrow_mut().turn_to(visit);
    page.act(Action::Return(Box::new(work)));
}

fn open_link(page: &Page) -> Option<Work> {
    let fragment = Some(fragment()).filter(|fragment| !fragment.is_empty())?;
    match Work::from_link(&fragment) {
        Ok(linked) => {
            let work = work_of(page, linked, "the link’s trace");
            page.act(Action::OpenLink(Box::new(work.clone())));
            Some(work)
        }
        Err(error) => {
            let kept = if is_embedded() { "" } else { " Your own work is as you left it." };
            page.act(Action::problem(sentences(&error) + kept));
            None
        }
    }
}
