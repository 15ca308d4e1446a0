//! The records that a watch holds.

use soloist_core::diagnostic::Result;
use soloist_core::log_time::LogTime;
use soloist_core::time::Unit;
use soloist_core::trace::{Builder, Trace};

/// Fewer new records are not worth the cost of forgetting old ones.
const LEAST_BATCH: usize = 1 << 16;

pub(super) struct Stretch {
    pub kept: Builder,
    /// The last records, which the next batch replaces, and how many lines come before them.
    pub draft: (Builder, u64),
    pub is_draft_whole: bool,
    /// That of numeric times.
    pub unit: Unit,
    pub least_batch: usize,
    /// How many records were left when some were last forgotten.
    needed: usize,
}

impl Default for Stretch {
    fn default() -> Self {
        Self {
            kept: Builder::default(),
            draft: Default::default(),
            is_draft_whole: true,
            unit: Unit::default(),
            least_batch: LEAST_BATCH,
            needed: 0,
        }
    }
}

impl Stretch {
    pub fn has_draft(&self) -> bool {
        !self.draft.0.is_empty()
    }

    /// `None` if there are no records.
    pub fn trace(&self, with_draft: bool) -> Result<Option<Trace>> {
        let mut all = self.kept.clone();
        if with_draft && self.has_draft() {
            all.append(&self.draft.0, self.draft.1)?;
        }
        (!all.is_empty()).then(|| all.finish(self.unit)).transpose()
    }

    pub fn first_of_draft(&self) -> LogTime {
        let (clock, first) = (self.draft.0.clock(self.unit), self.draft.0.times().iter().min());
        first.map_or(LogTime::MAX, |&first| clock.log_time(first))
    }

    /// While records pour in, long batches keep down how often each is looked at.
    pub fn has_full_batch(&self) -> bool {
        self.has_grown_by((2 * self.needed).max(4 * self.least_batch))
    }

    /// While they trickle, a short stretch keeps each look quick.
    pub fn is_worth_trimming(&self) -> bool {
        self.has_grown_by(self.needed / 4)
    }

    fn has_grown_by(&self, count: usize) -> bool {
        self.kept.len() >= self.needed + count.max(self.least_batch)
    }

    /// `is_forgotten` is by record.
    pub fn forget(&mut self, is_forgotten: &[bool]) {
        if is_forgotten.contains(&true) {
            self.kept = self.kept.only(|record| !is_forgotten[record]);
        }
        self.needed = self.kept.len();
    }
}
