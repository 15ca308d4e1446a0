//! The report for a reader.

use std::collections::BTreeSet;
use std::io::{self, Write};

use soloist_check::{Episode, Offender, Outcome, PropertyReport, Verdict, Violation};
use soloist_core::syntax::quote;
use soloist_core::trace::files::show_line;
use soloist_core::wording::counted;

/// More offenders than this are left to the JSON report, unless more violations were asked for.
const LISTED_OFFENDERS: usize = 100;

/// How much of an outcome is explained.
#[derive(Clone, Copy)]
pub struct Listing {
    pub limit: usize,
    /// Whether violations are listed, and not episodes.
    pub one_by_one: bool,
}

pub fn write(
    out: &mut impl Write,
    properties: &[PropertyReport],
    listing: Listing,
) -> io::Result<()> {
    for property in properties {
        writeln!(out, "{}: {}", verdict_words(property), printable(&property.title))?;
        if property.has_cases() {
            write_cases(out, property, listing)?;
        } else {
            let outcome = &property.outcomes[0];
            if outcome.verdict != Verdict::Holds {
                writeln!(out, "  {}", headline(outcome))?;
            }
            write_details(out, outcome, listing, 1)?;
        }
    }
    Ok(())
}

pub fn verdict_words(property: &PropertyReport) -> &'static str {
    match property.verdict() {
        Verdict::Holds if property.is_vacuous() => "holds vacuously",
        Verdict::Undecided => "no violation so far",
        verdict => verdict.name(),
    }
}

/// Every case that is violated or unknown gets a line, and the worst get their reasons too.
fn write_cases(
    out: &mut impl Write,
    property: &PropertyReport,
    listing: Listing,
) -> io::Result<()> {
    writeln!(out, "  {}", tally(property))?;
    let mut left = listing.limit;
    for outcome in property
        .worst_first()
        .into_iter()
        .take_while(|outcome| outcome.verdict > Verdict::Undecided)
    {
        let first = outcome.violations.first().filter(|_| left == 0);
        let first = first.map_or_else(String::new, |first| format!(", the first {}", place(first)));
        let case = printable(&quote(outcome.case.as_deref().unwrap_or_default()));
        writeln!(out, "  case {case}: {}{first}", headline(outcome))?;
        if left > 0 {
            write_details(out, outcome, Listing { limit: left, ..listing }, 2)?;
            left = left.saturating_sub(if listing.one_by_one {
                outcome.violations.len()
            } else {
                outcome.episodes.len()
            });
        }
    }
    Ok(())
}

/// "2 of 9 cases violated, 7 hold (3 vacuously)"
pub fn tally(property: &PropertyReport) -> String {
    let count = |verdict| property.with(verdict).count();
    let (all, holds) = (counted(property.outcomes.len(), "case"), count(Verdict::Holds));
    let mut text = match (count(Verdict::Violated), count(Verdict::Undecided)) {
        (0, 0) => format!("{holds} of {all} hold"),
        (0, _) => format!("none of {all} violated, {holds} hold"),
        (violated, _) => format!("{violated} of {all} violated, {holds} hold"),
    };
    match property.with(Verdict::Holds).filter(|outcome| outcome.vacuous).count() {
        0 => {}
        vacuous => text += &format!(" ({vacuous} vacuously)"),
    }
    for verdict in
        [Verdict::Undecided, Verdict::Unknown].into_iter().filter(|&verdict| count(verdict) > 0)
    {
        text += &format!(", {} {}", count(verdict), verdict.name());
    }
    let undecided = || property.with(Verdict::Undecided);
    if undecided().next().is_some() {
        let reasons: BTreeSet<_> =
            undecided().flat_map(|outcome| outcome.why_undecided.iter().copied()).collect();
        text += &format!(
            "; {}",
            undecided_words(
                undecided().map(|outcome| outcome.undecided_count).sum(),
                &Vec::from_iter(reasons)
            )
        );
    }
    text
}

/// "at 16 (line 4)"
pub fn place(violation: &Violation) -> String {
    let line = violation.line.map(|line| show_line(line, violation.file.as_deref()));
    let line = line.map_or_else(String::new, |line| format!(" ({line})"));
    format!("at {}{line}", violation.written_time)
}

