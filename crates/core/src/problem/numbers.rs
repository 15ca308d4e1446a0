//! The values that a measure takes from a field, as whole numbers over one denominator.

use std::ops::Range;

use super::matches::Matches;
use crate::diagnostic::{Diagnostic, Result};
use crate::signed::Signed;
use crate::trace::{Code, FieldId, Number, Trace, excerpt};

/// In the order of the trace. A list gives its occurrence several.
#[derive(Clone, Debug)]
pub(crate) struct Numbers {
    pub positions: Vec<u32>,
    pub occurrences: Vec<u32>,
    pub numerators: Wholes,
    /// Their sizes added up, which is within 128 bits. So no sum of them overflows.
    pub size: i128,
    pub denominator: u128,
}

/// Most logs' numbers fit in a quarter of the space that the largest need.
#[derive(Clone, Debug)]
pub(crate) enum Wholes {
    Narrow(Vec<i32>),
    Wide(Vec<i128>),
}

impl Wholes {
    #[inline(always)]
    pub fn get(&self, index: usize) -> i128 {
        match self {
            Self::Narrow(numbers) => numbers[index].into(),
            Self::Wide(numbers) => numbers[index],
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, number: i128) {
        match (&mut *self, i32::try_from(number)) {
            (Self::Narrow(numbers), Ok(narrow)) => numbers[index] = narrow,
            (Self::Wide(numbers), _) => numbers[index] = number,
            (Self::Narrow(numbers), Err(_)) => {
                let mut wide: Vec<_> = numbers.iter().map(|&own| i128::from(own)).collect();
                wide[index] = number;
                *self = Self::Wide(wide);
            }
        }
    }
}

impl Numbers {
    /// What is missing, or is no number, is left out.
    pub fn of(matches: &Matches, field: Option<FieldId>, trace: &Trace) -> Result<Self> {
        Self::codes(matches.iter(), field, trace).decoded(field, trace)
    }

    /// A number for each different text, as `distinct` needs: the bits of its code.
    pub fn codes(
        matches: impl Iterator<Item = (u32, u32)>,
        field: Option<FieldId>,
        trace: &Trace,
    ) -> Self {
        let (mut positions, mut occurrences, mut codes) = (Vec::new(), Vec::new(), Vec::new());
        if let Some(field) = field {
            matches.for_each(|(position, occurrence)| {
                for code in trace.codes(occurrence as usize, field) {
                    positions.push(position);
                    occurrences.push(occurrence);
                    codes.push(code.index() as i32);
                }
            });
        }
        Self { positions, occurrences, numerators: Wholes::Narrow(codes), size: 0, denominator: 1 }
    }

    /// Puts the number that each code spells in its place.
    pub fn decoded(mut self, field: Option<FieldId>, trace: &Trace) -> Result<Self> {
        let Some(field) = field else { return Ok(self) };
        let (column, count) = (trace.column(field), self.positions.len());
        let dictionary = column.numbers();
        let code = |numbers: &Self, index| numbers.numerators.get(index) as u32 as usize;
        let too_long = |numbers: &Self, index| {
            let text = column.texts().nth(code(numbers, index)).map(excerpt).unwrap_or_default();
            let (name, line) =
                (trace.field_name(field), trace.show_line(numbers.occurrences[index] as usize));
            Diagnostic::limit(format!("`{name}` is {text} in {line}, and exact arithmetic on its values needs more than 38 digits"))
                .hint(format!("round the values in the log, or leave some out with a condition on `{name}`"))
        };
        // The value with the most decimals sets the denominator.
        let (mut decimals, mut finest) = (0, 0);
        for index in 0..count {
            match dictionary[code(&self, index)] {
                Number::Exact { exponent, .. } if -i64::from(exponent) > decimals => {
                    (decimals, finest) = (-i64::from(exponent), index);
                }
                Number::TooLong => return Err(too_long(&self, index)),
                Number::Exact { .. } | Number::None => {}
            }
        }
        let power = |exponent: i64| POWERS_OF_TEN.get(usize::try_from(exponent).ok()?).copied();
        self.denominator = power(decimals).ok_or_else(|| too_long(&self, finest))? as u128;

        let mut kept = 0;
        for index in 0..count {
            let Number::Exact { digits, exponent } = dictionary[code(&self, index)] else {
                continue;
            };
            let numerator =
                power(decimals + i64::from(exponent)).and_then(|power| product(digits, power));
            let size =
                numerator.and_then(|numerator| self.size.checked_add(numerator.checked_abs()?));
            let (numerator, size) = numerator.zip(size).ok_or_else(|| too_long(&self, index))?;
            self.size = size;
            (self.positions[kept], self.occurrences[kept]) =
                (self.positions[index], self.occurrences[index]);
            self.numerators.set(kept, numerator);
            kept += 1;
        }
        self.positions.truncate(kept);
        self.occurrences.truncate(kept);
        Ok(self)
    }

    pub fn get(&self, index: usize) -> Signed {
        Signed::new(self.numerators.get(index), self.denominator)
    }

    pub fn numerators_in(&self, indexes: Range<usize>) -> impl Iterator<Item = i128> {
        indexes.map(|index| self.numerators.get(index))
    }
}

const POWERS_OF_TEN: [i128; 39] = {
    let (mut powers, mut exponent) = ([1; 39], 1);
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// Checking a product of 128 bits is slow, and one of two halves needs no check.
#[inline(always)]
fn product(one: i128, other: i128) -> Option<i128> {
    match (i64::try_from(one), i64::try_from(other)) {
        (Ok(one), Ok(other)) => Some(i128::from(one) * i128::from(other)),
        _ => one.checked_mul(other),
    }
}

/// The position, occurrence and code of each value.
pub(super) fn cells(
    matches: &Matches,
    field: FieldId,
    trace: &Trace,
) -> impl Iterator<Item = (u32, u32, Code)> {
    matches.iter().flat_map(move |(position, occurrence)| {
        trace
            .codes(occurrence as usize, field)
            .iter()
            .map(move |&code| (position, occurrence, code))
    })
}
