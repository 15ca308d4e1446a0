//! `@time event…` logs, as the core reads them.

use std::sync::atomic::{AtomicBool, Ordering};

use soloist_core::diagnostic::Result;
pub(super) use soloist_core::trace::text::starts_record;
use soloist_core::trace::text::{Block, BlockReader, last_block_start, span_field_of};

use crate::part::Part;
use crate::source::{Cut, Source, normalized};
use crate::{about_log, blocks};

pub(super) fn read<'a>(source: &mut Source, whole: Part<'a>) -> Result<Part<'a>> {
    let cut = Cut { after_last_record: &last_block_start, ..Cut::LINES };
    let span_field = span_field_of(&normalized(source.head()));
    let goes_on_after_stop = AtomicBool::new(false);
    let mut whole = blocks::read(source, cut, whole, &|text, part| {
        let block = read_block(&normalized(text), span_field.as_deref(), part)?;
        (part.lines, part.unit) = (block.lines, block.unit);
        block.cut_short.into_iter().for_each(|line| part.cut_short.add(line));
        goes_on_after_stop.fetch_or(block.goes_on_after_stop, Ordering::Relaxed);
        Ok(())
    })?;
    if goes_on_after_stop.into_inner() {
        let cause = "records follow a command at which MonPoly stops, and they are read too";
        whole.notes.push(about_log(cause).hint("to leave them out, cut the log at that command"));
    }
    Ok(whole)
}

fn read_block(text: &str, span_field: Option<&str>, part: &mut Part) -> Result<Block> {
    let job = part.job;
    // The ids that pair spans are read by `D` though no formula names them.
    let wants = |field: &str| job.wants(field) || span_field == Some(field);
    let reader = BlockReader { wants: Some(&wants) };
    let mut on_bad = |error| part.bad.report(error);
    reader.read(text, &mut part.builder, &mut on_bad).map_err(|mut error| {
        error.span = None;
        error
    })
}
