//! The choices that a random case is made of. Lower bytes give simpler cases, which is how they shrink.

use std::ops::Range;

pub(super) struct Choices(Box<dyn Iterator<Item = u8>>);

impl Choices {
    pub fn seeded(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        Self(Box::new(std::iter::repeat_with(move || rng.u8(..))))
    }

    /// These, and then always the first.
    pub fn following(bytes: Vec<u8>) -> Self {
        Self(Box::new(bytes.into_iter()))
    }

    pub fn number(&mut self, range: Range<usize>) -> usize {
        let byte = usize::from(self.0.next().unwrap_or(0));
        range.start + byte * range.len() / 256
    }

    pub fn bool(&mut self) -> bool {
        self.pick(&[false, true])
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.number(0..items.len())]
    }
}
