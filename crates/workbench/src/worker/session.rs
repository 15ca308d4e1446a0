//! What the worker remembers between batches, and the answer to each query.

use soloist_core::Until;
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::english::english;
use soloist_core::math::Typesetter;
use soloist_core::syntax::{Formula, PropertyFile};
use soloist_figure::wording::shortened;
use soloist_figure::{CheckedProperty, Concealed, Cursor, Selection, frame};
use soloist_logs::Layout;

use super::extras::{EXTRAS, Extras};
use super::source::{OpenedLog, Source};
use super::verdicts;
use crate::answers::slides::Show;
use crate::answers::{request, seek, table, why};
use crate::protocol::{Query, Reading, Report, decode_batch, encode_answer};
use crate::work::{Log, Work};

const TYPESET_NODES: usize = 500;
const ENGLISH_CHARACTERS: usize = 5_000;

/// Keeps the trace and its verdicts from one batch of queries to the next.
#[derive(Default)]
pub struct Session {
    extras: Option<&'static Extras>,
    input: Work,
    source: Option<(Layout, Result<Source>)>,
    report: Option<Report>,
    /// The last that could be checked, so that the picture stays while a text is broken.
    checked: Option<CheckedProperty>,
    /// Of that property, with its steps, once a slide has been asked for.
    translation: Option<Result<Show>>,
}

fn unchecked() -> Diagnostic {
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
    /// A session that also answers the queries that [need extras](Query::needs_extras).
    pub fn with_extras() -> Self {
        Self { extras: Some(&EXTRAS), ..Self::default() }
    }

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
            (self.source, self.checked, self.translation) = (None, None, None);
        } else if input.log.is_none() && !same_text {
            self.source = None;
        }
        let (layout, source) = self.source.get_or_insert_with(|| match &input.log {
            Some(log) => {
                let opened =
                    open_log(log, semantics.by_position).unwrap_or_else(|| OpenedLog::missing(log));
                (opened.layout, opened.source)
            }
            None => (Layout::default(), Source::typed(new)),
        });
        let file = PropertyFile::parse(&new.properties);
        let outcome = file.as_ref().ok().zip(source.as_ref().ok()).map(|(file, source)| {
            let (mut outcome, checked) = verdicts::check(file, source, new)?;
            outcome
                .warnings
                .splice(0..0, input.log.as_ref().and_then(|log| other_file(log, source)));
            self.checked = Some(checked);
            self.translation = None;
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

    fn source(&self) -> Result<&Source> {
        self.source.as_ref().ok_or_else(unchecked)?.1.as_ref().map_err(Clone::clone)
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

    fn extras(&self) -> &'static Extras {
        self.extras.expect("the page sends such queries to the full worker")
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
            Query::Seek(cursor, moves) => encode_answer(
                self.at(&cursor, |it, selection| seek::seek(it, selection.time, &moves)),
            ),
            Query::Step(index) => {
                self.slide(index).unwrap_or_else(|error| encode_answer(Err::<(), _>(error)))
            }
            Query::Fit => encode_answer(
                self.source().and_then(|it| (self.extras().fit)(&self.input.snapshot, &it.runs)),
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
                let is_current = self.current().map(drop);
                encode_answer(is_current.and_then(|()| {
                    self.at(&cursor, |it, selection| {
                        request::check_request(it, selection.time, snapshot, encoding)
                    })
                }))
            }
            Query::Export(format, view) => {
                let export = self.extras().export;
                let is_current = self.current().map(drop);
                encode_answer(is_current.and_then(|()| {
                    self.at(&view.cursor, |it, selection| export(it, selection, format, &view))
                }))
            }
        }
    }

    fn slide(&mut self, index: usize) -> Result<Vec<u8>> {
        let extras = self.extras();
        let checked = self.checked.as_mut().ok_or_else(unchecked)?;
        let show = self.translation.get_or_insert_with(|| (extras.translate)(checked));
        Ok((extras.slide)(show.as_ref().map_err(Clone::clone)?, index))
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

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::link::Snapshot;
    use crate::protocol::encode_batch;

    static TRANSLATIONS: AtomicUsize = AtomicUsize::new(0);
    static COUNTING: Extras = Extras {
        translate: |checked| {
            TRANSLATIONS.fetch_add(1, Ordering::Relaxed);
            (EXTRAS.translate)(checked)
        },
        ..EXTRAS
    };

    #[test]
    fn a_problem_is_translated_once_and_only_for_the_stepper() {
        let mut session = Session { extras: Some(&COUNTING), ..Session::default() };
        let mut translations_after = |formula: &str, query: Query| {
            let work = Snapshot::new(formula, "@2 p\n@5 p\n").into();
            session.answer_batch(&encode_batch(&work, &[&query]), |_, _| None);
            TRANSLATIONS.load(Ordering::Relaxed)
        };
        assert_eq!(translations_after("C[5](p) < 3", Query::Report), 0);
        assert_eq!(translations_after("C[5](p) < 3", Query::Step(0)), 1);
        assert_eq!(translations_after("C[5](p) < 3", Query::Step(1)), 1);
        assert_eq!(translations_after("C[5](p) <", Query::Step(2)), 1);
        assert_eq!(translations_after("C[5](p) < 4", Query::Step(2)), 2);
    }
}
