//! What the caller asked the reader for.

use soloist_core::diagnostic::Result;

use crate::column_names::usual_case_column;
use crate::extract::Extractor;
use crate::settings::Settings;

/// What `--case` takes for the column of a usual name.
pub(crate) const AUTO: &str = "auto";

pub(crate) struct Job<'a> {
    pub settings: &'a Settings,
    /// The loose names of the fields to keep, or `None` for all.
    pub wanted: Option<Vec<String>>,
    /// The names to keep besides the first of each record, or `None` for all.
    pub wanted_events: Option<Vec<String>>,
    pub extractor: Result<Extractor>,
    /// Whether a log may lack times. All its records then have time 0, and keep their order.
    pub needs_no_times: bool,
}

impl<'a> Job<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let extractor = Extractor::new(&settings.extract);
        Self { settings, wanted: None, wanted_events: None, extractor, needs_no_times: false }
    }

    pub fn wants(&self, field: &str) -> bool {
        let may_name_cases = || {
            self.settings.case.as_deref() == Some(AUTO)
                && usual_case_column([field].into_iter()).is_some()
        };
        // What is to be extracted may stand in any field.
        self.wanted.as_ref().filter(|_| self.settings.extract.is_empty()).is_none_or(|wanted| {
            let loose =
                || field.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase);
            wanted.iter().any(|name| name.chars().eq(loose())) || may_name_cases()
        })
    }
}
