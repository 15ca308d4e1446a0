//! XES event logs (IEEE 1849). The parser is given no way to fetch or expand an entity.

mod text;

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{FieldId, excerpt};
use text::Text;

use crate::part::Part;
use crate::source::Source;
use crate::times::When;
use crate::{Layout, about_log};

const MAX_DEPTH: usize = 64;
/// The field that tells traces apart, even two of the same name.
const CASE_FIELD: &str = "case";

pub(super) fn starts_document(line: &str) -> bool {
    line.strip_prefix('<')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic() || "?!".contains(c)))
}

pub(super) fn read<'a>(
    source: &mut Source,
    whole: Part<'a>,
    layout: &mut Layout,
) -> Result<Part<'a>> {
    layout.case_column = Some(CASE_FIELD.into());
    let mut parser = quick_xml::Reader::from_reader(Text::new(source));
    parser.config_mut().expand_empty_elements = true;
    let mut log = Xes {
        whole,
        open: Vec::new(),
        trace: Element::default(),
        events: Vec::new(),
        names: HashMap::new(),
        has_times: None,
        traces: 0,
        empty_traces: 0,
    };
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        parser.get_mut().since_tag = 0;
        let line = parser.get_ref().line;
        let outcome = match parser.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => log.start(&tag, line),
            Ok(Event::End(_)) => log.end(),
            Ok(Event::Eof) => return log.finish(line),
            Ok(_) => Ok(()),
            Err(error) => Err(parser.get_mut().error.take().unwrap_or_else(|| bad_xml(&error))),
        };
        outcome.map_err(|error| if error.line.is_some() { error } else { error.on_line(line) })?;
    }
}

fn bad_xml(error: &dyn std::fmt::Display) -> Diagnostic {
    let cause: String = error.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    about_log(format!("bad XML: {cause}"))
}

type Attribute<'a> = Option<Cow<'a, str>>;

fn key_and_value<'a>(tag: &'a BytesStart) -> Result<(Attribute<'a>, Attribute<'a>)> {
    let (mut key, mut value) = (None, None);
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| bad_xml(&error))?;
        let place = match attribute.key.as_ref() {
            "key" => &mut key,
            "value" => &mut value,
            _ => continue,
        };
        *place = Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| {
            bad_xml(&error)
                .hint("write & as &amp;; entities that a DOCTYPE declares are never expanded")
        })?);
    }
    Ok((key, value))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tag {
    Log,
    Trace,
    Event,
    /// A list, or the `<values>` in it: its owner and its field.
    List(Owner, FieldId),
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Trace,
    Event,
}

/// A trace or an event, with the attributes that matter.
#[derive(Default)]
struct Element {
    line: u64,
    name: String,
    time: String,
    step: String,
    data: Vec<(FieldId, String)>,
}

struct Xes<'a> {
    whole: Part<'a>,
    open: Vec<Tag>,
    trace: Element,
    /// They wait for the end of their trace, whose name may come after them.
    events: Vec<Element>,
    /// How often each name has been given to a case.
    names: HashMap<String, usize>,
    /// Whether the first event has a time.
    has_times: Option<bool>,
    traces: usize,
    empty_traces: usize,
}

impl<'a> Xes<'a> {
    fn start(&mut self, tag: &BytesStart, line: u64) -> Result<()> {
        let name = tag.local_name();
        let kind = match (self.open.last(), name.as_ref()) {
            (None, "log") => Tag::Log,
            (None, root) => {
                return Err(about_log(format!(
                    "the XML document is a <{}>, not a <log>",
                    excerpt(root)
                ))
                .hint("XES is the only XML format that is read"));
            }
            (Some(Tag::Log), "trace") => {
                self.close_trace()?;
                Tag::Trace
            }
            (Some(Tag::Log | Tag::Trace), "event") => {
                self.events.push(Element { line, ..Element::default() });
                Tag::Event
            }
            (Some(Tag::Trace), name) => self.attribute(tag, name == "list", Owner::Trace)?,
            (Some(Tag::Event), name) => self.attribute(tag, name == "list", Owner::Event)?,
            (Some(&list @ Tag::List(..)), "values" | "list") => list,
            (Some(&Tag::List(owner, field)), _) => {
                let (_, value) = key_and_value(tag)?;
                self.element(owner).data.extend(value.map(|value| (field, value.into_owned())));
                Tag::Other
            }
            _ => Tag::Other,
        };
        self.open.push(kind);
        if self.open.len() > MAX_DEPTH {
            return Err(Diagnostic::limit(format!(
                "elements are nested deeper than the limit of {MAX_DEPTH}"
            )));
        }
        Ok(())
    }

