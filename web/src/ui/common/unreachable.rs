//! Why Z3 is out of reach, in words, and what to do about it.

use yew::prelude::*;

use super::widgets::text_field;
use crate::companion::{self, Obstacle, Unreachable};
use crate::dom::window;
use crate::storage;

const DEFAULT_PORT: u16 = 8080;

pub fn headline(Unreachable { obstacle, address, .. }: &Unreachable) -> String {
    match obstacle {
        Obstacle::NoAddress => "No companion is connected.".to_owned(),
        Obstacle::BadAddress => format!("“{address}” is not a web address."),
        Obstacle::NotRunning => format!("No companion is running at {address}."),
        Obstacle::Silent => format!("No answer came from {address}."),
        Obstacle::OtherServer => format!("The server at {address} is not a companion."),
        Obstacle::OriginOrOtherServer => {
            format!("The server at {address} does not allow this page.")
        }
        Obstacle::MixedContent => format!("An HTTPS page may not call {address}."),
        Obstacle::InsecurePage => "A plain HTTP page may not reach local addresses.".to_owned(),
        Obstacle::PermissionDenied => "The browser denies this page local addresses.".to_owned(),
        Obstacle::PermissionUnanswered => "The browser needs your permission.".to_owned(),
        Obstacle::NotRunningOrBlocked => format!("The page cannot reach {address}."),
    }
}

/// Each leads up to the command.
fn advice(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::NoAddress | Obstacle::BadAddress => {
            "Z3 runs on your own machine, in the companion. Start that, and give the address that \
             it prints:"
        }
        Obstacle::NotRunning => "Correct the address, or start the companion:",
        Obstacle::Silent => {
            "The address may be wrong, a firewall may be in the way, or the companion may be \
             suspended. To start it afresh:"
        }
        Obstacle::OtherServer => "Start the companion, and give the address that it prints:",
        Obstacle::OriginOrOtherServer => {
            "Either it is another program, and the address is wrong, or it is a companion that was \
             not told of this page. Then stop it, and start it with:"
        }
        Obstacle::MixedContent => {
            "Browsers allow plain HTTP only to your own machine. Give an HTTPS address, or start a \
             companion on this machine and give the address that it prints:"
        }
        Obstacle::InsecurePage => {
            "The browser allows that only over HTTPS. Use this site’s HTTPS address, or the copy of \
             the page at the address that the companion prints. It may not be running either:"
        }
        Obstacle::PermissionDenied => {
            "Open the site’s settings, left of the address bar, and allow access to apps on this \
             device or to the local network. Until then the page cannot see whether the companion \
             is running:"
        }
        Obstacle::PermissionUnanswered => {
            "It asks before a page may reach local addresses, and has had no answer. Try again, and \
             choose Allow. If it does not ask, the companion is not running:"
        }
        Obstacle::NotRunningOrBlocked => {
            "Either this browser keeps the page from local addresses, and you can use the copy of \
             the page at that address, or the companion is not running:"
        }
    }
}

fn command(port: Option<u16>) -> String {
    let origin = window().location().origin().unwrap_or_default();
    let port = port.filter(|&port| port != DEFAULT_PORT).map(|port| format!(" --port {port}"));
    format!("soloist serve{} --allow-origin {origin}", port.unwrap_or_default())
}

#[derive(Properties, PartialEq)]
pub struct RemedyProps {
    pub why: Unreachable,
    pub on_retry: Callback<()>,
}

#[function_component]
pub fn Remedy(RemedyProps { why, on_retry }: &RemedyProps) -> Html {
    let address = use_state(companion::address);
    let setter = address.setter();
    let on_input = Callback::from(move |address: String| {
        storage::save(storage::COMPANION, &address);
        setter.set(address);
    });
    let onsubmit = on_retry.reform(|event: SubmitEvent| event.prevent_default());
    html! {
        <form class="remedy stack" {onsubmit}>
            <p>{ advice(why.obstacle) }<code class="command">{ command(why.port) }</code></p>
            <div class="row">
                { text_field("Companion", &address, "http://…", on_input) }
                <button type="submit">{ "Try again" }</button>
            </div>
        </form>
    }
}
