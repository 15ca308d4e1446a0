//! The values that variables take, and what they are in each field.

use super::keys::Keys;
use crate::syntax::ast::Literal;
use crate::trace::{Code, FieldId, Trace};

/// What a variable stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Value<'a> {
    /// A text of the trace. It equals the same text in any field.
    Found(FieldId, Code),
    /// A listed value, which acts as if it were written in place.
    Written(&'a Literal),
    /// Equal to nothing in the trace.
    Fresh,
}

impl<'a> Value<'a> {
    pub fn text(self, trace: &'a Trace) -> &'a str {
        match self {
            Self::Found(field, code) => trace.column(field).text(code),
            Self::Written(literal) => &literal.text,
            Self::Fresh => "",
        }
    }

    /// The texts of a field that it equals.
    fn codes_in(self, trace: &Trace, field: FieldId) -> Vec<Code> {
        match self {
            Self::Found(own, code) => Vec::from_iter(same_text(trace, (own, code), field)),
            Self::Written(literal) => codes_equal_to(literal, trace, field),
            Self::Fresh => Vec::new(),
        }
    }
}

pub(super) fn codes_equal_to(literal: &Literal, trace: &Trace, field: FieldId) -> Vec<Code> {
    match literal.number() {
        Some(number) => trace.column(field).spellings(&number),
        None => Vec::from_iter(trace.column(field).find(&literal.text)),
    }
}

/// The code in `field` of a text that some field has.
pub(super) fn same_text(
    trace: &Trace,
    (own, code): (FieldId, Code),
    field: FieldId,
) -> Option<Code> {
    if field == own { Some(code) } else { trace.column(field).find(trace.column(own).text(code)) }
}

/// Every way to give each field its value. Only a number with several spellings makes it several.
pub(crate) fn keys_of<'a>(
    trace: &Trace,
    values: impl Iterator<Item = (FieldId, Value<'a>)>,
) -> Vec<Vec<Code>> {
    let mut keys = vec![Vec::new()];
    for (field, value) in values {
        keys = extended(keys, &value.codes_in(trace, field));
    }
    keys
}

/// Each key followed by each code.
pub(super) fn extended(mut keys: Vec<Vec<Code>>, codes: &[Code]) -> Vec<Vec<Code>> {
    if let [only] = codes {
        keys.iter_mut().for_each(|key| key.push(*only));
        return keys;
    }
    keys.iter().flat_map(|key| codes.iter().map(|&code| [key, &[code][..]].concat())).collect()
}

/// Different texts from any fields. They are numbered field by field, in the order of their adding.
#[derive(Clone, Debug, Default)]
pub(crate) struct ValueSet {
    /// A text is kept as the first of these fields has it.
    fields: Vec<(FieldId, Keys)>,
}

impl ValueSet {
    #[inline]
    pub fn insert(&mut self, trace: &Trace, field: FieldId, code: Code) {
        if self.fields.iter().all(|own| own.0 != field) {
            self.fields.push((field, Keys::of_field(field, trace)));
        }
        if let Some((place, code)) = self.as_kept(trace, field, code) {
            self.fields[place].1.insert(&[code]);
        }
    }

    pub fn index_of(&self, trace: &Trace, field: FieldId, code: Code) -> Option<usize> {
        let (place, code) = self.as_kept(trace, field, code)?;
        let before: usize = self.fields[..place].iter().map(|own| own.1.len()).sum();
        Some(before + self.fields[place].1.number_of(&[code])? as usize)
    }

    /// The place of the field that keeps the text, and its code there.
    #[inline]
    fn as_kept(&self, trace: &Trace, own: FieldId, code: Code) -> Option<(usize, Code)> {
        let mut fields = self.fields.iter().enumerate();
        fields.find_map(|(place, &(field, _))| Some((place, same_text(trace, (own, code), field)?)))
    }

    pub fn len(&self) -> usize {
        self.fields.iter().map(|own| own.1.len()).sum()
    }

    pub fn get(&self, mut index: usize) -> Value<'static> {
        for (field, keys) in &self.fields {
            if index < keys.len() {
                return Value::Found(*field, keys.get(index)[0]);
            }
            index -= keys.len();
        }
        unreachable!("a member's index is below their number")
    }
}
