//! What has been read of a log: one block, or all the blocks so far.

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::time::Unit;
use soloist_core::trace::{Builder, EventId, FieldId};

use crate::complaints::moved_down;
use crate::source::{Tail, normalized};
use crate::times::{Spellings, When};
use crate::{Job, about_log};

/// How many bad records are reported one by one.
const BAD_RECORDS_SHOWN: usize = 10;

/// Lines count from the start of the part.
pub(crate) struct Part<'a> {
    pub job: &'a Job<'a>,
    pub builder: Builder,
    /// How many line ends the part has.
    pub lines: u64,
    /// The unit that the log itself names.
    pub unit: Option<Unit>,
    pub spellings: Spellings,
    pub bad: BadRecords,
    pub cut_short: Tally,
    /// The rows whose cell for the event is blank.
    pub unnamed: Tally,
    pub notes: Vec<Diagnostic>,
    /// Takes the parts of a live log, after this one, which has what stands above its records.
    pub sink: Option<Sink<'a>>,
    name: String,
    /// By event: whether it is kept as a further name, once that has been looked up.
    kept_aliases: Vec<Option<bool>>,
}

pub(crate) type Sink<'a> = &'a (dyn Fn(&mut Part, Part, LiveBlock) -> Result<()> + Sync);

/// What a block of a live log has besides its part.
pub(crate) struct LiveBlock<'a> {
    /// Its first lines.
    pub text: String,
    pub tail: Tail,
    /// The records of the tail's draft, up to any error.
    pub draft: Part<'a>,
    pub is_sound: bool,
    /// The error at which the block's part ends.
    pub error: Option<Diagnostic>,
}

/// How often something was met, and where first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub count: u64,
    pub first_line: Option<u64>,
}

impl Tally {
    pub fn add(&mut self, line: u64) {
        self.count += 1;
        self.first_line.get_or_insert(line);
    }

    fn append(&mut self, next: Self, lines_before: u64) {
        self.count += next.count;
        self.first_line = self.first_line.or(next.first_line.map(|line| line + lines_before));
    }
}

#[derive(Default)]
pub(crate) struct BadRecords {
    skip: bool,
    pub count: u64,
    pub first: Vec<Diagnostic>,
}

impl BadRecords {
    /// Fails with `error`, unless the user asked to skip such records.
    pub fn report(&mut self, mut error: Diagnostic) -> Result<()> {
        // The block that a span would point into is not kept.
        error.span = None;
        if error.kind != Kind::Trace {
            return Err(error);
        }
        if !self.skip {
            let first = error.hint.take().map_or_else(String::new, |hint| hint + "; ");
            return Err(error.hint(first + "--skip-bad leaves out such records"));
        }
        self.count += 1;
        if self.first.len() < BAD_RECORDS_SHOWN {
            self.first.push(error);
        }
        Ok(())
    }
}