    fn element(&mut self, owner: Owner) -> &mut Element {
        match (owner, self.events.last_mut()) {
            (Owner::Event, Some(event)) => event,
            _ => &mut self.trace,
        }
    }

    fn attribute(&mut self, tag: &BytesStart, is_list: bool, owner: Owner) -> Result<Tag> {
        let (Some(key), value) = key_and_value(tag)? else { return Ok(Tag::Other) };
        let value = value.unwrap_or_default();
        let element = self.element(owner);
        match &*key {
            "concept:name" => element.name = value.trim().into(),
            "time:timestamp" => element.time = value.trim().into(),
            "lifecycle:transition" => element.step = value.trim().into(),
            _ => {}
        }
        let field = match (owner, &*key) {
            (Owner::Event, "concept:name" | "time:timestamp") => None,
            (Owner::Event, key) => self.whole.field(key),
            (Owner::Trace, key) => self.whole.field(&format!("case:{key}")),
        };
        let Some(field) = field else { return Ok(Tag::Other) };
        if is_list {
            return Ok(Tag::List(owner, field));
        }
        self.element(owner).data.push((field, value.into_owned()));
        Ok(Tag::Other)
    }

    fn end(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Tag::Trace) if self.events.is_empty() => {
                self.traces += 1;
                self.empty_traces += 1;
                self.trace = Element::default();
                Ok(())
            }
            Some(Tag::Trace | Tag::Log) => self.close_trace(),
            _ => Ok(()),
        }
    }

    /// Adds the waiting events as one case.
    fn close_trace(&mut self) -> Result<()> {
        if self.events.is_empty() {
            return Ok(());
        }
        self.traces += 1;
        let trace = std::mem::take(&mut self.trace);
        let case = self.unique_name(trace.name);
        let case_field = self.whole.builder.field(CASE_FIELD);
        let mut events = Vec::new();
        for event in self.events.drain(..) {
            let mut add = |part: &mut Part| {
                if event.name.is_empty() {
                    return Err(about_log("the event has no concept:name"));
                }
                let has_time = !event.time.is_empty();
                let when = match (has_time, *self.has_times.get_or_insert(has_time)) {
                    (true, true) => part.time(&event.time, event.line)?,
                    (false, false) if part.job.needs_no_times => When::UNTIMED,
                    (false, false) => {
                        self.has_times = None;
                        let hint = "if no event has one, --by-position keeps the order of the file";
                        return Err(about_log("the event has no time:timestamp").hint(hint));
                    }
                    (false, true) => return Err(about_log("the event has no time:timestamp")),
                    (true, false) => {
                        return Err(about_log(
                            "the event has a time:timestamp, and those before it have none",
                        ));
                    }
                };
                events.clear();
                part.lifecycle(&event.name, &event.step, &mut events)?;
                part.record(when, &events, event.line)?;
                part.value(case_field, &case);
                let data = event.data.iter().chain(&trace.data);
                for (field, value) in data.filter(|datum| datum.0 != case_field) {
                    part.item(*field, value);
                }
                Ok(())
            };
            let outcome = add(&mut self.whole);
            self.whole.settle(outcome, event.line)?;
        }
        Ok(())
    }

    fn unique_name(&mut self, name: String) -> String {
        let mut name = match crate::source::normalized(&name) {
            name if name.is_empty() => format!("trace {}", self.traces),
            name => name.into_owned(),
        };
        loop {
            let count = self.names.entry(name.clone()).or_default();
            *count += 1;
            if *count == 1 {
                return name;
            }
            name = format!("{name} ({count})");
        }
    }

    fn finish(mut self, line: u64) -> Result<Part<'a>> {
        if !self.open.is_empty() {
            self.whole.bad.report(about_log("the XML ends before </log>").on_line(line))?;
            self.events.pop_if(|_| self.open.contains(&Tag::Event));
            self.close_trace()?;
        }
        if self.empty_traces > 0 {
            let cause = format!(
                "traces without events are left out: {} of {}",
                self.empty_traces, self.traces
            );
            self.whole.notes.push(about_log(cause));
        }
        Ok(self.whole)
    }
}
