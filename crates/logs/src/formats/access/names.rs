//! The names that a request has: `request`, its method, `status_404` and `status_4xx`.

use soloist_core::diagnostic::Result;
use soloist_core::trace::EventId;

use super::request::{Request, is_method};
use crate::part::Part;

/// A log has few methods. Any beyond these are looked up each time.
const REMEMBERED_METHODS: usize = 12;

/// The events met in one block.
pub(super) struct Names<'a> {
    request: Option<EventId>,
    methods: Vec<(&'a str, EventId)>,
    /// By code: its own event, and that of its class.
    statuses: Vec<Option<(EventId, Option<EventId>)>>,
    of_last: Vec<EventId>,
}

impl<'a> Names<'a> {
    pub fn new() -> Self {
        Self { request: None, methods: Vec::new(), statuses: vec![None; 1000], of_last: Vec::new() }
    }

    #[inline]
    pub fn of(&mut self, request: &Request<'a>, part: &mut Part) -> Result<&[EventId]> {
        self.of_last.clear();
        let event = self.request.map_or_else(|| part.event("request"), Ok)?;
        self.of_last.push(*self.request.insert(event));
        if !request.method.is_empty() {
            let method = self.method(request.method, part)?;
            self.of_last.push(method);
        }
        let (status, class) = self.status(request.status, part)?;
        self.of_last.push(status);
        self.of_last.extend(class);
        Ok(&self.of_last)
    }

    #[inline]
    fn method(&mut self, name: &'a str, part: &mut Part) -> Result<EventId> {
        if let Some(&(_, event)) = self.methods.iter().find(|known| known.0 == name) {
            return Ok(event);
        }
        let event = part.event(name)?;
        if self.methods.len() < REMEMBERED_METHODS {
            self.methods.push((name, event));
        }
        Ok(event)
    }

    /// `digits` are three.
    #[inline]
    fn status(&mut self, digits: &str, part: &mut Part) -> Result<(EventId, Option<EventId>)> {
        let code = digits.bytes().fold(0, |code, digit| 10 * code + usize::from(digit - b'0'));
        if let Some(events) = self.statuses[code] {
            return Ok(events);
        }
        let status = part.event_with("status", digits)?;
        let class = (code >= 100).then(|| part.event_with("status", &format!("{}xx", code / 100)));
        Ok(*self.statuses[code].insert((status, class.transpose()?)))
    }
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
