//! The bytes of a watched log, with a pause whenever there is time to look at them.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How long bytes are gathered before they are looked at.
const BEAT: Duration = Duration::from_millis(20);
/// After Ctrl-C, what has been written is still read, for at most this long.
const LAST_READING: Duration = Duration::from_millis(200);

pub trait Supply: Send {
    /// `None` if nothing came in that time, and 0 bytes at the end.
    fn read_within(&mut self, patience: Duration, into: &mut [u8]) -> io::Result<Option<usize>>;
}

impl Supply for File {
    fn read_within(&mut self, _: Duration, into: &mut [u8]) -> io::Result<Option<usize>> {
        self.read(into).map(Some)
    }
}

pub struct Feed {
    supply: Box<dyn Supply>,
    is_interrupted: Arc<AtomicBool>,
    /// When the reader came back from its last pause.
    gathering_since: Option<Instant>,
    stopping_since: Option<Instant>,
}

impl Feed {
    pub fn new(supply: Box<dyn Supply>, is_interrupted: Arc<AtomicBool>) -> Self {
        Self { supply, is_interrupted, gathering_since: None, stopping_since: None }
    }
}

impl Read for Feed {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.is_interrupted.load(Ordering::Relaxed) {
            let has_time =
                self.stopping_since.get_or_insert_with(Instant::now).elapsed() < LAST_READING;
            let read = if has_time { self.supply.read_within(BEAT, into)? } else { None };
            // Ctrl-C also ends the writer of a pipe, wherever it is.
            return read.filter(|&length| length > 0).ok_or(ErrorKind::ConnectionAborted.into());
        }
        let gathered = self.gathering_since.get_or_insert_with(Instant::now).elapsed();
        let read = self.supply.read_within(BEAT.saturating_sub(gathered), into)?;
        read.ok_or_else(|| {
            self.gathering_since = None;
            ErrorKind::WouldBlock.into()
        })
    }
}
