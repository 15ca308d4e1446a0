//! What a formula asks of each single occurrence: whether it matches, and what it then adds.

use soloist_core::Signed;
use soloist_core::diagnostic::Result;
use soloist_core::number::Relation;
use soloist_core::syntax::ast::{Argument, Literal, Pattern};

use super::fields::Fields;
use super::record::Record;
use super::{number, too_many_digits};

#[derive(Clone, Debug)]
pub struct Probe<'a> {
    pub selection: Selection<'a>,
    pub amount: Amount<'a>,
}

/// The occurrences that match any of some patterns.
#[derive(Clone, Debug)]
pub struct Selection<'a> {
    pub patterns: Vec<&'a Pattern>,
    /// A variable that is not here may take any value.
    pub bindings: Vec<(&'a str, Literal)>,
    /// A field, and the text that it must have.
    pub id: Option<(&'a str, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Amount<'a> {
    One,
    /// How many numbers a field has, or how many in this relation.
    Numbers(&'a str, Option<(Relation, Signed)>),
    /// A field's numbers added up, in [`Fields::scale`].
    Sum(&'a str),
}

impl Probe<'_> {
    /// Equal for probes that are written alike, wherever they stand.
    pub fn key(&self) -> String {
        let Selection { patterns, bindings, id } = &self.selection;
        let patterns: Vec<_> = patterns.iter().map(ToString::to_string).collect();
        format!("{patterns:?} {bindings:?} {id:?} {:?}", self.amount)
    }

    pub(super) fn is_sum(&self) -> bool {
        matches!(self.amount, Amount::Sum(_))
    }

    pub(super) fn amount_of(&self, record: &Record, fields: &Fields) -> Result<i128> {
        if !self.selection.has(record, fields) {
            return Ok(0);
        }
        let numbers = |field| record.values(fields.name(field)).filter_map(number);
        match self.amount {
            Amount::One => Ok(1),
            Amount::Numbers(field, test) => {
                let passes = |value: &Signed| {
                    test.is_none_or(|(relation, limit)| relation.accepts(value.cmp(&limit)))
                };
                Ok(numbers(field).filter(passes).count() as i128)
            }
            Amount::Sum(field) => numbers(field)
                .try_fold(0i128, |sum, value| sum.checked_add(fields.scaled(value)?))
                .ok_or_else(too_many_digits),
        }
    }
}

impl Selection<'_> {
    pub(super) fn has(&self, record: &Record, fields: &Fields) -> bool {
        let has_id =
            |(field, id): &(&str, String)| record.values(fields.name(field)).any(|text| text == id);
        self.id.as_ref().is_none_or(has_id)
            && self.patterns.iter().any(|pattern| matches(pattern, record, &self.bindings, fields))
    }
}

fn matches(
    pattern: &Pattern,
    record: &Record,
    bindings: &[(&str, Literal)],
    fields: &Fields,
) -> bool {
    if !record.names.iter().any(|name| pattern.name.as_ref().is_none_or(|own| own == name)) {
        return false;
    }
    let bound = |name: &str| bindings.iter().find(|binding| binding.0 == name).map(|own| &own.1);
    // A free variable must take one text wherever it stands.
    if let Some((field, name)) = pattern.variables().find(|&(_, name)| bound(name).is_none()) {
        return record.values(fields.name(field)).any(|text| {
            matches(pattern, record, &[bindings, &[(name, Literal::text(text))]].concat(), fields)
        });
    }
    pattern.arguments.iter().all(|(field, argument)| {
        let mut values = record.values(fields.name(field));
        match argument {
            Argument::Skipped => true,
            Argument::Present => values.next().is_some(),
            Argument::Value(literal) => values.any(|text| literal.accepts(text)),
            Argument::Variable(name) => {
                bound(name).is_some_and(|literal| values.any(|text| literal.accepts(text)))
            }
            Argument::Condition(condition) => {
                values.any(|text| condition.accepts(text, fields.unit(field)))
            }
        }
    })
}
