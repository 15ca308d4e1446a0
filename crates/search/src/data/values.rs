//! One value of a field for each way in which the formulas' tests on it can come out.

use indexmap::IndexMap;
use num_integer::Integer;
use soloist_core::Signed;
use soloist_core::syntax::ast::{Condition, Literal};
use soloist_core::time::Unit;

use super::texts::telling_texts;
use super::{number, other};

/// Where a regular expression meets numbers, the whole numbers below this are tried too.
const SMALL_NUMBERS: u32 = 1_000;
const MOST_DECIMALS: u32 = 30;

/// All that the formulas ask of one field.
#[derive(Default)]
pub(super) struct Tests<'a> {
    pub literals: Vec<&'a Literal>,
    conditions: Vec<&'a Condition>,
    /// The bounds of `min`, `max` and percentiles.
    pub ranked_at: Vec<Signed>,
    /// The bounds of sums and averages.
    pub summed_to: Vec<Signed>,
    /// An unlisted variable stands in it, or it is the id of a pair.
    pub is_key: bool,
    pub unit: Option<Unit>,
}

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub text: String,
    /// In a summed field, all the numbers that it stands for.
    pub range: Option<Range>,
    /// It stands for what no formula mentions.
    pub is_other: bool,
}

/// The numbers strictly between two ends. A missing end is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub low: Option<Signed>,
    pub high: Option<Signed>,
}

impl Value {
    pub fn just(text: impl Into<String>) -> Self {
        Self { text: text.into(), range: None, is_other: false }
    }
}

impl<'a> Tests<'a> {
    pub fn with_unit(unit: Option<Unit>) -> Self {
        Self { unit, ..Self::default() }
    }

    pub fn add(&mut self, condition: &'a Condition) {
        match condition {
            Condition::Unequal(literal) => self.literals.push(literal),
            Condition::Among(literals) => self.literals.extend(literals),
            Condition::Compared(..) | Condition::Searched { .. } => self.conditions.push(condition),
        }
    }

    /// The numbers at which a test can change, in order.
    pub fn numbers(&self) -> Vec<Signed> {
        let spelled = self.literals.iter().filter_map(|literal| number(&literal.text));
        let limits = self.limits().flatten();
        let mut numbers: Vec<_> = spelled.chain(limits).chain(self.ranked_at.clone()).collect();
        numbers.sort();
        numbers.dedup();
        numbers
    }

    /// `None` for one that is too long to hold.
    fn limits(&self) -> impl Iterator<Item = Option<Signed>> {
        self.conditions.iter().filter_map(|condition| match condition {
            Condition::Compared(_, limit) => Some(limit.item.value(self.unit)),
            _ => None,
        })
    }

    fn is_summed(&self) -> bool {
        !self.summed_to.is_empty()
    }

    fn is_ordered(&self) -> bool {
        self.is_summed() || !self.ranked_at.is_empty() || self.limits().next().is_some()
    }

    fn is_quoted(&self, text: &str) -> bool {
        self.literals.iter().any(|literal| !literal.is_number() && literal.text == text)
    }

    /// The values, and whether every other value fares as one of them does.
    pub fn telling_values(&self) -> (Vec<Value>, bool) {
        let named = |literal: &&Literal| match literal.is_number() {
            true => Value::just(self.unquoted(literal.text.clone())),
            false => Value::just(&literal.text),
        };
        let mut values: Vec<_> = self.literals.iter().map(named).collect();
        let mut is_complete = !self.is_ordered() || self.add_numbers(&mut values);
        values.push(Value { is_other: true, ..Value::just(other(|text| self.is_quoted(text))) });
        is_complete &= self.add_searched(&mut values);

        let mut by_outcome = IndexMap::new();
        for value in values {
            by_outcome.entry(self.outcome(&value)).or_insert(value);
        }
        (by_outcome.into_values().collect(), is_complete)
    }

