//! Checks a log while it grows: push records, and get each violation once it is certain.
//!
//! ```
//! use soloist_check::watch::{Alert, Watch};
//! use soloist_check::{Check, PropertyFile, Verdict};
//!
//! let file = PropertyFile::parse("forall i: G(call(id = i) -> F[0,5] reply(id = i))")?;
//! let mut watch = Watch::new(&Check::new(&file))?;
//!
//! watch.push("1", "call", &[("id", "a")])?;
//! watch.push("2", "call", &[("id", "b")])?;
//! watch.push("3", "reply", &[("id", "a")])?;
//! assert_eq!(watch.alerts()?, []);
//!
//! // A later record shows that b's deadline has passed.
//! watch.push("7.5", "call", &[("id", "c")])?;
//! let [Alert::Violation { violation, .. }] = &watch.alerts()?[..] else { panic!() };
//! assert_eq!((violation.time.as_str(), violation.line), ("2", Some(2)));
//!
//! let (last_alerts, summary) = watch.finish()?;
//! assert_eq!(last_alerts, []);
//! assert_eq!(summary.verdict(), Verdict::Violated);
//! assert_eq!(summary.properties[0].undecided_count, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The violations are those of [`Check`] on an open log. A watch holds only the stretch of the log
//! that its properties still read, and runs the same engine on that.

mod alerts;
mod doubts;
mod forget;
mod looks;
mod monitor;
mod order;
mod stretch;
mod tracker;
mod views;

use std::mem;
use std::sync::Arc;

#[doc(hidden)]
pub use alerts::Course;
pub use alerts::{Alert, Summary, Tally};
use doubts::Doubts;
use forget::Memory;
use monitor::{Followed, Monitor};
use order::{Lines, Order};
use soloist_core::diagnostic::{Kind, Result};
use soloist_core::log_time::LogTime;
use soloist_core::outlook::Outlook;
use soloist_core::time::Quantity;
use soloist_core::trace::{Builder, Stamp};
use soloist_core::{Diagnostic, Open, Property, Semantics};
use soloist_logs::Batch;
use stretch::Stretch;
use tracker::Watched;

use crate::check::Check;
use crate::report::Verdict;

/// Properties, and the stretch of a log that they still need.
pub struct Watch {
    monitor: Monitor,
    stretch: Stretch,
    order: Order,
    memory: Memory,
    case_field: Option<String>,
    by_position: bool,
    /// The records since the last batch, and how many there were before.
    pushed: (Builder, u64),
    record_count: u64,
    looks: looks::Looks,
}

impl Watch {
    /// Both ends of the log are open, unless the check's options open only the end.
    /// The first alerts say which properties need unbounded memory.
    ///
    /// # Errors
    /// Options that close the end, or a property that only the end of the log could violate.
    pub fn new(check: &Check) -> Result<Self> {
        let mut semantics = check.semantics();
        semantics.open = check.settings().open.unwrap_or(Open::Both);
        if !semantics.open.at_end() {
            let cause =
                format!("a log that still grows has an open end, but `open` is {}", semantics.open);
            return Err(Diagnostic::new(Kind::Setting, cause)
                .hint("give --open, or --open=end for a log that is seen from its start"));
        }
        let follow = |property| follow(property, semantics);
        let properties: Vec<_> = check.properties().iter().map(follow).collect::<Result<_>>()?;
        let warnings = properties.iter().flat_map(|own| own.watched.outlook.warnings.clone());
        let mut doubts = Doubts::new(check.conjunction());
        doubts.given.extend(warnings);
        let monitor = Monitor {
            alerts: doubts.given.iter().cloned().map(Alert::Warning).collect(),
            properties,
            runs: Default::default(),
            has_cases: false,
            by_episode: false,
            most_told: usize::MAX,
            doubts,
        };
        Ok(Self {
            monitor,
            stretch: Stretch::default(),
            order: Order::default(),
            memory: Memory::new(),
            case_field: None,
            by_position: semantics.by_position,
            pushed: Default::default(),
            record_count: 0,
            looks: Default::default(),
        })
    }

    /// Lets a record be this far behind the latest, as in `"5s"`. Verdicts then wait as long.
    ///
    /// # Errors
    /// A text that is no duration.
    pub fn allowing_late(self, duration: &str) -> Result<Self> {
        Ok(self.allowing(duration.parse()?))
    }

    /// Numeric times are in this unit, such as `"ms"`, and not in seconds.
    ///
    /// # Errors
    /// A text that is no unit.
    pub fn in_unit(mut self, unit: &str) -> Result<Self> {
        self.stretch.unit = unit.parse()?;
        Ok(self)
    }

    /// Checks each value of this field as a case of its own.
    pub fn by_case(mut self, field: &str) -> Self {
        self.split_by(Some(field));
        self
    }

    /// Remembers this many silent cases, and as many starts without an end. Usually 50,000.
    pub fn remembering(mut self, count: usize) -> Self {
        self.memory.room = count;
        self
    }

    /// Adds a record. Its time is a number or an ISO 8601 date, and its line is its number from 1.
    ///
    /// # Errors
    /// A time that cannot be read, or one of those of [`Self::alerts`].
    pub fn push(&mut self, time: &str, event: &str, data: &[(&str, &str)]) -> Result<()> {
        let (records, before) = &mut self.pushed;
        let line = records.len() as u64 + 1;
        let placed = |error: Diagnostic| error.on_line(*before + line);
        let (stamp, event) = (Stamp::parse(time).map_err(placed)?, records.event(event)?);
        records.push(stamp, event, line).map_err(placed)?;
        records.spelled(stamp, time);
        for (field, value) in data {
            let field = records.field(field);
            records.datum(field, value);
        }
        if records.len() >= self.stretch.least_batch {
            self.take_pushed()?;
        }
        Ok(())
    }

