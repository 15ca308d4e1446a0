//! The root of the page: it owns the state and the worker, and lays out the rest.

use std::cell::Cell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use soloist_figure::{Concealed, View};
use soloist_workbench::link::Tab;
use soloist_workbench::protocol::{Query, Report};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::common::math::Hover;
use super::common::opening::DropTarget;
use super::common::page::{Answer, Page, use_answer, use_page};
use super::common::trail::{first_work, use_trail};
use super::common::widgets::{button, prose, symbol_button};
use super::explore::Explore;
use super::header::Header;
use super::later::{self, Later};
use super::property::PropertyCard;
use crate::checker::Checker;
use crate::content::course::exercise_of;
use crate::content::examples;
use crate::dom::{closest, document, is_embedded, window};
use crate::state::{Action, Notice, State, kept};

const SAVING_PAUSE_MS: u32 = 300;
const TABS: [(Tab, &str); 3] =
    [(Tab::Explore, "Explore"), (Tab::Translate, "Translate"), (Tab::Solve, "Solve")];

#[function_component]
pub fn App() -> Html {
    let latest =
        use_mut_ref(|| Rc::new(State::new(first_work().unwrap_or_else(|| examples::FIRST.work()))));
    let (state, redraw) = (latest.borrow().clone(), use_force_update());
    let dispatch = use_callback((), move |action, ()| {
        Rc::make_mut(&mut latest.borrow_mut()).act(action);
        redraw.force_update();
    });
    let progress = use_state_eq(|| None);
    let set_progress = progress.setter();
    let checker =
        use_memo((), |()| Checker::new(Callback::from(move |share| set_progress.set(share))));
    checker.set_input(state.input.clone());
    let page =
        Page { state, dispatch, checker: (*checker).clone(), view: use_mut_ref(View::default) };
    html! {
        <ContextProvider<Page> context={page}>
            <HoverProvider><Layout progress={*progress}/></HoverProvider>
        </ContextProvider<Page>>
    }
}

#[function_component]
fn HoverProvider(props: &html::ChildrenProps) -> Html {
    let span = use_state_eq(|| None);
    let hover = Hover { span: *span, setter: span.setter() };
    // An edit moves the spans, and may remove what the pointer was over without a leave event.
    let clear = span.setter();
    let page = use_page();
    use_effect_with(page.snapshot().properties.clone(), move |_| clear.set(None));
    html! { <ContextProvider<Hover> context={hover}>{ props.children.clone() }</ContextProvider<Hover>> }
}

#[derive(Properties, PartialEq)]
struct LayoutProps {
    /// How much of a log has been read.
    progress: Option<f64>,
}

#[function_component]
fn Layout(&LayoutProps { progress }: &LayoutProps) -> Html {
    let page = use_page();
    let report = use_answer::<Report>(Some(Query::Report));
    use_saving(&page);
    use_undo_keys(&page);
    use_trail(&page);

    let tab = if is_embedded() { Tab::Explore } else { page.state.tab() };
    let has_shown_solve = use_mut_ref(|| false);
    *has_shown_solve.borrow_mut() |= tab == Tab::Solve;
    let mode = match (is_embedded(), page.snapshot().presenting) {
        (true, _) => Some("embedded"),
        (false, presenting) => presenting.then_some("presenting"),
    };
    let has_lesson =
        page.state.work.lesson.as_ref().and_then(exercise_of).is_some() && !is_embedded();
    // Without storage, the card alone remembers which lessons are done.
    let has_shown_lesson = use_mut_ref(|| false);
    *has_shown_lesson.borrow_mut() |= has_lesson;
    let panel = |(own, name): (Tab, &'static str)| {
        // The other two stay alive when hidden, as a solver may be at work for them.
        let content = match own {
            Tab::Explore => html! { <Explore {progress}/> },
            Tab::Translate => html! { if tab == own { <Later view={later::View::Translate}/> } },
            Tab::Solve => {
                html! { if *has_shown_solve.borrow() { <Later view={later::View::Solve}/> } }
            }
        };
        html! { <div role="tabpanel" id={format!("panel-{name}")} aria-label={name} hidden={tab != own}>{ content }</div> }
    };
    html! {
        <ContextProvider<Answer<Report>> context={report}>
            <div class={classes!("page", mode)}>
                <Header/>
                if let Some(shown) = &page.state.notice { { notice(&page, shown) } }
                <main class={has_lesson.then_some("with-lesson")}>
                    if *has_shown_lesson.borrow() { <Later view={later::View::Lesson}/> }
                    <PropertyCard/>
                    <div class="card panels">{ tab_list(&page) }{ for TABS.map(panel) }</div>
                </main>
            </div>
            <DropTarget/>
        </ContextProvider<Answer<Report>>>
    }
}

