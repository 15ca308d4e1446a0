//! What the keys and clicks on the timeline do: move along it, and add or remove an event.

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::problem::At;
use soloist_core::time::Time;
use soloist_core::trace::text::{add_event, remove_event};
use soloist_figure::{CheckedProperty, Selection};

use crate::protocol::Move;

pub fn seek(checked: &mut CheckedProperty, from: &Selection, moves: &[Move]) -> Result<String> {
    let mut time = from.time;
    for step in moves {
        let peak = if *step == Move::Peak { checked.peak_time(from)? } else { None };
        time = moved(checked, time, step)?.or(peak).unwrap_or(time);
    }
    Ok(checked.show(time))
}

/// Events end with the trace, while violations wrap around.
fn moved(checked: &CheckedProperty, time: Time, step: &Move) -> Result<Option<Time>> {
    let times = checked.trace().times();
    let (earlier, later) =
        (times.partition_point(|&it| it < time), times.partition_point(|&it| it <= time));
    let violations =
        |positions| checked.violations_in(positions).iter().map(|&position| times[position]);
    let everywhere = 0..times.len();
    Ok(match step {
        Move::Slots(by) => Some(checked.slots_from(time, *by)),
        Move::NextEvent => times.get(later).copied(),
        Move::PreviousEvent => times[..earlier].last().copied(),
        Move::NextViolation => violations(later..times.len())
            .chain(violations(everywhere))
            .next()
            .or(Some(checked.problem().at())),
        Move::PreviousViolation => violations(everywhere)
            .chain(violations(0..earlier))
            .next_back()
            .or(Some(checked.problem().at())),
        Move::Peak => None,
        Move::To(text) => match At::from(text.as_str()) {
            At::Start => times.first().copied(),
            At::End => times.last().copied(),
            At::Written(text) => Some(on_axis(checked, &text)?),
        },
    })
}

fn on_axis(checked: &CheckedProperty, text: &str) -> Result<Time> {
    let (time, end) = (checked.read(text)?, checked.end());
    if time <= end {
        return Ok(time);
    }
    let cause =
        format!("the time `{text}` is past the end of the ω-word, which is {}", checked.show(end));
    Err(Diagnostic::new(Kind::Setting, cause)
        .hint("to go further, give that time under “check at”"))
}

pub fn toggle(text: &str, checked: &CheckedProperty, time: &str, event: &str) -> Result<String> {
    if checked.problem().semantics().by_position {
        let cause = "by position, the figure shows places and not the times in the trace";
        return Err(Diagnostic::new(Kind::Setting, cause).hint("edit the trace's text instead"));
    }
    let (trace, time) = (checked.trace(), checked.read(time)?);
    let occurs =
        trace.position_of(time).is_some_and(|it| trace.names_at(it).any(|name| name == event));
    let edit = if occurs { remove_event } else { add_event };
    edit(text, &trace.show_time(time), event)
}