    /// What has become certain since the last call. An instant is judged once a later record shows
    /// that it is complete.
    ///
    /// Each call looks at all the records in hand, so on a busy log call it now and then.
    ///
    /// # Errors
    /// A property that does not fit the log's times, or one that passes a stated limit.
    pub fn alerts(&mut self) -> Result<Vec<Alert>> {
        self.take_pushed()?;
        self.look_at_news()?;
        Ok(self.alerts_so_far())
    }

    /// The last alerts, with the last instant taken as complete, and the summary.
    ///
    /// # Errors
    /// As [`Self::alerts`].
    pub fn finish(mut self) -> Result<(Vec<Alert>, Summary)> {
        self.take_pushed()?;
        self.look(LogTime::MAX, false)?;
        let mut monitor = self.monitor;
        let runs = mem::take(&mut monitor.runs);
        monitor.close(runs);
        let last = monitor.doubts.unknown().iter().cloned().chain(self.order.warning());
        let last: Vec<_> = last.collect();
        monitor.alerts.extend(last.iter().cloned().map(Alert::Warning));
        let tally = |Followed { mut tally, .. }| {
            if tally.violation_count > 0 {
                tally.verdict = Verdict::Violated;
            } else if self.record_count == 0 {
                tally.verdict = Verdict::Undecided;
            }
            tally
        };
        let summary = Summary {
            properties: monitor.properties.into_iter().map(tally).collect(),
            record_count: self.record_count,
            late_count: self.order.late_count,
            forgotten_case_count: self.memory.forgotten_cases,
            warnings: [monitor.doubts.given, last].concat(),
        };
        Ok((monitor.alerts, summary))
    }

    fn take_pushed(&mut self) -> Result<()> {
        let (records, before) = mem::take(&mut self.pushed);
        self.pushed.1 = before + records.len() as u64;
        self.add((&records, before))?;
        self.look_if_full()
    }

    fn add(&mut self, lines: Lines) -> Result<()> {
        let mut notes = Vec::new();
        let timely = self.order.admit(lines, self.stretch.unit, &mut notes);
        self.monitor.alerts.extend(notes.into_iter().map(Alert::Note));
        let records = timely.as_ref().unwrap_or(lines.0);
        if !records.is_empty() {
            self.record_count += records.row_count() as u64;
            self.looks.note_news();
            self.stretch.kept.append(records, lines.1)?;
        }
        Ok(())
    }

    fn split_by(&mut self, field: Option<&str>) {
        self.monitor.has_cases = field.is_some();
        self.case_field = field.map(str::to_owned);
    }
}

/// For soloist's own front ends.
#[doc(hidden)]
impl Watch {
    pub fn allowing(mut self, late: Quantity) -> Self {
        self.order.allowed = late;
        self
    }

    /// Tells at most so many violations of a property. By episode, only the first of each.
    pub fn telling(mut self, most: usize, by_episode: bool) -> Self {
        (self.monitor.most_told, self.monitor.by_episode) = (most, by_episode);
        self
    }

    /// Small batches make a short log take the ways of a long one.
    pub fn in_batches_of(mut self, records: usize) -> Self {
        self.stretch.least_batch = records;
        self
    }

    /// Takes what a reader passes on, and looks at it if the reader has nothing more to read.
    pub fn take(&mut self, batch: &Batch) -> Result<Vec<Alert>> {
        self.monitor.alerts.extend(batch.notes.iter().cloned().map(Alert::Note));
        self.stretch.unit = batch.unit;
        self.split_by(batch.case_field);
        self.add((batch.records, batch.lines_before))?;

        let (draft, mut notes) = ((batch.draft, batch.lines_before_draft), Vec::new());
        let timely = self.order.admit_draft((draft, batch.is_draft_whole), batch.unit, &mut notes);
        self.monitor.alerts.extend(notes.into_iter().map(Alert::Note));
        self.stretch.draft = (timely.unwrap_or_else(|| draft.0.clone()), draft.1);
        self.stretch.is_draft_whole = batch.is_draft_whole;
        if batch.has_news {
            self.looks.note_news();
        }
        if batch.is_idle { self.look_at_news() } else { self.look_if_full() }?;
        Ok(self.alerts_so_far())
    }

    pub fn alerts_so_far(&mut self) -> Vec<Alert> {
        mem::take(&mut self.monitor.alerts)
    }

    /// The warnings of names that no record has had.
    pub fn unknown_names(&mut self) -> Result<Vec<Diagnostic>> {
        self.stretch.trace(true)?.inspect(|trace| self.review(trace));
        Ok(self.monitor.doubts.unknown().to_vec())
    }

    pub fn looks_ahead(&self) -> bool {
        self.monitor.properties.iter().any(|own| own.watched.outlook.looks_ahead())
    }
}

fn follow(property: &Property, semantics: Semantics) -> Result<Followed> {
    let (formula, outlook) = (&property.formula, Outlook::of(&property.formula, semantics)?);
    let tally = Tally {
        title: property.title(),
        formula: formula.to_string(),
        verdict: Verdict::Holds,
        vacuous: true,
        violation_count: 0,
        episode_count: 0,
        undecided_count: 0,
        worst: None,
    };
    let watched = Watched { formula: Arc::new(formula.clone()), outlook, semantics };
    Ok(Followed { watched, tally, told: 0 })
}
