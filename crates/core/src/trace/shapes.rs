//! Reads a line by remembering an earlier one that differed only in its time.
//!
//! Most lines of a log without data are one of a few shapes: a fixed head, the digits of a time,
//! and a tail that depends on the event, as in `@17 req`, `17,req` or `{"time":17,"event":"req"}`.
//! A format's parser teaches each shape once. After that a line costs a few word operations, with
//! no branch on the event.

use std::ops::Range;

use super::{Builder, EventId};
use crate::time::Time;

const WORD: usize = 8;
const HEAD_WORDS: usize = 2;
const TAIL_WORDS: usize = 4;
/// Any 19 digits fit in 64 bits.
const MAX_DIGITS: usize = 19;
/// A line is looked at through a window this wide, so the last lines of a text go to the parser.
const WINDOW: usize = 128;
const SLOTS: usize = 256;
const MAX_TAILS: usize = SLOTS / 4;

const fn each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; WORD])
}

#[derive(Clone, Copy)]
struct Slot {
    /// Up to and including the line end, then zeros.
    tail: [u64; TAIL_WORDS],
    /// `None` in a free slot.
    event: Option<EventId>,
}

/// The shapes met so far. They hold event ids, so they belong to one builder.
pub struct Shapes {
    head: Vec<u8>,
    /// The head, and which bytes it fills, as words.
    head_words: [[u64; HEAD_WORDS]; 2],
    digits: usize,
    slots: Box<[Slot; SLOTS]>,
    tails: usize,
    longest_tail: usize,
}

impl Default for Shapes {
    fn default() -> Self {
        let slots = Box::new([Slot { tail: [0; TAIL_WORDS], event: None }; SLOTS]);
        Self {
            head: Vec::new(),
            head_words: Default::default(),
            digits: 0,
            slots,
            tails: 0,
            longest_tail: 0,
        }
    }
}

impl Shapes {
    /// Remembers `line` if it is short enough, and says so. The caller vouches that the line, whatever whole
    /// number stands at `time`, is `event` at that time with no data to keep.
    pub fn learn(&mut self, line: &str, time: Range<usize>, event: EventId) -> bool {
        let line = line.as_bytes();
        let (head, digits, tail) = (&line[..time.start], &line[time.clone()], &line[time.end..]);
        if head.len() > HEAD_WORDS * WORD
            || tail.len() > TAIL_WORDS * WORD
            || !(1..=MAX_DIGITS).contains(&digits.len())
            || self.tails > 0 && head != self.head
        {
            return false;
        }
        self.digits = digits.len();
        if self.tails == MAX_TAILS
            || !digits.iter().all(u8::is_ascii_digit)
            || memchr::memchr(b'\n', line) != Some(line.len() - 1)
        {
            return false;
        }
        let key = words(tail);
        let slot = &mut self.slots[find(&self.slots, key)];
        if slot.event.is_none() {
            *slot = Slot { tail: key, event: Some(event) };
            self.head = head.to_vec();
            self.head_words = [words(head), words(&vec![u8::MAX; head.len()])];
            self.tails += 1;
            self.longest_tail = self.longest_tail.max(tail.len());
        }
        true
    }

    /// Adds the lines of known shape that `text` starts with, the first of them being `line`.
    /// Returns how many bytes and lines that was.
    #[inline]
    pub fn read(&self, text: &str, builder: &mut Builder, line: u64) -> (usize, u64) {
        if self.tails == 0 {
            return (0, 0);
        }
        let mut bytes = 0;
        let lines = builder.push_lines(line, |times, events| {
            bytes = if self.longest_tail <= 2 * WORD {
                self.read_with::<2>(text.as_bytes(), times, events)
            } else {
                self.read_with::<TAIL_WORDS>(text.as_bytes(), times, events)
            };
        });
        (bytes, lines)
    }

