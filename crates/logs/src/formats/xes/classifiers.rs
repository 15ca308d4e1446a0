//! A log's classifiers: the attributes that make an event's name, or its case.

use std::collections::HashSet;

use super::element::{NAME, STATE, TRANSITION};

/// The most words that are tried together as one key without quotes.
const MAX_WORDS: usize = 8;

/// The first classifier of each scope is the log's default, and only that is used.
#[derive(Default)]
pub(super) struct Classifiers {
    /// The keys of the global attributes.
    declared: HashSet<String>,
    /// Without those of the lifecycle, which gives a name its ending.
    pub event_keys: Option<Vec<String>>,
    pub trace_keys: Option<Vec<String>>,
    /// Some classifier of events has `concept:name` among its keys.
    pub uses_name: bool,
}

impl Classifiers {
    pub fn declare_key(&mut self, key: &str) {
        self.declared.insert(key.into());
    }

    pub fn add(&mut self, keys: &str, is_of_traces: bool) {
        let mut keys = self.split(keys);
        let default = if is_of_traces {
            &mut self.trace_keys
        } else {
            keys.retain(|key| key != TRANSITION && key != STATE);
            self.uses_name |= keys.iter().any(|key| key == NAME);
            &mut self.event_keys
        };
        if !keys.is_empty() {
            default.get_or_insert(keys);
        }
    }

    pub fn uses(&self, key: &str) -> bool {
        self.event_keys.iter().chain(&self.trace_keys).flatten().any(|own| own == key)
    }

    /// Spaces part keys, except within single quotes or within the key of a global attribute.
    fn split(&self, text: &str) -> Vec<String> {
        let mut keys = Vec::new();
        for (index, piece) in text.split('\'').enumerate() {
            if index % 2 == 1 {
                keys.push(piece.into());
                continue;
            }
            let mut words = &piece.split_whitespace().collect::<Vec<_>>()[..];
            while !words.is_empty() {
                let is_declared =
                    |&count: &usize| self.declared.contains(&words[..count].join(" "));
                let count = (1..=words.len().min(MAX_WORDS)).rfind(is_declared).unwrap_or(1);
                keys.push(words[..count].join(" "));
                words = &words[count..];
            }
        }
        keys
    }
}
