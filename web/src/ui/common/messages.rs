//! Errors, warnings and notes.

use soloist_core::diagnostic::{Diagnostic, Kind};
use yew::prelude::*;

use super::lines::LineLink;
use super::widgets::prose;
use crate::wording::{sentence, without_flags};

/// An error or a warning, with its place if it has one, and its hint.
pub fn message(class: &'static str, place: Html, diagnostic: &Diagnostic) -> Html {
    message_with_offer(class, place, diagnostic, Html::default())
}

/// The same, with a button after it.
pub fn message_with_offer(
    class: &'static str,
    place: Html,
    diagnostic: &Diagnostic,
    offer: Html,
) -> Html {
    html! {
        <div class={classes!("message", class)}>
            { place }
            <strong>{ prose(&sentence(&without_flags(&diagnostic.cause))) }</strong>
            if let Some(hint) = &diagnostic.hint { {" "}{ prose(&sentence(&without_flags(hint))) } }
            { offer }
        </div>
    }
}

pub fn error(diagnostic: &Diagnostic) -> Html {
    error_with_offer(diagnostic, Html::default())
}

pub fn error_with_offer(diagnostic: &Diagnostic, offer: Html) -> Html {
    message_with_offer("error", line_of(diagnostic), diagnostic, offer)
}

pub fn warning(diagnostic: &Diagnostic) -> Html {
    message("warning", line_of(diagnostic), diagnostic)
}

fn line_of(diagnostic: &Diagnostic) -> Html {
    let link =
        |line| html! { <LineLink text={format!("Line {line}:")} file={None::<String>} {line}/> };
    diagnostic.line.map(link).unwrap_or_default()
}

/// Why the worker has no translation or no counters. At a limit the verdicts still stand.
pub fn untranslated(diagnostic: &Diagnostic) -> Html {
    if diagnostic.kind != Kind::Limit {
        return error(diagnostic);
    }
    html! {
        <p class="message info">
            <strong>{ prose(&sentence(&without_flags(&diagnostic.cause))) }</strong>
            { " The verdicts and the figure come from the direct engine, which needs no counters." }
        </p>
    }
}
