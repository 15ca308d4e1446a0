//! The header: examples, lessons, exports, sharing, help and the theme.

use gloo_events::{EventListener, EventListenerOptions};
use soloist_workbench::Work;
use soloist_workbench::protocol::{Export, Query};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::common::page::{Page, use_page};
use super::common::widgets::button;
use super::later::{Dialog, Later, View};
use super::lesson;
use crate::content::examples;
use crate::dom::{document, download, is_embedded, is_typing, window};
use crate::state::{Action, kept};
use crate::storage;
use crate::wording::{counted, shortened};

#[rustfmt::skip]
const EXPORTS: [(Export, &str, &str, &str); 5] = [
    (Export::Svg, "Figure as SVG", "The part of the axis on show.", "figure.svg"),
    (Export::Tikz, "Figure as TikZ", "The same, for a LaTeX document.", "figure.tex"),
    (Export::Csv, "Counter table as CSV", "A row per time.", "counters.csv"),
    (Export::Latex, "Translation as LaTeX", "The CLTLB(D) formula and its axioms.", "translation.tex"),
    (Export::Smtlib, "Translation as SMT-LIB", "The whole problem, as Z3 gets it.", "translation.smt2"),
];

#[function_component]
pub fn Header() -> Html {
    let page = use_page();
    let open = use_state_eq(|| None);

    use_memo((), |()| set_theme(storage::load(storage::THEME)));
    let show_help = open.setter();
    use_memo((), |()| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&document(), "keydown", options, move |event| {
            let key = event.dyn_ref().map(KeyboardEvent::key).unwrap_or_default();
            if key == "F1" || key == "?" && !is_typing(event) {
                event.prevent_default();
                show_help.set(Some(Dialog::Help));
            }
        })
    });
    let show = |dialog: Dialog| {
        let open = open.setter();
        Callback::from(move |_| open.set(Some(dialog.clone())))
    };
    let closing = open.setter();
    let on_close = Callback::from(move |()| closing.set(None));
    // Another tab may have saved work since the menu was last opened.
    let lookups = use_state(|| 0_u32);
    let (looking, next) = (lookups.setter(), *lookups + 1);
    let (acting, is_presenting) = (page.clone(), page.snapshot().presenting);
    let present =
        page.on(move |_| Action::place(move |work| work.snapshot.presenting = !is_presenting));
    if is_embedded() {
        let address = window().location().href().unwrap_or_default().replacen("?embed", "", 1);
        return html! { <header><a href={address} target="_blank" rel="noopener">{ "Open in soloist" }</a></header> };
    }
    html! {
        <header>
            <h1>{ "soloist" }</h1>
            <p class="tagline">{ "temporal logic that counts, averages and times" }</p>
            <nav aria-label="Playground">
                <button type="button" class="plain" popovertarget="examples" onclick={move |_| looking.set(next)}>{ "Examples" }</button>
                <ExamplesMenu dispatch={page.dispatch.clone()} lookups={*lookups}/>
                { button("plain", "Patterns", show(Dialog::Patterns)) }
                <button type="button" class="plain" aria-pressed={page.state.work.lesson.is_some().to_string()}
                    onclick={page.on(move |_| lesson::toggle(&acting))}>{ "Lessons" }</button>
                <button type="button" class="plain present" aria-pressed={is_presenting.to_string()} onclick={present}>{ "Present" }</button>
                <button type="button" class="plain" popovertarget="exports">{ "Export" }</button>
                { exports_menu(&page) }
                { button("plain", "Share", show(Dialog::Share)) }
                { button("plain", "Help", show(Dialog::Help)) }
                <button type="button" class="plain theme corner" aria-label="Switch between light and dark"
                    title="Switch between light and dark" onclick={|_| switch_theme()}/>
            </nav>
            if let Some(dialog) = &*open { <Later view={View::Dialog(dialog.clone(), on_close)}/> }
        </header>
    }
}

fn item(menu: &'static str, title: &str, note: &str, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" popovertarget={menu} popovertargetaction="hide" {onclick}>
            <span>{ title.to_owned() }</span><span class="note">{ note.to_owned() }</span>
        </button>
    }
}

/// The menu is long, so it is not drawn again at each keystroke.
#[derive(Properties, PartialEq)]
struct MenuProps {
    dispatch: Callback<Action>,
    /// How often the menu has been opened.
    lookups: u32,
}

#[function_component]
fn ExamplesMenu(MenuProps { dispatch, .. }: &MenuProps) -> Html {
    let shelf = kept::earlier_work();
    let section = |title: &'static str, items: Html| html! { <section><h2 class="caption">{ title }</h2>{ items }</section> };
    let example = |example: &'static examples::Example| {
        item(
            "examples",
            example.title,
            example.note,
            dispatch.reform(|_| Action::open("the example", example.work())),
        )
    };
    let earlier = |work: &Work| {
        let lines = || counted(work.snapshot.trace.lines().count(), "line") + " of trace";
        let note = work.log.as_ref().map_or_else(lines, |log| log.name.clone());
        let (title, work) = (shortened(&work.snapshot.properties, 80), work.clone());
        item(
            "examples",
            &title,
            &note,
            dispatch.reform(move |_| Action::open("your earlier work", work.clone())),
        )
    };
    html! {
        <div id="examples" class="menu wide" popover="auto">
            { for examples::GROUPS.iter().map(|(title, group)| section(title, group.iter().map(example).collect())) }
            if !shelf.is_empty() { { section("Your earlier work", shelf.iter().map(earlier).collect()) } }
        </div>
    }
}

fn exports_menu(page: &Page) -> Html {
    let export = |(export, title, note, file): (Export, &str, &str, &'static str)| {
        let page = page.clone();
        let onclick = Callback::from(move |_| {
            let query = Query::Export(export, page.view.borrow().clone());
            page.ask_or_notify(query, move |text: String| drop(download(file, &text)));
        });
        item("exports", title, note, onclick)
    };
    html! { <div id="exports" class="menu" popover="auto">{ for EXPORTS.map(export) }</div> }
}

/// `None` follows the system.
fn set_theme(theme: Option<String>) {
    if let (Some(root), Some(theme)) = (document().document_element(), theme) {
        let _ = root.set_attribute("data-theme", &theme);
    }
}

fn switch_theme() {
    let system = window().match_media("(prefers-color-scheme: dark)").ok().flatten();
    let chosen = document().document_element().and_then(|root| root.get_attribute("data-theme"));
    let is_dark = chosen.map_or(system.is_some_and(|dark| dark.matches()), |theme| theme == "dark");
    let theme = if is_dark { "light" } else { "dark" };
    storage::save(storage::THEME, &theme);
    set_theme(Some(theme.to_owned()));
}