fn tab_list(page: &Page) -> Html {
    let (shown, is_locked) = (page.state.tab(), page.state.concealed != Concealed::Nothing);
    let acting = page.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let (tab, name) = match event.key().as_str() {
            "ArrowRight" => TABS[(shown as usize + 1) % TABS.len()],
            "ArrowLeft" => TABS[(shown as usize + TABS.len() - 1) % TABS.len()],
            _ => return,
        };
        if is_locked {
            return;
        }
        event.prevent_default();
        acting.act(Action::ShowTab(tab));
        let next = document().get_element_by_id(&format!("tab-{name}"));
        let _ = next.map(|next| next.unchecked_into::<HtmlElement>().focus());
    };
    let tab = |(tab, name): (Tab, &'static str)| {
        // After a click the arrow keys are for the panel, so the tab does not take the focus.
        let onclick = page.on(move |event: MouseEvent| {
            if event.detail() > 0 {
                let _ = event.target_unchecked_into::<HtmlElement>().blur();
            }
            Action::ShowTab(tab)
        });
        html! {
            <button type="button" role="tab" id={format!("tab-{name}")} aria-controls={format!("panel-{name}")}
                aria-selected={(tab == shown).to_string()} tabindex={if tab == shown { "0" } else { "-1" }}
                disabled={is_locked && tab != shown} {onclick}>
                { name }
            </button>
        }
    };
    html! { <div role="tablist" {onkeydown}>{ for TABS.map(tab) }</div> }
}

fn notice(page: &Page, notice: &Notice) -> Html {
    let (class, text, offer) = match notice {
        Notice::Problem(text) => ("error", text.clone(), None),
        Notice::Remark(text) => ("info floating", text.clone(), None),
        Notice::Replaced(what, work) => {
            let work = work.clone();
            let back = page.on(move |_| Action::open("your earlier work", (*work).clone()));
            let text = format!("Opened {what}. What you had is kept under Examples.");
            ("info floating", text, Some(button("", "Go back", back)))
        }
    };
    html! {
        <div class={classes!("notice", "message", class)} role="alert">
            <span>{ prose(&text) }</span>
            { for offer }
            { symbol_button("×", "Dismiss", page.on(|_| Action::Notify(None))) }
        </div>
    }
}

/// Saves at each pause, and when the page is left or hidden.
#[hook]
fn use_saving(page: &Page) {
    let (dispatch, has_warned) = (page.dispatch.clone(), use_mut_ref(|| false));
    use_memo((), |()| EventListener::new(&window(), "pagehide", |_| kept::leave_tab()));
    use_effect_with(page.state.work.clone(), move |work| {
        let unsaved = Rc::new(Cell::new(Some(work.clone())));
        let save = move || {
            if unsaved.take().is_some_and(|work| !kept::save_current(&work))
                && !is_embedded()
                && !has_warned.replace(true)
            {
                dispatch.emit(Action::problem(
                    "This browser does not let the page save your work, so a reload would lose it. \
                     Share makes a link that keeps it.",
                ));
            }
        };
        let pause = Timeout::new(SAVING_PAUSE_MS, save.clone());
        let leaving = ["pagehide", "visibilitychange"].map(|kind| {
            let save = save.clone();
            EventListener::new(&window(), kind, move |_| save())
        });
        || drop((pause, leaving))
    });
}

/// One history serves both editors and the timeline, in place of each text area's own.
#[hook]
fn use_undo_keys(page: &Page) {
    let dispatch = page.dispatch.clone();
    use_memo((), |()| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&document(), "keydown", options, move |event| {
            let Some(key) = event.dyn_ref::<KeyboardEvent>() else { return };
            let has_own_undo = closest(event, "input, dialog, .solve textarea").is_some();
            if !(key.ctrl_key() || key.meta_key()) || key.alt_key() || has_own_undo {
                return;
            }
            match (key.key().to_lowercase().as_str(), key.shift_key()) {
                ("z", false) => dispatch.emit(Action::Undo),
                ("z", true) | ("y", false) => dispatch.emit(Action::Redo),
                _ => return,
            }
            event.prevent_default();
        })
    });
}
