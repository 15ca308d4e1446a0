//! XES event logs (IEEE 1849). The parser is given no way to fetch or expand an entity.

use std::collections::HashMap;
use std::io::{self, BufRead, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{FieldId, excerpt};

use crate::part::Part;
use crate::source::{Cut, MAX_RECORD_BYTES, Source, too_long};
use crate::{Layout, about_log, count_lines};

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
    let text = Text { source, block: String::new(), at: 0, line: 1, since_tag: 0, error: None };
    let mut parser = quick_xml::Reader::from_reader(text);
    parser.config_mut().expand_empty_elements = true;
    let mut log = Xes {
        whole,
        open: Vec::new(),
        trace: Element::default(),
        events: Vec::new(),
        names: HashMap::new(),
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tag {
    Log,
    Trace,
    Event,
    Other,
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
            (Some(&owner @ (Tag::Trace | Tag::Event)), _) => {
                self.attribute(tag, owner)?;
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

    fn attribute(&mut self, tag: &BytesStart, owner: Tag) -> Result<()> {
        let (mut key, mut value) = (None, None);
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| bad_xml(&error))?;
            let place = match attribute.key.as_ref() {
                "key" => &mut key,
                "value" => &mut value,
                _ => continue,
            };
            *place =
                Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| {
                    bad_xml(&error).hint(
                        "write & as &amp;; entities that a DOCTYPE declares are never expanded",
                    )
                })?);
        }
        let (Some(key), Some(value)) = (key, value) else { return Ok(()) };
        let value = value.trim();
        let Some(event) = self.events.last_mut().filter(|_| owner == Tag::Event) else {
            if key == "concept:name" {
                self.trace.name = value.into();
            }
            self.trace.data.extend(
                self.whole.field(&format!("case:{key}")).map(|field| (field, value.into())),
            );
            return Ok(());
        };
        match &*key {
            "concept:name" => event.name = value.into(),
            "time:timestamp" => event.time = value.into(),
            key => {
                if key == "lifecycle:transition" {
                    event.step = value.into();
                }
                event.data.extend(self.whole.field(key).map(|field| (field, value.into())));
            }
        }
        Ok(())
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
                if event.name.is_empty() || event.time.is_empty() {
                    let key = if event.name.is_empty() { "concept:name" } else { "time:timestamp" };
                    return Err(about_log(format!("the event has no {key}")));
                }
                let when = part.time(&event.time, event.line)?;
                events.clear();
                part.lifecycle(&event.name, &event.step, &mut events)?;
                let data =
                    event.data.iter().chain(&trace.data).filter(|datum| datum.0 != case_field);
                let data = data.map(|(field, value)| (*field, value.as_str()));
                part.record(
                    when,
                    &events,
                    [(case_field, case.as_str())].into_iter().chain(data),
                    event.line,
                )
            };
            let outcome = add(&mut self.whole);
            self.whole.settle(outcome, event.line)?;
        }
        Ok(())
    }

    fn unique_name(&mut self, name: String) -> String {
        let mut name = match crate::source::composed(&name) {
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

/// The source as the XML parser wants it, with the line reached and a limit on each tag.
struct Text<'s, 'a> {
    source: &'s mut Source<'a>,
    block: String,
    at: usize,
    line: u64,
    since_tag: usize,
    /// Why reading failed, which an `io::Error` cannot carry as well.
    error: Option<Diagnostic>,
}

impl BufRead for Text<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at == self.block.len() {
            let anywhere = Cut { after_last_record: &|text| Some(text.len()), ..Cut::LINES };
            self.at = 0;
            self.error = match self.since_tag {
                0..=MAX_RECORD_BYTES => self.source.next_block(anywhere, &mut self.block).err(),
                _ => Some(too_long(MAX_RECORD_BYTES)),
            };
        }
        match self.error {
            Some(_) => Err(io::ErrorKind::Other.into()),
            None => Ok(&self.block.as_bytes()[self.at..]),
        }
    }

    fn consume(&mut self, count: usize) {
        self.line += count_lines(&self.block.as_bytes()[self.at..self.at + count]);
        self.at += count;
        self.since_tag += count;
    }
}

impl Read for Text<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
