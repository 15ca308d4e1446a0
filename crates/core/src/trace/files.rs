//! A trace that is made of several files, and which of them each record came from.

use super::{Builder, EventId, FieldId, Stamp, Trace};
use crate::diagnostic::Result;
use crate::time::{Time, Unit};

impl Trace {
    /// The file that an occurrence came from, if the trace was merged from several.
    pub fn file(&self, occurrence: usize) -> Option<&str> {
        let (files, record) = (&self.records.files, self.record(occurrence));
        let after = files.partition_point(|&(first, _)| first <= record);
        Some(&files[after.checked_sub(1)?].1)
    }

    /// `line 3`, or `line 3 of app.log`.
    pub(crate) fn show_line(&self, occurrence: usize) -> String {
        show_line(self.line(occurrence), self.file(occurrence))
    }

    /// The fields that some record has a value of, each with its unit.
    #[doc(hidden)]
    pub fn filled_fields(&self) -> impl Iterator<Item = (FieldId, Option<Unit>)> {
        let fields = (0..self.records.fields.len() as u32).map(FieldId);
        let filled = fields.filter(|&field| self.column(field).cell_count() > 0);
        filled.map(|field| (field, self.unit_of(field)))
    }
}

/// `line 3`, or `line 3 of app.log`.
pub fn show_line(line: u64, file: Option<&str>) -> String {
    match file {
        Some(file) => format!("line {line} of {file}"),
        None => format!("line {line}"),
    }
}

/// One file's trace, and how it fits in with the others.
pub struct File<'a> {
    pub name: &'a str,
    pub trace: &'a Trace,
    /// The fields to keep: as the trace numbers each, and as the builder does.
    pub fields: &'a [(FieldId, FieldId)],
    pub stamp: &'a dyn Fn(Time) -> Result<Stamp>,
    /// Whether the file's own spelling of its times still says what they are.
    pub keeps_spelling: bool,
}

impl Builder {
    /// Adds all the records of a file. Each keeps its line in that file.
    pub fn add_file(&mut self, file: &File) -> Result<()> {
        let trace = file.trace;
        self.records.files.push((self.len(), file.name.to_owned()));
        let names = trace.records.names.iter();
        let events: Vec<EventId> = names.map(|name| self.event(name)).collect::<Result<_>>()?;
        for (position, &time) in trace.times.iter().enumerate() {
            let occurrences = trace.occurrences_at(position);
            let stamp = (file.stamp)(time);
            let stamp = stamp.map_err(|error| error.on_line(trace.line(occurrences.start)))?;
            let written = trace.written_time(position).filter(|_| file.keeps_spelling);
            let mut line = 0;
            for occurrence in occurrences {
                let event = events[trace.events[occurrence].index()];
                if trace.is_alias(occurrence) {
                    self.push_alias(event, line);
                    continue;
                }
                line = trace.line(occurrence);
                self.push(stamp, event, line)?;
                written.iter().for_each(|text| self.written_time(text));
                for &(theirs, ours) in file.fields {
                    trace.texts(occurrence, theirs).for_each(|text| self.datum(ours, text));
                }
            }
        }
        Ok(())
    }
}
