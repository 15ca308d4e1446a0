//! The user's work. Browsers keep it as JSON, so its fields keep their names and meanings.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::link::{Snapshot, Tab};

/// All that the user has written, opened and chosen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub snapshot: Snapshot,
    /// A file that stands in for the snapshot's trace.
    pub log: Option<Log>,
}

impl From<Snapshot> for Work {
    fn from(snapshot: Snapshot) -> Self {
        Self { snapshot, log: None }
    }
}

impl Work {
    /// The work without the user's place in it, which no verdict depends on.
    pub fn input(&self) -> Self {
        let mut input = self.clone();
        let place = &mut input.snapshot;
        (place.tab, place.step, place.selected) = (Tab::default(), 0, None);
        input
    }

    pub fn has_texts_of(&self, other: &Self) -> bool {
        self.snapshot.properties == other.snapshot.properties
            && self.snapshot.trace == other.snapshot.trace
            && self.log == other.log
    }
}

/// The file or files that the user dropped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Log {
    pub id: String,
    pub name: String,
    pub settings: soloist_logs::Settings,
    /// Empty for one file. Several are kept as one, each after the one before.
    #[serde(default)]
    pub files: Vec<LogFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LogFile {
    pub name: String,
    pub bytes: u64,
}

impl Log {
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
