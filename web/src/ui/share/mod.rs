//! Makes a link to the work, and a frame that shows its figure in another page.

mod author;
mod field;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_workbench::protocol::Query;
use soloist_workbench::{Fingerprint, Log, Work};
use yew::prelude::*;

use self::author::Author;
use self::field::Copyable;
use super::common::messages::error;
use super::common::page::{Page, use_answer, use_page, use_report};
use super::common::widgets::{Dialog, button, prose};
use super::help::Props;
use crate::dom::{download, fresh_id, page_address, window};

const TRACE_FILE: &str = "trace.log";

#[function_component]
pub fn Share(Props { on_close }: &Props) -> Html {
    let (page, report) = (use_page(), use_report());
    let (is_authoring, leaves_log_out) = (use_state(|| false), use_state(|| false));
    let has_log = page.state.work.log.is_some();
    let text = use_answer::<(String, Option<String>)>(has_log.then_some(Query::TraceText));
    if *is_authoring {
        return html! { <Dialog title="Set an exercise" class="small" {on_close}><Author/></Dialog> };
    }
    let mut whole = Work { log: None, ..(*page.state.work).clone() };
    let link: Option<Result<String>> = match (&text.error, text.value.as_deref()) {
        _ if !has_log => Some(whole.to_link(&page_address())),
        (Some(problem), _) => Some(Err((**problem).clone())),
        (None, text) => text.map(|text| {
            (whole.snapshot.trace, whole.snapshot.case_field) = text.clone();
            whole.to_link(&page_address())
        }),
    };
    let fingerprint = report.value.as_deref().and_then(|it| it.trace.as_ref().ok()?.fingerprint);
    let (is_left_out, toggle) = (*leaves_log_out, leaves_log_out.setter());
    let content = match link {
        None => html! { <progress aria-label="Making the link"/> },
        Some(Err(problem)) => without_trace(&page, Some(&problem), fingerprint),
        Some(Ok(link)) => html! {
            <>
                if is_left_out { { without_trace(&page, None, fingerprint) } } else {
                    <p>{ "The link holds the properties, the trace with all its data, the options and your place. No server sees them." }</p>
                    <Copyable label="Link" text={link.clone()}/>
                }
                if has_log {
                    <label class="note">
                        <input type="checkbox" checked={is_left_out} onchange={move |_| toggle.set(!is_left_out)}/>
                        { " Leave the log out of the link" }
                    </label>
                }
                if !is_left_out { { embedding(&link) } }
            </>
        },
    };
    let author = is_authoring.setter();
    html! {
        <Dialog title="Share" class="small" {on_close}>
            { content }
            <div>{ button("", "Set an exercise…", Callback::from(move |_| author.set(true))) }</div>
        </Dialog>
    }
}

/// A link that names the file it needs. `why` says what keeps the trace out of it.
fn without_trace(page: &Page, why: Option<&Diagnostic>, fingerprint: Option<Fingerprint>) -> Html {
    let mut work = (*page.state.work).clone();
    let trace = std::mem::take(&mut work.snapshot.trace);
    let file = match &mut work.log {
        Some(log) => {
            log.expected = fingerprint.or(log.expected);
            html! { <p>{ "Send " }<strong>{ &log.name }</strong>{ " itself." }</p> }
        }
        None => {
            let mut log = Log::named(fresh_id("log"), TRACE_FILE);
            log.settings.case = work.snapshot.case_field.take();
            log.expected = Some(Fingerprint::of(trace.as_bytes()));
            work.log = Some(log);
            let save = Callback::from(move |_| drop(download(TRACE_FILE, &trace)));
            html! { <p>{ button("primary", "Save the trace as a file", save) }</p> }
        }
    };
    html! {
        <>
            { for why.map(error) }
            { file }
            if let Ok(text) = work.to_link(&page_address()) {
                <p>{ "This link holds everything else, with how the file is read. It asks for the file, and checks that it gets the same one." }</p>
                <Copyable label="Link" {text}/>
            }
        </>
    }
}

fn embedding(link: &str) -> Html {
    let (address, fragment) = link.split_once('#').unwrap_or((link, ""));
    let address = address.split('?').next().unwrap_or(address).replace('&', "&amp;");
    let text = format!(
        r#"<iframe src="{address}?embed#{fragment}" width="760" height="480" title="A soloist figure" style="border:0;max-width:100%"></iframe>"#
    );
    let host = window().location().hostname().unwrap_or_default();
    let is_local = matches!(host.as_str(), "localhost" | "127.0.0.1" | "[::1]");
    html! {
        <>
            <p>{ "This shows the live figure in a page of your own." }</p>
            <Copyable label="Frame" {text}/>
            if is_local {
                <p class="message warning">
                    { prose("This address works only on your machine, and `soloist serve` lets no other site frame it. For other readers, share from a hosted copy of the page.") }
                </p>
            }
        </>
    }
}
