//! What the worker remembers between batches, and the answer to each query.

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::english::english;
use soloist_core::math::Typesetter;
use soloist_core::syntax::{Formula, PropertyFile};

use super::selection::Selection;
use super::source::{Opened, Source};
use super::subject::Subject;
use super::{Extras, encode, export, seek, verdicts, why};
use crate::figure;
use crate::protocol::{Cursor, Log, Query, Reading, Report};
use crate::state::Work;
use crate::wording::shortened;

const TYPESET_NODES: usize = 500;
const ENGLISH_CHARACTERS: usize = 5_000;

#[derive(Default)]
pub struct Session {
    input: Work,
    source: Option<Opened>,
    report: Option<Report>,
    /// The last that could be checked, so that the picture stays while a text is broken.
    subject: Option<Subject>,
}

fn unchecked() -> Diagnostic {
    Diagnostic::new(Kind::Setting, "this needs a property and a trace without mistakes")
}

fn reading(formula: &Formula) -> Reading {
    let parts = formula.subformulas().map(|part| part.span).collect();
    let math = Typesetter::new(TYPESET_NODES).formula(formula);
    Reading { math, english: shortened(&english(formula), ENGLISH_CHARACTERS), parts }
}

impl Session {
    /// Reads and checks again as much as has changed.
    pub fn update(&mut self, input: Work, open_log: impl FnOnce(&Log) -> Opened) {
        if self.report.is_some() && input == self.input {
            return;
        }
        let (old, new) = (&self.input.snapshot, &input.snapshot);
        let same_text = (&old.trace, &old.case_field) == (&new.trace, &new.case_field);
        if input.log != self.input.log {
            // Two logs may not fit in memory at once.
            (self.source, self.subject) = (None, None);
        } else if input.log.is_none() && !same_text {
            self.source = None;
        }
        let (layout, source) = self.source.get_or_insert_with(|| match &input.log {
            Some(log) => open_log(log),
            None => (Default::default(), Source::typed(new)),
        });
        let file = PropertyFile::parse(&new.properties);
        let outcome = file.as_ref().ok().zip(source.as_ref().ok()).map(|(file, source)| {
            let (outcome, subject) = verdicts::check(file, source, new)?;
            self.subject = Some(subject);
            Ok(outcome)
        });
        self.report = Some(Report {
            options: file.as_ref().ok().map(|file| file.settings.over(new.options)),
            formula: file
                .map(|file| reading(&file.properties[verdicts::shown(&file, new)].formula)),
            trace: source.as_ref().map(|source| source.facts.clone()).map_err(Clone::clone),
            log: input.log.as_ref().map(|log| log.id.clone()),
            layout: layout.clone(),
            outcome,
        });
        self.input = input;
    }

    fn source(&self) -> Result<&Source> {
        self.source.as_ref().ok_or_else(unchecked)?.1.as_ref().map_err(Clone::clone)
    }

    /// The subject of the input as it is now.
    fn current(&mut self) -> Result<&mut Subject> {
        self.report
            .as_ref()
            .and_then(Report::checked)
            .and(self.subject.as_mut())
            .ok_or_else(unchecked)
    }

    fn at<T>(
        &mut self,
        cursor: &Cursor,
        answer: impl FnOnce(&mut Subject, &Selection) -> Result<T>,
    ) -> Result<T> {
        let subject = self.subject.as_mut().ok_or_else(unchecked)?;
        let selection = Selection::new(subject, cursor)?;
        answer(subject, &selection)
    }

    pub fn answer(&mut self, query: Query, extras: Option<&Extras>) -> Vec<u8> {
        let extras = || extras.expect("the page sends such queries to the full worker");
        match query {
            Query::Report => encode(self.report.as_ref().ok_or_else(unchecked)),
            Query::Figure(view) => {
                encode(self.at(&view.cursor, |it, selection| figure::frame(it, selection, &view)))
            }
            Query::Why(cursor) => {
                encode(self.at(&cursor, |it, selection| Ok(why::why(it, selection))))
            }
            Query::Table(cursor) => {
                encode(self.at(&cursor, |it, selection| why::table(it, selection.time)))
            }
            Query::Seek(cursor, moves) => {
                encode(self.at(&cursor, |it, selection| seek::seek(it, selection.time, &moves)))
            }
            Query::Step(index) => match &self.subject {
                Some(subject) => (extras().step)(subject.problem(), index),
                None => encode(Err::<(), _>(unchecked())),
            },
            Query::Toggle { time, event } => encode(self.toggle(&time, &event)),
            Query::TraceText => encode(
                self.source().and_then(|it| Ok((export::trace_text(&it.trace)?, &it.case_field))),
            ),
            Query::CaseText => encode(self.current().and_then(|it| export::trace_text(it.trace()))),
            Query::CheckRequest(cursor, encoding) => {
                let snapshot = self.input.snapshot.clone();
                let is_current = self.current().map(drop);
                encode(is_current.and_then(|()| {
                    self.at(&cursor, |it, selection| {
                        export::check_request(it, selection.time, snapshot, encoding)
                    })
                }))
            }
            Query::Export(format, view) => {
                let is_current = self.current().map(drop);
                encode(is_current.and_then(|()| {
                    self.at(&view.cursor, |it, selection| {
                        (extras().export)(it, selection, format, &view)
                    })
                }))
            }
        }
    }

    fn toggle(&self, time: &str, event: &str) -> Result<String> {
        let source = self.source()?;
        if !source.cases.is_empty() {
            let cause = "a click cannot tell which case an event belongs to";
            return Err(Diagnostic::new(Kind::Setting, cause).hint("edit the trace's text instead"));
        }
        seek::toggle(
            &self.input.snapshot.trace,
            self.subject.as_ref().ok_or_else(unchecked)?,
            time,
            event,
        )
    }
}
