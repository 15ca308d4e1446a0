//! Looks at sixteen bytes at a time. A field is too short for `memchr` to pay for its start.

use wide::u8x16;

pub(crate) const WIDTH: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Chunk(u8x16);

impl Chunk {
    /// `None` near the end of the text.
    #[inline(always)]
    pub fn at(text: &[u8], start: usize) -> Option<Self> {
        Some(Self(u8x16::new(*text.get(start..start + WIDTH)?.first_chunk()?)))
    }

    /// A bit for each place that has the byte.
    #[inline(always)]
    pub fn places_of(self, byte: u8) -> u32 {
        self.0.cmp_eq(u8x16::splat(byte)).move_mask() as u32
    }

    /// A bit for each place that has no greater byte than `most`.
    #[inline(always)]
    pub fn places_up_to(self, most: u8) -> u32 {
        self.0.min(u8x16::splat(most)).cmp_eq(self.0).move_mask() as u32
    }

    /// A bit for each place that has a byte from `least` to `most`.
    #[inline(always)]
    pub fn places_within(self, least: u8, most: u8) -> u32 {
        self.0.max(u8x16::splat(least)).min(u8x16::splat(most)).cmp_eq(self.0).move_mask() as u32
    }

    /// A bit for each place where the two agree.
    #[inline(always)]
    pub fn places_like(self, other: Self) -> u32 {
        self.0.cmp_eq(other.0).move_mask() as u32
    }
}

/// The first place from `from` on that has the byte.
#[inline(always)]
pub(crate) fn find(byte: u8, text: &[u8], mut from: usize) -> Option<usize> {
    while let Some(chunk) = Chunk::at(text, from) {
        match chunk.places_of(byte) {
            0 => from += WIDTH,
            places => return Some(from + places.trailing_zeros() as usize),
        }
    }
    text.get(from..)?.iter().position(|&own| own == byte).map(|place| from + place)
}

/// Each place that has the byte.
#[inline(always)]
pub(crate) fn find_all(byte: u8, text: &[u8]) -> impl Iterator<Item = usize> {
    let mut from = 0;
    std::iter::from_fn(move || find(byte, text, from).inspect(|place| from = place + 1))
}
