//! `distinct`: how many different values are in the window.

use super::fraction::Fraction;
use super::levels::levels;

#[derive(Debug)]
pub(super) struct Distinct {
    /// By thing.
    level_of: Vec<u32>,
    /// By level.
    in_window: Vec<u32>,
    occupied: usize,
}

impl Distinct {
    pub fn new(values: &[i128]) -> Self {
        let (levels, level_of) = levels(values);
        Self { level_of, in_window: vec![0; levels.len()], occupied: 0 }
    }

    #[inline]
    pub fn apply(&mut self, thing: usize, enters: bool) {
        let count = &mut self.in_window[self.level_of[thing] as usize];
        self.occupied -= usize::from(*count > 0);
        *count = if enters { *count + 1 } else { *count - 1 };
        self.occupied += usize::from(*count > 0);
    }

    pub fn value(&self) -> Fraction {
        Fraction::whole(self.occupied)
    }
}
