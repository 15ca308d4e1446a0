//! The text of a log, a block at a time, from bytes in any character set, compressed or not.

mod bytes;
mod charset;
mod live;
#[cfg_attr(target_family = "wasm", path = "browser.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "native.rs")]
mod platform;
mod zstd;

use std::borrow::Cow;
use std::mem;

pub(crate) use bytes::Input;
use bytes::{Bytes, Progress};
use charset::Charset;
use live::Live;
pub(crate) use live::Tail;
pub(crate) use platform::ZoneRules;
use soloist_core::diagnostic::{Diagnostic, Result};

use crate::{Layout, Settings, about_log};

/// Small enough for a core's own cache, together with the events that it yields.
const BLOCK_BYTES: usize = 256 << 10;
/// The longest line or record.
pub(crate) const MAX_RECORD_BYTES: usize = 16 << 20;
/// The longest JSON text that is not a record per line, and so must be held whole.
pub(crate) const MAX_DOCUMENT_BYTES: usize = 1 << 30;

/// Where a format's records may be parted.
#[derive(Clone, Copy)]
pub(crate) struct Cut<'a> {
    /// The end of the last record that is surely whole.
    pub after_last_record: &'a (dyn Fn(&str) -> Option<usize> + Sync),
    pub longest_record: usize,
}

impl Cut<'_> {
    pub const LINES: Self = Self {
        after_last_record: &|text| memchr::memrchr(b'\n', text.as_bytes()).map(|end| end + 1),
        longest_record: MAX_RECORD_BYTES,
    };
    pub const NEVER: Self =
        Self { after_last_record: &|_| None, longest_record: MAX_DOCUMENT_BYTES };
}

pub(crate) struct Source<'a> {
    bytes: Bytes<'a>,
    charset: Charset,
    /// Decoded, and not yet handed out.
    pending: String,
    has_more: bool,
    ends_lines_with_return: bool,
    live: Live,
}

impl<'a> Source<'a> {
    pub fn open(input: Input<'a>, progress: Progress<'a>, settings: &Settings) -> Result<Self> {
        let mut bytes = Bytes::open(input, progress, false)?;
        let mut head = Vec::new();
        let has_more = bytes.read(BLOCK_BYTES, &mut head)?;
        Self::with_head(bytes, (head, has_more), settings.charset.as_deref())
    }

    fn with_head(
        bytes: Bytes<'a>,
        (head, has_more): (Vec<u8>, bool),
        charset: Option<&str>,
    ) -> Result<Self> {
        let mut charset = Charset::find(&head, charset)?;
        let mut pending = String::new();
        charset.extend(&mut pending, |buffer| {
            *buffer = head;
            Ok(has_more)
        })?;
        pending.drain(..pending.len() - pending.trim_start_matches('\u{feff}').len());
        let is_odd = |byte: &u8| matches!(byte, 0..=8 | 0x0e..=0x19);
        let start = &pending.as_bytes()[..pending.len().min(4096)];
        if 20 * start.iter().filter(|byte| is_odd(byte)).count() > start.len() {
            return Err(about_log("the log is not text").hint(
                "export it as CSV, JSON or XES; for text in a rare encoding, give --charset",
            ));
        }
        let ends_lines_with_return = !pending.contains('\n') && pending.trim_end().contains('\r');
        if ends_lines_with_return {
            pending = pending.replace('\r', "\n");
        }
        let mut source = Self {
            bytes,
            charset,
            pending,
            has_more,
            ends_lines_with_return,
            live: Live::default(),
        };
        source.note_news(0);
        Ok(source)
    }

    pub fn describe(&self, layout: &mut Layout) {
        self.bytes.describe(layout);
        layout.charset = self.charset.name();
    }

    pub fn note(&self) -> Option<Diagnostic> {
        self.charset.note()
    }

    /// The text that comes next, from which a log's layout is told. It may end in mid-line.
    pub fn head(&self) -> &str {
        &self.pending
    }

    /// The whole lines of the head.
    pub fn head_lines(&self) -> &str {
        let end = (Cut::LINES.after_last_record)(&self.pending).filter(|_| self.has_more);
        &self.pending[..end.unwrap_or(self.pending.len())]
    }

    /// Drops the start of the head.
    pub fn skip(&mut self, bytes: usize) {
        self.pending.drain(..bytes);
    }

    /// Whether more follows the head.
    pub fn has_more(&self) -> bool {
        self.has_more
    }

    /// Puts the next whole records in `block`, and returns whether there were any.
    pub fn next_block(&mut self, cut: Cut, block: &mut String) -> Result<bool> {
        let end = loop {
            if !self.has_more {
                break self.pending.len();
            }
            if self.live.takes_break() {
                break (cut.after_last_record)(&self.pending).unwrap_or(0);
            }
            if self.pending.len() >= BLOCK_BYTES / 2
                && let Some(end) = (cut.after_last_record)(&self.pending).filter(|&end| end > 0)
            {
                break end;
            }
            if self.pending.len() > cut.longest_record {
                return Err(too_long(cut.longest_record).on_line(1));
            }
            // Doubling keeps a long record linear, though each round looks at all of it.
            let room = cut.longest_record + 1 - self.pending.len();
            self.fill(self.pending.len().min(room).max(BLOCK_BYTES))?;
        };
        mem::swap(block, &mut self.pending);
        self.pending.clear();
        self.pending.push_str(&block[end..]);
        block.truncate(end);
        Ok(end > 0 || self.has_more || self.live.owes_last_block())
    }

    fn fill(&mut self, count: usize) -> Result<()> {
        let before = self.pending.len();
        self.has_more =
            self.charset.extend(&mut self.pending, |into| self.bytes.read(count, into))?;
        if self.ends_lines_with_return {
            self.pending = self.pending.replace('\r', "\n");
        }
        self.note_news(before);
        Ok(())
    }
}

/// All of a text that is at hand as bytes.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Option<Diagnostic>)> {
    let (mut charset, mut text) = (Charset::find(bytes, None)?, String::new());
    charset.extend(&mut text, |buffer| {
        buffer.extend(bytes);
        Ok(false)
    })?;
    Ok((text.trim_start_matches('\u{feff}').to_owned(), charset.note()))
}

pub(crate) fn too_long(limit: usize) -> Diagnostic {
    Diagnostic::limit(format!("a record is longer than the limit of {} MiB", limit >> 20))
        .hint("look for a quote that is never closed; write a large log with a record per line")
}

/// The text as keyboards type it: each accent joined to its letter, and spaces plain.
#[inline]
pub(crate) fn normalized(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    // Nothing below U+0300 combines or changes.
    let text: Cow<str> = if text.chars().all(|c| c < '\u{300}') {
        text.into()
    } else {
        platform::compose(text).into()
    };
    if text.contains('\u{a0}') { text.replace('\u{a0}', " ").into() } else { text }
}
