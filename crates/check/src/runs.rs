//! The traces that properties are checked on: a whole log, or each of its cases.

use std::sync::Arc;

use soloist_core::Trace;
use soloist_core::trace::Case;
use soloist_logs::Log;

/// What to check: each case of a log that is split into cases, or else the log as one trace.
#[derive(Clone, Debug)]
pub struct Runs {
    whole: Arc<Trace>,
    /// Never empty.
    runs: Vec<Run>,
}

#[derive(Clone, Debug)]
pub struct Run {
    /// `None` for a log that is not split.
    pub case: Option<String>,
    pub trace: Arc<Trace>,
}

impl Runs {
    #[doc(hidden)]
    pub fn new(whole: Trace, cases: Option<Vec<Case>>) -> Self {
        let whole = Arc::new(whole);
        let run = |case: Case| Run { case: Some(case.name), trace: Arc::new(case.trace) };
        let runs = match cases {
            Some(cases) => cases.into_iter().map(run).collect(),
            None => vec![Run { case: None, trace: Arc::clone(&whole) }],
        };
        Self { whole, runs }
    }

    /// Every event, whatever its case.
    pub fn whole(&self) -> &Arc<Trace> {
        &self.whole
    }

    pub fn has_cases(&self) -> bool {
        self.runs[0].case.is_some()
    }

    #[doc(hidden)]
    pub fn all(&self) -> &[Run] {
        &self.runs
    }
}

impl From<Log> for Runs {
    fn from(log: Log) -> Self {
        Self::new(log.trace, log.cases)
    }
}

impl From<Trace> for Runs {
    fn from(trace: Trace) -> Self {
        Self::new(trace, None)
    }
}
