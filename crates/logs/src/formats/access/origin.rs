//! What stands before the time: `prefix host client (forwarded) ident user`.
//!
//! A prefix and a user's name may each be any words. So the reading starts from the ident between
//! them, which is `-` on nearly every server, and goes outwards.

use super::addresses::{Host, is_list};
use super::request::word;
use crate::offset_in;

#[derive(Default)]
pub(super) struct Origin<'a> {
    pub client: &'a str,
    pub user: &'a str,
    /// The virtual host.
    pub host: Host<'a>,
    /// A list of addresses.
    pub forwarded: &'a str,
    /// Whether either of two addresses may be the client.
    pub is_in_doubt: bool,
}

impl<'a> Origin<'a> {
    #[inline]
    pub fn parse(text: &'a str) -> Option<Self> {
        let digits = text.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
        match text.split_at(digits) {
            (client, " - -") => Some(Self { client, ..Self::default() }),
            _ => Self::parse_any(text),
        }
    }

    fn parse_any(text: &'a str) -> Option<Self> {
        let (before, after) = around_ident(text)?;
        let mut origin = Self::of_machines(before)?;
        origin.user = after;
        // `client - forwarded - user`, as ingress-nginx once wrote.
        if let Some((list, user)) = after.split_once(" - ") {
            let list = list.trim_matches(['[', ']']);
            if is_list(list) {
                (origin.forwarded, origin.user) = (list, user);
            }
        }
        // After an empty forwarded-for field, the ident is the second dash.
        origin.user = origin.user.strip_prefix("- ").unwrap_or(origin.user);
        // Apache's empty name.
        if origin.user == "\"\"" {
            origin.user = "";
        }
        Some(origin)
    }

    /// Reads `prefix host client (forwarded)` from its end.
    fn of_machines(text: &'a str) -> Option<Self> {
        let enclosed = text.strip_suffix(')').and_then(|text| text.rsplit_once(" ("));
        let (text, enclosed) = enclosed.unwrap_or((text, ""));
        let (mut before, _) = last_word(text);
        let mut is_in_doubt = false;
        loop {
            let (earlier, word) = last_word(before);
            // A server's own address has its port.
            let is_peer =
                Host::ending(word).is_some_and(|it| it.is_address() && it.port.is_empty());
            if !is_peer && !word.ends_with(',') {
                break;
            }
            is_in_doubt |= !word.ends_with(',');
            before = earlier;
        }
        let peers = text[before.len()..].trim_ascii_start();
        let (first, others) = word(peers);
        let forwarded = match first.contains(',') {
            true if !is_list(first) => return None,
            true => peers,
            false if others.is_empty() => enclosed,
            false => others,
        };
        let client = Host::ending(first.split(',').next()?)?.name;
        Some(Self { client, user: "", host: virtual_host(before), forwarded, is_in_doubt })
    }
}

/// The text before the ident, and the text after it.
fn around_ident(text: &str) -> Option<(&str, &str)> {
    let around = |ident: &str| {
        let start = offset_in(text, ident)?;
        Some((text[..start].trim_ascii_end(), text[start + ident.len()..].trim_ascii_start()))
    };
    let words = || text.split_ascii_whitespace();
    let dashes = || words().skip(1).filter(|&word| word == "-").filter_map(around);
    // A client chooses its user name, so the first fit counts and not the last.
    let after_address = dashes().find(|(before, _)| ends_with_address(before));
    let without_user = || Some((text.strip_suffix(" - -")?, ""));
    let after_name = || dashes().find(|(_, after)| !after.is_empty());
    let without_dash = || match words().count() {
        0 => None,
        1 | 2 => Some(word(text))
            .filter(|(client, _)| ends_with_address(client) || text.ends_with(" -"))
            .map(|(client, user)| (client, user.trim_ascii_start())),
        3 => around(words().nth(1).filter(|&ident| ident != "|")?),
        _ => around(words().nth_back(1)?).filter(|(before, _)| ends_with_address(before)),
    };
    after_address.or_else(without_user).or_else(after_name).or_else(without_dash)
}

fn ends_with_address(text: &str) -> bool {
    let (_, word) = last_word(text);
    let last = word.rsplit(',').next().and_then(Host::ending);
    word == "(-)" || last.is_some_and(|host| host.is_address())
}

/// The last word before the client, unless it belongs to a prefix.
fn virtual_host(before: &str) -> Host<'_> {
    let (prefix, word) = last_word(before);
    let is_virtual = |host: &Host| {
        let is_spelled_so = host.name.chars().all(|c| c.is_alphanumeric() || "-._*".contains(c));
        // A time has no letter, but for a `Z` at its end.
        let is_name =
            is_spelled_so && host.name.trim_end_matches('Z').contains(char::is_alphabetic);
        let stands_out = prefix.is_empty() || host.name.contains('.') || !host.port.is_empty();
        host.is_address() || is_name && stands_out && !is_date(word)
    };
    Host::ending(word).filter(is_virtual).unwrap_or_default()
}

fn is_date(word: &str) -> bool {
    matches!(word.as_bytes(), [b'1' | b'2', _, _, _, b'-', _, _, b'-', _, _, b'T', ..])
}

/// What comes before the last word, and that word.
fn last_word(text: &str) -> (&str, &str) {
    let (before, word) = text.rsplit_once([' ', '\t']).unwrap_or(("", text));
    (before.trim_ascii_end(), word)
}
