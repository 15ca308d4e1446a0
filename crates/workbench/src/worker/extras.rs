//! The answers that a first visit can do without.
//!
//! Only [`Session::with_extras`] refers to them, so the page can fetch them on first use.

use soloist_check::findings::{Records, example, has_own_lines};
use soloist_check::suggest;
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_figure::Cursor;
use soloist_figure::wording::counted;

use super::session::{Session, unchecked};
use crate::answers::slides::Show;
use crate::answers::{export, findings, fit};
use crate::protocol::{Query, Slide, Suggested, encode_answer};
use crate::work::Snapshot;

const MOST_RECORDS: usize = 200;
/// A record of a document, such as an event of XES, goes on for some lines.
const LINES_BEFORE: u64 = 3;
const LINES_AFTER: u64 = 8;

impl Session {
    /// A session that also answers the queries that [need extras](Query::needs_extras).
    pub fn with_extras() -> Self {
        Self { extras: Some(Self::answer_extra), ..Self::default() }
    }

    fn answer_extra(&mut self, query: Query) -> Vec<u8> {
        match query {
            Query::Step(index) => encode_answer(self.slide(index)),
            Query::Fit => {
                encode_answer(self.source().and_then(|it| fit::fit(&self.input.snapshot, &it.runs)))
            }
            Query::Export(format, view) => {
                encode_answer(self.at_current(&view.cursor, |it, selection| {
                    export::file(it, selection, format, &view)
                }))
            }
            Query::FindingsCsv(sorting) => {
                encode_answer(self.with_table(sorting, |table, _| findings::csv(table, sorting)))
            }
            Query::Suggestion(index) => encode_answer(self.suggestion(index)),
            Query::Records(cursor) => encode_answer(self.records(&cursor)),
            Query::Lines { file, line } => {
                let around: Vec<_> =
                    (line.saturating_sub(LINES_BEFORE).max(1)..=line + LINES_AFTER).collect();
                encode_answer(self.lines(file.as_deref(), &around))
            }
            Query::Example { cursor, replaces_values } => {
                encode_answer(self.example(&cursor, replaces_values))
            }
            _ => unreachable!("any session answers the other queries"),
        }
    }

    fn slide(&mut self, index: usize) -> Result<Slide> {
        let checked = self.checked.as_mut().ok_or_else(unchecked)?;
        let show = self.translation.get_or_insert_with(|| Show::of(checked));
        Ok(show.as_ref().map_err(Clone::clone)?.slide(index))
    }

    fn suggestion(&self, index: usize) -> Result<Suggested> {
        let source = self.source()?;
        let ideas = source.ideas.get_or_init(|| suggest::ideas(&source.runs));
        Ok(Suggested {
            suggestion: ideas.get(index).and_then(|idea| idea.fitted(&source.runs)),
            is_last: index + 1 >= ideas.len(),
            options: suggest::options(&source.runs).to_owned(),
        })
    }

    fn lines(&self, file: Option<&str>, numbers: &[u64]) -> Result<Vec<(u64, String)>> {
        let gone = || Diagnostic::new(Kind::Trace, "the log's text is not at hand");
        let (opened, log) = self.opened.as_ref().zip(self.input.log.as_ref()).ok_or_else(gone)?;
        let input = opened.reopen.as_ref().and_then(|reopen| reopen(file)).ok_or_else(gone)?;
        soloist_logs::lines_of(input, &log.settings, numbers)
    }

    /// `None` for a counter, which no single record is behind.
    fn records(&mut self, cursor: &Cursor) -> Result<Option<Records>> {
        let mut records = self.at_current(cursor, |checked, selection| {
            Ok(selection
                .reason
                .as_ref()
                .map(|reason| Records::of(checked.problem(), reason, MOST_RECORDS)))
        })?;
        let (whole, files) =
            (self.opened.as_ref().map(|it| &it.layout), &self.source()?.facts.files);
        let read = |file: Option<&str>, numbers: &[u64]| {
            let layout = files.iter().find(|own| Some(&*own.0) == file).map(|own| &own.1).or(whole);
            match layout.and_then(|layout| layout.format).is_some_and(has_own_lines) {
                true => self.lines(file, numbers).unwrap_or_default(),
                false => Vec::new(),
            }
        };
        records.iter_mut().for_each(|records| records.quote(read));
        Ok(records)
    }

    /// The work with the example in place of the log, and what to tell the user.
    fn example(&mut self, cursor: &Cursor, replaces_values: bool) -> Result<(Snapshot, String)> {
        let own = self.input.snapshot.clone();
        let example = self.at_current(cursor, |checked, selection| {
            let reason = selection.reason.as_ref().ok_or_else(unchecked)?;
            example(checked.problem(), &own.checked_at(), reason, replaces_values)
        })?;
        let mut note = format!(
            "This example has {} of the log, with only the data that the property reads.",
            counted(example.records, "record")
        );
        if replaces_values {
            note += " Names of events and times are the log's.";
            if !example.kept_fields.is_empty() {
                note += &format!(
                    " So are the values of `{}`, which the verdict depends on.",
                    example.kept_fields.join("`, `")
                );
            }
        }
        let mut snapshot = Snapshot::new(own.properties, example.trace);
        (snapshot.options, snapshot.at, snapshot.property) = (own.options, own.at, own.property);
        (snapshot.selected, snapshot.row) = (Some(example.time), cursor.focus);
        snapshot.values = example.values.into_iter().take(own.values.len()).collect();
        Ok((snapshot, note))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::encode_batch;

    #[test]
    fn a_problem_is_translated_only_for_the_stepper_and_kept_until_it_changes() {
        let mut session = Session::with_extras();
        let mut is_translated_after = |formula: &str, query: Query| {
            let work = Snapshot::new(formula, "@2 p\n@5 p\n").into();
            session.answer_batch(&encode_batch(&work, &[&query]), |_, _| None);
            session.translation.is_some()
        };
        assert!(!is_translated_after("C[5](p) < 3", Query::Report));
        assert!(is_translated_after("C[5](p) < 3", Query::Step(0)));
        assert!(is_translated_after("C[5](p) <", Query::Report));
        assert!(!is_translated_after("C[5](p) < 4", Query::Report));
    }
}
