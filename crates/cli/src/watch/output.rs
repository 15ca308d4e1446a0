//! Alerts and the summary, as text or as lines of JSON.

use std::io::{self, Write};

use serde::Serialize;
use soloist_check::watch::{Alert, Course, Summary, Tally};
use soloist_check::{Verdict, Violation};
use soloist_core::syntax::quote;
use soloist_core::wording::counted;

use crate::check::{json, place, printable};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// The first violation of each episode, and then how the episode went
    Text,
    /// A line for each violation, and a last one with the summary
    Json,
}

#[derive(Serialize)]
struct ViolationLine<'a> {
    r#type: &'static str,
    name: &'a str,
    #[serde(flatten)]
    violation: json::Violation<'a>,
}

#[derive(Serialize)]
struct SummaryLine<'a> {
    r#type: &'static str,
    verdict: Verdict,
    violation_count: usize,
    record_count: u64,
    late_count: u64,
    skipped_count: u64,
    forgotten_case_count: u64,
    results: Vec<PropertyResult<'a>>,
    warnings: Vec<json::Warning<'a>>,
}

#[derive(Serialize)]
struct PropertyResult<'a> {
    name: &'a str,
    formula: &'a str,
    verdict: Verdict,
    vacuous: bool,
    undecided_count: usize,
    violation_count: usize,
    episode_count: usize,
    worst: Option<&'a str>,
}

impl Format {
    /// Notes and warnings are not for standard output, and are left out.
    pub fn write_alert(self, out: &mut impl Write, alert: &Alert) -> io::Result<()> {
        match (alert, self) {
            (Alert::Violation { property, case, violation, .. }, Self::Json) => {
                let violation = json::violation(case.as_deref(), violation)?;
                write_line(out, &ViolationLine { r#type: "violation", name: property, violation })
            }
            (Alert::Violation { property, case, violation, .. }, Self::Text) => {
                write_violation(out, &subject(property, case.as_deref()), violation)
            }
            (Alert::EpisodeEnd { property, case, episode }, _) => {
                write_episode(out, &subject(property, case.as_deref()), episode)
            }
            _ => Ok(()),
        }
    }

    pub fn write_summary(
        self,
        out: &mut impl Write,
        summary: &Summary,
        skipped: u64,
    ) -> io::Result<()> {
        if self == Self::Text {
            return write_tallies(out, summary, skipped);
        }
        let line = SummaryLine {
            r#type: "summary",
            verdict: summary.verdict(),
            violation_count: summary.properties.iter().map(|tally| tally.violation_count).sum(),
            record_count: summary.record_count,
            late_count: summary.late_count,
            skipped_count: skipped,
            forgotten_case_count: summary.forgotten_case_count,
            results: summary.properties.iter().map(result).collect(),
            warnings: summary.warnings.iter().map(json::warning).collect(),
        };
        write_line(out, &line)
    }
}

fn write_line(out: &mut impl Write, line: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, line)?;
    writeln!(out)
}

fn result(tally: &Tally) -> PropertyResult<'_> {
    PropertyResult {
        name: &tally.title,
        formula: &tally.formula,
        verdict: tally.verdict,
        vacuous: tally.vacuous,
        undecided_count: tally.undecided_count,
        violation_count: tally.violation_count,
        episode_count: tally.episode_count,
        worst: tally.worst.as_ref().map(|worst| worst.value.as_str()),
    }
}

fn subject(property: &str, case: Option<&str>) -> String {
    let case = case.map(|case| format!(", in case {}", quote(case)));
    printable(&format!("{property}{}", case.unwrap_or_default()))
}

fn write_violation(out: &mut impl Write, subject: &str, violation: &Violation) -> io::Result<()> {
    writeln!(out, "violated {}: {subject}", printable(&place(violation)))?;
    let mut outline = violation.outline.iter();
    outline.try_for_each(|(depth, text)| {
        writeln!(out, "{}{}", "  ".repeat(1 + depth), printable(text))
    })
}

fn write_episode(out: &mut impl Write, subject: &str, episode: &Course) -> io::Result<()> {
    let (start, end) = (&episode.start.written_time, &episode.end.written_time);
    let worst =
        episode.worst.as_ref().map(|own| format!(", the worst with {} at {}", own.value, own.at));
    let course = format!("{} violations{}", episode.violation_count, worst.unwrap_or_default());
    writeln!(out, "{}: {subject}", printable(&format!("episode from {start} to {end}")))?;
    writeln!(out, "  {}", printable(&course))
}

fn write_tallies(out: &mut impl Write, summary: &Summary, skipped: u64) -> io::Result<()> {
    let left_out = [(summary.late_count, "late"), (skipped, "bad")];
    let left_out = left_out.iter().filter(|own| own.0 > 0);
    let left_out: String =
        left_out.map(|(count, why)| format!(", without {count} {why}")).collect();
    writeln!(out, "summary of {}{left_out}:", counted(summary.record_count as usize, "record"))?;
    for tally in &summary.properties {
        let verdict = match tally.verdict {
            Verdict::Holds if tally.vacuous => "holds vacuously",
            Verdict::Undecided => "no violation so far",
            verdict => verdict.name(),
        };
        writeln!(out, "  {verdict}: {}", printable(&tally.title))?;
        let details = details(tally);
        if !details.is_empty() {
            writeln!(out, "    {}", printable(&details.join("; ")))?;
        }
    }
    Ok(())
}

fn details(tally: &Tally) -> Vec<String> {
    let violations = counted(tally.violation_count, "violation");
    let details = [
        tally.vacuous.then(|| "its trigger has not occurred".to_owned()),
        (tally.violation_count > 0)
            .then(|| format!("{violations} in {}", counted(tally.episode_count, "episode"))),
        tally.worst.as_ref().map(|own| format!("the worst value is {}, at {}", own.value, own.at)),
        (tally.undecided_count > 0)
            .then(|| format!("{} undecided", counted(tally.undecided_count, "instant"))),
    ];
    details.into_iter().flatten().collect()
}