    /// Adds each number at which a test changes, and one from each gap. False if some are missing.
    fn add_numbers(&self, values: &mut Vec<Value>) -> bool {
        let numbers = self.numbers();
        let spelled = |number: Signed| Value::just(self.unquoted(number.to_string()));
        values.extend(numbers.iter().copied().filter(|&own| decimals(own).is_some()).map(spelled));

        let is_too_long = |literal: &&Literal| literal.is_number() && literal.value().is_none();
        let mut is_complete =
            !self.literals.iter().any(is_too_long) && self.limits().all(|limit| limit.is_some());
        let ends = || numbers.iter().copied().map(Some);
        for (low, high) in [None].into_iter().chain(ends()).zip(ends().chain([None])) {
            let range = Range { low, high };
            let Some(sample) = range.sample() else {
                is_complete = false;
                continue;
            };
            // The spelling of a number can decide a regular expression, so there it stays as it is.
            let is_free = self.is_summed() && self.regexes().is_empty();
            values.push(Value { range: is_free.then_some(range), ..spelled(sample) });
        }
        is_complete
    }

    fn regexes(&self) -> Vec<&str> {
        let sources = self.conditions.iter().filter_map(|condition| match condition {
            Condition::Searched { regex, .. } => Some(regex.source()),
            _ => None,
        });
        sources.collect()
    }

    /// Adds a text for each way that the regular expressions can go. False if some are missing.
    fn add_searched(&self, values: &mut Vec<Value>) -> bool {
        let mut sources: Vec<_> = self.regexes().into_iter().map(str::to_owned).collect();
        if sources.is_empty() {
            return true;
        }
        let whole = |literal: &&Literal| format!("^{}$", regex_lite::escape(&literal.text));
        sources.extend(self.literals.iter().map(whole));
        sources.sort();
        sources.dedup();
        let (texts, is_complete) = telling_texts(&sources);
        values.extend(texts.into_iter().map(Value::just));

        let has_numbers = self.is_ordered() || self.literals.iter().any(|own| own.is_number());
        if has_numbers && !self.is_summed() {
            values.extend((0..SMALL_NUMBERS).map(|number| Value::just(number.to_string())));
        }
        is_complete && !has_numbers
    }

    /// A spelling of the number that no quoted text has: `1` and `"1"` differ on `1.0`.
    fn unquoted(&self, mut number: String) -> String {
        while self.is_quoted(&number) {
            let (mantissa, exponent) =
                number.split_at(number.find(['e', 'E']).unwrap_or(number.len()));
            let point = if mantissa.contains('.') { "" } else { "." };
            number = format!("{mantissa}{point}0{exponent}");
        }
        number
    }

    /// Equal for two values that no test tells apart.
    fn outcome(&self, value: &Value) -> (Vec<bool>, Option<Signed>) {
        let (text, number) = (value.text.as_str(), number(&value.text));
        let mut passed: Vec<_> = self.literals.iter().map(|own| own.accepts(text)).collect();
        passed.extend(self.conditions.iter().map(|own| own.accepts(text, self.unit)));
        for &bound in &self.ranked_at {
            passed.extend([number.is_some(), number < Some(bound), number > Some(bound)]);
        }
        (passed, number.filter(|_| self.is_summed()))
    }
}

impl Range {
    /// The least and the greatest whole number of `1 / scale` in it. `None` past 128 bits.
    pub fn whole_ends(self, scale: i128) -> Option<[Option<i128>; 2]> {
        let first_above = |end: Signed| {
            let scaled = end.checked_mul(Signed::new(scale, 1))?;
            let denominator = i128::try_from(scaled.size().denominator()).ok()?;
            Integer::div_floor(&scaled.numerator()?, &denominator).checked_add(1)
        };
        let least = self.low.map_or(Some(None), |low| first_above(low).map(Some))?;
        let most = self.high.map_or(Some(None), |high| first_above(-high).map(|own| Some(-own)))?;
        Some([least, most])
    }

    /// A number in it with few decimals, and near 1.
    fn sample(self) -> Option<Signed> {
        (0..MOST_DECIMALS).find_map(|decimals| {
            let scale = 10i128.pow(decimals);
            let [least, most] = self.whole_ends(scale)?;
            let (least, most) = (least.unwrap_or(i128::MIN), most.unwrap_or(i128::MAX));
            (least <= most).then(|| Signed::new(scale.clamp(least, most), scale as u128))
        })
    }
}

/// How many decimals write the number exactly. `None` if none do.
pub fn decimals(number: Signed) -> Option<u32> {
    (0..=38).find(|&count| 10u128.pow(count).is_multiple_of(number.size().denominator()))
}
