//! A trace or an event, with the attributes that matter.

use soloist_core::trace::FieldId;

use super::CASE_FIELD;
use crate::column_names::is_time_name;

pub(super) const NAME: &str = "concept:name";
pub(super) const TIME: &str = "time:timestamp";
pub(super) const INSTANCE: &str = "concept:instance";
pub(super) const TRANSITION: &str = "lifecycle:transition";
pub(super) const STATE: &str = "lifecycle:state";

/// An attribute that it lacks is empty.
#[derive(Default)]
pub(super) struct Element {
    pub line: u64,
    pub name: String,
    pub time: String,
    /// The key and the value of its first date with a name such as `timestamp`.
    pub other_time: Option<(String, String)>,
    pub instance: String,
    pub transition: String,
    pub state: String,
    /// The case that an event names, as in a log that was a table once.
    pub case: String,
    /// The keys and values that classifiers use.
    pub classified: Vec<(String, String)>,
    pub data: Vec<(FieldId, String)>,
}

impl Element {
    /// Keeps an attribute of type `kind`, if it has a meaning.
    pub fn note(&mut self, kind: &str, key: &str, value: &str) {
        match key {
            NAME => self.name = value.into(),
            TIME => self.time = value.into(),
            INSTANCE => self.instance = value.into(),
            TRANSITION => self.transition = value.into(),
            STATE => self.state = value.into(),
            "case:concept:name" | CASE_FIELD => self.case = value.into(),
            _ if kind == "date" && is_time_name(key) => {
                self.other_time.get_or_insert_with(|| (key.into(), value.into()));
            }
            _ => {}
        }
    }

    /// Its values of a classifier's keys, joined as `--event-column a+b` joins columns.
    pub fn identity(&self, keys: &[String]) -> Option<String> {
        let value = |key: &String| {
            let (_, value) = self.classified.iter().find(|(own, _)| own == key)?;
            Some(value.as_str()).filter(|value| !value.is_empty())
        };
        Some(keys.iter().map(value).collect::<Option<Vec<_>>>()?.join(" "))
    }
}
