//! Tells addresses and host names from the other words of a line.

use std::net::{Ipv4Addr, Ipv6Addr};

/// What may enclose a list of addresses.
const ENCLOSING: [char; 3] = ['(', ')', '"'];
/// grep glues a file and a line number to a line's first word, and a logger a level and a name.
const MOST_GLUED_WORDS: usize = 6;

/// A machine, by name or by address.
#[derive(Clone, Copy, Default)]
pub(super) struct Host<'a> {
    pub name: &'a str,
    pub port: &'a str,
}

impl<'a> Host<'a> {
    /// `name`, `name:80`, `::1` or `[::1]:80`.
    pub fn parse(word: &'a str) -> Option<Self> {
        // nginx writes `unix:` for a client on a socket.
        if is_ipv6(word) || word == "unix:" {
            return Some(Self { name: word, port: "" });
        }
        let is_port = |port: &str| !port.is_empty() && port.bytes().all(|it| it.is_ascii_digit());
        let (name, port) = word.rsplit_once(':').filter(|it| is_port(it.1)).unwrap_or((word, ""));
        if let Some(name) = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) {
            return is_address(name).then_some(Self { name, port });
        }
        let is_name = !name.is_empty() && !name.contains([':', ',', ';', '|', '"', '[', ']']);
        (is_name || is_ipv6(name)).then_some(Self { name, port })
    }

    /// The host at the end of a word such as `access.log:12:192.0.2.7`.
    pub fn ending(word: &'a str) -> Option<Self> {
        let word = word.trim_matches(ENCLOSING);
        let starts = word.match_indices(':').map(|(colon, _)| colon + 1).take(MOST_GLUED_WORDS);
        let host = [0].into_iter().chain(starts).find_map(|start| Self::parse(&word[start..]));
        // Around a match, grep glues with `-`.
        let after_dash = || word.rsplit_once('-').and_then(|(_, end)| Self::parse(end));
        match host {
            Some(host) if host.is_address() => Some(host),
            _ => after_dash().filter(Self::is_address).or(host),
        }
    }

    pub fn is_address(&self) -> bool {
        is_address(self.name)
    }
}

fn is_address(text: &str) -> bool {
    text.parse::<Ipv4Addr>().is_ok() || is_ipv6(text)
}

/// Only the ranges in use count, so that the line number in `12:2001:db8::1` is no part of it.
fn is_ipv6(text: &str) -> bool {
    let without_zone = text.split('%').next().unwrap_or(text);
    without_zone.parse::<Ipv6Addr>().is_ok_and(|address| {
        matches!(address.segments(), [0, ..] | [0x64, 0xff9b, ..] | [0x2000..0x4000 | 0xfc00.., ..])
    })
}

/// The entries of a forwarded-for list, without their ports.
pub(super) fn entries(list: &str) -> impl Iterator<Item = &str> {
    let words = list.split([',', ' ']).map(|word| word.trim_matches(ENCLOSING));
    let entries = words.filter(|&word| !word.is_empty() && word != "-");
    entries.map(|word| Host::ending(word).map_or(word, |host| host.name))
}

/// Whether the text is a forwarded-for list, in which a proxy may hide an address as `unknown`.
pub(super) fn is_list(text: &str) -> bool {
    entries(text).all(|entry| is_address(entry) || entry == "unknown")
}
