//! Feeds a log's text to the XML parser.

use std::io::{self, BufRead, Read};

use soloist_core::diagnostic::Diagnostic;

use crate::count_lines;
use crate::source::{Cut, MAX_RECORD_BYTES, Source, too_long};

/// The source as the XML parser wants it, with the line reached and a limit on each tag.
pub(super) struct Text<'s, 'a> {
    source: &'s mut Source<'a>,
    block: String,
    at: usize,
    pub line: u64,
    pub since_tag: usize,
    /// Why reading failed, which an `io::Error` cannot carry as well.
    pub error: Option<Diagnostic>,
}

impl<'s, 'a> Text<'s, 'a> {
    pub fn new(source: &'s mut Source<'a>) -> Self {
        Self { source, block: String::new(), at: 0, line: 1, since_tag: 0, error: None }
    }
}

impl BufRead for Text<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at == self.block.len() {
            let anywhere = Cut { after_last_record: &|text| Some(text.len()), ..Cut::LINES };
            self.at = 0;
            self.error = match self.since_tag {
                0..=MAX_RECORD_BYTES => self.source.next_block(anywhere, &mut self.block).err(),
                _ => Some(too_long(MAX_RECORD_BYTES)),
            };
        }
        match self.error {
            Some(_) => Err(io::ErrorKind::Other.into()),
            None => Ok(&self.block.as_bytes()[self.at..]),
        }
    }

    fn consume(&mut self, count: usize) {
        self.line += count_lines(&self.block.as_bytes()[self.at..self.at + count]);
        self.at += count;
        self.since_tag += count;
    }
}

impl Read for Text<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
