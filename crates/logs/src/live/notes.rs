//! The notes on a live log. Each kind is given when it is first met, and counts follow at the end.

use std::collections::HashSet;
use std::mem;

use soloist_core::diagnostic::Diagnostic;
use soloist_core::wording::counted;

use super::Streamed;
use crate::about_log;
use crate::complaints::moved_down;
use crate::finish::{about_cut_short, as_skipped};
use crate::part::Part;

#[derive(Default)]
pub(super) struct Notes {
    new: Vec<Diagnostic>,
    given: HashSet<String>,
    pub first_bad: Option<Diagnostic>,
    skipped: u64,
    cut_short: u64,
    has_unnamed: bool,
    /// What `--extract` has said of every part. `None` before the first.
    never_extracted: Option<Vec<Diagnostic>>,
}

impl Notes {
    pub fn add(&mut self, notes: impl IntoIterator<Item = Diagnostic>) {
        // A cause may quote the log, and so be new each time.
        let kind = |note: &Diagnostic| note.hint.clone().unwrap_or_else(|| note.cause.clone());
        self.new.extend(notes.into_iter().filter(|note| self.given.insert(kind(note))));
    }

    pub fn of_part(&mut self, part: &mut Part, lines_before: u64) {
        let moved = |note| moved_down(note, lines_before);
        if !self.has_unnamed {
            self.has_unnamed = part.unnamed.count > 0;
            part.note_unnamed();
        }
        self.add(part.notes.drain(..).map(moved));
        if self.cut_short == 0 {
            self.new.extend(about_cut_short(part.cut_short).map(moved));
        }
        self.cut_short += part.cut_short.count;
        if let Some(bad) = part.bad.first.first().cloned().map(moved) {
            self.first_bad.get_or_insert_with(|| bad.clone());
            // A log with many bad records is mentioned each time that their number doubles.
            let total = self.skipped + part.bad.count;
            if total.checked_ilog2() > self.skipped.checked_ilog2() {
                let so_far = format!("{} skipped so far", counted(total as usize, "record"));
                self.new.push(as_skipped(bad).hint(so_far));
            }
            self.skipped = total;
        }
    }

    pub fn of_extractor(&mut self, notes: Vec<Diagnostic>) {
        let always = self.never_extracted.get_or_insert_with(|| notes.clone());
        always.retain(|note| notes.contains(note));
    }

    pub fn take(&mut self) -> Vec<Diagnostic> {
        mem::take(&mut self.new)
    }

    pub fn at_end(mut self) -> Streamed {
        self.new.extend(self.never_extracted.into_iter().flatten());
        if self.skipped > 1 {
            self.new.push(about_log(format!("skipped {} records in all", self.skipped)));
        }
        if self.cut_short > 1 {
            self.new.push(about_log(format!("{} records were cut short", self.cut_short)));
        }
        Streamed { skipped: self.skipped, notes: self.new }
    }
}
