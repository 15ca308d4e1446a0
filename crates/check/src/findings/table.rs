//! Cases, offending values or episodes, as rows that can be sorted.

use std::cmp::Ordering;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use soloist_core::diagnostic::Result;
use soloist_core::explain;
use soloist_core::sorting::sort_by;
use soloist_core::{Evaluation, Time};

use crate::csv::CsvOutput;
use crate::report::{Amount, Outcome, PropertyReport, Verdict};

/// Each episode costs an explanation, and so does each offender that missed a deadline.
const MOST_EPISODES: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    Cases,
    Values,
    Episodes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Column {
    Name,
    Violations,
    /// The worst value, or else the lateness.
    #[default]
    Severity,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub kind: Kind,
    pub rows: Vec<Finding>,
    /// More than the rows, if only the first were explained.
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// A case's name, a value, or an episode's first time.
    pub name: String,
    /// An episode's last time.
    pub end: Option<String>,
    pub verdict: Verdict,
    pub is_vacuous: bool,
    pub violations: usize,
    pub worst: Option<Amount>,
    /// Of the violation at `time`.
    pub lateness: Option<Amount>,
    /// When it is at its worst, or else first violated.
    pub time: Option<String>,
    /// Orders rows by name: an episode's is its place in time.
    place: usize,
}

impl Finding {
    fn violated(name: String, violations: usize, time: String) -> Self {
        let (verdict, time) = (Verdict::Violated, Some(time));
        Self {
            name,
            end: None,
            verdict,
            is_vacuous: false,
            violations,
            worst: None,
            lateness: None,
            time,
            place: 0,
        }
    }

    fn of_case(outcome: &Outcome) -> Self {
        let badness = |episode: &&crate::Episode| {
            let worst = episode.worst.as_ref().map(|worst| worst.badness);
            worst.or(episode.example.lateness.as_ref().map(|it| it.badness)).unwrap_or(f64::MIN)
        };
        // The last of several that are as bad is the greatest, and the earliest is wanted.
        let worst_episode =
            outcome.episodes.iter().rev().max_by(|a, b| badness(a).total_cmp(&badness(b)));
        let example = worst_episode.map(|episode| &episode.example);
        let worst = outcome.worst.as_ref();
        Self {
            name: outcome.case.clone().unwrap_or_default(),
            end: None,
            verdict: outcome.verdict,
            is_vacuous: outcome.vacuous,
            violations: outcome.violation_count,
            worst: worst.map(|worst| Amount { text: worst.value.clone(), badness: worst.badness }),
            lateness: example.and_then(|example| example.lateness.clone()),
            time: worst.map(|worst| worst.time.clone()).or(example.map(|it| it.time.clone())),
            place: 0,
        }
    }

    pub fn severity(&self) -> Option<&Amount> {
        self.worst.as_ref().or(self.lateness.as_ref())
    }

    /// Worst first, most first, or from the first name on.
    fn order(&self, other: &Self, column: Column) -> Ordering {
        let badness = |row: &Self| row.severity().map_or(f64::MIN, |amount| amount.badness);
        let number = |row: &Self| row.name.parse::<i64>().ok();
        let by_count = other.violations.cmp(&self.violations);
        match column {
            Column::Name => (self.place, number(self), &self.name).cmp(&(
                other.place,
                number(other),
                &other.name,
            )),
            Column::Violations => other.verdict.cmp(&self.verdict).then(by_count),
            Column::Severity => other
                .verdict
                .cmp(&self.verdict)
                .then(badness(other).total_cmp(&badness(self)))
                .then(by_count),
        }
    }
}

impl Table {
    /// Every case, whatever its verdict. No rows for a log that is not split.
    pub fn of_cases(property: &PropertyReport) -> Self {
        let cases = property.outcomes.iter().filter(|outcome| outcome.case.is_some());
        let rows: Vec<_> = cases.map(Finding::of_case).collect();
        Self { kind: Kind::Cases, total: rows.len(), rows }
    }

    /// The offending values and the episodes of one run.
    ///
    /// # Errors
    /// As [`Evaluation::report`].
    pub fn of_run(evaluation: &mut Evaluation) -> Result<[Self; 2]> {
        let (report, clock) =
            (evaluation.report(MOST_EPISODES)?, evaluation.problem().trace().clock());
        let lateness =
            |reason: &explain::Reason| Some(Amount::of_lateness(reason.first_lateness()?, clock));
        let shown = |worst: Option<&explain::Worst>, first: Time| {
            clock.show(worst.map_or(first, |it| it.time))
        };
        let mut values = Vec::new();
        for offender in report.offenders.iter().flat_map(|offenders| &offenders.values) {
            let (worst, first) = (offender.worst.as_ref(), offender.first);
            let reason = match worst.is_none() && values.len() < MOST_EPISODES {
                true => evaluation.explain_offender(&offender.value, first)?,
                false => None,
            };
            values.push(Finding {
                worst: worst.map(Amount::of_worst),
                lateness: reason.as_ref().and_then(lateness),
                ..Finding::violated(
                    offender.value.clone(),
                    offender.violation_count,
                    shown(worst, first),
                )
            });
        }
        let episode = |(place, episode): (usize, &explain::Episode)| Finding {
            end: Some(clock.show(episode.end)),
            worst: episode.worst.as_ref().map(Amount::of_worst),
            lateness: lateness(&episode.example.reason),
            place,
            ..Finding::violated(
                clock.show(episode.start),
                episode.violation_count,
                clock.show(episode.example.time),
            )
        };
        let episodes = report.episodes.iter().enumerate().map(episode).collect();
        Ok([
            Self { kind: Kind::Values, total: values.len(), rows: values },
            Self { kind: Kind::Episodes, total: report.episode_count, rows: episodes },
        ])
    }

    /// Rows that the column does not tell apart stay in the order of the log.
    pub fn sorted(&self, column: Column, is_reversed: bool) -> impl Iterator<Item = &Finding> {
        let mut rows: Vec<_> = self.rows.iter().collect();
        sort_by(
            &mut rows,
            |a, b| if is_reversed { b.order(a, column) } else { a.order(b, column) },
        );
        rows.into_iter()
    }

    /// `late_by` is in the log's unit, which for dates is seconds.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_csv(&self, out: impl Write, column: Column, is_reversed: bool) -> io::Result<()> {
        let mut out = CsvOutput::new(out);
        let names: &[_] = match self.kind {
            Kind::Cases => &["case"],
            Kind::Values => &["value"],
            Kind::Episodes => &["start", "end"],
        };
        let others = ["verdict", "violations", "worst", "late_by", "time"];
        names.iter().chain(&others).try_for_each(|name| out.plain(name))?;
        out.end_row()?;
        for row in self.sorted(column, is_reversed) {
            [&row.name].into_iter().chain(&row.end).try_for_each(|name| out.text(name))?;
            out.plain(if row.is_vacuous && row.verdict == Verdict::Holds {
                "holds vacuously"
            } else {
                row.verdict.name()
            })?;
            out.plain(&row.violations.to_string())?;
            out.plain(row.worst.as_ref().map_or("", |worst| &worst.text))?;
            out.plain(&match &row.lateness {
                Some(late) if late.badness.is_finite() => late.badness.to_string(),
                late => late.as_ref().map(|never| never.text.clone()).unwrap_or_default(),
            })?;
            out.plain(row.time.as_deref().unwrap_or_default())?;
            out.end_row()?;
        }
        out.finish()
    }
}
