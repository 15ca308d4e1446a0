//! XES event logs (IEEE 1849). The parser is given no way to fetch or expand an entity.

mod cases;
mod classifiers;
mod element;
mod records;
mod states;
mod text;

use std::borrow::Cow;

use cases::Cases;
use classifiers::Classifiers;
use element::{Element, NAME, TIME};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use records::Records;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{FieldId, excerpt};
use text::Text;

use crate::part::Part;
use crate::source::Source;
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
    let mut log = Xes {
        records: Records::new(source.head(), whole),
        open: Vec::new(),
        classifiers: Classifiers::default(),
        cases: Cases::default(),
        trace: Element::default(),
        events: Vec::new(),
        loose_events: Vec::new(),
    };
    let mut parser = quick_xml::Reader::from_reader(Text::new(source));
    parser.config_mut().expand_empty_elements = true;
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

/// The values of a tag's XML attributes of these names.
fn values_of<'a>(tag: &'a BytesStart, names: [&str; 2]) -> Result<[Option<Cow<'a, str>>; 2]> {
    let mut values = [None, None];
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| bad_xml(&error))?;
        let Some(place) = names.iter().position(|&name| name == attribute.key.as_ref()) else {
            continue;
        };
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| {
            bad_xml(&error)
                .hint("write & as &amp;; entities that a DOCTYPE declares are never expanded")
        })?;
        values[place] = Some(value);
    }
    Ok(values)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tag {
    Log,
    Global,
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

struct Xes<'a> {
    records: Records<'a>,
    open: Vec<Tag>,
    classifiers: Classifiers,
    cases: Cases,
    trace: Element,
    /// They wait for the end of their trace, whose name may come after them.
    events: Vec<Element>,
    /// Those outside any trace wait for the end of the log, as they may belong to any trace.
    loose_events: Vec<Element>,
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
            (Some(Tag::Log), "global") => Tag::Global,
            (Some(Tag::Global), _) => {
                let [key, _] = values_of(tag, ["key", "value"])?;
                self.classifiers.declare_key(&key.unwrap_or_default());
                Tag::Other
            }
            (Some(Tag::Log), "classifier") => {
                let [keys, scope] = values_of(tag, ["keys", "scope"])?;
                self.classifiers.add(&keys.unwrap_or_default(), scope.as_deref() == Some("trace"));
                Tag::Other
            }
            (Some(Tag::Log), "trace") => Tag::Trace,
            (Some(Tag::Log | Tag::Trace), "event") => {
                self.events.push(Element { line, ..Element::default() });
                Tag::Event
            }
            (Some(Tag::Trace), name) => self.attribute(tag, name, Owner::Trace)?,
            (Some(Tag::Event), name) => self.attribute(tag, name, Owner::Event)?,
            (Some(&list @ Tag::List(..)), "values" | "list") => list,
            (Some(&Tag::List(owner, field)), _) => {
                let [_, value] = values_of(tag, ["key", "value"])?;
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

    /// `kind` is the attribute's type, such as `string`.
    fn attribute(&mut self, tag: &BytesStart, kind: &str, owner: Owner) -> Result<Tag> {
        let [Some(key), value] = values_of(tag, ["key", "value"])? else { return Ok(Tag::Other) };
        let value = value.unwrap_or_default();
        let is_classified = self.classifiers.uses(&key);
        let element = self.element(owner);
        element.note(kind, &key, value.trim());
        if is_classified {
            element.classified.push((key.to_string(), value.trim().into()));
        }
        let field = match (owner, &*key) {
            (Owner::Event, NAME | TIME) => None,
            (Owner::Event, key) => self.records.whole.field(key),
            (Owner::Trace, key) => self.records.whole.field(&format!("case:{key}")),
        };
        let Some(field) = field else { return Ok(Tag::Other) };
        if kind == "list" {
            return Ok(Tag::List(owner, field));
        }
        self.element(owner).data.push((field, value.into_owned()));
        Ok(Tag::Other)
    }

    fn end(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Tag::Trace) => return self.close_trace(),
            Some(Tag::Event) if self.open == [Tag::Log] => {
                self.loose_events.append(&mut self.events);
            }
            _ => {}
        }
        Ok(())
    }

    fn close_trace(&mut self) -> Result<()> {
        let trace = std::mem::take(&mut self.trace);
        let case = self.cases.of_trace(trace, !self.events.is_empty(), &self.classifiers);
        for event in self.events.drain(..) {
            self.records.add(&event, &case, &self.classifiers)?;
        }
        Ok(())
    }

    fn finish(mut self, line: u64) -> Result<Part<'a>> {
        if !self.open.is_empty() {
            let error = about_log("the XML ends before </log>").on_line(line);
            self.records.whole.bad.report(error)?;
            self.events.pop_if(|_| self.open.contains(&Tag::Event));
        }
        if !self.events.is_empty() {
            self.close_trace()?;
        }
        for event in &self.loose_events {
            let case = self.cases.of_loose_event(event, &self.classifiers);
            self.records.add(event, &case, &self.classifiers)?;
        }
        let mut whole = self.records.finish()?;
        whole.notes.extend(self.cases.notes());
        Ok(whole)
    }
}
