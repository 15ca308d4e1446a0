//! The report for a reader.

use std::io::{self, Write};

use soloist_check::{Outcome, PropertyReport, Verdict, Violation};
use soloist_core::syntax::quote;
use soloist_core::wording::counted;

/// More offenders than this are left to the JSON report, unless more violations were asked for.
const LISTED_OFFENDERS: usize = 100;

pub fn write(out: &mut impl Write, properties: &[PropertyReport], limit: usize) -> io::Result<()> {
    for property in properties {
        writeln!(out, "{}: {}", property.verdict().name(), printable(&property.title))?;
        if property.has_cases() {
            write_cases(out, property, limit)?;
        } else {
            let outcome = &property.outcomes[0];
            if outcome.verdict != Verdict::Holds {
                writeln!(out, "  {}", headline(outcome))?;
            }
            write_details(out, outcome, limit, 1)?;
        }
    }
    Ok(())
}

/// Every case that does not hold gets a line, and the first get their reasons too.
fn write_cases(out: &mut impl Write, property: &PropertyReport, limit: usize) -> io::Result<()> {
    let [holds, violated, unknown] = [Verdict::Holds, Verdict::Violated, Verdict::Unknown]
        .map(|verdict| property.with(verdict).count());
    let all = counted(property.outcomes.len(), "case");
    let unknown = if unknown > 0 { format!(", {unknown} unknown") } else { String::new() };
    match violated {
        0 => writeln!(out, "  {holds} of {all} hold{unknown}")?,
        _ => writeln!(out, "  {violated} of {all} violated, {holds} hold{unknown}")?,
    }
    let mut left = limit;
    for outcome in property.outcomes.iter().filter(|outcome| outcome.verdict != Verdict::Holds) {
        let first = outcome.violations.first().filter(|_| left == 0);
        let first = first.map_or_else(String::new, |first| format!(", the first {}", place(first)));
        writeln!(
            out,
            "  case {}: {}{first}",
            printable(&quote(outcome.case.as_deref().unwrap_or_default())),
            headline(outcome)
        )?;
        if left > 0 {
            write_details(out, outcome, left, 2)?;
            left = left.saturating_sub(outcome.violations.len());
        }
    }
    Ok(())
}

/// "at 16 (line 4)"
fn place(violation: &Violation) -> String {
    let line = violation.line.map_or_else(String::new, |line| format!(" (line {line})"));
    format!("at {}{line}", violation.written_time)
}

pub fn headline(outcome: &Outcome) -> String {
    outcome.why_unknown.clone().unwrap_or_else(|| counted(outcome.violation_count, "violation"))
}

pub fn write_details(
    out: &mut impl Write,
    outcome: &Outcome,
    limit: usize,
    level: usize,
) -> io::Result<()> {
    let mut line = |depth: usize, text: &str| {
        writeln!(out, "{}{}", "  ".repeat(level + depth), printable(text))
    };
    let listed = limit.max(LISTED_OFFENDERS);
    for offenders in outcome.offenders.chunk_by(|a, b| a.variable == b.variable) {
        line(
            0,
            &format!(
                "it fails for {} of {}",
                counted(offenders.len(), "value"),
                offenders[0].variable
            ),
        )?;
        for offender in offenders.iter().take(listed) {
            line(1, &format!("{}, first at {}", quote(&offender.value), offender.first))?;
        }
        if offenders.len() > listed {
            line(
                1,
                &format!("and {} more; --format json lists them all", offenders.len() - listed),
            )?;
        }
    }
    for violation in outcome.violations.iter().take(limit) {
        line(0, &place(violation))?;
        violation.outline.iter().try_for_each(|(depth, text)| line(1 + depth, text))?;
    }
    match outcome.violation_count - outcome.violations.len().min(limit) {
        0 => Ok(()),
        rest => line(0, &format!("and {rest} more; --max-violations shows them")),
    }
}

/// A log's own control characters must not reach a terminal or an XML file.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_unicode().to_string() } else { c.to_string() })
        .collect()
}
