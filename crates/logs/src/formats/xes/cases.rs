//! Names the cases of a log, and finds the case of an event that stands outside any trace.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use soloist_core::diagnostic::Diagnostic;
use soloist_core::trace::FieldId;
use soloist_core::wording::counted;

use super::classifiers::Classifiers;
use super::element::Element;
use crate::about_log;
use crate::part::Tally;
use crate::source::normalized;

pub(super) struct Case {
    /// No other case has it.
    pub name: String,
    pub data: Vec<(FieldId, String)>,
}

#[derive(Default)]
pub(super) struct Cases {
    /// How often each name has been given to a case.
    names: HashMap<String, usize>,
    /// By the trace classifier, or else by name. Events that name no case have the empty identity.
    by_identity: HashMap<String, Rc<Case>>,
    traces: usize,
    /// The names of the traces that have no event so far.
    empty: HashSet<String>,
    strays: Tally,
}

impl Cases {
    pub fn of_trace(
        &mut self,
        trace: Element,
        has_events: bool,
        classifiers: &Classifiers,
    ) -> Rc<Case> {
        self.traces += 1;
        let classified = classifiers.trace_keys.as_ref().and_then(|keys| trace.identity(keys));
        let identity = classified.unwrap_or_else(|| trace.name.clone());
        let name = match trace.name.as_str() {
            "" => self.unique(&format!("trace {}", self.traces)),
            name => self.unique(name),
        };
        if !has_events {
            self.empty.insert(name.clone());
        }
        let case = Rc::new(Case { name, data: trace.data });
        if !identity.is_empty() {
            self.by_identity.entry(identity).or_insert_with(|| Rc::clone(&case));
        }
        case
    }

    pub fn of_loose_event(&mut self, event: &Element, classifiers: &Classifiers) -> Rc<Case> {
        let classified = classifiers.trace_keys.as_ref().and_then(|keys| event.identity(keys));
        let identity = classified.unwrap_or_else(|| event.case.clone());
        if identity.is_empty() {
            self.strays.add(event.line);
        }
        if let Some(case) = self.by_identity.get(&identity) {
            self.empty.remove(&case.name);
            return Rc::clone(case);
        }
        let name = match identity.as_str() {
            "" => self.unique(&format!("trace {}", self.traces + 1)),
            identity => self.unique(identity),
        };
        let case = Rc::new(Case { name, data: Vec::new() });
        self.by_identity.insert(identity, Rc::clone(&case));
        case
    }

    pub fn notes(&self) -> impl Iterator<Item = Diagnostic> {
        let empty = (!self.empty.is_empty()).then(|| {
            let (empty, all) = (self.empty.len(), self.traces);
            about_log(format!("traces without events are left out: {empty} of {all}"))
        });
        let strays = self.strays.first_line.map(|line| {
            let events = counted(self.strays.count as usize, "event");
            about_log(format!("what is outside any trace and names none is one case ({events})"))
                .on_line(line)
                .hint("--case KEY takes the cases from an attribute")
        });
        empty.into_iter().chain(strays)
    }

    fn unique(&mut self, name: &str) -> String {
        let mut name = normalized(name).into_owned();
        loop {
            let count = self.names.entry(name.clone()).or_default();
            *count += 1;
            if *count == 1 {
                return name;
            }
            name = format!("{name} ({count})");
        }
    }
}
