//! `distinct`: how many different values are in the window.

use super::fraction::Fraction;
use super::slider::Accumulator;

/// How often each value is there.
#[derive(Default)]
pub(super) struct Distinct(foldhash::HashMap<i128, usize>);

impl Accumulator for Distinct {
    #[inline]
    fn change(&mut self, _: usize, value: i128, count: isize) {
        let own = self.0.entry(value).or_default();
        *own = own.wrapping_add_signed(count);
        if *own == 0 {
            self.0.remove(&value);
        }
    }
}

impl Distinct {
    pub fn value(&self) -> Fraction {
        Fraction::whole(self.0.len())
    }
}
