//! The attributes of a span, a resource or a record, as far as they are wanted.

use soloist_core::number::Ratio;
use soloist_core::time::Unit;
use soloist_core::trace::FieldId;

use crate::part::Part;

/// Values of one field that follow each other are a list.
#[derive(Clone, Default)]
pub(super) struct Data(Vec<(FieldId, String)>);

impl Data {
    pub fn of(values: &[(&str, &str)], part: &mut Part) -> Self {
        let mut data = Self::default();
        values.iter().for_each(|(name, value)| data.add(name, value, part));
        data
    }

    pub fn add(&mut self, name: &str, value: &str, part: &mut Part) {
        let field = part.field(name).filter(|_| !value.is_empty());
        self.0.extend(field.map(|field| (field, value.to_owned())));
    }

    pub fn has(&self, field: FieldId) -> bool {
        self.0.iter().any(|(own, _)| *own == field)
    }

    /// Adds the fields that only `other` has.
    pub fn fill_from(&mut self, other: &Self) {
        let missing: Vec<_> = other.0.iter().filter(|(field, _)| !self.has(*field)).collect();
        self.0.extend(missing.into_iter().cloned());
    }

    /// Gives the last record the fields that it does not have yet.
    pub fn give(&self, part: &mut Part) {
        for list in self.0.chunk_by(|one, next| one.0 == next.0) {
            if !part.builder.has_datum(list[0].0) {
                list.iter().for_each(|(field, value)| part.item(*field, value));
            }
        }
    }
}

pub(super) const DURATION: &str = "duration";

/// Every format gives [`DURATION`] in seconds, so that one formula serves them all.
pub(super) fn in_seconds(nanoseconds: u64) -> String {
    Ratio::new(nanoseconds.into(), Unit::Second.nanoseconds().into()).to_string()
}

pub(super) fn set_unit_of_duration(part: &mut Part) {
    if let Some(field) = part.field(DURATION) {
        part.builder.set_unit(field, Unit::Second);
    }
}
