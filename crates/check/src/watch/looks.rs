//! When a watch looks at its records, and at which of them.

use std::mem;
use std::time::Duration;

use soloist_core::Trace;
use soloist_core::diagnostic::Result;
use soloist_core::log_time::{LogLength, LogTime};
use soloist_core::number::Ratio;
use soloist_core::time::{Quantity, Unit};

use super::Watch;
use super::alerts::Alert;
use super::views::{Scope, View, Viewer};

/// A record with a time in whole seconds may be written this long after that time.
const CLOCK_GRACE: Duration = Duration::from_secs(1);
/// A numeric time from 1995 on is taken to count from 1970.
const EARLIEST_EPOCH: Duration = Duration::from_secs(788_918_400);

#[derive(Default)]
pub(super) struct Looks {
    count: u64,
    /// The last look has seen every record before this.
    seen_before: LogTime,
    has_news: bool,
    has_news_to_hurry: bool,
    /// The time of the latest record, when the watch was last hurried.
    latest_when_hurried: Option<LogTime>,
}

impl Looks {
    pub fn note_news(&mut self) {
        (self.has_news, self.has_news_to_hurry) = (true, true);
    }
}

impl Watch {
    /// Says that no record has been written for this long, so that a deadline can pass without one.
    /// It does nothing unless times are dates, or count from 1970. The alerts come with the next call.
    ///
    /// Once that has brought a violation, a record from before then is late.
    ///
    /// # Errors
    /// As [`Self::alerts`].
    pub fn silent_for(&mut self, silence: Duration) -> Result<()> {
        self.take_pushed()?;
        let Some(length) = self.length_of(silence.saturating_sub(CLOCK_GRACE)) else {
            return Ok(());
        };
        let now = self.order.latest.later(length).earlier(self.order.allowance());
        if !self.has_dates() || now <= self.order.complete_before() || !self.stretch.is_draft_whole
        {
            return Ok(());
        }
        let scope =
            Scope { since: self.looks.seen_before, has_pending: true, before: now, clock: now };
        let views = self.views(scope, true)?;
        let steps = self.monitor.try_steps(&Vec::from_iter(&views), true)?;
        // A log that merely lags loses no record, as long as nothing was reported on the clock's word.
        if steps.iter().any(|(.., step)| step.violation_count > 0) {
            self.order.pass_by_clock(now);
            self.monitor.take_steps(&Vec::from_iter(&views), true)?;
        }
        Ok(())
    }

    /// Whether [`Self::silent_for`] has an effect.
    #[doc(hidden)]
    pub fn has_dates(&self) -> bool {
        let since_0 = Some(self.order.latest.since(LogTime::default()));
        let is_dated = self.order.clock.is_some_and(|clock| {
            clock.origin.is_some() || since_0 >= self.length_of(EARLIEST_EPOCH)
        });
        is_dated && !self.by_position
    }

    /// If the last instant has been incomplete since the last call, finds the violations in it that
    /// no further record can undo. Their values are those so far.
    #[doc(hidden)]
    pub fn hurry(&mut self) -> Result<()> {
        let latest = self.order.latest;
        let has_waited = self.looks.latest_when_hurried.replace(latest) == Some(latest);
        let may_help =
            self.monitor.properties.iter().any(|own| own.watched.outlook.violations_stay)
                && self.order.allowance() == LogLength::default()
                && self.stretch.is_draft_whole
                && !self.by_position;
        if has_waited && may_help && mem::take(&mut self.looks.has_news_to_hurry) {
            let clock = self.order.passed_by_clock();
            let scope = Scope { since: latest, has_pending: false, before: LogTime::MAX, clock };
            let views = self.views(scope, true)?;
            self.monitor.take_steps(&Vec::from_iter(&views), false)?;
        }
        Ok(())
    }

    pub(super) fn look_at_news(&mut self) -> Result<()> {
        if !self.looks.has_news {
            return Ok(());
        }
        self.look(self.order.complete_before(), self.stretch.is_worth_trimming())
    }

    pub(super) fn look_if_full(&mut self) -> Result<()> {
        if !self.stretch.has_full_batch() {
            return Ok(());
        }
        self.look(self.order.complete_before(), true)
    }

    /// Judges the records before `complete`, and then perhaps forgets what is no longer needed.
    pub(super) fn look(&mut self, complete: LogTime, forgets: bool) -> Result<()> {
        let Some(whole) = self.stretch.trace(true)? else { return Ok(()) };
        self.looks.count += 1;
        self.looks.has_news = false;
        // Each record is reviewed before it is forgotten, and the first ones sooner.
        if forgets || complete == LogTime::MAX || self.looks.count.is_power_of_two() {
            self.review(&whole);
        }
        let seen_before = mem::replace(&mut self.looks.seen_before, complete);
        let mut scope = Scope {
            since: if forgets { LogTime::default() } else { seen_before },
            has_pending: false,
            // By position, a further record with the same time has a later place.
            before: if self.by_position { complete.next() } else { complete },
            clock: self.order.passed_by_clock(),
        };
        let mut views = self.viewer().views(whole, scope)?;
        let has_news = |view: &&View| view.last_record >= seen_before || self.case_field.is_none();
        self.monitor.take_steps(&Vec::from_iter(views.iter().filter(has_news)), true)?;
        if !forgets {
            return Ok(());
        }
        if self.stretch.has_draft() {
            // The draft will come again, so nothing after its start can go.
            let first = self.stretch.first_of_draft();
            scope.before = scope.before.min(if self.by_position { first.next() } else { first });
            views = self.views(scope, false)?;
        }
        let mut is_forgotten = vec![false; self.stretch.kept.len()];
        self.memory.mark(&mut self.monitor, (&views, scope.before), &mut is_forgotten)?;
        drop(views);
        self.stretch.forget(&is_forgotten);
        Ok(())
    }

    pub(super) fn review(&mut self, trace: &Trace) {
        let notes = self.monitor.doubts.review(trace);
        self.monitor.alerts.extend(notes.into_iter().map(Alert::Note));
    }

    fn views(&self, scope: Scope, with_draft: bool) -> Result<Vec<View>> {
        let whole = self.stretch.trace(with_draft)?;
        whole.map_or(Ok(Vec::new()), |whole| self.viewer().views(whole, scope))
    }

    fn viewer(&self) -> Viewer<'_> {
        let case_field = self.case_field.as_deref();
        Viewer { runs: &self.monitor.runs, case_field, by_position: self.by_position }
    }

    fn length_of(&self, duration: Duration) -> Option<LogLength> {
        let value = Ratio::whole(duration.as_millis());
        Some(self.order.clock?.log_length(Quantity { value, unit: Some(Unit::Millisecond) }))
    }
}
