//! Numbers for strings, with all the text in one allocation.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::recent::{Recent, Short};

/// Strings numbered in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub(super) struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    pub fn append(&mut self, other: &Self) {
        let offset = self.text.len();
        self.text.push_str(&other.text);
        self.ends.extend(other.ends.iter().map(|end| offset + end));
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.text[self.range(index)]
    }

    #[inline]
    pub fn last_bytes(&self) -> &[u8] {
        self.bytes(self.ends.len() - 1)
    }

    /// For comparing, which need not check that a string starts and ends on a character.
    #[inline]
    fn bytes(&self, index: usize) -> &[u8] {
        &self.text.as_bytes()[self.range(index)]
    }

    #[inline]
    fn range(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }
}

/// With the hash at hand, growing the table need not fetch a million texts from all over memory.
#[derive(Clone, Copy, Debug)]
struct Entry {
    id: u32,
    hash: u32,
}

/// The table takes bits from both ends.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Clone, Debug, Default)]
pub(super) struct Interner {
    strings: Strings,
    table: HashTable<Entry>,
    hasher: RandomState,
    recent: Recent,
}

impl Interner {
    #[inline]
    pub fn find(&self, text: &str) -> Option<u32> {
        self.find_hashed(text, self.hash(text))
    }

    #[inline]
    fn hash(&self, text: &str) -> u32 {
        self.hasher.hash_one(text.as_bytes()) as u32
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<u32> {
        let is_it = |entry: &Entry| {
            entry.hash == hash && self.strings.bytes(entry.id as usize) == text.as_bytes()
        };
        self.table.find(widened(hash), is_it).map(|entry| entry.id)
    }

    /// The text's number, if that is quick to tell.
    #[inline(always)]
    pub fn recall(&self, text: &str) -> Option<u32> {
        self.recent.find(Short::of(text)?)
    }

    #[inline(always)]
    pub fn intern(&mut self, text: &str) -> u32 {
        self.recall(text).unwrap_or_else(|| self.look_up(text))
    }

    // The page builds this crate for size and the readers for speed, and this is one of their loops.
    #[cfg_attr(target_family = "wasm", inline)]
    fn look_up(&mut self, text: &str) -> u32 {
        let hash = self.hash(text);
        let id = self.find_hashed(text, hash).unwrap_or_else(|| {
            let id = self.len() as u32;
            self.table.insert_unique(widened(hash), Entry { id, hash }, |own| widened(own.hash));
            self.strings.push(text);
            id
        });
        if let Some(short) = Short::of(text) {
            self.recent.note(short, id);
        }
        id
    }

    pub fn clear(&mut self) {
        self.strings.clear();
        self.table.clear();
        self.recent = Recent::default();
    }

    #[inline]
    pub fn text(&self, id: u32) -> &str {
        self.strings.get(id as usize)
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.strings.iter()
    }
}
