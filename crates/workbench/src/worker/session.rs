//! What the worker remembers between batches, and the answer to each query.

use soloist_check::findings::Table;
use soloist_core::Until;
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::english::english;
use soloist_core::math::Typesetter;
use soloist_core::syntax::{Formula, PropertyFile};
use soloist_figure::wording::shortened;
use soloist_figure::{CheckedProperty, Concealed, Cursor, Selection, frame};

use super::source::{OpenedLog, Source};
use super::verdicts;
use crate::answers::findings::{Findings, listing};
use crate::answers::slides::Show;
use crate::answers::{request, seek, table, why};
use crate::protocol::{Query, Reading, Report, Sorting, decode_batch, encode_answer};
use crate::work::{Log, Snapshot, Work};

const TYPESET_NODES: usize = 500;
const ENGLISH_CHARACTERS: usize = 5_000;

/// Keeps the trace and its verdicts from one batch of queries to the next.
#[derive(Default)]
pub struct Session {
    pub(super) extras: Option<fn(&mut Self, Query) -> Vec<u8>>,
    pub(super) input: Work,
    pub(super) opened: Option<OpenedLog>,
    pub(super) report: Option<Report>,
    /// The last that could be checked, so that the picture stays while a text is broken.
    pub(super) checked: Option<CheckedProperty>,
    pub(super) findings: Option<Findings>,
    /// Of that property, with its steps, once a slide has been asked for.
    pub(super) translation: Option<Result<Show>>,
}

pub(super) fn unchecked() -> Diagnostic {
    Diagnostic::new(Kind::Setting, "this needs a property and a trace without mistakes")
}

/// A warning, if the log is not the one that its link was made with.
fn other_file(log: &Log, source: &Source) -> Option<Diagnostic> {
    log.expected.filter(|&expected| Some(expected) != source.facts.fingerprint)?;
    let cause = format!("`{}` is not the file that the link was made with", log.name);
    Some(Diagnostic::new(Kind::Trace, cause).hint("the verdicts may not be the sender's"))
}

fn reading(formula: &Formula, until: Until) -> Reading {
    let parts = formula.subformulas().map(|part| part.span).collect();
    let math = Typesetter::new(TYPESET_NODES).formula(formula);
    Reading { math, english: shortened(&english(formula, until), ENGLISH_CHARACTERS), parts }
}

impl Session {
    /// An encoded answer to each query of a batch.
    ///
    /// `open_log` is called if the batch is about another log than the last one was, and is told
    /// whether to read it by position. It returns `None` if the file is gone.
    ///
    /// # Panics
    /// The bytes are not a batch, or a query needs extras and the session has none.
    pub fn answer_batch(
        &mut self,
        batch: &[u8],
        open_log: impl FnOnce(&Log, bool) -> Option<OpenedLog>,
    ) -> Vec<Vec<u8>> {
        let (input, queries) = decode_batch(batch);
        self.update(input, open_log);
        queries.into_iter().map(|query| self.answer(query)).collect()
    }

    /// Reads and checks again as much as has changed.
    fn update(&mut self, input: Work, open_log: impl FnOnce(&Log, bool) -> Option<OpenedLog>) {
        if self.report.is_some() && input == self.input {
            return;
        }
        let (old, new) = (&self.input.snapshot, &input.snapshot);
        let same_text = (&old.trace, &old.case_field) == (&new.trace, &new.case_field);
        let semantics = new.semantics();
        let is_read_otherwise =
            input.log.is_some() && semantics.by_position != old.semantics().by_position;
        if input.log != self.input.log || is_read_otherwise {
            // Two logs may not fit in memory at once.
            (self.opened, self.checked, self.findings, self.translation) = (None, None, None, None);
        } else if input.log.is_none() && !same_text {
            self.opened = None;
        }
        let OpenedLog { layout, source, .. } =
            self.opened.get_or_insert_with(|| match &input.log {
                Some(log) => {
                    open_log(log, semantics.by_position).unwrap_or_else(|| OpenedLog::missing(log))
                }
                None => OpenedLog::of_text(Source::typed(new)),
            });
        let file = PropertyFile::parse(&new.properties);
        let outcome = file.as_ref().ok().zip(source.as_ref().ok()).map(|(file, source)| {
            let (mut outcome, checked, findings) = verdicts::check(file, source, new)?;
            outcome
                .warnings
                .splice(0..0, input.log.as_ref().and_then(|log| other_file(log, source)));
            (self.checked, self.findings, self.translation) = (Some(checked), Some(findings), None);
            Ok(outcome)
        });
        self.report = Some(Report {
            formula: file.map(|file| {
                reading(&file.properties[verdicts::shown(&file, new)].formula, semantics.until)
            }),
            trace: source.as_ref().map(|source| source.facts.clone()).map_err(Clone::clone),
            log: input.log.as_ref().map(|log| log.id.clone()),
            layout: layout.clone(),
            outcome,
        });
        self.input = input;
    }

