//! Numbers the different keys of an event, where a key is a code for each of some fields.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::trace::{Code, FieldId, Trace};

const ABSENT: u32 = u32::MAX;

/// Flat arrays, as a log may have millions of keys.
#[derive(Clone, Debug)]
pub(super) struct Keys {
    width: usize,
    len: u32,
    /// Key after key, in order of first appearance.
    codes: Vec<Code>,
    index: Index,
}

#[derive(Clone, Debug)]
enum Index {
    ByCode(Vec<u32>),
    Hashed(HashTable<u32>, RandomState),
}

impl Keys {
    pub fn of_width(width: usize) -> Self {
        let index = Index::Hashed(HashTable::new(), RandomState::default());
        Self { width, len: 0, codes: Vec::new(), index }
    }

    /// For keys of one code. A place for each code of the dictionary needs no hashing.
    pub fn of_field(field: FieldId, trace: &Trace) -> Self {
        let size = trace.column(field).dictionary_size();
        // A case shares the dictionary of the whole log, which may dwarf it.
        if size > trace.events().len() {
            return Self::of_width(1);
        }
        Self { index: Index::ByCode(vec![ABSENT; size]), ..Self::of_width(1) }
    }

    pub fn get(&self, number: usize) -> &[Code] {
        key(&self.codes, self.width, number as u32)
    }

    pub fn len(&self) -> usize {
        self.len as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Code]> {
        (0..self.len).map(|number| key(&self.codes, self.width, number))
    }

    #[inline(always)]
    pub fn number_of(&self, wanted: &[Code]) -> Option<u32> {
        match &self.index {
            Index::ByCode(numbers) => Some(numbers[wanted[0].index()]).filter(|&own| own != ABSENT),
            Index::Hashed(table, hasher) => self.look_up(table, hasher.hash_one(wanted), wanted),
        }
    }

    fn look_up(&self, table: &HashTable<u32>, hash: u64, wanted: &[Code]) -> Option<u32> {
        table.find(hash, |&number| key(&self.codes, self.width, number).iter().eq(wanted)).copied()
    }

    /// The key's number, which is the next one if the key is new.
    #[inline(always)]
    pub fn insert(&mut self, new: &[Code]) -> u32 {
        self.number_of(new).unwrap_or_else(|| self.add(new))
    }

    fn add(&mut self, new: &[Code]) -> u32 {
        let number = self.len;
        self.len += 1;
        self.codes.extend(new);
        match &mut self.index {
            Index::ByCode(numbers) => numbers[new[0].index()] = number,
            Index::Hashed(table, hasher) => {
                let hash = |&number: &u32| hasher.hash_one(key(&self.codes, self.width, number));
                table.insert_unique(hash(&number), number, hash);
            }
        }
        number
    }
}

fn key(codes: &[Code], width: usize, number: u32) -> &[Code] {
    &codes[number as usize * width..][..width]
}
