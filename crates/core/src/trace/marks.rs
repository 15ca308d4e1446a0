//! Some of a trace's occurrences, as a bit each. Narrowing them down is a tight loop per condition.

use super::field::{Code, MISSING};
use super::{EventId, FieldId, Trace};

const BITS: usize = u64::BITS as usize;

pub(crate) struct Marks<'t> {
    trace: &'t Trace,
    words: Vec<u64>,
}

impl<'t> Marks<'t> {
    #[inline(always)]
    pub fn of_events(trace: &'t Trace, is_marked: impl Fn(EventId) -> bool) -> Self {
        let word = |events| bits_of(events, &is_marked);
        Self { trace, words: trace.events.chunks(BITS).map(word).collect() }
    }

    #[inline(always)]
    pub fn retain(&mut self, keeps: impl Fn(usize) -> bool) {
        for (index, word) in self.words.iter_mut().enumerate() {
            let mut rest = *word;
            while rest != 0 {
                let bit = rest.trailing_zeros();
                *word ^= u64::from(!keeps(index * BITS + bit as usize)) << bit;
                rest &= rest - 1;
            }
        }
    }

    /// Keeps those that have the field.
    pub fn retain_having(&mut self, field: FieldId) {
        let is_in_every_row = |cells: &[Code]| {
            cells.len() == self.trace.records.row_count() && !cells.contains(&MISSING)
        };
        // A case has few of the log's rows, and then looking at its own is quicker.
        let is_whole_log = self.trace.events.len() >= self.trace.records.row_count();
        if !(is_whole_log && self.trace.column(field).by_row().is_some_and(is_in_every_row)) {
            self.retain_values(field, |_| true);
        }
    }

    /// Keeps those that have a value of the field which passes.
    #[inline(always)]
    pub fn retain_values(&mut self, field: FieldId, passes: impl Fn(Code) -> bool) {
        let trace = self.trace;
        match trace.by_occurrence(field) {
            Some(cells) => {
                let mut chunks = cells.chunks(BITS);
                for word in &mut self.words {
                    let chunk = chunks.next().unwrap_or_default();
                    *word &= bits_of(chunk, |code| code != MISSING && passes(code));
                }
            }
            None => self.retain(|occurrence| {
                trace.codes(occurrence, field).iter().any(|&code| passes(code))
            }),
        }
    }

    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The position and number of each, in order.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        walk(self.words.iter().copied(), &self.trace.firsts)
    }

    #[inline(always)]
    pub fn into_occurrences(self) -> impl Iterator<Item = (usize, usize)> {
        walk(self.words.into_iter(), &self.trace.firsts)
    }
}

/// A bit for each of up to 64 items. The compiler makes vector instructions of the first step.
#[inline(always)]
fn bits_of<T: Copy>(items: &[T], is_marked: impl Fn(T) -> bool) -> u64 {
    /// Multiplying by it moves the lowest bit of each byte into the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [0; BITS];
    bytes.iter_mut().zip(items).for_each(|(byte, &item)| *byte = u8::from(is_marked(item)));
    let eights = bytes.as_chunks().0.iter().rev();
    eights.fold(0, |word, &eight| word << 8 | u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56)
}

#[inline(always)]
fn walk(
    mut words: impl Iterator<Item = u64>,
    firsts: &[u32],
) -> impl Iterator<Item = (usize, usize)> {
    let (mut word, mut next_word_at, mut position) = (0, 0, 0);
    std::iter::from_fn(move || {
        while word == 0 {
            word = words.next()?;
            next_word_at += BITS;
        }
        let occurrence = next_word_at - BITS + word.trailing_zeros() as usize;
        word &= word - 1;
        if firsts.is_empty() {
            return Some((occurrence, occurrence));
        }
        let has_begun = |position: usize| {
            firsts.get(position).is_some_and(|&first| first as usize <= occurrence)
        };
        // The first step takes no branch, as it is due or not at random.
        position += usize::from(has_begun(position + 1));
        while has_begun(position + 1) {
            position += 1;
        }
        Some((position, occurrence))
    })
}
