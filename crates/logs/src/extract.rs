//! `--extract`: fields that regular expressions find in a record.

#[cfg(not(target_family = "wasm"))]
pub(crate) use regex::Regex;
#[cfg(target_family = "wasm")]
pub(crate) use regex_lite::Regex;
use soloist_core::diagnostic::Result;
use soloist_core::trace::excerpt;

use crate::{about_log, about_setting};
use soloist_core::diagnostic::Diagnostic;
use soloist_core::trace::Builder;

const EXAMPLE: &str = r"give --extract a named group, as in 'from (?<ip>\S+)'";

#[derive(Clone, Default)]
pub(crate) struct Extractor(Vec<Regex>);

impl Extractor {
    pub fn new(sources: &[String]) -> Result<Self> {
        let compile = |source: &String| {
            let regex = Regex::new(source).map_err(|error| {
                about_setting(format!("--extract is not a regular expression: {error}"))
                    .hint(EXAMPLE)
            })?;
            if regex.capture_names().flatten().next().is_none() {
                return Err(about_setting(format!("`{}` has no named group", excerpt(source)))
                    .hint(EXAMPLE));
            }
            Ok(regex)
        };
        sources.iter().map(compile).collect::<Result<_>>().map(Self)
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.0.is_empty()
    }

    /// Calls `found` with each group that matches in a record's own text, and its value.
    pub fn search(&self, text: &str, mut found: impl FnMut(&str, &str)) {
        for regex in &self.0 {
            let Some(captures) = regex.captures(text) else { continue };
            for name in regex.capture_names().flatten() {
                captures.name(name).into_iter().for_each(|group| found(name, group.as_str()));
            }
        }
    }

    /// Searches the names and values of the records that lack a group's field so far.
    /// Returns a note for each group that no record has.
    pub fn finish(&self, builder: &mut Builder) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        let groups = self
            .0
            .iter()
            .flat_map(|regex| regex.capture_names().flatten().map(move |name| (regex, name)));
        let groups: Vec<_> = groups.collect();
        let fields: Vec<_> = groups.iter().map(|(_, name)| builder.field(name)).collect();
        for (&(regex, name), &field) in groups.iter().zip(&fields) {
            let group = |text: &str| {
                Some(regex.captures(text)?.name(name)?.range()).filter(|own| !own.is_empty())
            };
            builder.derive(field, group);
        }
        for (&(_, name), &field) in groups.iter().zip(&fields) {
            if !builder.has_values(field) {
                notes.push(about_log(format!("--extract finds `{name}` in no record")));
            }
        }
        notes
    }
}
