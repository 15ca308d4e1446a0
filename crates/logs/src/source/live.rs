//! A source whose input pauses, as a log that is being written does.

use std::io;
use std::mem;

use soloist_core::diagnostic::{Diagnostic, Result};

use super::bytes::{Bytes, Input, Pause};
use super::{BLOCK_BYTES, MAX_RECORD_BYTES, Source, too_long};
use crate::{Settings, about_log};

/// The first line may be one of a burst, and more lines tell a layout better.
const PAUSES_BEFORE_HEAD: usize = 3;

#[derive(Default)]
pub(super) struct Live {
    is_on: bool,
    /// The input has paused since the last block.
    has_paused: bool,
    /// The last block was cut because of that.
    is_on_break: bool,
    has_news: bool,
    /// The length of the last draft.
    drafted: usize,
    lost_half_line: bool,
}

/// How things stand after a block.
pub(crate) struct Tail {
    /// The whole lines that follow the block, and that the next lines may still add to.
    pub draft: String,
    /// Whether all that was written has been read.
    pub is_idle: bool,
    pub has_news: bool,
}

impl Live {
    pub fn takes_break(&mut self) -> bool {
        self.is_on_break = mem::take(&mut self.has_paused);
        self.is_on_break
    }

    /// A draft must be taken back, even if no text is left to replace it.
    pub fn owes_last_block(&mut self) -> bool {
        mem::take(&mut self.drafted) > 0
    }
}

impl<'a> Source<'a> {
    pub fn open_live(input: Input<'a>, settings: &Settings) -> Result<Self> {
        let mut bytes = Bytes::open(input, None, true)?;
        let (mut head, mut pauses) = (Vec::new(), 0);
        let has_more = loop {
            let has_more = bytes.read(BLOCK_BYTES - head.len(), &mut head)?;
            pauses += usize::from(head.contains(&b'\n'));
            if bytes.pause != Some(Pause::Idle) || pauses >= PAUSES_BEFORE_HEAD {
                break has_more;
            }
        };
        let mut source = Self::with_head(bytes, (head, has_more), settings.charset.as_deref())?;
        source.live.is_on = true;
        Ok(source)
    }

    /// A finished log with this text.
    pub fn of_text(text: &str) -> Result<Self> {
        Self::with_head(
            Bytes::open(Box::new(io::empty()), None, false)?,
            (text.into(), false),
            None,
        )
    }

    pub fn is_live(&self) -> bool {
        self.live.is_on
    }

    /// Whether the head is short only because nothing more has been written yet.
    pub fn may_extend_head(&self) -> bool {
        self.bytes.pause == Some(Pause::Idle) && self.pending.len() < BLOCK_BYTES
    }

    /// Reads on until the input pauses again.
    pub fn extend_head(&mut self) -> Result<()> {
        self.fill(BLOCK_BYTES)
    }

    /// `before` is the length of the text before the last read.
    pub(super) fn note_news(&mut self, before: usize) {
        self.live.has_news |= self.pending.len() > before;
        self.live.has_paused = self.bytes.pause == Some(Pause::Idle);
        if self.bytes.pause == Some(Pause::Stopped) {
            let whole_lines = self.whole_lines();
            self.live.lost_half_line = !self.pending[whole_lines..].trim().is_empty();
            self.pending.truncate(whole_lines);
        }
    }

    /// Their length, in the text in hand.
    fn whole_lines(&self) -> usize {
        self.pending.rfind('\n').map_or(0, |end| end + 1)
    }

    pub fn note_on_stop(&self) -> Option<Diagnostic> {
        let note = || about_log("the last line was only half written, and is not read");
        self.live.lost_half_line.then(note)
    }

    /// To call after each block, with its length.
    pub fn tail(&mut self, block_length: usize) -> Result<Tail> {
        if self.pending.len() > MAX_RECORD_BYTES && block_length == 0 {
            return Err(too_long(MAX_RECORD_BYTES).on_line(1));
        }
        let is_idle = mem::take(&mut self.live.is_on_break);
        // No record of the last draft may go missing.
        let needs_draft = is_idle || block_length < self.live.drafted;
        let draft = self.pending[..if needs_draft { self.whole_lines() } else { 0 }].to_owned();
        self.live.drafted = draft.len();
        Ok(Tail { draft, is_idle, has_news: mem::take(&mut self.live.has_news) })
    }
}
