//! Reads a pipe without ever blocking for long.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::feed::Supply;

/// While a stretch is looked at, this much can come in without holding up the writer.
const MOST_BUFFERED: usize = 4 << 20;
const CHUNK: usize = 64 << 10;

#[derive(Default)]
struct Buffer {
    bytes: VecDeque<u8>,
    end: Option<io::Result<()>>,
}

#[derive(Clone, Default)]
pub struct Pipe(Arc<(Mutex<Buffer>, Condvar)>);

impl Pipe {
    pub fn of(input: impl Read + Send + 'static) -> Self {
        let pipe = Self::default();
        let filled = pipe.clone();
        thread::spawn(move || {
            let end = filled.fill_from(input);
            filled.lock().end = Some(end);
            filled.0.1.notify_all();
        });
        pipe
    }

    fn lock(&self) -> MutexGuard<'_, Buffer> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn fill_from(&self, mut input: impl Read) -> io::Result<()> {
        let (mut chunk, changed) = (vec![0; CHUNK], &self.0.1);
        loop {
            let length = match input.read(&mut chunk) {
                Ok(0) => return Ok(()),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                outcome => outcome?,
            };
            let room = changed.wait_while(self.lock(), |own| own.bytes.len() >= MOST_BUFFERED);
            room.unwrap_or_else(PoisonError::into_inner).bytes.extend(&chunk[..length]);
            changed.notify_all();
        }
    }
}

impl Supply for Pipe {
    fn read_within(&mut self, patience: Duration, into: &mut [u8]) -> io::Result<Option<usize>> {
        let is_dry = |own: &mut Buffer| own.bytes.is_empty() && own.end.is_none();
        let waited = self.0.1.wait_timeout_while(self.lock(), patience, is_dry);
        let mut buffer = waited.unwrap_or_else(PoisonError::into_inner).0;
        if !buffer.bytes.is_empty() {
            self.0.1.notify_all();
            return buffer.bytes.read(into).map(Some);
        }
        let end = buffer.end.as_mut().map(|end| std::mem::replace(end, Ok(())));
        end.map(|end| end.map(|()| 0)).transpose()
    }
}