    pub(super) fn source(&self) -> Result<&Source> {
        self.opened.as_ref().ok_or_else(unchecked)?.source.as_ref().map_err(Clone::clone)
    }

    /// The property on show, unless the input has been broken since it was checked.
    fn current(&mut self) -> Result<&mut CheckedProperty> {
        self.report
            .as_ref()
            .and_then(Report::checked)
            .and(self.checked.as_mut())
            .ok_or_else(unchecked)
    }

    fn at<T>(
        &mut self,
        cursor: &Cursor,
        answer: impl FnOnce(&mut CheckedProperty, &Selection) -> Result<T>,
    ) -> Result<T> {
        let checked = self.checked.as_mut().ok_or_else(unchecked)?;
        let selection = Selection::new(checked, cursor)?;
        answer(checked, &selection)
    }

    pub(super) fn at_current<T>(
        &mut self,
        cursor: &Cursor,
        answer: impl FnOnce(&mut CheckedProperty, &Selection) -> Result<T>,
    ) -> Result<T> {
        self.current()?;
        self.at(cursor, answer)
    }

    pub(super) fn with_table<T>(
        &mut self,
        sorting: Sorting,
        answer: impl FnOnce(&Table, &Snapshot) -> T,
    ) -> Result<T> {
        self.current()?;
        let (findings, checked) =
            self.findings.as_mut().zip(self.checked.as_mut()).ok_or_else(unchecked)?;
        Ok(answer(findings.table(sorting.table, checked)?, &self.input.snapshot))
    }

    fn answer(&mut self, query: Query) -> Vec<u8> {
        match query {
            Query::Report => encode_answer(self.report.as_ref().ok_or_else(unchecked)),
            Query::Figure(mut view) => {
                // Left to itself, the selection would point at the first violation.
                if let (Concealed::Verdicts, Some(checked)) = (&view.concealed, &self.checked) {
                    view.cursor.time.get_or_insert_with(|| checked.show(checked.problem().at()));
                }
                encode_answer(self.at(&view.cursor, |it, selection| frame(it, selection, &view)))
            }
            Query::Why(cursor) => {
                encode_answer(self.at(&cursor, |it, selection| Ok(why::why(it, selection))))
            }
            Query::Table(cursor) => {
                encode_answer(self.at(&cursor, |it, selection| table::table(it, selection.time)))
            }
            Query::Seek(cursor, moves) => {
                encode_answer(self.at(&cursor, |it, selection| seek::seek(it, selection, &moves)))
            }
            Query::Findings(sorting) => encode_answer(
                self.with_table(sorting, |table, snapshot| listing(table, sorting, snapshot)),
            ),
            Query::Toggle { time, event } => encode_answer(self.toggle(&time, &event)),
            Query::TraceText => encode_answer(
                self.source()
                    .and_then(|it| Ok((request::trace_text(it.runs.whole())?, &it.case_field))),
            ),
            Query::CaseText => {
                encode_answer(self.current().and_then(|it| request::trace_text(it.trace())))
            }
            Query::CheckRequest(cursor, encoding) => {
                let snapshot = self.input.snapshot.clone();
                encode_answer(self.at_current(&cursor, |it, selection| {
                    request::check_request(it, selection.time, snapshot, encoding)
                }))
            }
            extra => self.extras.expect("the page sends such queries to a worker with extras")(
                self, extra,
            ),
        }
    }

    fn toggle(&self, time: &str, event: &str) -> Result<String> {
        let source = self.source()?;
        if source.runs.has_cases() {
            let cause = "a click cannot tell which case an event belongs to";
            return Err(Diagnostic::new(Kind::Setting, cause).hint("edit the trace's text instead"));
        }
        seek::toggle(
            &self.input.snapshot.trace,
            self.checked.as_ref().ok_or_else(unchecked)?,
            time,
            event,
        )
    }
}