pub fn headline(outcome: &Outcome) -> String {
    let undecided = undecided_words(outcome.undecided_count, &outcome.why_undecided);
    match outcome.verdict {
        _ if let Some(why) = &outcome.why_unknown => why.clone(),
        Verdict::Holds => "it holds vacuously: its trigger never occurs".to_owned(),
        Verdict::Undecided if outcome.vacuous => {
            format!("its trigger has not occurred; {undecided}")
        }
        Verdict::Undecided => undecided,
        _ => {
            let mut text = counted(outcome.violation_count, "violation");
            if outcome.episode_count < outcome.violation_count {
                text += &format!(" in {}", counted(outcome.episode_count, "episode"));
            }
            if let Some(worst) = outcome.worst.as_ref().filter(|_| outcome.violation_count > 1) {
                text += &format!("; the worst value is {}, at {}", worst.value, worst.at);
            }
            if outcome.undecided_count > 0 { format!("{text}; {undecided}") } else { text }
        }
    }
}

fn undecided_words(count: usize, reasons: &[&str]) -> String {
    let reasons = reasons.join(", and ");
    match count {
        0 => format!("0 instants are undecided, and the verdict depends on {reasons}"),
        1 => format!("1 instant is undecided, because of {reasons}"),
        _ => format!("{count} instants are undecided, because of {reasons}"),
    }
}

pub fn write_details(
    out: &mut impl Write,
    outcome: &Outcome,
    listing: Listing,
    level: usize,
) -> io::Result<()> {
    let mut line = |depth: usize, text: &str| {
        writeln!(out, "{}{}", "  ".repeat(level + depth), printable(text))
    };
    let listed = listing.limit.max(LISTED_OFFENDERS);
    for offenders in outcome.offenders.chunk_by(|a, b| a.variable == b.variable) {
        line(
            0,
            &format!(
                "it fails for {} of {}",
                counted(offenders.len(), "value"),
                offenders[0].variable
            ),
        )?;
        offenders
            .iter()
            .take(listed)
            .try_for_each(|offender| line(1, &offender_words(offender)))?;
        if offenders.len() > listed {
            line(
                1,
                &format!("and {} more; --format json lists them all", offenders.len() - listed),
            )?;
        }
    }

    let (entries, total, noun): (Vec<_>, _, _) = if listing.one_by_one {
        (
            outcome.violations.iter().map(|violation| (place(violation), violation)).collect(),
            outcome.violation_count,
            "",
        )
    } else {
        let noun = if outcome.episode_count < outcome.violation_count { " episodes" } else { "" };
        (
            outcome
                .episodes
                .iter()
                .map(|episode| (episode_words(episode), &episode.example))
                .collect(),
            outcome.episode_count,
            noun,
        )
    };
    for (heading, violation) in entries.iter().take(listing.limit) {
        line(0, heading)?;
        violation.outline.iter().try_for_each(|(depth, text)| line(1 + depth, text))?;
    }
    match total - entries.len().min(listing.limit) {
        0 => Ok(()),
        rest => line(0, &format!("and {rest} more{noun}; --max-violations shows them")),
    }
}

fn offender_words(offender: &Offender) -> String {
    let mut text = format!("{}, first at {}", quote(&offender.value), offender.first);
    if offender.violation_count > 1 {
        text += &format!(", {} times", offender.violation_count);
    }
    match &offender.worst {
        Some(worst) => format!("{text}, at worst {}", worst.value),
        None => text,
    }
}

fn episode_words(episode: &Episode) -> String {
    if episode.violation_count == 1 {
        return place(&episode.example);
    }
    let which = episode
        .worst
        .as_ref()
        .map_or_else(|| "the first".to_owned(), |worst| format!("the worst with {}", worst.value));
    let (start, end) = (&episode.start.written_time, &episode.end.written_time);
    format!(
        "from {start} to {end}: {} violations, {which} {}",
        episode.violation_count,
        place(&episode.example)
    )
}

/// A log's own control characters must not reach a terminal or an XML file.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let mut printable = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) { printable.extend(c.escape_unicode()) } else { printable.push(c) }
    }
    printable
}
