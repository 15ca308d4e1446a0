//! What the user has written and chosen, and their place in it.

use serde::{Deserialize, Serialize};

use soloist_core::syntax::{Class, Settings, has_option, highlight, with_option};
use soloist_core::{At, Options, Semantics};
use soloist_figure::Focus;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    #[default]
    Explore,
    Translate,
    Solve,
}

/// What Solve's form holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Question {
    pub kind: QuestionKind,
    pub other: String,
    pub bound: String,
    pub no_repeats: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum QuestionKind {
    #[default]
    Satisfy,
    Violate,
    Examples,
    Implies,
    Equivalent,
    Continue,
}

/// The part of the axis in sight, in its slots, so that it is the same in a window of any width.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Zoom {
    pub first: f64,
    /// `None` if the user has only panned.
    pub slots: Option<f64>,
}

/// The user's work, and their place in it. Times are as [`Clock::read`] takes them.
///
/// [`Clock::read`]: soloist_core::time::Clock::read
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    /// The row of the figure that is being explained.
    pub row: Option<Focus>,
    pub zoom: Option<Zoom>,
    /// As [`View::hidden`](soloist_figure::View::hidden).
    pub hidden: Vec<String>,
    /// Whether long gaps stay squeezed when the figure is zoomed out.
    pub squeezed: bool,
    pub question: Question,
    /// Whether the page is in large type, with only what an audience needs.
    pub presenting: bool,
}

impl Snapshot {
    pub fn new(properties: impl Into<String>, trace: impl Into<String>) -> Self {
        Self { properties: properties.into(), trace: trace.into(), ..Self::default() }
    }

    pub fn checked_at(&self) -> At {
        self.at.as_deref().filter(|at| !at.trim().is_empty()).map_or(At::Start, At::from)
    }

    /// Puts `options` in force, rewriting the `option` lines that say otherwise.
    pub fn set_options(&mut self, options: Options) {
        self.options = options;
        for (name, value) in Settings::from(options).lines() {
            if has_option(&self.properties, name) {
                self.properties = with_option(&self.properties, name, Some(&value));
            }
        }
    }

    /// Every option in force. The `option` lines are read even while a formula has a mistake.
    pub fn semantics(&self) -> Semantics {
        let (text, mut written) = (&self.properties, Settings::default());
        let mut tokens = highlight(text);
        tokens.retain(|&(_, class)| class != Class::Comment);
        for line in tokens.windows(4).filter(|line| line[1].1 == Class::Title) {
            let word = |index: usize| &text[line[index].0.start..line[index].0.end];
            let value = word(3).trim_matches('"');
            match (word(0), word(1), word(2)) {
                ("option", "warmup", "=") => written.warmup = value.parse().ok(),
                ("option", "empty", "=") => written.empty = value.parse().ok(),
                ("option", "open", "=") => written.open = value.parse().ok(),
                ("option", "until", "=") => written.until = value.parse().ok(),
                ("option", "by_position", "=") => written.by_position = value.parse().ok(),
                _ => {}
            }
        }
        written.or(self.options.into()).semantics()
    }
}
