//! Reads a log while it is being written, and passes its records on in batches.
//!
//! The last record may go on in the next line, as one with a stack trace does. It is passed on at
//! once all the same, as a *draft*, which the next batch replaces.

mod head;
mod notes;

use std::sync::{Mutex, PoisonError};

use head::Head;
use notes::Notes;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::time::Unit;
use soloist_core::trace::Builder;

use crate::complaints::moved_down;
use crate::job::Job;
use crate::part::{LiveBlock, Part};
use crate::source::{Input, Source};
use crate::times::Running;
use crate::{Layout, finish, formats};

/// The records that were read since the last batch.
pub struct Batch<'b> {
    pub records: &'b Builder,
    /// How many lines come before line 1 of `records`.
    pub lines_before: u64,
    pub draft: &'b Builder,
    pub lines_before_draft: u64,
    /// If not, the draft ends in the middle of a record.
    pub is_draft_whole: bool,
    /// That of numeric times.
    pub unit: Unit,
    /// The field that names cases, if the log is split.
    pub case_field: Option<&'b str>,
    /// Those that no earlier batch had.
    pub notes: Vec<Diagnostic>,
    /// Whether all that was written has been read.
    pub is_idle: bool,
    /// Whether any text came since the last batch.
    pub has_news: bool,
}

/// What is left to say at the end of the input.
pub struct Streamed {
    pub skipped: u64,
    pub notes: Vec<Diagnostic>,
}

type Take<'t> = &'t mut (dyn FnMut(Batch) -> Result<()> + Send);

/// What the first records settle for the rest.
struct Reading {
    unit: Unit,
    case_field: Option<String>,
}

struct Stream<'s> {
    job: &'s Job<'s>,
    take: Take<'s>,
    head: Head,
    times: Running,
    notes: Notes,
    reading: Option<Reading>,
}

pub(crate) fn read(job: &Job, input: Input, take: Take) -> Result<Streamed> {
    job.extractor.as_ref().map_err(Clone::clone)?;
    let mut source = Source::open_live(input, job.settings)?;
    let nothing = Builder::default();
    let head = Head::wait_for(job, &mut source, &mut |note| take(Batch::of_note(&nothing, note)))?;
    let mut notes = Notes::default();
    notes.add(source.note());
    let stream = Stream { job, take, head, times: Running::default(), notes, reading: None };
    let stream = Mutex::new(stream);
    let sink = |whole: &mut Part, part: Part, live: LiveBlock| {
        stream.lock().unwrap_or_else(PoisonError::into_inner).pass_on(whole, part, live)
    };
    let mut whole = Part::new(job);
    whole.sink = Some(&sink);
    let last_notes = formats::read(whole, &mut source, &mut Layout::default())?.notes;

    let Stream { mut notes, reading, .. } =
        stream.into_inner().unwrap_or_else(PoisonError::into_inner);
    if reading.is_none() {
        return Err(finish::no_events(notes.first_bad));
    }
    notes.add(last_notes.into_iter().chain(source.note()).chain(source.note_on_stop()));
    Ok(notes.at_end())
}

impl<'b> Batch<'b> {
    fn of_note(nothing: &'b Builder, note: Diagnostic) -> Self {
        Self {
            records: nothing,
            lines_before: 0,
            draft: nothing,
            lines_before_draft: 0,
            is_draft_whole: true,
            unit: Unit::default(),
            case_field: None,
            notes: vec![note],
            is_idle: true,
            has_news: false,
        }
    }
}

impl Stream<'_> {
    fn pass_on(&mut self, whole: &mut Part, mut part: Part, live: LiveBlock) -> Result<()> {
        let LiveBlock { text, tail, mut draft, is_sound, .. } = live;
        let (lines_before, lines_before_draft) = (whole.lines, whole.lines + part.lines);
        self.head.confirm(self.job, lines_before, &text)?;
        whole.unit = whole.unit.or(part.unit).or(draft.unit);
        self.notes.add(whole.notes.drain(..));

        let mut times = self.times.clone();
        let on_times = self.complete(&mut part, &mut times, lines_before)?;
        self.times = times.clone();
        self.notes.add(on_times);
        let is_sound = match self.complete(&mut draft, &mut times, lines_before_draft) {
            Ok(_) => is_sound,
            Err(_) => {
                draft.builder.clear();
                false
            }
        };
        self.notes.of_part(&mut part, lines_before);
        let both = [(&part.builder, lines_before), (&draft.builder, lines_before_draft)];
        if self.reading.is_none()
            && let Some((first, lines)) = both.into_iter().find(|own| !own.0.is_empty())
        {
            let reading = self.reading_of(first, whole.unit);
            self.reading = Some(reading.map_err(|error| moved_down(error, lines))?);
        }
        (self.take)(Batch {
            records: &part.builder,
            lines_before,
            draft: &draft.builder,
            lines_before_draft,
            is_draft_whole: is_sound && draft.cut_short.count == 0,
            unit: self.reading.as_ref().map(|own| own.unit).unwrap_or_default(),
            case_field: self.reading.as_ref().and_then(|own| own.case_field.as_deref()),
            notes: self.notes.take(),
            is_idle: tail.is_idle,
            has_news: tail.has_news || !part.builder.is_empty(),
        })
    }

    /// Does for one part what is done for a finished log as a whole. Returns the notes on times.
    fn complete(
        &mut self,
        part: &mut Part,
        times: &mut Running,
        lines_before: u64,
    ) -> Result<Vec<Diagnostic>> {
        if part.builder.is_empty() {
            return Ok(Vec::new());
        }
        if let Ok(extractor) = &self.job.extractor {
            self.notes.of_extractor(extractor.finish(&mut part.builder));
        }
        let block = (&mut part.spellings, &mut part.builder);
        times.settle(block, lines_before, self.job.settings, self.head.layout.delimiter)
    }

    fn reading_of(&mut self, first: &Builder, own_unit: Option<Unit>) -> Result<Reading> {
        let (settings, mut layout) = (self.job.settings, self.head.layout.clone());
        let named_unit = settings.unit.or(own_unit);
        let (trace, on_unit) = finish::trace_of(first.clone(), named_unit, settings, &layout)?;
        let mut notes = Vec::new();
        let cases = finish::cases(&trace, settings, &mut layout, &mut notes)?;
        self.notes.add(notes.into_iter().chain(finish::look_alikes(&trace)).chain(on_unit));
        Ok(Reading { unit: trace.clock().unit, case_field: cases.and(layout.case_column) })
    }
}
