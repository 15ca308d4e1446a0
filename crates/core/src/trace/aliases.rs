//! Which records are only another name for the one before, as `GET` is for a `request`.
//!
//! Such records share one *row* of data. A bit per record is enough to find it.

const BITS: usize = u64::BITS as usize;

#[derive(Clone, Debug, Default)]
pub(super) struct Aliases {
    /// Up to the last alias: the bits of 64 records, and how many aliases come before them.
    words: Vec<(u64, u32)>,
    count: u32,
}

impl Aliases {
    /// Records are marked in order.
    #[inline]
    pub fn mark(&mut self, record: usize) {
        self.words.resize(record / BITS + 1, (0, self.count));
        self.words[record / BITS].0 |= 1 << (record % BITS);
        self.count += 1;
    }

    #[inline]
    pub fn contains(&self, record: usize) -> bool {
        self.words.get(record / BITS).is_some_and(|(bits, _)| bits >> (record % BITS) & 1 == 1)
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.count as usize
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn row_of(&self, record: usize) -> usize {
        let aliases_so_far = match self.words.get(record / BITS) {
            Some(&(bits, before)) => before + (bits << (BITS - 1 - record % BITS)).count_ones(),
            None => self.count,
        };
        record - aliases_so_far as usize
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.count = 0;
    }

    /// Adds the marks of `other`, whose record 0 comes after `records_before` records.
    pub fn append(&mut self, other: &Self, records_before: usize) {
        for (word, &(mut bits, _)) in other.words.iter().enumerate() {
            while bits != 0 {
                self.mark(records_before + word * BITS + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
}
