//! `@time event…` logs, as the core reads them.

use soloist_core::diagnostic::Result;
use soloist_core::trace::text::{BlockReader, span_field_of};

use crate::blocks;
use crate::part::Part;
use crate::source::{Cut, Source, normalized};

pub(super) fn starts_record(line: &str) -> bool {
    line.strip_prefix('@')
        .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-'))
}

pub(super) fn read<'a>(source: &mut Source, whole: Part<'a>) -> Result<Part<'a>> {
    let cut = Cut { after_last_record: &before_last_record, ..Cut::LINES };
    // The ids that pair spans are read by `D` though no formula names them.
    let span_field = span_field_of(&normalized(source.head()));
    blocks::read(source, cut, whole, &|block, part| {
        let job = part.job;
        let wants = |field: &str| job.wants(field) || span_field.as_deref() == Some(field);
        let reader = BlockReader { wants: Some(&wants) };
        let mut on_bad = |error| part.bad.report(error);
        let read = reader.read(&normalized(block), &mut part.builder, &mut on_bad).map_err(
            |mut error| {
                error.span = None;
                error
            },
        )?;
        (part.lines, part.unit) = (read.lines, read.unit);
        read.cut_short.into_iter().for_each(|line| part.cut_short.add(line));
        Ok(())
    })
}

/// A record may go on over several lines, so only the next `@` shows that it has ended.
fn before_last_record(text: &str) -> Option<usize> {
    let mut starts = memchr::memrchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
    starts.find(|&start| text[start..].trim_start_matches([' ', '\t']).starts_with('@'))
}
