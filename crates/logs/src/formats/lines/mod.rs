//! Logs whose records start a line with their time: log4j, Python, syslog, CRI, logfmt and the like.
//!
//! ```text
//! web-1 | 2024-05-01 10:00:00,100 ERROR save failed id=7
//! └prefix┘└─────── layout ──────┘└───────── body ───────┘
//! ```
//!
//! `recognise` finds the log's `Style` in its head, `records` gathers lines into records by that,
//! and `body` finds a record's level, message and pairs.

mod advice;
mod body;
mod cut;
mod layouts;
pub(crate) mod levels;
mod pairs;
mod recognise;
mod records;
mod repeats;
mod style;
mod template;

use std::borrow::Cow;
use std::collections::HashMap;

pub(super) use advice::advice;
use body::Body;
pub(super) use recognise::is_log;
use records::Record;
use repeats::Allowance;
use soloist_core::diagnostic::Result;
use soloist_core::trace::FieldId;
use style::Style;

use super::colours::without_colours;
use crate::part::Part;
use crate::source::{Cut, Source, normalized};
use crate::{about_log, blocks, count_lines};

/// The event of a record that has no level.
const NO_LEVEL: &str = "line";

pub(super) fn read<'a>(source: &mut Source, mut whole: Part<'a>) -> Result<Part<'a>> {
    let head = source.head_lines();
    let style = recognise::style(head, whole.job.settings).ok_or_else(|| {
        let general =
            "give the spelling of times with --time-format, or their place with --pattern";
        about_log("no line starts with a time").hint(advice(head).unwrap_or(general.into()))
    })?;
    let is_above = |line: &&str| !style.starts_record(&plain(line.trim_end()));
    let above: usize = head.split_inclusive('\n').take_while(is_above).map(str::len).sum();
    whole.lines = count_lines(&head[..above]);
    if !head[..above].trim().is_empty() {
        let note = about_log("this is the first line with a time; the text above it is not read");
        whole.notes.push(note.on_line(whole.lines + 1));
    }
    source.skip(above);

    let cut = Cut { after_last_record: &|text| cut::between_records(text, &style), ..Cut::LINES };
    let (of_log, is_live) = (Allowance::default(), source.is_live());
    blocks::read(source, cut, whole, &|block, part| {
        // The blocks of a live log are not kept, so each has an allowance of its own.
        let allowance = if is_live { &Allowance::default() } else { &of_log };
        let text = plain(block);
        let records = records::gather(&text, &style);
        let mut adder = Adder { style: &style, allowance, fields: HashMap::new() };
        for record in &records {
            let outcome = adder.add(record, &records, part);
            part.settle(outcome, record.first_line)?;
        }
        part.lines = count_lines(block);
        Ok(())
    })
}

/// The text without colours and no-break spaces. It has the same lines.
fn plain(text: &str) -> Cow<'_, str> {
    match without_colours(text) {
        Cow::Borrowed(text) => normalized(text),
        Cow::Owned(text) => normalized(&text).into_owned().into(),
    }
}

/// Adds records to one part.
struct Adder<'s> {
    style: &'s Style<'s>,
    allowance: &'s Allowance,
    /// `None` for a field whose values are not wanted.
    fields: HashMap<String, Option<FieldId>>,
}

impl Adder<'_> {
    fn add(&mut self, record: &Record, records: &[Record], part: &mut Part) -> Result<()> {
        let line = record.first_line;
        let when = part.time(&record.head.time, line)?;
        if record.head.layout.has_month_first {
            part.spellings.has_month_first(when.text, line);
        }
        if let Some((line, text)) = record.untimed {
            part.spellings.has_no_time(text, line);
        }
        if record.is_partial {
            part.cut_short.add(line);
        }
        let (original, copies) = match record.repeats {
            Some(repeats) => (&records[repeats.original()?], repeats.count),
            None => (record, 1),
        };
        let body = Body::of(original, self.style.has_levels);
        let count = copies.saturating_mul(body.count);
        self.allowance.take(count, original.text.len())?;
        let event = part.event(body.event.as_deref().unwrap_or(NO_LEVEL))?;
        for _ in 0..count {
            part.record(when, &[event], line)?;
            self.add_data(original, &body, part);
            part.extract_from(&original.text);
        }
        Ok(())
    }

    fn add_data(&mut self, record: &Record, body: &Body, part: &mut Part) {
        let fixed = [
            ("message", &*body.message),
            ("level", &*body.level),
            ("context", body.context),
            ("source", record.source),
        ];
        let own = || {
            let all = fixed.into_iter().chain(record.head.fields.data());
            all.filter(|(_, value)| !value.is_empty())
        };
        // What the layout says is not to be overruled by what a message says.
        let pairs = body.pairs.iter().map(|pair| (&*pair.key, &*pair.value));
        let pairs = pairs.filter(|(key, _)| own().all(|(name, _)| name != *key));
        for (name, value) in own().chain(pairs) {
            let field =
                self.fields.get(name).copied().unwrap_or_else(|| {
                    *self.fields.entry(name.to_owned()).or_insert(part.field(name))
                });
            field.into_iter().for_each(|field| part.item(field, value));
        }
    }
}
