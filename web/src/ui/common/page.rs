//! What every component can reach: the state, its actions and the worker.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use serde::de::DeserializeOwned;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_figure::{Cursor, View};
use soloist_workbench::Work;
use soloist_workbench::link::Snapshot;
use soloist_workbench::protocol::{Query, Report, decode_answer};
use yew::prelude::*;

use crate::checker::Checker;
use crate::state::{Action, State};
use crate::wording::sentences;

const OVERDUE_MS: u32 = 200;
const SETTLING_MS: u32 = 250;

#[derive(Clone)]
pub struct Page {
    /// As of this render.
    pub state: Rc<State>,
    pub dispatch: Callback<Action>,
    pub checker: Checker,
    /// What the figure shows now, for exports.
    pub view: Rc<RefCell<View>>,
}

impl PartialEq for Page {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }
}

impl Page {
    pub fn snapshot(&self) -> &Snapshot {
        &self.state.work.snapshot
    }

    pub fn cursor(&self) -> Cursor {
        Cursor { time: self.snapshot().selected.clone(), focus: self.snapshot().row }
    }

    pub fn act(&self, action: Action) {
        self.dispatch.emit(action);
    }

    /// A listener that acts on an event.
    pub fn on<E>(&self, action: impl Fn(E) -> Action + 'static) -> Callback<E> {
        self.dispatch.reform(action)
    }

    /// Asks the worker once.
    pub fn ask<T: DeserializeOwned>(&self, query: Query, then: impl FnOnce(Result<T>) + 'static) {
        self.checker.ask(None, query, Box::new(|bytes, _| then(decode(bytes))));
    }

    /// Asks the worker once, and shows a failure as a notice.
    pub fn ask_or_notify<T: DeserializeOwned>(&self, query: Query, then: impl FnOnce(T) + 'static) {
        let page = self.clone();
        self.ask(query, move |answer| match answer {
            Ok(answer) => then(answer),
            Err(error) => page.act(Action::problem(sentences(&error))),
        });
    }
}

fn decode<T: DeserializeOwned>(bytes: Result<Vec<u8>>) -> Result<T> {
    decode_answer(&bytes?)
}

#[hook]
pub fn use_page() -> Page {
    use_context().expect("the app provides the page")
}

/// The worker's latest word on a question.
pub struct Answer<T> {
    /// The last good answer, which outlasts errors.
    pub value: Option<Rc<T>>,
    /// Why the last question had none.
    pub error: Option<Rc<Diagnostic>>,
    /// Whether this is about the input as it is now.
    pub is_current: bool,
}

impl<T> Clone for Answer<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), error: self.error.clone(), is_current: self.is_current }
    }
}

impl<T> PartialEq for Answer<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value.as_ref().map(Rc::as_ptr) == other.value.as_ref().map(Rc::as_ptr)
            && (&self.error, self.is_current) == (&other.error, other.is_current)
    }
}

/// Keeps a question answered: asks again whenever it or the input changes. `None` asks nothing.
#[hook]
pub fn use_answer<T: DeserializeOwned + 'static>(query: Option<Query>) -> Answer<T> {
    thread_local!(static ASKERS: Cell<usize> = const { Cell::new(0) });
    let page = use_page();
    let asker = *use_memo((), |()| ASKERS.replace(ASKERS.get() + 1));
    let latest = use_mut_ref(|| (None::<Rc<T>>, None::<Rc<Diagnostic>>, Rc::<Work>::default()));
    let redraw = use_force_update();
    {
        let (latest, checker) = (latest.clone(), page.checker.clone());
        use_effect_with((query, page.state.input.clone()), move |(query, _)| {
            let reply = move |bytes, input| {
                latest.replace_with(|(last_good, ..)| match decode(bytes) {
                    Ok(value) => (Some(Rc::new(value)), None, input),
                    Err(error) => (last_good.take(), Some(Rc::new(error)), input),
                });
                redraw.force_update();
            };
            if let Some(query) = query {
                checker.ask(Some(asker), query.clone(), Box::new(reply));
            }
        });
    }
    let (value, error, input) = latest.borrow().clone();
    Answer { value, error, is_current: input == page.state.input }
}

/// The report on the work, which the app keeps answered.
#[hook]
pub fn use_report() -> Answer<Report> {
    use_context().expect("the app provides the report")
}

/// Whether an answer has been out of date long enough to say so. Typing should not flicker.
#[hook]
pub fn use_overdue(is_current: bool) -> bool {
    let is_overdue = use_state_eq(|| false);
    let set_overdue = is_overdue.setter();
    use_effect_with(is_current, move |&is_current| {
        set_overdue.set(false);
        let timer = (!is_current).then(|| Timeout::new(OVERDUE_MS, move || set_overdue.set(true)));
        || drop(timer)
    });
    *is_overdue && !is_current
}

/// Whether a value has stayed the same for a moment. What can wait asks the worker only then, so
/// that it is not in the way of the picture.
#[hook]
pub fn use_settled<T: PartialEq + 'static>(value: T) -> bool {
    let redraw = use_force_update();
    // Made anew at each change, so that a value that comes back has to settle again.
    let settling = use_memo(value, |_| {
        let is_settled = Rc::new(Cell::new(false));
        let flag = is_settled.clone();
        let timer = Timeout::new(SETTLING_MS, move || {
            flag.set(true);
            redraw.force_update();
        });
        (is_settled, timer)
    });
    settling.0.get()
}