impl<'a> Part<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Self {
            job,
            builder: Builder::default(),
            lines: 0,
            unit: None,
            spellings: Spellings::default(),
            bad: BadRecords { skip: job.settings.skip_bad, ..BadRecords::default() },
            cut_short: Tally::default(),
            unnamed: Tally::default(),
            kept_aliases: Vec::new(),
            notes: Vec::new(),
            sink: None,
            name: String::new(),
        }
    }

    /// Makes the part ready for another block.
    pub fn recycled(mut self) -> Self {
        self.builder.clear();
        Self { builder: self.builder, ..Self::new(self.job) }
    }

    /// Adds the part that follows this one in the log.
    pub fn append(&mut self, next: &mut Self) -> Result<()> {
        let before = self.lines;
        self.builder.share_texts(&mut next.builder);
        self.builder.append(&next.builder, before)?;
        self.lines += next.lines;
        self.unit = self.unit.or(next.unit);
        self.spellings.append(&mut next.spellings, before);
        self.bad.count += next.bad.count;
        self.bad.first.extend(next.bad.first.drain(..).map(|error| moved_down(error, before)));
        self.bad.first.truncate(BAD_RECORDS_SHOWN);
        self.cut_short.append(next.cut_short, before);
        self.unnamed.append(next.unnamed, before);
        Ok(())
    }

    /// Hands the part that follows this one in a live log to the sink.
    pub fn pass_on(&mut self, next: Self, mut live: LiveBlock) -> Result<()> {
        let error = live.error.take().map(|error| moved_down(error, self.lines));
        let (sink, lines) = (self.sink.expect("a live log has a sink"), next.lines);
        sink(self, next, live)?;
        self.lines += lines;
        error.map_or(Ok(()), Err)
    }

    /// Settles the outcome of reading the record on `line`.
    #[inline(always)]
    pub fn settle<T>(&mut self, outcome: Result<T>, line: u64) -> Result<Option<T>> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(error) => self.bad.report(error.on_line(line)).map(|()| None),
        }
    }

    #[inline]
    pub fn time<'t>(&mut self, text: &'t str, line: u64) -> Result<When<'t>> {
        self.spellings.read(text, line, self.job.settings)
    }

    #[inline(always)]
    pub fn event(&mut self, name: &str) -> Result<EventId> {
        // Most names have been met, and those need no look at their accents.
        self.builder.known_event(name).map_or_else(|| self.new_event(name), Ok)
    }

    fn new_event(&mut self, name: &str) -> Result<EventId> {
        self.builder.event(&normalized(name))
    }

    /// The event `NAME_SUFFIX`.
    pub fn event_with(&mut self, name: &str, suffix: &str) -> Result<EventId> {
        self.name.clear();
        self.name.extend([name, "_", suffix]);
        self.builder.event(&normalized(&self.name))
    }

    /// Adds to `events` what an activity gives at a step of its life cycle, as XES names those.
    pub fn lifecycle(&mut self, name: &str, step: &str, events: &mut Vec<EventId>) -> Result<()> {
        if step.is_empty() || step.eq_ignore_ascii_case("unknown") {
            events.push(self.event(name)?);
        } else if step.eq_ignore_ascii_case("complete") {
            events.extend([self.event(name)?, self.event_with(name, "end")?]);
        } else {
            events.push(self.event_with(name, &step.to_lowercase())?);
        }
        Ok(())
    }

    /// Names a field, and returns it if its values are wanted.
    pub fn field(&mut self, name: &str) -> Option<FieldId> {
        let name = normalized(name);
        let field = self.builder.field(&name);
        self.job.wants(&name).then_some(field)
    }

    /// Adds a record under each of its names. Its data is given next.
    #[inline(always)]
    pub fn record(&mut self, when: When, events: &[EventId], line: u64) -> Result<()> {
        self.builder.push(when.stamp, events.first().copied().unwrap_or(EventId::NOTHING), line)?;
        self.builder.spelled(when.stamp, when.text);
        for &event in events.iter().skip(1) {
            if self.keeps_alias(event) {
                self.builder.push_alias(event, line);
            }
        }
        Ok(())
    }

    #[inline]
    fn keeps_alias(&mut self, event: EventId) -> bool {
        let Some(wanted) = &self.job.wanted_events else { return true };
        if event.index() >= self.kept_aliases.len() {
            self.kept_aliases.resize(event.index() + 1, None);
        }
        // The first of each stays, so that a misspelled name still gets its hint.
        let kept = &mut self.kept_aliases[event.index()];
        kept.unwrap_or_else(|| {
            *kept = Some(wanted.iter().any(|name| name == self.builder.name(event)));
            true
        })
    }

    /// Gives the last record the fields that `--extract` finds in its text, after its own data.
    #[inline(always)]
    pub fn extract_from(&mut self, text: &str) {
        if let Ok(extractor) = &self.job.extractor
            && !extractor.is_idle()
        {
            extractor.search(text, |name, value| {
                let field = self.builder.field(name);
                self.value(field, value);
            });
        }
    }

    /// Does what is left once all blocks are joined.
    pub fn conclude(&mut self) {
        self.note_unnamed();
        if let Ok(extractor) = &self.job.extractor {
            self.notes.extend(extractor.finish(&mut self.builder));
        }
    }

    pub fn note_unnamed(&mut self) {
        if let Some(line) = self.unnamed.first_line {
            let cause = match self.unnamed.count {
                1 => "the record has no event name, and is the event `record`".to_owned(),
                count => format!(
                    "the first of {count} records with no event name; each is the event `record`"
                ),
            };
            self.notes.push(about_log(cause).on_line(line));
        }
    }

    /// Gives the last record a field's value, unless it has one already.
    #[inline(always)]
    pub fn value(&mut self, field: FieldId, text: &str) {
        if !self.builder.has_datum(field) {
            self.item(field, text);
        }
    }

    /// Gives the last record one more of a field's values. An empty text is no value.
    #[inline(always)]
    pub fn item(&mut self, field: FieldId, text: &str) {
        if !text.is_empty() && !self.builder.known_datum(field, text) {
            self.new_item(field, text);
        }
    }

    fn new_item(&mut self, field: FieldId, text: &str) {
        self.builder.datum(field, &normalized(text));
    }
}
