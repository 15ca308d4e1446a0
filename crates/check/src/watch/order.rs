//! How far a log is complete, and which records come too late for that.

use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_core::log_time::{LogLength, LogTime};
use soloist_core::number::Ratio;
use soloist_core::time::{Clock, Quantity, Time, Unit};
use soloist_core::trace::Builder;
use soloist_core::wording::counted;

/// Later ones are mentioned each time that their number doubles.
const LATE_RECORDS_NAMED: u64 = 20;

/// Records, with how many lines come before their line 1.
pub(super) type Lines<'b> = (&'b Builder, u64);

pub(super) struct Order {
    /// How far a record may be behind the latest.
    pub allowed: Quantity,
    /// That of the first records. Only its kind and its unit matter.
    pub clock: Option<Clock>,
    /// Of the records that are no draft.
    latest_final: LogTime,
    pub latest: LogTime,
    /// The clock has moved the log this far, when the log had this many lines.
    passed: (LogTime, u64),
    last_line: u64,
    pub late_count: u64,
    /// What `allowed` would have to be for no record to be late.
    longest_delay: LogLength,
}

impl Default for Order {
    fn default() -> Self {
        Self {
            allowed: Quantity { value: Ratio::whole(0), unit: None },
            clock: None,
            latest_final: LogTime::default(),
            latest: LogTime::default(),
            passed: Default::default(),
            last_line: 0,
            late_count: 0,
            longest_delay: LogLength::default(),
        }
    }
}

impl Order {
    pub fn allowance(&self) -> LogLength {
        self.clock.map(|clock| clock.log_length(self.allowed)).unwrap_or_default()
    }

    /// No further record is before this.
    pub fn complete_before(&self) -> LogTime {
        self.latest.earlier(self.allowance()).max(self.passed.0)
    }

    pub fn passed_by_clock(&self) -> LogTime {
        self.passed.0
    }

    pub fn pass_by_clock(&mut self, time: LogTime) {
        self.passed = (time, self.last_line);
    }

    /// The records without the late ones, if there are any. Each of those is noted once.
    pub fn admit(
        &mut self,
        lines: Lines,
        unit: Unit,
        notes: &mut Vec<Diagnostic>,
    ) -> Option<Builder> {
        let (timely, latest) = self.sift(lines, unit, notes);
        self.latest_final = latest;
        self.latest = self.latest.max(latest);
        timely
    }

    /// The same for records that will come again. Only a whole draft shows how far the log is.
    pub fn admit_draft(
        &mut self,
        (lines, is_whole): (Lines, bool),
        unit: Unit,
        notes: &mut Vec<Diagnostic>,
    ) -> Option<Builder> {
        let (timely, latest) = self.sift(lines, unit, notes);
        if is_whole {
            self.latest = self.latest.max(latest);
        }
        timely
    }

    fn sift(
        &mut self,
        (records, lines_before): Lines,
        unit: Unit,
        notes: &mut Vec<Diagnostic>,
    ) -> (Option<Builder>, LogTime) {
        let (clock, times) = (records.clock(unit), records.times());
        // Dates among numbers are refused where the records are joined.
        if times.is_empty() || self.clock.get_or_insert(clock).origin != clock.origin {
            return (None, self.latest_final);
        }
        let line_of = |record| lines_before + records.line_of(record);
        let (passed, lines_passed) = (clock.last_tick_before(self.passed.0), self.passed.1);
        let too_early = clock.last_tick_before(self.latest_final.earlier(self.allowance()));
        let allowed = clock.ticks_in(self.allowed).map_or(u128::MAX, Ratio::floor);
        let (mut late, mut latest) = (Vec::new(), Time(0));
        for (record, &time) in times.iter().enumerate() {
            let is_late = Some(time) <= too_early
                || u128::from(latest.0.saturating_sub(time.0)) > allowed
                || Some(time) <= passed && line_of(record) > lines_passed;
            if !is_late {
                latest = latest.max(time);
                continue;
            }
            late.push(record);
            if !records.is_alias(record) && line_of(record) > self.last_line {
                let latest = self.latest_final.max(clock.log_time(latest));
                notes.extend(self.note_late(clock.log_time(time), latest, line_of(record)));
            }
        }
        self.last_line = self.last_line.max(line_of(times.len() - 1));
        if late.len() == times.len() {
            return (Some(Builder::default()), self.latest_final);
        }
        let timely =
            (!late.is_empty()).then(|| records.only(|own| late.binary_search(&own).is_err()));
        (timely, self.latest_final.max(clock.log_time(latest)))
    }

    fn note_late(&mut self, time: LogTime, latest: LogTime, line: u64) -> Option<Diagnostic> {
        let by_clock = self.passed.0.later(self.allowance());
        let (delay, what) = match time < self.passed.0 && by_clock > latest {
            true => (by_clock.since(time), "the clock"),
            false => (latest.since(time), "an earlier record"),
        };
        self.late_count += 1;
        self.longest_delay = self.longest_delay.max(delay);
        let is_named = self.late_count <= LATE_RECORDS_NAMED || self.late_count.is_power_of_two();
        let delay = self.clock.filter(|_| is_named)?.quantity(delay);
        let cause = format!("this record is late, and is left out: it is {delay} behind {what}");
        let so_far = counted(self.late_count as usize, "late record");
        let hint = format!("{so_far} so far; {}", self.advice()?);
        Some(Diagnostic::new(Kind::Trace, cause).on_line(line).hint(hint))
    }

    fn advice(&self) -> Option<String> {
        Some(format!("--late {} waits long enough", self.clock?.quantity(self.longest_delay)))
    }

    /// For the end of the log.
    pub fn warning(&self) -> Option<Diagnostic> {
        let late = counted(self.late_count as usize, "late record");
        let cause = format!("the verdicts leave out {late}, and may be wrong for that");
        let hint = self.advice().filter(|_| self.late_count > 0)?;
        Some(Diagnostic::new(Kind::Trace, cause).hint(hint))
    }
}
