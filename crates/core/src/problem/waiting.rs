//! The starts of pairs that still wait for an end, though a stretch of the log no longer has them.
//!
//! They are too old to count. But an end answers them first, and so does not take a start of its
//! own instant.

use std::hash::{DefaultHasher, Hash, Hasher};

use foldhash::HashMap;

/// One pair of events of a formula, with the values of its variables and its id.
/// A hash of those, so that long ids take no more memory than short ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PairKey(u64);

impl PairKey {
    /// `pair` is the aggregate's place in the formula, and the pair's in the aggregate.
    pub fn of<'t>(pair: (usize, usize), texts: impl Iterator<Item = &'t str>) -> Self {
        let mut hasher = DefaultHasher::new();
        pair.hash(&mut hasher);
        texts.for_each(|text| text.hash(&mut hasher));
        Self(hasher.finish())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Waiting {
    /// Each with the number of changes before it, which tells the old ones.
    starts: HashMap<PairKey, u64>,
    changes: u64,
}

impl Waiting {
    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    pub(crate) fn has(&self, key: PairKey) -> bool {
        self.starts.contains_key(&key)
    }

    pub(crate) fn set(&mut self, key: PairKey, waits: bool) {
        if waits {
            self.changes += 1;
            self.starts.insert(key, self.changes);
        } else if !self.is_empty() {
            self.starts.remove(&key);
        }
    }

    /// Keeps the latest ones, and returns how many it forgot.
    pub fn keep_at_most(&mut self, count: usize) -> usize {
        let excess = self.starts.len().saturating_sub(count);
        if excess > 0 {
            let mut ages: Vec<_> = self.starts.values().copied().collect();
            let last_forgotten = *ages.select_nth_unstable(excess - 1).1;
            self.starts.retain(|_, age| *age > last_forgotten);
        }
        excess
    }
}
