//! What a watch does by the clock, while it waits for records.

use std::time::{Duration, Instant};

use soloist_check::watch::{Alert, Watch};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_logs::Batch;

/// The records of one instant are usually written within this time.
const HURRY_EVERY: Duration = Duration::from_millis(60);
const CLOCK_EVERY: Duration = Duration::from_millis(100);
/// Moving the clock takes at most one part in this many of the time.
const CLOCK_SHARE: u32 = 10;
/// A name that has not come by then may be misspelt.
const NAMES_AFTER: Duration = Duration::from_secs(10);

pub struct Pace {
    follows: bool,
    /// When the last text was read, and how long before that it was written.
    last_news: (Instant, Duration),
    has_caught_up: bool,
    next_hurry: Instant,
    next_clock: Instant,
    /// `None` before the first record, and once the names are reviewed.
    names_due: Option<Instant>,
    has_records: bool,
}

impl Pace {
    pub fn new(follows: bool) -> Self {
        let now = Instant::now();
        Self {
            follows,
            last_news: (now, Duration::ZERO),
            has_caught_up: false,
            next_hurry: now,
            next_clock: now,
            names_due: None,
            has_records: false,
        }
    }

    /// To call after each batch. `age` tells how long ago the log was last written.
    pub fn after(
        &mut self,
        batch: &Batch,
        watch: &mut Watch,
        age: impl Fn() -> Duration,
    ) -> Result<Vec<Alert>> {
        let (now, mut alerts) = (Instant::now(), Vec::new());
        if batch.has_news {
            self.last_news = (now, Duration::ZERO);
        }
        let brings_records = !batch.records.is_empty() || !batch.draft.is_empty();
        if brings_records && !self.has_records {
            (self.has_records, self.names_due) = (true, Some(now + NAMES_AFTER));
            alerts.extend(self.note_on_deadlines(batch, watch).map(Alert::Note));
        }
        if !(batch.is_idle && self.has_records) {
            return Ok(alerts);
        }
        if !std::mem::replace(&mut self.has_caught_up, true) {
            self.last_news = (now, age());
        }
        if now >= self.next_hurry {
            watch.hurry()?;
            self.next_hurry = now + HURRY_EVERY;
        }
        if self.follows && now >= self.next_clock && !batch.has_news {
            watch.silent_for(self.last_news.0.elapsed() + self.last_news.1)?;
            self.next_clock = now + CLOCK_EVERY.max(now.elapsed() * CLOCK_SHARE);
        }
        if self.names_due.take_if(|due| now >= *due).is_some() {
            alerts.extend(watch.unknown_names()?.into_iter().map(|mut warning| {
                warning.cause.insert_str(0, "so far, ");
                Alert::Warning(warning)
            }));
        }
        alerts.extend(watch.alerts_so_far());
        Ok(alerts)
    }

    /// Says where a deadline may pass without a word.
    fn note_on_deadlines(&self, batch: &Batch, watch: &Watch) -> Option<Diagnostic> {
        let note = |cause: &str| Diagnostic::new(Kind::Setting, cause);
        match batch.case_field {
            _ if !watch.looks_ahead() => None,
            Some(field) => Some(
                note("a case misses a deadline only once it has a later record of its own").hint(
                    format!("to go by the whole log, leave out --case and write forall c: G(a({field} = c) -> …)"),
                ),
            ),
            None => (self.follows && !watch.has_dates())
                .then(|| note("the times are no dates, so only a later record makes a deadline pass")),
        }
    }
}
