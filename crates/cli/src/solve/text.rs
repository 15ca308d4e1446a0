//! The answer of `solve` as text.

use std::io::{self, Write};

use soloist_api::{Outcome, SolveReply, Timeline, TimelineInstant};
use soloist_core::wording::counted;

use crate::failure::say;

/// With a trace, standard output holds nothing else, so that `check` can read it.
pub fn print(reply: &SolveReply) -> io::Result<()> {
    let mut out = io::stdout().lock();
    reply.warnings.iter().for_each(|warning| say(format!("warning: {}", warning.message)));
    match reply.outcome {
        Outcome::Unknown => Ok(()),
        Outcome::Found => {
            say(&reply.summary);
            let has_two_sides = |own: &&Timeline| own.rows.iter().any(|row| row.is_other_side);
            reply.timeline.iter().filter(has_two_sides).flat_map(lines).for_each(say);
            for (index, example) in reply.examples.iter().enumerate() {
                let gap = if index == 0 { "" } else { "\n" };
                write!(out, "{gap}# {}\n{}", example.caption, example.trace)?;
            }
            write!(out, "{}", reply.trace.as_deref().unwrap_or_default())
        }
        Outcome::None => {
            writeln!(out, "{}", reply.summary)?;
            if !reply.conflict.is_empty() {
                let note = if reply.minimal { "a minimal set" } else { "perhaps not all needed" };
                writeln!(out, "these conflict ({note}):")?;
            }
            reply.conflict.iter().try_for_each(|name| writeln!(out, "  {name}"))
        }
    }
}

/// Each formula with its verdict, and then each instant with the formulas that it violates.
fn lines(timeline: &Timeline) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, row) in (1..).zip(&timeline.rows) {
        let verdict = if row.holds { "holds:   " } else { "violated:" };
        lines.push(format!("  ({number}) {verdict} {}", row.title));
    }
    let width = timeline.instants.iter().map(|instant| instant.time.len()).max().unwrap_or(0);
    for instant in &timeline.instants {
        if instant.left_out_before > 0 {
            lines.push(format!("  … {}", counted(instant.left_out_before, "more instant")));
        }
        lines.push(format!("  at {:>width$}  {}", instant.time, happenings(instant)));
    }
    lines
}

/// `req ×61  ← violates (2)`
fn happenings(instant: &TimelineInstant) -> String {
    let repeated = |(event, count): &(String, usize)| match count {
        1 => event.clone(),
        _ => format!("{event} ×{count}"),
    };
    let mut text = instant.events.iter().map(repeated).collect::<Vec<_>>().join(", ");
    let violated = (1..).zip(&instant.violated).filter(|(_, is_violated)| **is_violated);
    let numbers: Vec<_> = violated.map(|(number, _): (u32, _)| format!("({number})")).collect();
    if !numbers.is_empty() {
        text += &format!("  ← violates {}", numbers.join(" "));
    }
    text
}
