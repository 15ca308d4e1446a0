//! The occurrences of an event with variables, grouped by the values that they give them.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::Matcher;
use crate::trace::{Trace, ValueId};

/// Flat arrays, as a log may have millions of keys. A key is a value per variable.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slices {
    width: usize,
    /// By slice, in order of first appearance.
    keys: Vec<ValueId>,
    /// Where each slice starts in `positions`, and where the last ends.
    starts: Vec<u32>,
    positions: Vec<u32>,
    table: HashTable<u32>,
    hasher: RandomState,
}

impl Slices {
    /// One pass over the trace serves every value.
    pub fn new(matcher: &Matcher, trace: &Trace) -> Self {
        let mut slices = Self { starts: vec![0], ..Self::default() };
        let mut matches = Vec::new();
        matcher.for_each(trace, |position, _, key| {
            let slice = slices.index_of(key).unwrap_or_else(|| slices.add(key));
            slices.starts[slice] += 1;
            matches.push((slice as u32, position as u32));
        });
        // A counting sort: each count becomes an end, and filling backwards makes it a start.
        for slice in 1..slices.starts.len() {
            slices.starts[slice] += slices.starts[slice - 1];
        }
        slices.positions = vec![0; matches.len()];
        for (slice, position) in matches.into_iter().rev() {
            let start = &mut slices.starts[slice as usize];
            *start -= 1;
            slices.positions[*start as usize] = position;
        }
        slices
    }

    fn add(&mut self, key: &[ValueId]) -> usize {
        let slice = self.table.len();
        self.width = key.len();
        self.keys.extend(key);
        self.starts.push(0);
        let hash = |&slice: &u32| {
            self.hasher.hash_one(&self.keys[slice as usize * key.len()..][..key.len()])
        };
        self.table.insert_unique(hash(&(slice as u32)), slice as u32, hash);
        slice
    }

    fn key(&self, slice: usize) -> &[ValueId] {
        &self.keys[slice * self.width..][..self.width]
    }

    pub fn keys(&self) -> impl Iterator<Item = &[ValueId]> {
        (0..self.table.len()).map(|slice| self.key(slice))
    }

    #[inline]
    pub fn index_of(&self, key: &[ValueId]) -> Option<usize> {
        let is_key = |&slice: &u32| self.key(slice as usize).iter().eq(key);
        self.table.find(self.hasher.hash_one(key), is_key).map(|&slice| slice as usize)
    }

    /// With repeats, in order.
    pub fn positions(&self, slice: usize) -> &[u32] {
        &self.positions[self.starts[slice] as usize..self.starts[slice + 1] as usize]
    }
}
