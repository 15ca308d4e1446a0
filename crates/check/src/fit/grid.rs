//! The numbers that are tried for a `?`.

use soloist_core::number::Ratio;
use soloist_core::syntax::ast::Bounds;
use soloist_core::time::Quantity;
use soloist_core::{At, Signed, Trace};

/// A formula's numbers have at most 24 digits, so more decimals leave room for less.
const LARGEST_COUNT: i128 = 10i128.pow(23);
const DECIMALS: [u32; 3] = [12, 6, 2];
/// A number that leaves this many of the grid's decimals unused is taken to be exact.
const SPARE_DECIMALS: u32 = 2;
/// Any other is rounded to this many decimals, or significant digits if it is below 1.
const ROUNDED_DIGITS: u32 = 4;
/// For an interval in a unit such as the hour, in which a tick is no decimal.
const DECIMALS_OF_LONG_UNITS: u32 = 2;

/// `count / 10^decimals`, for each count in a range.
pub(super) struct Grid {
    decimals: u32,
    pub least: i128,
    pub greatest: i128,
    fineness: Fineness,
}

enum Fineness {
    /// Nothing between two of its numbers makes a difference.
    Exact,
    Coarse,
    /// Finer than anyone would write. With `<` or `>`, no number is the tightest.
    Fine {
        is_strict: bool,
    },
}

impl Grid {
    /// From the finest to the widest.
    pub fn of_bound(is_whole: bool, is_strict: bool) -> Vec<Self> {
        let grid = |decimals, fineness| Self {
            decimals,
            least: -LARGEST_COUNT,
            greatest: LARGEST_COUNT,
            fineness,
        };
        if is_whole {
            return vec![grid(0, Fineness::Exact)];
        }
        DECIMALS.map(|decimals| grid(decimals, Fineness::Fine { is_strict })).into()
    }

    /// `None` if a length does not fit in ticks.
    pub fn of_interval(bounds: Bounds, trace: &Trace, at: &At) -> Option<Self> {
        let (clock, high) = (trace.clock(), bounds.high?);
        let unit = clock.ticks_in(Quantity { value: Ratio::whole(1), unit: high.distance.unit })?;
        let in_ticks =
            (0..20).find(|&power| unit.max(Ratio::whole(1)) == Ratio::whole(10u128.pow(power)));
        let decimals = in_ticks.unwrap_or(DECIMALS_OF_LONG_UNITS);
        let per_tick = Ratio::new(unit.denominator() * 10u128.pow(decimals), unit.numerator());
        let count = |ticks: Ratio| Some(ticks.checked_mul(per_tick)?.ceil() as i128);

        // A round bracket leaves its end out, and the interval must keep one tick.
        let left_out = u128::from(!bounds.low.included) + u128::from(!high.included);
        let least = count(clock.ticks_in(bounds.low.distance)?)? + count(Ratio::whole(left_out))?;
        let (mut first, mut last) =
            (u128::from(trace.first_time().0), u128::from(trace.last_time().0));
        if let At::Written(text) = at
            && let Ok(time) = clock.read(text)
        {
            (first, last) = (first.min(time.floor()), last.max(time.ceil()));
        }
        let greatest = least + count(Ratio::whole(last - first + 2))?;
        Some(Self {
            decimals,
            least,
            greatest,
            fineness: if in_ticks.is_some() { Fineness::Exact } else { Fineness::Coarse },
        })
    }

    pub fn is_fine(&self) -> bool {
        matches!(self.fineness, Fineness::Fine { .. })
    }

    /// The count that stands for 1.
    pub fn one(&self) -> i128 {
        10i128.pow(self.decimals)
    }

    pub fn written(&self, count: i128) -> String {
        Signed::new(count, self.one() as u128).to_string()
    }

    /// The count to give for the least one that fits, unless that is known to be exact.
    pub fn rounded_up(&self, count: i128) -> Option<i128> {
        let last_digit = |count: i128| {
            (0..=self.decimals)
                .rev()
                .map(|power| 10i128.pow(power))
                .find(|step| count % step == 0)
                .unwrap_or(1)
        };
        let is_short = |count: i128| last_digit(count) >= 10i128.pow(SPARE_DECIMALS);
        let step = match self.fineness {
            Fineness::Exact => return None,
            Fineness::Coarse => 1,
            Fineness::Fine { is_strict: true } if is_short(count - 1) => last_digit(count - 1),
            Fineness::Fine { .. } if is_short(count) => return None,
            Fineness::Fine { .. } => {
                let leading = count.unsigned_abs().ilog10().min(self.decimals - 1);
                10i128.pow(leading.saturating_sub(ROUNDED_DIGITS - 1))
            }
        };
        Some((count - 1).div_euclid(step) * step + step)
    }
}
