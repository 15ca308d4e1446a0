//! Gives a record its data, and says what had to be guessed for that.

use soloist_core::time::Unit;
use soloist_core::trace::FieldId;

use super::addresses::{Host, entries};
use super::escapes::decoded;
use super::request::Request;
use super::tail::{self, Scale};
use crate::about_log;
use crate::part::Part;

const USUAL_FIELDS: [&str; 9] =
    ["client", "user", "method", "path", "query", "status", "bytes", "referer", "agent"];

/// The fields of one block, each `None` if it is not wanted.
pub(super) struct Data {
    usual: [Option<FieldId>; USUAL_FIELDS.len()],
    host: Rare,
    port: Rare,
    forwarded: Rare,
    duration: Rare,
    decoded: Vec<u8>,
    seconds: String,
    pub met: Met,
}

/// A field that a log has only if some line has it.
struct Rare {
    name: &'static str,
    once_named: Option<Option<FieldId>>,
}

impl Rare {
    fn new(name: &'static str) -> Self {
        Self { name, once_named: None }
    }

    #[inline]
    fn field(&mut self, part: &mut Part) -> Option<FieldId> {
        *self.once_named.get_or_insert_with(|| part.field(self.name))
    }

    #[inline]
    fn give(&mut self, text: &str, part: &mut Part) {
        if !text.is_empty()
            && let Some(field) = self.field(part)
        {
            part.item(field, text);
        }
    }
}

impl Data {
    pub fn new(part: &mut Part) -> Self {
        Self {
            usual: USUAL_FIELDS.map(|name| part.field(name)),
            host: Rare::new("host"),
            port: Rare::new("port"),
            forwarded: Rare::new("forwarded"),
            duration: Rare::new("duration"),
            decoded: Vec::new(),
            seconds: String::new(),
            met: Met::default(),
        }
    }

    #[inline]
    pub fn give(&mut self, request: &Request, part: &mut Part) {
        let [client, user, method, path, query, status, bytes, referer, agent] = self.usual;
        self.give_usual(client, request.origin.client, part);
        self.give_usual(user, request.origin.user, part);
        self.give_usual(method, request.method, part);
        if path.or(query).is_some() {
            let target = request.path_and_query();
            self.give_usual(path, target.0, part);
            self.give_usual(query, target.1, part);
        }
        self.give_usual(status, request.status, part);
        self.give_usual(bytes, request.bytes, part);
        self.give_usual(referer, request.referer, part);
        self.give_usual(agent, request.agent, part);
        self.give_host(request, part);
        self.give_forwarded(request, part);
        self.give_duration(request, part);
    }

    #[inline(always)]
    fn give_usual(&mut self, field: Option<FieldId>, text: &str, part: &mut Part) {
        if let Some(field) = field.filter(|_| text != "-") {
            part.item(field, decoded(text, &mut self.decoded).unwrap_or(text));
        }
    }

    #[inline]
    fn give_host(&mut self, request: &Request, part: &mut Part) {
        let host = match (request.origin.host.name, request.authority()) {
            ("", "") => return,
            ("", authority) => Host::parse(authority).unwrap_or_default(),
            _ => request.origin.host,
        };
        self.host.give(host.name, part);
        self.port.give(host.port, part);
    }

    #[inline]
    fn give_forwarded(&mut self, request: &Request, part: &mut Part) {
        let list = match request.origin.forwarded {
            "" => tail::forwarded(request.tail),
            list => list,
        };
        if list.is_empty() {
            return;
        }
        self.met.two_clients |= request.origin.is_in_doubt;
        self.met.proxy |= entries(list).next().is_some_and(|first| first != request.origin.client);
        entries(list).for_each(|entry| self.forwarded.give(entry, part));
    }

    #[inline]
    fn give_duration(&mut self, request: &Request, part: &mut Part) {
        if self.duration.once_named == Some(None) {
            return;
        }
        let Some(duration) = tail::duration(request.tail) else { return };
        match duration.scale {
            Scale::Known(_) => self.met.known_unit = true,
            Scale::LikelySeconds => self.met.likely_seconds = true,
            Scale::Unknown => self.met.unknown_unit = true,
        }
        self.duration.give(duration.in_seconds(&mut self.seconds), part);
    }
}

/// What some line had.
#[derive(Clone, Copy, Default)]
pub(super) struct Met {
    two_clients: bool,
    proxy: bool,
    known_unit: bool,
    likely_seconds: bool,
    unknown_unit: bool,
}

impl Met {
    pub fn add(&mut self, other: Self) {
        self.two_clients |= other.two_clients;
        self.proxy |= other.proxy;
        self.known_unit |= other.known_unit;
        self.likely_seconds |= other.likely_seconds;
        self.unknown_unit |= other.unknown_unit;
    }

    /// Gives `duration` its unit, and notes the guesses about the fields that are wanted.
    pub fn conclude(self, whole: &mut Part) {
        let has_seconds = self.known_unit || self.likely_seconds;
        if has_seconds && !self.unknown_unit {
            let duration = whole.builder.field("duration");
            whole.builder.set_unit(duration, Unit::Second);
        }
        let mut note = |field: &str, cause: &str, hint: &str| {
            if whole.job.wants(field) {
                whole.notes.push(about_log(cause).hint(hint));
            }
        };
        let to_name_unit = r"--extract ' (?<duration_us>\d+)$' gives a field in microseconds, as Apache's %D is; likewise `_ms` and `_s`";
        if self.unknown_unit && has_seconds {
            let cause = "`duration` is seconds on some lines, and a number with no unit on others";
            note("duration", cause, to_name_unit);
        } else if self.unknown_unit {
            let cause = "`duration` is the number after each request, and its unit is not known";
            note("duration", cause, to_name_unit);
        } else if self.likely_seconds {
            note(
                "duration",
                "`duration` is the first decimal after each request, read as seconds",
                r"if it is not, name it with its unit: --extract ' (?<duration_ms>[\d.]+)$'",
            );
        }
        if self.two_clients {
            let cause = "a line starts with two addresses, and the first is read as `client`";
            note("client", cause, "the others are in `forwarded`");
        } else if self.proxy {
            let cause = "`client` is the address that connected, which here is a proxy";
            note("client", cause, "the addresses that it forwarded for are in `forwarded`");
        }
    }
}
