//! A log that stands in for the trace.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The file or files that the user dropped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Log {
    pub id: String,
    pub name: String,
    pub settings: soloist_logs::Settings,
    /// Empty for one file. Several are kept as one, each after the one before.
    #[serde(default)]
    pub files: Vec<LogFile>,
    /// That of the file with which a link was made, if the work came by a link.
    #[serde(default)]
    pub expected: Option<Fingerprint>,
}

/// Tells one log from another, whatever the order of its files. It guards against slips, not forgery.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint {
    pub bytes: u64,
    /// The sum of each file's CRC-32.
    pub checksum: u32,
}

impl Fingerprint {
    pub fn of(file: &[u8]) -> Self {
        Self { bytes: file.len() as u64, checksum: crc32(file) }
    }
}

/// Bit by bit, since the tables of a faster one would add 16 kB to the page.
pub(crate) fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LogFile {
    pub name: String,
    pub bytes: u64,
}

impl Log {
    /// One file, with nothing said of how to read it.
    pub fn named(id: String, name: &str) -> Self {
        let (name, settings) = (name.to_owned(), Default::default());
        Self { id, name, settings, files: Vec::new(), expected: None }
    }

    /// Each file's name, and where it lies in the `length` bytes that are kept.
    pub fn pieces(&self, length: u64) -> Vec<(&str, Range<u64>)> {
        if self.files.is_empty() {
            return vec![(&self.name, 0..length)];
        }
        let mut end = 0;
        let mut pieces = Vec::new();
        for file in &self.files {
            pieces.push((file.name.as_str(), end..end + file.bytes));
            end += file.bytes;
        }
        pieces
    }
}
