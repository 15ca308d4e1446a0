//! The data that a trace's events carry.

use super::Trace;
use super::field::{Code, Field};
use super::ids::{FieldId, ValueId};
use crate::time::Unit;

impl Trace {
    /// The field of that name, or else the only one that differs just in case, spaces and signs.
    pub fn field(&self, name: &str) -> Option<FieldId> {
        let loosely = || {
            let name = loose_name(name);
            let mut alike =
                (0..).zip(self.field_names()).filter(|(_, field)| loose_name(field) == name);
            alike.next().filter(|_| alike.next().is_none()).map(|(id, _)| id)
        };
        self.records.field_names.find(name).or_else(loosely).map(FieldId)
    }

    pub fn field_name(&self, field: FieldId) -> &str {
        self.records.field_names.text(field.0)
    }

    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.records.field_names.iter()
    }

    /// The field that ties `NAME_start` to its own `NAME_end`, where the format has one.
    pub fn span_field(&self) -> Option<FieldId> {
        self.records.span_field
    }

    /// The unit of a field's numbers, where the format or the field's name gives one.
    pub(crate) fn unit_of(&self, field: FieldId) -> Option<Unit> {
        let given = self.records.units.iter().find(|&&(other, _)| other == field);
        given.map(|&(_, unit)| unit).or_else(|| Unit::of_field(self.field_name(field)))
    }

    /// An occurrence's values of a field: none if it lacks the field, and several for a list.
    pub fn texts(&self, occurrence: usize, field: FieldId) -> impl Iterator<Item = &str> {
        self.codes(occurrence, field).iter().map(move |&code| self.column(field).text(code))
    }

    /// All the data of an occurrence, by field.
    pub fn data(&self, occurrence: usize) -> &[(FieldId, ValueId)] {
        self.records.by_row().data(self.row(occurrence))
    }

    /// An occurrence's value of a field; of a list, the first item.
    pub fn datum(&self, occurrence: usize, field: FieldId) -> Option<ValueId> {
        self.data(occurrence).iter().find(|entry| entry.0 == field).map(|entry| entry.1)
    }

    /// The value with this text, in any field. Failing that, `404` finds `404.0`.
    pub fn value(&self, text: &str) -> Option<ValueId> {
        let texts = &self.records.by_row().texts;
        let with_point = || text.parse::<i64>().ok().and_then(|_| texts.find(&format!("{text}.0")));
        texts.find(text).or_else(with_point).map(ValueId)
    }

    pub fn value_text(&self, value: ValueId) -> &str {
        self.records.by_row().texts.text(value.0)
    }

    /// A field's most frequent texts, with their counts.
    #[doc(hidden)]
    pub fn common_values(&self, field: FieldId, most: usize) -> Vec<(&str, usize)> {
        let column = self.column(field);
        let mut counts = vec![0; column.dictionary_size()];
        column.cells().for_each(|(_, code)| counts[code.index()] += 1);
        let mut common: Vec<(&str, usize)> = Vec::new();
        for (text, &count) in column.texts().zip(&counts).filter(|entry| *entry.1 > 0) {
            if common.len() < most || common.last().is_some_and(|last| last.1 < count) {
                common.insert(common.partition_point(|other| other.1 >= count), (text, count));
                common.truncate(most);
            }
        }
        common
    }

    pub(crate) fn column(&self, field: FieldId) -> &Field {
        &self.records.fields[field.0 as usize]
    }

    /// [`Self::texts`], as codes of the field's own dictionary.
    #[inline(always)]
    pub(crate) fn codes(&self, occurrence: usize, field: FieldId) -> &[Code] {
        self.column(field).values(self.row(occurrence))
    }

    /// A field's value for each occurrence, if occurrences are rows and none has a list.
    pub(crate) fn by_occurrence(&self, field: FieldId) -> Option<&[Code]> {
        self.column(field).by_row().filter(|_| self.order.is_empty() && !self.has_aliases())
    }

    #[inline]
    fn row(&self, occurrence: usize) -> usize {
        self.records.row_of(self.record(occurrence))
    }
}

/// A field's name without case, spaces and signs, so that `client_id` finds `Client ID`.
pub fn loose_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
