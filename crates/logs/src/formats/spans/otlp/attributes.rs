//! OTLP's attributes, each value wrapped in the name of its type.

use serde::Deserialize;

use crate::formats::spans::data::Data;
use crate::formats::spans::scalar::{List, Scalar};
use crate::part::Part;

#[derive(Deserialize)]
pub(super) struct Attribute<'a> {
    #[serde(borrow)]
    key: Scalar<'a>,
    value: Option<AnyValue<'a>>,
}

#[derive(Deserialize)]
pub(super) struct AnyValue<'a> {
    #[serde(borrow)]
    #[serde(alias = "stringValue", alias = "string_value")]
    #[serde(alias = "intValue", alias = "int_value")]
    #[serde(alias = "doubleValue", alias = "double_value")]
    #[serde(alias = "boolValue", alias = "bool_value")]
    #[serde(alias = "bytesValue", alias = "bytes_value")]
    pub scalar: Scalar<'a>,
    #[serde(rename = "arrayValue", alias = "array_value")]
    array: Option<Values<AnyValue<'a>>>,
    #[serde(rename = "kvlistValue", alias = "kvlist_value")]
    map: Option<Values<Attribute<'a>>>,
}

#[derive(Deserialize)]
struct Values<T> {
    values: List<T>,
}

pub(super) fn data_of(attributes: &List<Attribute>, part: &mut Part) -> Data {
    let mut data = Data::default();
    for Attribute { key, value } in attributes.iter().flatten() {
        value.iter().for_each(|value| value.add_to(&mut data, &key.datum(), part));
    }
    data
}

impl AnyValue<'_> {
    /// The members of a map, each as a field of its own name. Other values have none.
    pub fn members(&self, part: &mut Part) -> Data {
        self.map.as_ref().map(|map| data_of(&map.values, part)).unwrap_or_default()
    }

    /// An array gives `name` several values, and a map gives the fields `name.KEY`.
    pub fn add_to(&self, data: &mut Data, name: &str, part: &mut Part) {
        if let Some(map) = &self.map {
            for Attribute { key, value } in map.values.iter().flatten() {
                let name = format!("{name}.{}", key.datum());
                value.iter().for_each(|value| value.add_to(data, &name, part));
            }
        } else if let Some(array) = &self.array {
            array.values.iter().flatten().for_each(|item| item.add_to(data, name, part));
        } else {
            data.add(name, &self.scalar.datum(), part);
        }
    }

    pub fn is_map(&self) -> bool {
        self.map.is_some()
    }
}
