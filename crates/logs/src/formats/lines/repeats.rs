//! Syslog's lines that stand for several.

use std::sync::atomic::{AtomicU64, Ordering};

use soloist_core::diagnostic::{Diagnostic, Result};

use crate::about_log;

const LAST_MESSAGE: &str = "last message repeated ";
/// A short line could else fill the memory.
const MOST_REPEATED_BYTES: u64 = 1 << 30;
/// What a record counts as, however short.
const LEAST_RECORD_BYTES: usize = 128;

/// `last message repeated 5 times`
#[derive(Clone, Copy)]
pub(super) struct Repeats {
    pub count: u64,
    /// The index of the record that is meant, if the log has it.
    pub record: Option<usize>,
}

impl Repeats {
    pub fn original(self) -> Result<usize> {
        self.record.ok_or_else(|| {
            about_log("the line repeats a message that is not above it")
                .hint("put the older file of the log before this one")
        })
    }
}

pub(super) fn is_mentioned(text: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), LAST_MESSAGE.as_bytes()).is_some()
}

/// The 5 of `last message repeated 5 times`, which macOS puts between dashes.
pub(super) fn of_last_message(message: &str) -> Option<u64> {
    let rest = message.trim_matches(['-', ' ']).strip_prefix(LAST_MESSAGE)?;
    count(rest.trim_end_matches('s').strip_suffix(" time")?)
}

/// The count and the message of rsyslog's `message repeated 5 times: [ Failed]`.
pub(super) fn of_own_message(message: &str) -> Option<(u64, &str)> {
    let (number, rest) = message.strip_prefix("message repeated ")?.split_once(" times: [")?;
    Some((count(number)?, rest.strip_suffix(']').unwrap_or(rest).trim()))
}

fn count(digits: &str) -> Option<u64> {
    digits.parse().ok().filter(|&count| count > 0)
}

/// How much text the repeats of one log have stood for.
#[derive(Default)]
pub(super) struct Allowance(AtomicU64);

impl Allowance {
    pub fn take(&self, count: u64, record_bytes: usize) -> Result<()> {
        if count == 1 {
            return Ok(());
        }
        let bytes = count.saturating_mul(record_bytes.max(LEAST_RECORD_BYTES) as u64);
        let fits = bytes <= MOST_REPEATED_BYTES
            && self.0.fetch_add(bytes, Ordering::Relaxed) + bytes <= MOST_REPEATED_BYTES;
        fits.then_some(()).ok_or_else(|| {
            let limit = MOST_REPEATED_BYTES >> 30;
            Diagnostic::limit(format!(
                "repeated messages come to more than the limit of {limit} GiB"
            ))
            .hint("--pattern reads each line as one record")
        })
    }
}
