//! The user's work. Browsers keep it as JSON, so its fields keep their names and meanings.

mod lesson;
mod log;
mod snapshot;

use serde::{Deserialize, Serialize};

pub use lesson::{Change, Choice, Exercise, Lesson, SampleLog, Sheet, Task};
pub(crate) use log::crc32;
pub use log::{Fingerprint, Log, LogFile};
pub use snapshot::{Question, QuestionKind, Snapshot, Tab, Zoom};

/// All that the user has written, opened and chosen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub snapshot: Snapshot,
    /// A file that stands in for the snapshot's trace.
    pub log: Option<Log>,
    /// The exercise that the snapshot is an attempt at.
    #[serde(default)]
    pub lesson: Option<Lesson>,
}

/// No zoom is NaN. With this, two `Rc`s of one work are equal without a look at its long texts.
impl Eq for Work {}

impl From<Snapshot> for Work {
    fn from(snapshot: Snapshot) -> Self {
        Self { snapshot, log: None, lesson: None }
    }
}

impl Work {
    /// The work without the user's place in it, which no verdict depends on.
    pub fn input(&self) -> Self {
        let mut input = Self { log: self.log.clone(), ..self.snapshot.clone().into() };
        let place = &mut input.snapshot;
        (place.tab, place.step, place.selected) = (Tab::default(), 0, None);
        (place.row, place.zoom, place.hidden) = (None, None, Vec::new());
        (place.question, place.presenting, place.squeezed) = (Question::default(), false, false);
        input
    }

    pub fn has_texts_of(&self, other: &Self) -> bool {
        self.snapshot.properties == other.snapshot.properties
            && self.snapshot.trace == other.snapshot.trace
            && self.snapshot.question.other == other.snapshot.question.other
            && self.log == other.log
    }
}