    #[inline(never)]
    fn read_with<const WORDS: usize>(
        &self,
        text: &[u8],
        times: &mut Vec<Time>,
        events: &mut Vec<EventId>,
    ) -> usize {
        // Both are within these bounds already; saying so spares the loop its range checks.
        let (start, digits) = (self.head.len().min(HEAD_WORDS * WORD), self.digits.min(MAX_DIGITS));
        let [head, head_mask] = self.head_words;
        // A time with leading zeros is left to the parser, which keeps its spelling.
        let least = if digits == 1 { 0 } else { 10u64.pow(digits as u32 - 1) };
        let (mut rest, mut last_length) = (text, 0);
        while let Some(window) = rest.first_chunk::<WINDOW>() {
            let has_head = |i: usize| word_at(window, i * WORD) & head_mask[i] == head[i];
            if !(0..HEAD_WORDS).all(has_head) {
                break;
            }
            let Some(time) = number(window, start, digits).filter(|&time| time >= least) else {
                break;
            };
            let (tail, tail_length) = tail::<WORDS>(window, start + digits);
            let Some(event) = self.slots[find(&self.slots, tail)].event else { break };
            times.push(Time(time));
            events.push(event);
            last_length = start + digits + tail_length;
            rest = &rest[last_length..];
        }
        let read = text.len() - rest.len();
        // A record may go on in a line that starts in another way, so the parser takes it whole.
        if read > 0 && start > 0 && rest.first() != self.head.first() {
            times.pop();
            events.pop();
            return read - last_length;
        }
        read
    }
}

/// The slot that holds `tail`, or the free one where it belongs.
#[inline]
fn find(slots: &[Slot; SLOTS], tail: [u64; TAIL_WORDS]) -> usize {
    let folded =
        tail[0] ^ tail[1].rotate_left(13) ^ tail[2].rotate_left(27) ^ tail[3].rotate_left(41);
    let mut index = (folded.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize;
    loop {
        let slot = &slots[index % SLOTS];
        let difference = (0..TAIL_WORDS).fold(0, |bits, i| bits | (slot.tail[i] ^ tail[i]));
        if difference == 0 || slot.event.is_none() {
            return index % SLOTS;
        }
        index += 1;
    }
}

fn words<const WORDS: usize>(bytes: &[u8]) -> [u64; WORDS] {
    let mut words = [0; WORDS];
    for (index, &byte) in bytes.iter().enumerate() {
        words[index / WORD] |= u64::from(byte) << (8 * (index % WORD));
    }
    words
}

#[inline]
fn word_at(window: &[u8; WINDOW], at: usize) -> u64 {
    window[at..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes))
}

/// The bytes from `at` through the line end, and how many they are.
/// Without a line end in `WORDS` words, the result is no slot's tail.
#[inline]
fn tail<const WORDS: usize>(window: &[u8; WINDOW], at: usize) -> ([u64; TAIL_WORDS], usize) {
    let (mut tail, mut length, mut before_end) = ([0; TAIL_WORDS], 1, u64::MAX);
    for (index, kept) in tail.iter_mut().enumerate().take(WORDS) {
        let word = word_at(window, at + index * WORD);
        let zeroed = word ^ each_byte(b'\n');
        // The lowest bit set is the top bit of the first line end.
        let ends = zeroed.wrapping_sub(each_byte(1)) & !zeroed & each_byte(0x80);
        *kept = word & (ends ^ ends.wrapping_sub(1)) & before_end;
        length += u64::from(ends.trailing_zeros() / 8) & before_end;
        before_end &= u64::from(ends != 0).wrapping_sub(1);
    }
    (tail, length as usize)
}

/// The number that `digits` bytes from `at` spell, if they are all digits.
#[inline]
fn number(window: &[u8; WINDOW], at: usize, digits: usize) -> Option<u64> {
    let leading = digits.wrapping_sub(1) % WORD + 1;
    let values = |at| word_at(window, at) ^ each_byte(b'0');
    let mut number = eight_digits(values(at) << (8 * (WORD - leading)))?;
    for word in 0..2 {
        if digits > (word + 1) * WORD {
            number = number * 100_000_000 + eight_digits(values(at + leading + word * WORD))?;
        }
    }
    Some(number)
}

/// Joins eight values below 10, the first in the lowest byte: by twos, then fours, then all.
#[inline]
fn eight_digits(values: u64) -> Option<u64> {
    if (values.wrapping_add(each_byte(0x80 - 10)) | values) & each_byte(0x80) != 0 {
        return None;
    }
    let twos = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}
