//! Cuts a line into its fields, and copies none of them.

use memchr::{memchr, memrchr};

use super::origin::Origin;
use crate::scan::find_all;

/// `origin [time] "GET /path?query HTTP/1.1" status bytes "referer" "agent" tail`
pub(super) struct Request<'a> {
    pub origin: Origin<'a>,
    pub time: &'a str,
    /// Empty when the client sent no proper request.
    pub method: &'a str,
    /// With the protocol after it.
    target: &'a str,
    /// Three digits.
    pub status: &'a str,
    pub bytes: &'a str,
    pub referer: &'a str,
    pub agent: &'a str,
    pub tail: &'a str,
    pub is_cut_short: bool,
}

impl<'a> Request<'a> {
    #[inline]
    pub fn parse(line: &'a str) -> Option<Self> {
        // A prefix or a user's name may have brackets, but none that a bare quote follows.
        let (head, rest) = find_all(b'"', line.as_bytes()).find_map(|quote| {
            Some((line[..quote].trim_ascii_end().strip_suffix(']')?, &line[quote..]))
        })?;
        let bracket = memrchr(b'[', head.as_bytes())?;
        let (request, rest) = quoted(rest)?;
        let (status, rest) = word(rest);
        if status.len() != 3 || !status.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let (bytes, rest) = word(rest);
        let (referer, rest) = quoted(rest).unwrap_or(("", rest));
        let (agent, tail) = quoted(rest).unwrap_or(("", rest));
        let has_open_quote = tail.len() == rest.len() && rest.trim_ascii_start().starts_with('"');
        let (method, target) = word(request);
        let is_request = !target.is_empty() && is_method(method);
        let (method, target) = if is_request { (method, target) } else { ("", "") };
        Some(Self {
            origin: Origin::parse(head[..bracket].trim_ascii())?,
            time: &head[bracket + 1..],
            method,
            target: target.trim_ascii_start(),
            status,
            bytes,
            referer,
            agent,
            tail: if has_open_quote { "" } else { tail.trim_ascii_start() },
            is_cut_short: bytes.is_empty() || has_open_quote,
        })
    }

    /// The host of a target such as `http://shop.example/a`, which a client may send for `/a`.
    #[inline]
    pub fn authority(&self) -> &'a str {
        absolute(self.target).map_or("", |(authority, _)| authority)
    }

    #[inline]
    pub fn path_and_query(&self) -> (&'a str, &'a str) {
        // Servers log a space in a target as it came.
        let is_protocol = |&space: &usize| {
            ["HTTP/", "RTSP/", "SIP/"].iter().any(|name| self.target[space + 1..].starts_with(name))
        };
        let end = memrchr(b' ', self.target.as_bytes()).filter(is_protocol);
        let target = self.target[..end.unwrap_or(self.target.len())].trim_ascii_end();
        let local = absolute(target).map(|(_, local)| local);
        let target = local.unwrap_or(target);
        let (path, query) = match memchr(b'?', target.as_bytes()) {
            Some(mark) => (&target[..mark], &target[mark + 1..]),
            None => (target, ""),
        };
        (if path.is_empty() && local.is_some() { "/" } else { path }, query)
    }
}

/// The authority of `scheme://user@authority/path`, and what follows it.
#[inline]
fn absolute(target: &str) -> Option<(&str, &str)> {
    let scheme = target.bytes().take_while(u8::is_ascii_alphabetic).count();
    let rest = target[scheme..].strip_prefix("://")?;
    let (authority, local) = rest.split_at(rest.find(['/', '?', ' ']).unwrap_or(rest.len()));
    Some((authority.rsplit('@').next()?, local))
}

pub(super) fn is_method(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'-')
}

/// The next word, and what follows it.
#[inline]
pub(super) fn word(text: &str) -> (&str, &str) {
    let text = text.trim_ascii_start();
    text.split_at(text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len()))
}

/// The next quoted text, and what follows it. Most servers write a quote inside it as `\"`.
#[inline(always)]
pub(super) fn quoted(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_ascii_start().strip_prefix('"')?;
    if let Some(rest) = text.strip_prefix("-\"") {
        return Some(("-", rest));
    }
    let bytes = text.as_bytes();
    let is_escaped =
        |at: usize| bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    let ends_word = |at: usize| bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace);
    let bare_quotes = || find_all(b'"', bytes).filter(|&at| !is_escaped(at));
    let end = bare_quotes().find(|&at| ends_word(at)).or_else(|| bare_quotes().next())?;
    Some((&text[..end], &text[end + 1..]))
}
