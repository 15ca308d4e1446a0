//! Follows a file as it grows, and goes on with the new one when it is rotated.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use same_file::Handle;

use super::feed::Supply;
use crate::failure::say;

/// A file that was emptied may be as long again by the next look, but will hardly have these bytes.
const REMEMBERED_BYTES: usize = 256;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub struct Follower {
    path: PathBuf,
    file: Handle,
    /// How much of the file has been read, and the last of that.
    position: u64,
    last_bytes: Vec<u8>,
    /// The files that took its place, in order. One may be rotated in turn before it is read.
    next: VecDeque<Handle>,
    lines: usize,
}

impl Follower {
    pub fn new(path: &Path, file: File) -> io::Result<Self> {
        let (path, file) = (path.to_owned(), Handle::from_file(file)?);
        Ok(Self {
            path,
            file,
            position: 0,
            last_bytes: Vec::new(),
            next: VecDeque::new(),
            lines: 0,
        })
    }

    /// 0 bytes if there are none for now.
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.notice_new_file();
        // A writer goes on with the old file until it has opened the new one. So it is asked first
        // whether the new one is in use: then what the old one has is all that it will have.
        let is_used = |own: &Handle| own.as_file().metadata().is_ok_and(|own| own.len() > 0);
        let is_replaced = self.next.iter().any(is_used);
        if self.was_emptied()? {
            return self.start_again("emptied", into);
        }
        let length = self.file.as_file().read(into)?;
        if length == 0
            && let Some(next) = self.next.pop_front_if(|_| is_replaced)
        {
            self.file = next;
            return self.start_again("rotated", into);
        }
        let read = &into[..length];
        self.position += length as u64;
        self.lines += memchr::memchr_iter(b'\n', read).count();
        self.last_bytes.extend(&read[length.saturating_sub(REMEMBERED_BYTES)..]);
        self.last_bytes.drain(..self.last_bytes.len().saturating_sub(REMEMBERED_BYTES));
        Ok(length)
    }

    fn notice_new_file(&mut self) {
        // In the middle of a rotation, the path names no file.
        if fs::metadata(&self.path).is_ok_and(|own| own.is_file())
            && let Ok(named) = Handle::from_path(&self.path)
            && named != self.file
            && !self.next.contains(&named)
        {
            self.next.push_back(named);
        }
    }

    fn was_emptied(&mut self) -> io::Result<bool> {
        let (mut file, mut found) = (self.file.as_file(), Vec::new());
        let length = self.last_bytes.len() as u64;
        file.seek(SeekFrom::Start(self.position - length))?;
        file.take(length).read_to_end(&mut found)?;
        Ok(found != self.last_bytes)
    }

    fn start_again(&mut self, how: &str, into: &mut [u8]) -> io::Result<usize> {
        let has_half_line = self.last_bytes.last().is_some_and(|&last| last != b'\n');
        self.lines += usize::from(has_half_line);
        let (name, lines) = (self.path.display(), self.lines);
        let half_line = if has_half_line { ", which has no end and is read as it is" } else { "" };
        say(format!(
            "note: {name} was {how} after line {lines}{half_line}; its line 1 is now called line {}",
            lines + 1
        ));

        let (mut file, mut start) = (self.file.as_file(), Vec::new());
        file.rewind()?;
        file.take(BYTE_ORDER_MARK.len() as u64).read_to_end(&mut start)?;
        self.position = if start == BYTE_ORDER_MARK { start.len() as u64 } else { 0 };
        self.last_bytes.clear();
        if has_half_line { b"\n".as_slice().read(into) } else { self.read(into) }
    }
}

impl Supply for Follower {
    fn read_within(&mut self, patience: Duration, into: &mut [u8]) -> io::Result<Option<usize>> {
        let mut length = self.read(into)?;
        if length == 0 && !patience.is_zero() {
            thread::sleep(patience);
            length = self.read(into)?;
        }
        Ok((length > 0).then_some(length))
    }
}
