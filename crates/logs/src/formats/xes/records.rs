//! Makes a record of each event: its names, its time and its data.

use std::borrow::Cow;
use std::mem;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{EventId, excerpt};

use super::CASE_FIELD;
use super::cases::Case;
use super::classifiers::Classifiers;
use super::element::{Element, INSTANCE, NAME, TIME};
use super::states::States;
use crate::about_log;
use crate::part::Part;
use crate::times::When;

/// The field that ties a start to the end of the same instance, in the same case.
const PAIRING: &str = "lifecycle:span";

/// What a note is given for, once.
#[derive(Clone, Copy)]
enum Doubt {
    NamedByClassifier,
    ClassifierIgnored,
    OtherTime,
    LateInstance,
}

pub(super) struct Records<'a> {
    pub whole: Part<'a>,
    /// Every start and end needs its [`PAIRING`] or none does, so the head of the log decides.
    pairs_by_instance: bool,
    takes_other_times: bool,
    /// Whether the events so far have times, once one has been added.
    has_times: Option<bool>,
    /// The lines of the first events, while none has a time. The whole log may have none.
    untimed: Vec<u64>,
    states: States,
    names: Vec<EventId>,
    notes: [Option<Diagnostic>; Doubt::LateInstance as usize + 1],
}

impl<'a> Records<'a> {
    pub fn new(head: &str, whole: Part<'a>) -> Self {
        Self {
            pairs_by_instance: head.contains(INSTANCE),
            takes_other_times: !head.contains(TIME) && !whole.job.needs_no_times,
            whole,
            has_times: None,
            untimed: Vec::new(),
            states: States::default(),
            names: Vec::new(),
            notes: Default::default(),
        }
    }

    pub fn add(&mut self, event: &Element, case: &Case, classifiers: &Classifiers) -> Result<()> {
        let time = self.time_of(event);
        if time.is_empty() && self.has_times.is_none() && !self.whole.job.needs_no_times {
            self.untimed.push(event.line);
            return Ok(());
        }
        for line in mem::take(&mut self.untimed) {
            self.whole.bad.report(no_time().on_line(line))?;
        }
        let outcome = self.record(event, time, case, classifiers);
        self.whole.settle(outcome, event.line).map(drop)
    }

    pub fn finish(mut self) -> Result<Part<'a>> {
        if !self.untimed.is_empty() {
            return Err(about_log(format!("the log has no times: no event has a {TIME}"))
                .hint("--by-position checks the events in the order of the file"));
        }
        self.whole.notes.extend(self.notes.into_iter().flatten());
        Ok(self.whole)
    }

    fn record(
        &mut self,
        event: &Element,
        time: &str,
        case: &Case,
        classifiers: &Classifiers,
    ) -> Result<()> {
        let when = self.when(time, event.line)?;
        let name = self.name_of(event, classifiers)?;
        let transition: Cow<str> = if event.transition.is_empty() && !event.state.is_empty() {
            let activity = [&case.name, &*name, &event.instance].map(str::to_owned);
            self.states.enter(&event.state, activity).into()
        } else {
            event.transition.as_str().into()
        };
        self.names.clear();
        self.whole.lifecycle(&name, &transition, &mut self.names)?;
        self.whole.record(when, &self.names, event.line)?;
        let case_field = self.whole.builder.field(CASE_FIELD);
        self.whole.value(case_field, &case.name);
        let data = event.data.iter().chain(&case.data);
        for (field, value) in data.filter(|datum| datum.0 != case_field) {
            self.whole.item(*field, value);
        }
        if !transition.is_empty() {
            self.pair(event, case);
        }
        Ok(())
    }

    fn time_of<'e>(&mut self, event: &'e Element) -> &'e str {
        match &event.other_time {
            Some((key, time)) if event.time.is_empty() && self.takes_other_times => {
                self.note(Doubt::OtherTime, event, || {
                    about_log(format!("the event has no {TIME}, so its time is `{}`", excerpt(key)))
                });
                time
            }
            _ => &event.time,
        }
    }

    fn when<'t>(&mut self, time: &'t str, line: u64) -> Result<When<'t>> {
        let has_time = !time.is_empty();
        match (has_time, *self.has_times.get_or_insert(has_time)) {
            (true, true) => self.whole.time(time, line),
            (false, false) => Ok(When::UNTIMED),
            (false, true) => Err(no_time()),
            (true, false) => {
                Err(about_log(format!("the event has a {TIME}, and those before it have none")))
            }
        }
    }

    fn name_of<'e>(
        &mut self,
        event: &'e Element,
        classifiers: &Classifiers,
    ) -> Result<Cow<'e, str>> {
        let keys = classifiers.event_keys.as_deref();
        let shown_keys = || excerpt(&keys.unwrap_or_default().join(" "));
        let classified = || event.identity(keys?);
        if event.name.is_empty() {
            let name = classified().ok_or_else(|| about_log(format!("the event has no {NAME}")))?;
            self.note(Doubt::NamedByClassifier, event, || {
                let keys = shown_keys();
                about_log(format!("events without {NAME} are named by the classifier's `{keys}`"))
            });
            return Ok(name.into());
        }
        if !classifiers.uses_name && classified().is_some_and(|name| name != event.name) {
            self.note(Doubt::ClassifierIgnored, event, || {
                let keys = shown_keys();
                about_log(format!("events are named by {NAME}, not by the classifier's `{keys}`"))
                    .hint("a formula can select by any attribute, as in *(KEY = \"value\")")
            });
        }
        Ok(event.name.as_str().into())
    }

    fn pair(&mut self, event: &Element, case: &Case) {
        if self.pairs_by_instance {
            let field = self.whole.builder.field(PAIRING);
            self.whole.builder.pair_spans_by(field);
            self.whole.value(field, &format!("{}/{}", case.name, event.instance));
        } else if !event.instance.is_empty() {
            self.note(Doubt::LateInstance, event, || {
                about_log(format!("{INSTANCE} first appears this late, so pairs do not follow it"))
                    .hint("write D[K](NAME_start, NAME_end by concept_instance)")
            });
        }
    }

    fn note(&mut self, doubt: Doubt, event: &Element, note: impl FnOnce() -> Diagnostic) {
        self.notes[doubt as usize].get_or_insert_with(|| note().on_line(event.line));
    }
}

fn no_time() -> Diagnostic {
    about_log(format!("the event has no {TIME}"))
}
