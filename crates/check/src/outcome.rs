//! Makes an outcome of what the direct engine reports.

use soloist_core::Trace;
use soloist_core::explain::{self, Cause, Gap, Lateness};
use soloist_core::sorting::sort_by;
use soloist_core::time::{Clock, Time};

use crate::report::{
    Amount, Episode, Moment, Offender, Outcome, Verdict, Violation, Worst, worse_first,
};
use crate::runs::Run;

impl Outcome {
    pub(crate) fn of(run: &Run, report: &soloist_core::Report, trace: &Trace) -> Self {
        let verdict = match (report.holds, &report.undecided) {
            (false, _) => Verdict::Violated,
            (true, Some(_)) => Verdict::Undecided,
            (true, None) => Verdict::Holds,
        };
        let gaps = report.undecided.iter().flat_map(|undecided| &undecided.gaps);
        Self {
            vacuous: report.vacuous,
            undecided_count: report.undecided.as_ref().map_or(0, |undecided| undecided.count),
            why_undecided: gaps.copied().map(Gap::words).collect(),
            violation_count: report.violation_count,
            violations: report
                .violations
                .iter()
                .map(|violation| Violation::of(violation, trace))
                .collect(),
            episode_count: report.episode_count,
            episodes: report.episodes.iter().map(|episode| Episode::of(episode, trace)).collect(),
            worst: Worst::of(report.worst.as_ref(), trace),
            offenders: report
                .offenders
                .iter()
                .flat_map(|offenders| Offender::worst_first(offenders, trace))
                .collect(),
            ..Self::bare(run, verdict)
        }
    }

    pub(crate) fn unknown(run: &Run, why: &str) -> Self {
        Self { why_unknown: Some(why.to_owned()), ..Self::bare(run, Verdict::Unknown) }
    }

    fn bare(run: &Run, verdict: Verdict) -> Self {
        Self {
            case: run.case.clone(),
            verdict,
            why_unknown: None,
            vacuous: false,
            undecided_count: 0,
            why_undecided: Vec::new(),
            violation_count: 0,
            violations: Vec::new(),
            episode_count: 0,
            episodes: Vec::new(),
            worst: None,
            offenders: Vec::new(),
        }
    }
}

impl Offender {
    fn worst_first(offenders: &explain::Offenders, trace: &Trace) -> Vec<Self> {
        let offender = |offender: &explain::Offender| Self {
            variable: offenders.variable.clone(),
            value: offender.value.clone(),
            first: trace.show_time(offender.first),
            violation_count: offender.violation_count,
            worst: Worst::of(offender.worst.as_ref(), trace),
        };
        let mut all: Vec<_> = offenders.values.iter().map(offender).collect();
        sort_by(&mut all, |a, b| {
            worse_first((&a.worst, a.violation_count), (&b.worst, b.violation_count))
        });
        all
    }
}

impl Amount {
    pub(crate) fn of_lateness(lateness: Lateness, clock: Clock) -> Self {
        let (excess, side) = match lateness {
            Lateness::After(_, excess) => (excess, "late"),
            Lateness::Before(_, excess) => (excess, "too early"),
            Lateness::Never => return Self { text: "never".to_owned(), badness: f64::INFINITY },
        };
        let in_units = clock.in_units(excess.0.into());
        let length =
            clock.origin.map_or_else(|| in_units.to_string(), |_| clock.show_duration(excess));
        Self { text: format!("{length} {side}"), badness: in_units.approximate() }
    }

    pub(crate) fn of_worst(worst: &explain::Worst) -> Self {
        Self { text: worst.value.clone(), badness: worst.badness }
    }
}

impl Worst {
    pub(crate) fn of(worst: Option<&explain::Worst>, trace: &Trace) -> Option<Self> {
        worst.map(|worst| Self {
            value: worst.value.clone(),
            at: trace.show_time(worst.time),
            time: trace.clock().show(worst.time),
            badness: worst.badness,
        })
    }
}

impl Moment {
    pub(crate) fn of(time: Time, trace: &Trace) -> Self {
        Self { time: trace.clock().show(time), written_time: trace.show_time(time) }
    }
}

impl Episode {
    fn of(episode: &explain::Episode, trace: &Trace) -> Self {
        Self {
            start: Moment::of(episode.start, trace),
            end: Moment::of(episode.end, trace),
            violation_count: episode.violation_count,
            worst: Worst::of(episode.worst.as_ref(), trace),
            example: Violation::of(&episode.example, trace),
        }
    }
}

impl Violation {
    /// Leaves out the detail that only a drawing needs, which would be most of a report's memory.
    pub(crate) fn of(violation: &soloist_core::Violation, trace: &Trace) -> Self {
        let (reason, window) = (&violation.reason, violation.window());
        let causes = reason.causes();
        let reasons = reason.outline(true).into_iter();
        let reasons = reasons.map(|(depth, reason)| (depth, reason.sentence.clone()));
        let advice = causes.iter().map(|cause| (0, format!("the cause is {}", cause.advice())));
        Self {
            time: trace.clock().show(violation.time),
            written_time: violation.written_time.clone(),
            line: violation.line,
            file: violation.file.clone(),
            outline: reasons.chain(advice).collect(),
            summary: reason.summary(),
            causes: causes.into_iter().map(Cause::code).collect(),
            value: window.and_then(|window| window.value.clone()),
            bound: window.map(|window| window.bound.clone()),
            lateness: reason.first_lateness().map(|own| Amount::of_lateness(own, trace.clock())),
        }
    }
}
