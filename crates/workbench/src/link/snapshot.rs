//! What a link holds.

use serde::{Deserialize, Serialize};

use soloist_core::Options;
use soloist_core::syntax::{Class, highlight};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    #[default]
    Explore,
    Translate,
    Solve,
}

/// The user's work, and their place in it. Times are as [`Clock::read`] takes them.
///
/// [`Clock::read`]: soloist_core::time::Clock::read
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Snapshot {
    /// A formula or a property file.
    pub properties: String,
    /// In the `@time event…` format.
    pub trace: String,
    /// These give way to the `option` lines of the properties.
    pub options: Options,
    /// The time at which the properties are checked, or `end`. By default, the first event instant.
    pub at: Option<String>,
    /// The field that splits the trace into cases.
    pub case_field: Option<String>,
    /// The case on show.
    pub case: Option<String>,
    /// The property on show, from 0.
    pub property: usize,
    /// The values on show of that property's outermost quantifiers.
    pub values: Vec<String>,
    pub tab: Tab,
    /// The step of the translation on show, from 0.
    pub step: usize,
    /// The selected instant.
    pub selected: Option<String>,
}

impl Snapshot {
    pub fn new(properties: impl Into<String>, trace: impl Into<String>) -> Self {
        Self { properties: properties.into(), trace: trace.into(), ..Self::default() }
    }

    /// Puts `options` in force, rewriting the `option` lines that say otherwise.
    pub fn set_options(&mut self, options: Options) {
        self.options = options;
        let text = self.properties.clone();
        let mut tokens = highlight(&text);
        tokens.retain(|&(_, class)| class != Class::Comment);
        // From the end, so that a rewrite does not move the lines still to come.
        for line in tokens.windows(4).rev().filter(|line| line[1].1 == Class::Title) {
            let word = |index: usize| &text[line[index].0.start..line[index].0.end];
            let value = match (word(0), word(1)) {
                ("option", "warmup") => options.warmup.to_string(),
                ("option", "empty") => options.empty.to_string(),
                _ => continue,
            };
            if word(2) == "=" && ["false", "true", "partial"].contains(&word(3).trim_matches('"')) {
                self.properties.replace_range(line[3].0.start..line[3].0.end, &value);
            }
        }
    }
}
