//! Web servers' access logs: the common and the combined format, with what stands around them.
//!
//! ```text
//! web-1 | shop.example:443 192.0.2.7 - ann [time] "GET /a HTTP/1.1" 200 12 "-" "curl" 0.120
//! └─────────────── origin ───────────────┘ └──────────────── request ───────────────┘ └tail┘
//! ```

mod addresses;
mod data;
mod escapes;
mod names;
mod origin;
mod request;
mod tail;

use std::sync::{Mutex, PoisonError};

use data::{Data, Met};
use names::Names;
pub use names::alias_condition;
use request::Request;
use soloist_core::diagnostic::{Diagnostic, Result};

use super::colours::without_colours;
use crate::part::Part;
use crate::source::{Cut, Source};
use crate::{about_log, blocks};

pub(super) fn is_line(line: &str) -> bool {
    // In a table of such lines, the first word has a quote or a delimiter.
    let is_in_table = line.split(' ').next().is_some_and(|first| first.contains(['"', ';']));
    !is_in_table && Request::parse(&without_colours(line)).is_some()
}

pub(super) fn read<'a>(source: &mut Source, whole: Part<'a>) -> Result<Part<'a>> {
    if source.is_live() {
        return blocks::read(source, Cut::LINES, whole, &|block, part| {
            read_block(&without_colours(block), part).map(|met| met.conclude(part))
        });
    }
    let met = Mutex::new(Met::default());
    let mut whole = blocks::read(source, Cut::LINES, whole, &|block, part| {
        let in_block = read_block(&without_colours(block), part)?;
        met.lock().unwrap_or_else(PoisonError::into_inner).add(in_block);
        Ok(())
    })?;
    met.into_inner().unwrap_or_else(PoisonError::into_inner).conclude(&mut whole);
    Ok(whole)
}

fn read_block(block: &str, part: &mut Part) -> Result<Met> {
    let (mut names, mut data) = (Names::new(), Data::new(part));
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', block.as_bytes()).chain([block.len()]);
    for (line, end) in (1..).zip(ends) {
        let text = block[start..end].trim_ascii();
        start = end + 1;
        part.lines = line - 1;
        // grep writes `--` between its groups of lines.
        if text.is_empty() || text.starts_with('#') || text == "--" {
            continue;
        }
        let outcome = read_line(text, line, &mut names, &mut data, part);
        part.settle(outcome, line)?;
    }
    Ok(data.met)
}

#[inline]
fn read_line<'a>(
    text: &'a str,
    line: u64,
    names: &mut Names<'a>,
    data: &mut Data,
    part: &mut Part,
) -> Result<()> {
    let Some(request) = Request::parse(text) else {
        return if text.trim().is_empty() { Ok(()) } else { Err(no_request()) };
    };
    let when = part.time(request.time, line)?;
    let events = names.of(&request, part)?;
    part.record(when, events, line)?;
    if request.is_cut_short {
        part.cut_short.add(line);
    }
    data.give(&request, part);
    part.extract_from(text);
    Ok(())
}

fn no_request() -> Diagnostic {
    about_log("the line is not in the common or combined log format").hint(
        "it needs a client, a [time], a \"request\" and a status; \
         --input-format lines reads any line that starts with a time",
    )
}
