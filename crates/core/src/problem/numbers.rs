//! The values that a measure takes from a field, as whole numbers over one denominator.

use super::matches::Matches;
use crate::diagnostic::{Diagnostic, Result};
use crate::signed::Signed;
use crate::trace::{Code, FieldId, Number, Trace, excerpt};

/// In the order of the trace. A list gives its occurrence several.
#[derive(Clone, Debug)]
pub(crate) struct Numbers {
    pub positions: Vec<u32>,
    pub occurrences: Vec<u32>,
    /// Their sizes add up within 128 bits, so no sum of them overflows.
    pub numerators: Vec<i128>,
    pub denominator: u128,
}

impl Numbers {
    /// What is missing, or is no number, is left out.
    pub fn of(matches: &Matches, field: Option<FieldId>, trace: &Trace) -> Result<Self> {
        let Some(field) = field else { return Ok(Self::none()) };
        let dictionary = trace.column(field).numbers();
        let too_long = |occurrence: u32, code: Code| {
            let (name, text) = (trace.field_name(field), excerpt(trace.column(field).text(code)));
            let line = trace.show_line(occurrence as usize);
            Diagnostic::limit(format!("`{name}` is {text} in {line}, and exact arithmetic on its values needs more than 38 digits"))
                .hint(format!("round the values in the log, or leave some out with a condition on `{name}`"))
        };

        // The value with the most decimals sets the denominator.
        let (mut decimals, mut finest) = (0, None);
        for (_, occurrence, code) in cells(matches, field, trace) {
            match dictionary[code.index()] {
                Number::Exact { exponent, .. } if -i64::from(exponent) > decimals => {
                    (decimals, finest) = (-i64::from(exponent), Some((occurrence, code)));
                }
                Number::TooLong => return Err(too_long(occurrence, code)),
                Number::Exact { .. } | Number::None => {}
            }
        }
        let power = |exponent: i64| 10i128.checked_pow(exponent.try_into().ok()?);
        let mut numbers = Self::none();
        if let Some((occurrence, code)) = finest {
            numbers.denominator =
                power(decimals).ok_or_else(|| too_long(occurrence, code))? as u128;
        }

        let mut size = 0i128;
        for (position, occurrence, code) in cells(matches, field, trace) {
            let Number::Exact { digits, exponent } = dictionary[code.index()] else { continue };
            let numerator =
                power(decimals + i64::from(exponent)).and_then(|power| digits.checked_mul(power));
            let total = numerator.and_then(|numerator| size.checked_add(numerator.checked_abs()?));
            let (numerator, total) =
                numerator.zip(total).ok_or_else(|| too_long(occurrence, code))?;
            size = total;
            numbers.push(position, occurrence, numerator);
        }
        Ok(numbers)
    }

    /// A number for each different text, for `distinct`.
    pub fn codes(matches: &Matches, field: Option<FieldId>, trace: &Trace) -> Self {
        let mut numbers = Self::none();
        for (position, occurrence, code) in
            field.into_iter().flat_map(|field| cells(matches, field, trace))
        {
            numbers.push(position, occurrence, code.index() as i128);
        }
        numbers
    }

    pub fn get(&self, index: usize) -> Signed {
        Signed::new(self.numerators[index], self.denominator)
    }

    fn none() -> Self {
        Self {
            positions: Vec::new(),
            occurrences: Vec::new(),
            numerators: Vec::new(),
            denominator: 1,
        }
    }

    fn push(&mut self, position: u32, occurrence: u32, numerator: i128) {
        self.positions.push(position);
        self.occurrences.push(occurrence);
        self.numerators.push(numerator);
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
