//! Web servers' access logs, in the common and the combined format.

use soloist_core::diagnostic::Result;

use super::each_line;
use crate::part::Part;
use crate::source::{Cut, Source};
use crate::{about_log, blocks};

const FIELDS: [&str; 9] =
    ["client", "user", "method", "path", "query", "status", "bytes", "referer", "agent"];

/// `client - user [time] "GET /path?query HTTP/1.1" status bytes "referer" "agent"`
struct Request<'a> {
    client: &'a str,
    user: &'a str,
    time: &'a str,
    /// Empty when the client sent no proper request.
    method: &'a str,
    target: &'a str,
    status: &'a str,
    bytes: &'a str,
    referer: &'a str,
    agent: &'a str,
    is_cut_short: bool,
}

pub(super) fn is_line(line: &str) -> bool {
    // In a table of such lines, the first cell would not be a bare host.
    Request::parse(line).is_some_and(|request| !request.client.contains(['"', ';', '\t']))
}

pub(super) fn read<'a>(source: &mut Source, whole: Part<'a>) -> Result<Part<'a>> {
    blocks::read(source, Cut::LINES, whole, &|block, part| {
        let fields = FIELDS.map(|name| part.field(name));
        let mut events = Vec::new();
        each_line(block, part, |text, line, part| {
            if text.starts_with('#') {
                return Ok(());
            }
            let request = Request::parse(text).ok_or_else(|| {
                about_log("the line is not in the common or combined log format")
                    .hint("it needs a client, a [time], a \"request\" and a status")
            })?;
            let when = part.time(request.time, line)?;
            events.clear();
            events.push(part.event("request")?);
            if !request.method.is_empty() {
                events.push(part.event(request.method)?);
            }
            let class = ["1xx", "2xx", "3xx", "4xx", "5xx", "6xx", "7xx", "8xx", "9xx"];
            events.push(part.event_with("status", request.status)?);
            if let Some(class) = class.iter().find(|class| class[..1] == request.status[..1]) {
                events.push(part.event_with("status", class)?);
            }
            if request.is_cut_short {
                part.cut_short.add(line);
            }
            part.record(when, &events, line)?;
            for (field, value) in fields.iter().zip(request.values()) {
                if let Some(field) = field.filter(|_| value != "-") {
                    part.value(field, value);
                }
            }
            Ok(())
        })
    })
}

impl<'a> Request<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (who, rest) = line.trim().split_once('[')?;
        // An IPv6 address may stand in brackets of its own.
        let (who, rest) = match who {
            "" => line.trim().split_once(" [")?,
            _ => (who, rest),
        };
        let (time, rest) = rest.split_once(']')?;
        let (request, rest) = quoted(rest)?;
        let (status, rest) = word(rest);
        if status.len() != 3 || !status.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let (bytes, rest) = word(rest);
        let (referer, rest) = quoted(rest).unwrap_or(("", rest));
        let agent = quoted(rest).map(|(agent, _)| agent);
        let is_cut_short =
            bytes.is_empty() || agent.is_none() && rest.trim_start().starts_with('"');

        let mut words = who.split_ascii_whitespace();
        let (first, second) = (words.next()?, words.next());
        let after_second = words.clone().count();
        // Apache's `vhost_combined` puts `host:port` before the client.
        let client =
            second.filter(|&second| after_second == 2 && second != "-" && !first.ends_with(','));
        let (method, target) = word(request);
        let is_request = !target.is_empty() && is_method(method);
        let (method, target) = if is_request { (method, word(target).0) } else { ("", "") };
        Some(Self {
            client: client.unwrap_or(first.trim_end_matches(',')),
            user: words.last().unwrap_or(""),
            agent: agent.unwrap_or(""),
            time,
            method,
            target,
            status,
            bytes,
            referer,
            is_cut_short,
        })
    }

    /// In the order of [`FIELDS`].
    fn values(&self) -> [&'a str; FIELDS.len()] {
        let (path, query) = self.target.split_once('?').unwrap_or((self.target, ""));
        [
            self.client,
            self.user,
            self.method,
            path,
            query,
            self.status,
            self.bytes,
            self.referer,
            self.agent,
        ]
    }
}

/// The next word, and what follows it.
fn word(text: &str) -> (&str, &str) {
    let text = text.trim_ascii_start();
    text.split_at(text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len()))
}

/// The next quoted text, in which servers write a quote as `\"`, and what follows it.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_ascii_start().strip_prefix('"')?;
    let is_escaped =
        |at: usize| text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    let end = memchr::memchr_iter(b'"', text.as_bytes()).find(|&at| !is_escaped(at))?;
    Some((&text[..end], &text[end + 1..]))
}

/// For a name that a request has besides `request`: its field, and a formula's condition for it.
/// With `occurs` false, the condition for a request that lacks the name.
pub fn alias_condition(name: &str, occurs: bool) -> Option<(&'static str, String)> {
    let relation = if occurs { "=" } else { "!=" };
    match name.strip_prefix("status_").map(str::as_bytes) {
        Some([class @ b'1'..=b'9', b'x', b'x']) => {
            let search = if occurs { "~" } else { "!~" };
            Some(("status", format!("status {search} \"^{}\"", char::from(*class))))
        }
        Some(code @ [_, _, _]) if code.iter().all(u8::is_ascii_digit) => {
            Some(("status", format!("status {relation} {}", &name[name.len() - 3..])))
        }
        _ => is_method(name).then(|| ("method", format!("method {relation} \"{name}\""))),
    }
}

fn is_method(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'-')
}
