//! A verdict for each event instant, 64 to a word.

use std::ops::Range;

pub(super) const BITS: usize = u64::BITS as usize;

/// The verdicts of one formula, by position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// The bits past `len` are 0.
    words: Vec<u64>,
    len: usize,
}

impl Column {
    pub(crate) fn constant(len: usize, value: bool) -> Self {
        Self::from_words(len, vec![if value { u64::MAX } else { 0 }; len.div_ceil(BITS)])
    }

    pub(crate) fn from_words(len: usize, mut words: Vec<u64>) -> Self {
        if let Some(last) = words.last_mut().filter(|_| !len.is_multiple_of(BITS)) {
            *last &= (1 << (len % BITS)) - 1;
        }
        Self { words, len }
    }

    /// A verdict for each item.
    pub(crate) fn matching<T: Copy>(items: &[T], test: impl Fn(T) -> bool) -> Self {
        // Eight bytes of 0 or 1 become eight bits in one multiplication, and the tests vectorise.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let word = |chunk: &[T]| {
            let mut flags = [0; BITS];
            flags.iter_mut().zip(chunk).for_each(|(flag, &item)| *flag = u8::from(test(item)));
            let bytes = flags
                .as_chunks::<8>()
                .0
                .iter()
                .map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56);
            bytes.rev().fold(0, |word, byte| word << 8 | byte)
        };
        Self { words: items.chunks(BITS).map(word).collect(), len: items.len() }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn get(&self, position: usize) -> bool {
        self.words[position / BITS] >> (position % BITS) & 1 == 1
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> {
        (0..self.len).map(|position| self.get(position))
    }

    /// How many positions of the range have this verdict.
    pub fn count(&self, value: bool, range: Range<usize>) -> usize {
        let ones = |(word, mask): (usize, u64)| (self.words[word] & mask).count_ones() as usize;
        let ones: usize = masks(range.clone()).map(ones).sum();
        if value { ones } else { range.len() - ones }
    }

    /// The first position of the range that has this verdict.
    pub fn first(&self, value: bool, range: Range<usize>) -> Option<usize> {
        let (word, bits) = self.hits(value, range).next()?;
        Some(word * BITS + bits.trailing_zeros() as usize)
    }

    /// The last position of the range that has this verdict.
    pub fn last(&self, value: bool, range: Range<usize>) -> Option<usize> {
        let (word, bits) = self.hits(value, range).next_back()?;
        Some(word * BITS + bits.ilog2() as usize)
    }

    /// The positions that have this verdict, in order.
    pub fn positions(&self, value: bool, range: Range<usize>) -> impl Iterator<Item = usize> {
        self.hits(value, range).flat_map(|(word, mut bits)| {
            (0..bits.count_ones()).map(move |_| {
                let bit = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                word * BITS + bit
            })
        })
    }

    fn hits(
        &self,
        value: bool,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (usize, u64)> {
        let flip = if value { 0 } else { u64::MAX };
        masks(range)
            .map(move |(word, mask)| (word, (self.words[word] ^ flip) & mask))
            .filter(|&(_, bits)| bits != 0)
    }

    /// The runs of `true` within a range.
    pub(crate) fn runs(&self, mut range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        std::iter::from_fn(move || {
            let start = self.first(true, range.clone())?;
            range.start = self.first(false, start..range.end).unwrap_or(range.end);
            Some(start..range.start)
        })
    }

    #[inline]
    pub(crate) fn set(&mut self, position: usize) {
        self.words[position / BITS] |= 1 << (position % BITS);
    }

    #[inline]
    pub(crate) fn fill(&mut self, range: Range<usize>, value: bool) {
        for (word, mask) in masks(range) {
            self.words[word] =
                if value { self.words[word] | mask } else { self.words[word] & !mask };
        }
    }

    pub(crate) fn copy_from(&mut self, other: &Self, range: Range<usize>) {
        for (word, mask) in masks(range) {
            self.words[word] = self.words[word] & !mask | other.words[word] & mask;
        }
    }

    pub(crate) fn combined(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self::from_words(
            self.len,
            self.words.iter().zip(&other.words).map(|(&a, &b)| operation(a, b)).collect(),
        )
    }

    /// The same verdicts, from the last instant to the first.
    pub(super) fn reversed(&self) -> Self {
        // Turning whole words round moves the unused bits to the front, so all shift down past them.
        let unused = self.words.len() * BITS - self.len;
        let turned = self.words.iter().rev().map(|word| u128::from(word.reverse_bits()));
        let next = turned.clone().skip(1).chain([0]);
        let words = turned.zip(next).map(|(word, next)| ((next << BITS | word) >> unused) as u64);
        Self { words: words.collect(), len: self.len }
    }

    pub(crate) fn negated(&self) -> Self {
        self.combined(self, |word, _| !word)
    }
}

/// Each word that a range touches, with the bits of it that lie in the range.
#[inline]
fn masks(range: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, u64)> {
    let (first, last) = (range.start, range.end.wrapping_sub(1));
    let words = if range.is_empty() { 0..0 } else { first / BITS..last / BITS + 1 };
    words.map(move |word| {
        let from_first = if word == first / BITS { u64::MAX << (first % BITS) } else { u64::MAX };
        let up_to_last =
            if word == last / BITS { u64::MAX >> (BITS - 1 - last % BITS) } else { u64::MAX };
        (word, from_first & up_to_last)
    })
}

/// `items.partition_point(before)`, in time that grows with the answer's distance from `near`.
#[inline]
pub(crate) fn gallop<T>(items: &[T], near: usize, before: impl Fn(&T) -> bool) -> usize {
    let (mut low, mut high, mut stride) = (near.min(items.len()), near.min(items.len()), 1);
    while high < items.len() && before(&items[high]) {
        (low, high, stride) = (high + 1, (high + stride).min(items.len()), stride * 2);
    }
    while low > 0 && !before(&items[low - 1]) {
        (low, high, stride) = (low.saturating_sub(stride), low - 1, stride * 2);
    }
    low + items[low..high].partition_point(before)
}
