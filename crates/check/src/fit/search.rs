//! Finds the least whole number that fits, where every greater one fits too.

/// Each test is a whole check of the log, so likely answers are tried first.
pub(super) struct Search<F> {
    pub fits: F,
    /// It does not fit.
    pub low: i128,
    /// It fits.
    pub high: i128,
}

impl<E, F: FnMut(i128) -> Result<bool, E>> Search<F> {
    /// `unit` is the number that stands for 1. Most answers are small multiples of it.
    pub fn least(mut self, guess: Option<i128>, unit: i128) -> Result<i128, E> {
        for candidate in guess.into_iter().flat_map(|guess| [guess, guess - 1, guess + 1]) {
            self.narrow(candidate)?;
        }
        let sizes = std::iter::successors(Some(unit), |size| size.checked_mul(32));
        for candidate in [0].into_iter().chain(sizes.flat_map(|size| [size, -size])) {
            self.narrow(candidate)?;
        }
        loop {
            let first_whole = self.low.div_euclid(unit) + 1;
            let last_whole = (self.high - 1).div_euclid(unit);
            if first_whole > last_whole {
                break;
            }
            self.narrow(first_whole.midpoint(last_whole) * unit)?;
        }
        self.narrow(self.high - 1)?;
        self.narrow(self.low + 1)?;
        while self.high - self.low > 1 {
            self.narrow(self.low.midpoint(self.high))?;
        }
        Ok(self.high)
    }

    fn narrow(&mut self, candidate: i128) -> Result<(), E> {
        if self.low < candidate && candidate < self.high {
            *if (self.fits)(candidate)? { &mut self.high } else { &mut self.low } = candidate;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_least_whatever_the_guess() {
        for answer in [-70_001, -1_000, -1, 0, 1, 999, 1_000, 1_001, 405_000, 999_999_999] {
            for guess in [None, Some(answer), Some(answer + 7), Some(-5)] {
                let fits = |candidate| Ok::<_, ()>(candidate >= answer);
                let search = Search { fits, low: -1_000_000_000, high: 1_000_000_000 };
                assert_eq!(search.least(guess, 1_000), Ok(answer));
            }
        }
    }
}
